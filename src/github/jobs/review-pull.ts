import { loadSettings } from '../../review/settings/load.js';
import type { Client } from '../api/client.js';
import { HeadMoved, isRefusal, isTemporary } from '../api/errors.js';
import { getPullAsOf, isFromFork, mergeBaseOf, type PullRequest } from '../api/pulls.js';
import { readSettingsText, settingsProblems } from '../api/settings.js';
import { cancelCheck, type Verdict } from '../checks/check-run.js';
import { verdictOf } from '../checks/verdict.js';
import { Links } from '../comments/links.js';
import { type PastCheck, readHistory } from '../history/history.js';
import { pullId } from '../marks/external-id.js';
import { commentCap, publishOrAnnotate } from '../publish/publish.js';
import type { Job } from '../service.js';
import { analyse } from './analyse.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';
import { type CheckedWork, underCheck } from './under-check.js';

type ReviewJob = Extract<Job, { kind: 'review' }>;

const skippedDraft: Verdict = {
  conclusion: 'skipped',
  title: 'Not reviewed: a draft',
  summary: 'The settings say to skip drafts. The review starts when the pull request is ready.',
};

export async function reviewPull(job: ReviewJob, client: Client, context: JobContext): Promise<JobOutcome> {
  const pull = await getPullAsOf(client, job.pull, job);
  if (pull.state !== 'open') {
    await cancelAbandoned(client, await pastChecks(client, pull, context));
    return outcome('skipped');
  }
  return underCheck(client, context, {
    headSha: pull.head.sha,
    externalId: pullId(pull),
    force: job.force,
    review: () => review(job, pull, client, context),
    onFailure: async () => cancelAbandoned(client, await pastChecks(client, pull, context), pull.head.sha),
  });
}

async function review(
  job: ReviewJob,
  pull: PullRequest,
  client: Client,
  context: JobContext,
): ReturnType<CheckedWork['review']> {
  const { app, publicUrl } = context;
  const headSha = pull.head.sha;
  const settingsText = await readSettingsText(client);
  const { settings } = await loadSettings(settingsText);
  if (pull.draft && settings.drafts === 'skip') {
    await cancelAbandoned(client, await pastChecks(client, pull, context), headSha);
    return { verdict: skippedDraft, findings: [] };
  }

  const baseSha = await mergeBaseOf(client, pull);
  const analysis = await analyse(job, context, { baseSha, baseName: pull.base.ref, headSha, settingsText });
  const links = new Links({ repositoryUrl: pull.base.repo.html_url, sha: headSha, baseSha, publicUrl }, analysis);
  const maxComments = commentCap(pull, settings);
  const isRetried = (error: unknown): boolean =>
    error instanceof HeadMoved || context.signal.aborted || (isTemporary(error) && !context.isLastAttempt);
  const { history, ...published } = await publishOrAnnotate(
    { client, app, pull, analysis, links, maxComments },
    isRetried,
  );
  const tidyUp = async (): Promise<void> =>
    cancelAbandoned(client, history?.checks ?? (await pastChecks(client, pull, context)), headSha);
  await tidyUp().catch((error: unknown) => {
    if (isRetried(error)) throw error;
  });

  const problems = await settingsProblems(settingsText, analysis.changedSettings);
  const canCommit = !isFromFork(pull);
  const verdict = verdictOf({ ...published, analysis, links, failOn: settings.failOn, problems, canCommit });
  return { verdict, findings: analysis.findings };
}

/** Tidying up is no reason to leave the head's own check open, so a refusal reads as no checks. */
function pastChecks(client: Client, pull: PullRequest, { app }: JobContext): Promise<readonly PastCheck[]> {
  return readHistory(client, pull.number, app).then(
    (history) => history.checks,
    (error: unknown) => (isRefusal(error) ? [] : Promise.reject(error)),
  );
}

/** Concludes the checks that killed jobs left in progress on other heads. */
async function cancelAbandoned(client: Client, checks: readonly PastCheck[], headSha?: string): Promise<void> {
  const abandoned = checks.filter((check) => !check.isFinished && check.headSha !== headSha);
  for (const id of new Set(abandoned.map((check) => check.id))) await cancelCheck(client, id);
}
