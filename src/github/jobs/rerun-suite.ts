import type { Client } from '../api/client.js';
import { openPullsAt } from '../api/pulls.js';
import { checksAt } from '../checks/find.js';
import { subjectOf } from '../marks/external-id.js';
import type { Job } from '../service.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';

/** Finds what a suite's commit belongs to. The reviews go through the queue, which runs one per pull request. */
export async function rerunSuite(
  job: Extract<Job, { kind: 'rerun-suite' }>,
  client: Client,
  { app, queue }: JobContext,
): Promise<JobOutcome> {
  const [newest] = await checksAt(client, app.id, job.headSha);
  const { mergeGroupBase: baseSha, queuedPull } = subjectOf(newest?.external_id);
  if (baseSha) {
    await queue.add({ ...job, kind: 'merge-group', baseSha, queuedPull, force: true });
  } else {
    for (const pull of await openPullsAt(client, job.headSha))
      await queue.add({ ...job, kind: 'review', pull, force: true });
  }
  return outcome('skipped');
}
