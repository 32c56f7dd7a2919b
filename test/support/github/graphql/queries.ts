import { type Grant } from '../auth.js';
import type { Pull } from '../pull.js';
import { type CheckRun, nodeIdOf, type Reply, type Review, type ReviewComment } from '../records.js';
import type { Repository } from '../repository.js';
import type { StandIn } from '../stand-in.js';
import { connection, demand, exists, type PageArguments } from './support.js';

/** GraphQL names a bot without the suffix that REST gives it. */
function describeComment(comment: Readonly<Reply>, grant: Grant): object {
  const { id, user, body } = comment;
  return {
    id: nodeIdOf(comment),
    fullDatabaseId: String(id),
    body,
    author: { __typename: user.type, login: user.login.replace(/\[bot\]$/, '') },
    viewerDidAuthor: user.login === grant.user.login,
  };
}

function describeCheckRun(run: CheckRun): object {
  return {
    databaseId: run.id,
    externalId: run.external_id,
    status: run.status.toUpperCase(),
    conclusion: run.conclusion?.toUpperCase(),
    ...run.output,
  };
}

function describeCommit(repository: Repository, oid: string, grant: Grant): object {
  const checkSuites = (suites: PageArguments & { filterBy?: { appId?: number } }): object => {
    demand(grant, 'checks:read');
    const runs = repository.checkRuns.filter((run) => run.head_sha === oid);
    const apps = [...new Set(runs.map((run) => run.app.id))].filter((id) => id === (suites.filterBy?.appId ?? id));
    return connection(apps, suites, (appId) => ({
      checkRuns(page: PageArguments & { filterBy?: { checkName?: string; checkType?: string } }) {
        const own = runs.filter((run) => run.app.id === appId && run.name === (page.filterBy?.checkName ?? run.name));
        return connection(page.filterBy?.checkType === 'ALL' ? own : own.slice(-1), page, describeCheckRun);
      },
    }));
  };
  return { oid, checkSuites };
}

/** A lagging replica has not heard of the last thing that a person wrote. */
function describePull(pull: Pull, grant: Grant, isStale: boolean): object {
  const unheard = isStale ? pull.discussion.all.findLast(({ user }) => user.type === 'User') : undefined;
  const heard = (replies: readonly Reply[] = []): Reply[] => replies.filter((reply) => reply !== unheard);
  // A pending review is seen by its author alone.
  const reviews = pull.reviews.filter((review) => review.state !== 'PENDING' || review.user.login === grant.user.login);
  const reviewOf = (comment: ReviewComment): Review | undefined =>
    reviews.find((review) => review.id === comment.pull_request_review_id);

  const describeThread = (comment: ReviewComment): object => ({
    id: `PRRT_${comment.id}`,
    path: comment.path,
    line: comment.commit_id === pull.headSha ? comment.line : null,
    isResolved: comment.resolvedBy !== undefined,
    resolvedBy: comment.resolvedBy,
    // GitHub says so even to an App that may.
    viewerCanResolve: false,
    viewerCanUnresolve: false,
    comments: (page: PageArguments) =>
      connection([comment, ...heard(comment.replies)], page, (each) => ({
        state: reviewOf(comment)!.state === 'PENDING' ? 'PENDING' : 'SUBMITTED',
        originalCommit: { oid: comment.commit_id },
        ...describeComment(each, grant),
      })),
  });
  const describeReview = (review: Review): object => ({
    state: review.state,
    commit: { oid: review.commit_id },
    ...describeComment(review, grant),
  });

  return {
    headRefOid: pull.headSha,
    reviewThreads: (page: PageArguments) => connection(pull.comments.filter(reviewOf), page, describeThread),
    reviews: (page: PageArguments) => connection(reviews, page, describeReview),
    comments: (page: PageArguments) =>
      connection(heard(pull.discussion.conversation), page, (each) => describeComment(each, grant)),
    commits: async (page: PageArguments) =>
      connection(await pull.commits(), page, (oid) => ({ commit: describeCommit(pull.repository, oid, grant) })),
    timelineItems(page: PageArguments & { itemTypes: string[] }) {
      const [__typename, commits] = page.itemTypes.includes('REMOVED_FROM_MERGE_QUEUE_EVENT')
        ? ['RemovedFromMergeQueueEvent', pull.groups.slice(0, -1).map(({ head_sha }) => head_sha)]
        : ['HeadRefForcePushedEvent', pull.replacedHeads];
      return connection(commits, page, (oid) => ({
        __typename,
        beforeCommit: describeCommit(pull.repository, oid, grant),
      }));
    },
  };
}

export function queries(github: StandIn, grant: Grant, isStale: boolean): object {
  return {
    repository({ owner, name }: { owner: string; name: string }) {
      const repository = exists(github.repositoryFor(grant, `${owner}/${name}`));
      return {
        pullRequest({ number }: { number: number }) {
          demand(grant, 'pull_requests:read');
          return describePull(exists(repository.pulls.find((pull) => pull.number === number)), grant, isStale);
        },
        async object({ expression }: { expression: string }) {
          demand(grant, 'contents:read');
          const bytes = await repository.read(...(expression.split(':') as [string, string]));
          return bytes && { __typename: 'Blob', text: bytes.toString(), isTruncated: false };
        },
      };
    },
  };
}
