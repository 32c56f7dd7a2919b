import type { Client } from '../api/client.js';
import { endingsOf } from '../history/endings.js';
import { readHistory } from '../history/history.js';
import type { Job } from '../service.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';

export async function countEndings(
  job: Extract<Job, { kind: 'merged' }>,
  client: Client,
  { app }: JobContext,
): Promise<JobOutcome> {
  return { ...outcome('skipped'), endings: endingsOf(await readHistory(client, job.pull, app)) };
}
