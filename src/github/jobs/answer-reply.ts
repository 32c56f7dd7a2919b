import type { Client } from '../api/client.js';
import { mayPush } from '../api/commits.js';
import { getPull } from '../api/pulls.js';
import { allowedAuthors } from '../history/dismissals.js';
import { lastLedger } from '../history/last-ledger.js';
import { readCurrentHistory } from '../history/read-past.js';
import { answerCommands } from '../publish/answers.js';
import type { Job } from '../service.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';

/** A review reads and answers the commands itself. Only a command from someone who may push is worth one. */
export async function answerReply(
  { author, ...job }: Extract<Job, { kind: 'reply' }>,
  client: Client,
  { app, queue }: JobContext,
): Promise<JobOutcome> {
  if (await mayPush(client, author)) {
    const { head, updated_at: updatedAt } = await getPull(client, job.pull);
    await queue.add({ ...job, kind: 'review', headSha: head.sha, updatedAt, force: true });
    return outcome('skipped');
  }
  const request = { client, app, number: job.pull, event: job.event };
  const history = await readCurrentHistory(request);
  const allowed = await allowedAuthors(client, history);
  await answerCommands(request, { history, allowed, ledger: lastLedger(history) });
  return outcome('refused');
}
