import { Client, type Connection } from '../api/client.js';
import { failedId, pullId, type ReviewedPull, subjectOf } from '../marks/external-id.js';

export const checkName = 'ghostref';

export interface FoundCheck {
  readonly id: number;
  readonly external_id: string | null;
  readonly status: string;
  readonly conclusion: string | null;
  readonly output: { readonly annotations_count: number };
}

/** A failed analysis is tried again by later deliveries and sweeps, but not for ever. */
const mostFailures = 3;

/** The check runs named `ghostref` on a commit, newest first. */
export async function checksAt(client: Client, appId: number | undefined, sha: string): Promise<FoundCheck[]> {
  const { check_runs } = await client.rest((rest, target) =>
    rest.checks.listForRef({ ...target, ref: sha, check_name: checkName, app_id: appId, filter: 'all', per_page: 100 }),
  );
  return check_runs.toSorted((a, b) => b.id - a.id);
}

/** Two pull requests can have the same head, and each has its own check. */
export function checksLike(externalId: string, checks: readonly FoundCheck[]): FoundCheck[] {
  const { pull } = subjectOf(externalId);
  return checks.filter((check) => subjectOf(check.external_id).pull === pull);
}

/** Whether the newest of a commit's checks is the last word on the subject. */
export function isSettled(externalId: string, checks: readonly FoundCheck[]): boolean {
  const own = checksLike(externalId, checks);
  const [newest] = own;
  if (!newest || newest.conclusion === 'cancelled' || own.some((check) => check.status !== 'completed')) return false;
  const failures = own.filter((check) => check.external_id === failedId(externalId));
  return newest.external_id === externalId || (failures[0] === newest && failures.length >= mostFailures);
}

/** Whether a review of the pull request, as it now stands, would have nothing to do. */
export async function isReviewed(
  octokit: Connection['octokit'],
  repository: Connection['repository'],
  appId: number,
  pull: ReviewedPull,
): Promise<boolean> {
  return isSettled(pullId(pull), await checksAt(new Client({ octokit, repository }), appId, pull.head.sha));
}
