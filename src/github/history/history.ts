// What we have already said on a pull request, read back from GitHub.
import type { Client } from '../api/client.js';
import { type Tracked, trackedIn } from '../marks/check-marker.js';
import { subjectOf } from '../marks/external-id.js';
import { type Marked, readList, readMarker } from '../marks/marker.js';
import {
  type Authored,
  type CommitNode,
  historyQuery,
  nodesOf,
  type PullNode,
  type ReviewNode,
  type ThreadNode,
} from './history-query.js';

/** The App. Without one, "we" are whoever owns the token. */
export type Identity = { readonly id: number; readonly slug: string } | undefined;

export interface Statement extends Marked {
  readonly headSha: string | undefined;
}

export interface Thread extends Statement {
  readonly id: string;
  readonly path: string;
  /** The causes that it explains. A marker of version 0.1 names none. */
  readonly causes: readonly string[];
  /** The `fileId`s of its findings that lie in other files. */
  readonly files: readonly string[];
  /** What people wrote in it. */
  readonly replies: readonly { readonly author: string; readonly body: string }[];
  readonly resolvedBy: 'us' | 'person' | undefined;
}

export interface PastCheck {
  readonly id: number;
  readonly headSha: string;
  readonly isFinished: boolean;
  /** What was open then. Undefined when that review did not get so far. */
  readonly fingerprints: readonly string[] | undefined;
  readonly tracked: readonly Tracked[];
}

export interface History {
  readonly headSha: string;
  readonly threads: readonly Thread[];
  readonly reviews: readonly Statement[];
  /** A review of ours that was never submitted. It blocks the next one. */
  readonly pendingReviewId: number | undefined;
  /** Oldest first. */
  readonly checks: readonly PastCheck[];
}

export async function readHistory(client: Client, number: number, app: Identity): Promise<History> {
  const pages = await readPages(client, number, app);
  const [first] = pages as [PullNode];
  const reviews = pages.flatMap((page) => nodesOf(page.reviews)).filter((review) => isOurs(review, app));
  // A person's token also sees that person's own drafts, which are not ours to delete.
  const pending = reviews.find((review) => review.state === 'PENDING' && (app || readMarker('review', review.body)));
  const commits = [
    ...nodesOf(first.commits).map((node) => node.commit),
    ...nodesOf(first.timelineItems).flatMap((node) => node.beforeCommit ?? []),
  ];
  return {
    headSha: pages.at(-1)!.headRefOid,
    threads: pages.flatMap((page) => nodesOf(page.reviewThreads)).flatMap((node) => threadOf(node, app) ?? []),
    reviews: reviews.flatMap((review) => statementOf(review) ?? []),
    pendingReviewId: pending && Number(pending.fullDatabaseId),
    checks: commits.flatMap((commit) => checksOf(commit, number)).sort((a, b) => a.id - b.id),
  };
}

async function readPages(client: Client, number: number, app: Identity): Promise<PullNode[]> {
  const { owner, name } = client.repository;
  const pages: PullNode[] = [];
  const cursors: Record<'threads' | 'reviews', string | null> = { threads: null, reviews: null };
  for (;;) {
    const checks = app !== undefined && pages.length === 0;
    const variables = { owner, name, number, appId: app?.id ?? null, checks, ...cursors };
    const reply = await client.graphql<{ repository: { pullRequest: PullNode } }>(historyQuery, variables);
    const page = reply.repository.pullRequest;
    pages.push(page);
    if (!page.reviewThreads.pageInfo.hasNextPage && !page.reviews.pageInfo.hasNextPage) return pages;
    cursors.threads = page.reviewThreads.pageInfo.endCursor ?? cursors.threads;
    cursors.reviews = page.reviews.pageInfo.endCursor ?? cursors.reviews;
  }
}

function isOurs({ author, viewerDidAuthor }: Authored, app: Identity): boolean {
  return app ? author?.__typename === 'Bot' && author.login === app.slug : viewerDidAuthor;
}

function statementOf(review: ReviewNode): Statement | undefined {
  const marked = review.state === 'PENDING' ? undefined : readMarker('review', review.body);
  return marked && { ...marked, headSha: review.commit?.oid };
}

function threadOf(node: ThreadNode, app: Identity): Thread | undefined {
  const [comment] = nodesOf(node.comments);
  if (!comment || comment.state === 'PENDING' || !isOurs(comment, app)) return undefined;
  const marked = readMarker('comment', comment.body);
  if (!marked) return undefined;
  // A bot's login has its suffix here, though not as an author. A person's token never counts as "us".
  const resolver = node.resolvedBy?.login === `${comment.author?.login}[bot]` ? 'us' : 'person';
  return {
    ...marked,
    id: node.id,
    path: node.path,
    causes: readList('causes', comment.body),
    files: readList('files', comment.body),
    replies: nodesOf(node.latest).flatMap(({ author, body, state }) =>
      author?.__typename === 'User' && state !== 'PENDING' ? { author: author.login, body } : [],
    ),
    headSha: comment.originalCommit?.oid,
    resolvedBy: node.isResolved ? resolver : undefined,
  };
}

function checksOf(commit: CommitNode, number: number): PastCheck[] {
  return nodesOf(commit.checkSuites)
    .flatMap((suite) => nodesOf(suite.checkRuns))
    .filter((run) => subjectOf(run.externalId).pull === number)
    .map((run) => ({
      id: run.databaseId,
      headSha: commit.oid,
      isFinished: run.status === 'COMPLETED',
      fingerprints: readMarker('check', run.text)?.explained,
      tracked: trackedIn(run.text),
    }));
}
