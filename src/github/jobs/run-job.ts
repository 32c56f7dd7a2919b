import { Client } from '../api/client.js';
import { isRefusal, messageOf } from '../api/errors.js';
import type { Job } from '../service.js';
import { answerReply } from './answer-reply.js';
import { commitFixes } from './commit-fixes.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';
import { countEndings } from './count-endings.js';
import { reviewMergeGroup } from './merge-group.js';
import { rerunSuite } from './rerun-suite.js';
import { reviewPull } from './review-pull.js';

/** Does one job. It is safe to run again after a crash at any point, and should be whenever it rejects. */
export async function runJob(job: Job, context: JobContext): Promise<JobOutcome> {
  const { octokit, pacer, token, retryDelayMs, signal, log, gitUrl } = context;
  const remote = gitUrl === undefined ? undefined : { url: gitUrl, token };
  const renewToken = (): Promise<string> => token({ refresh: true });
  const client = new Client({ octokit, pacer, repository: job.repository, remote, renewToken, retryDelayMs, signal });
  try {
    return await run(job, client, context);
  } catch (error) {
    if (signal.aborted && (error === signal.reason || (error as Error).name === 'AbortError'))
      return outcome('superseded');
    if (!isRefusal(error)) throw error;
    // The repository is gone or archived, or the App has lost its access: there is nowhere to say so.
    log.warn({ reason: messageOf(error) }, 'GitHub refused the job');
    return outcome('refused');
  }
}

function run(job: Job, client: Client, context: JobContext): Promise<JobOutcome> {
  switch (job.kind) {
    case 'review':
      return reviewPull(job, client, context);
    case 'fix':
      return commitFixes(job, client, context);
    case 'reply':
      return answerReply(job, client, context);
    case 'merged':
      return countEndings(job, client, context);
    case 'merge-group':
      return reviewMergeGroup(job, client, context);
    case 'rerun-suite':
      return rerunSuite(job, client, context);
  }
}
