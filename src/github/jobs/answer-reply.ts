import type { Client } from '../api/client.js';
import { mayPush } from '../api/commits.js';
import type { Job } from '../service.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';

/** A review reads the dismissals itself. Only a command from someone who may push is worth one. */
export async function answerReply(
  { author, ...job }: Extract<Job, { kind: 'reply' }>,
  client: Client,
  { queue }: JobContext,
): Promise<JobOutcome> {
  if (!(await mayPush(client, author))) return outcome('refused');
  await queue.add({ ...job, kind: 'review', force: true });
  return outcome('skipped');
}
