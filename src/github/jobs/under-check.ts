// Runs a review inside a check run, and concludes that check however the review ends.
import type { Analysis } from '../../review/finding.js';
import type { Client } from '../api/client.js';
import { HeadMoved, isTemporary, messageOf, RetryLater, statusOf } from '../api/errors.js';
import { cancelCheck, concludeCheck, startCheck, type Verdict } from '../checks/check-run.js';
import { checksAt, checksLike, isSettled } from '../checks/find.js';
import { failureOf } from '../checks/gate.js';
import { lostVerdict } from '../checks/verdict.js';
import { type PastCheck, pastCheckOf } from '../history/past-checks.js';
import { failedId } from '../marks/external-id.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';

export interface Reviewed {
  readonly verdict: Verdict;
  /** Undefined where none was wanted. */
  readonly analysis?: Analysis;
  /** Whether a part of the publishing failed, so that another run may do more. */
  readonly isUnfinished?: boolean;
}

export interface CheckedWork {
  readonly headSha: string;
  readonly externalId: string;
  readonly force: boolean;
  readonly isDelivery: boolean;
  /** `earlier` are the concluded checks of the same subject on this commit. */
  review(earlier: readonly PastCheck[]): Promise<Reviewed>;
}

export async function underCheck(client: Client, context: JobContext, work: CheckedWork): Promise<JobOutcome> {
  const { headSha, externalId } = work;
  const appId = context.app.id;
  const existing = await checksAt(client, appId, headSha);
  if (!work.force && isSettled(externalId, existing, work.isDelivery)) return outcome('skipped');
  context.signal.throwIfAborted();
  const earlier = checksLike(externalId, existing)
    .filter(({ status }) => status === 'completed')
    .map((check) => pastCheckOf({ ...check, headSha, text: check.output.text }))
    .reverse();

  // From here on, an abort must not leave a check behind whose id we do not know, or that is half written.
  const checks = client.unstoppable;
  const id = await startCheck(checks, { appId, headSha, externalId }, existing);
  try {
    const { verdict, analysis, isUnfinished } = await work.review(earlier);
    const isOwed = isUnfinished || analysis?.unfinished?.length;
    await conclude(checks, id, isOwed ? { ...verdict, externalId: failedId(externalId) } : verdict);
    if (!analysis) return outcome('skipped');
    return outcome(failureOf(analysis) === undefined ? 'reviewed' : 'failed', analysis.findings);
  } catch (error) {
    // No request would get through now. The next run takes this check over.
    if (error instanceof RetryLater) throw error;
    if (error instanceof HeadMoved || context.signal.aborted) {
      await cancelCheck(checks, id);
      return outcome('superseded');
    }
    if (isTemporary(error) && !context.isLastAttempt) {
      await cancelCheck(checks, id, 'GitHub did not answer. The review will be tried again.');
      throw error;
    }
    context.log.error({ headSha, reason: messageOf(error) }, 'The review could not be reported');
    await concludeCheck(checks, id, { ...lostVerdict(messageOf(error)), externalId: failedId(externalId) });
    return outcome('failed');
  }
}

/** One annotation that GitHub will not take must not cost the conclusion. */
function conclude(client: Client, id: number, verdict: Verdict): Promise<void> {
  return concludeCheck(client, id, verdict).catch((error: unknown) => {
    if (statusOf(error) !== 422 || !verdict.annotations?.length) throw error;
    return concludeCheck(client, id, { ...verdict, annotations: [] });
  });
}
