import type { Grant } from '../auth.js';
import type { User } from '../records.js';
import type { StandIn } from '../stand-in.js';
import { demand, exists, TypedError } from './support.js';

/** In one request. GitHub does not publish its limit. */
const mostMutations = 20;

export function mutations(github: StandIn, grant: Grant): object {
  let served = 0;
  function setResolver(threadId: string, user: User | undefined): object {
    if (++served > mostMutations)
      throw new TypedError('RESOURCE_LIMITS_EXCEEDED', 'Resource limits for this query exceeded.');
    demand(grant, 'contents:write', 'pull_requests:write');
    const comments = github.repositories
      .filter((repository) => repository.installationId === grant.installationId)
      .flatMap((repository) => repository.pulls.flatMap((pull) => pull.comments));
    exists(comments.find((comment) => `PRRT_${comment.id}` === threadId)).resolvedBy = user;
    return { thread: { id: threadId } };
  }

  return {
    resolveReviewThread: ({ input }: any) => setResolver(input.threadId, grant.user),
    unresolveReviewThread: ({ input }: any) => setResolver(input.threadId, undefined),

    async createCommitOnBranch({ input: { branch, expectedHeadOid, fileChanges, message } }: any) {
      demand(grant, 'contents:write');
      const repository = exists(github.repositoryFor(grant, branch.repositoryNameWithOwner));
      const pull = exists(repository.pulls.find((each) => !each.fork && each.branch === branch.branchName));
      if (repository.protectedBranches.has(pull.branch)) {
        throw new TypedError('BRANCH_PROTECTION_RULE_VIOLATION', 'Protected branch update failed.');
      }
      if (pull.headSha !== expectedHeadOid) {
        throw new TypedError('STALE_DATA', `Expected branch to point to "${expectedHeadOid}" but it did not.`);
      }
      const files = fileChanges.additions.map((file: any) => [file.path, Buffer.from(file.contents, 'base64')]);
      const oid = await pull.push(Object.fromEntries(files), `${message.headline}\n\n${message.body ?? ''}`);
      return { commit: { oid } };
    },
  };
}
