import type { Client } from '../api/client.js';
import { failedId, subjectOf } from '../marks/external-id.js';

export const checkName = 'ghostref';

export interface FoundCheck {
  readonly id: number;
  readonly external_id: string | null;
  readonly status: string;
  readonly conclusion: string | null;
  readonly output: { readonly annotations_count: number; readonly text?: string | null };
}

/** Sweeps try an unfinished review again, but not for ever. */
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

/** Whether the newest of a commit's checks is the last word on the subject. For a delivery, an unfinished one never is. */
export function isSettled(externalId: string, checks: readonly FoundCheck[], isDelivery = false): boolean {
  const own = checksLike(externalId, checks);
  const [newest] = own;
  if (!newest || newest.conclusion === 'cancelled' || own.some((check) => check.status !== 'completed')) return false;
  const failures = own.filter((check) => check.external_id === failedId(externalId));
  const isGivenUp = !isDelivery && failures[0] === newest && failures.length >= mostFailures;
  return newest.external_id === externalId || isGivenUp;
}
