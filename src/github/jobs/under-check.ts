// Runs a review inside a check run, and concludes that check however the review ends.
import type { Finding } from '../../review/finding.js';
import type { Client } from '../api/client.js';
import { HeadMoved, isTemporary, messageOf, RetryLater, statusOf } from '../api/errors.js';
import { cancelCheck, concludeCheck, startCheck, type Verdict } from '../checks/check-run.js';
import { checksAt, isSettled } from '../checks/find.js';
import { failedVerdict } from '../checks/verdict.js';
import { failedId } from '../marks/external-id.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';

export interface CheckedWork {
  readonly headSha: string;
  readonly externalId: string;
  readonly force: boolean;
  review(): Promise<{ verdict: Verdict; findings: readonly Finding[] }>;
  /** Runs before the check is concluded as failed. */
  onFailure?(): Promise<void>;
}

export async function underCheck(client: Client, context: JobContext, work: CheckedWork): Promise<JobOutcome> {
  const { headSha, externalId } = work;
  const appId = context.app.id;
  const existing = await checksAt(client, appId, headSha);
  if (!work.force && isSettled(externalId, existing)) return outcome('skipped');
  context.signal.throwIfAborted();

  // From here on, an abort must not leave a check behind whose id we do not know, or that is half written.
  const checks = client.unstoppable;
  const id = await startCheck(checks, { appId, headSha, externalId }, existing);
  try {
    const { verdict, findings } = await work.review();
    await concludeCheck(checks, id, verdict).catch((error: unknown) => {
      // One annotation that GitHub will not take must not cost the conclusion.
      if (statusOf(error) !== 422 || !verdict.annotations?.length) throw error;
      return concludeCheck(checks, id, { ...verdict, annotations: [] });
    });
    return outcome(verdict.conclusion === 'skipped' ? 'skipped' : 'reviewed', findings);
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
    context.log.error({ headSha, reason: messageOf(error) }, 'The review failed');
    // Tidying up must not keep this check open.
    await work.onFailure?.().catch(() => {});
    await concludeCheck(checks, id, { ...failedVerdict(messageOf(error)), externalId: failedId(externalId) });
    return outcome('failed');
  }
}
