// What the event that started a workflow says about the pull request under review.
import { readFile } from 'node:fs/promises';
import type { PullRequest } from '../api/pulls.js';
import { queuedPullOf } from '../marks/external-id.js';
import type { TokenConnection } from './connect.js';

export interface WorkflowEvent {
  /** The pull request as the event showed it. */
  readonly pull?: { readonly headSha: string; readonly updatedAt: string | undefined } | undefined;
  /** The merge queue's commit, which is reviewed in place of the pull request's head. */
  readonly group?: { readonly baseSha: string; readonly headSha: string } | undefined;
  /** Whether the workflow may have reviewed this pull request or group before. */
  readonly mayFollowRuns: boolean;
  /** Whether GitHub gives this run a token that cannot write. */
  readonly isReadOnly: boolean;
  readonly wasDraft: boolean;
}

interface Payload {
  readonly action?: string;
  readonly pull_request?: Partial<PullRequest> & { readonly user?: { readonly login: string } };
  readonly merge_group?: { readonly base_sha: string; readonly head_sha: string; readonly head_ref: string };
}

/** Outside a workflow, and for another pull request than the event's, it says nothing. */
export async function readWorkflowEvent(
  { client, number }: TokenConnection,
  env: NodeJS.ProcessEnv,
): Promise<WorkflowEvent> {
  const { owner, name } = client.repository;
  const path = env.GITHUB_REPOSITORY === `${owner}/${name}` ? env.GITHUB_EVENT_PATH : undefined;
  const payload = await readFile(path ?? '', 'utf8')
    .then((text) => JSON.parse(text) as Payload)
    .catch((): Payload => ({}));
  const pull = payload.pull_request?.number === number ? payload.pull_request : undefined;
  const group = queuedPullOf(payload.merge_group?.head_ref) === number ? payload.merge_group : undefined;
  const action = pull && payload.action;
  const isUntrusted = pull?.head?.repo?.id !== pull?.base?.repo.id || pull?.user?.login === 'dependabot[bot]';
  return {
    pull: pull?.head?.sha ? { headSha: pull.head.sha, updatedAt: pull.updated_at } : undefined,
    group: group && { baseSha: group.base_sha, headSha: group.head_sha },
    mayFollowRuns: Number(env.GITHUB_RUN_ATTEMPT) > 1 || (action !== undefined && action !== 'opened'),
    isReadOnly: isUntrusted && env.GITHUB_EVENT_NAME !== 'pull_request_target',
    wasDraft: action === 'ready_for_review',
  };
}
