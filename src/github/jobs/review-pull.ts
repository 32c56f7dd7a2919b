import type { Client } from '../api/client.js';
import { isRefusal } from '../api/errors.js';
import { getPullAsOf, isFromFork, mergeBaseOf, type PullRequest } from '../api/pulls.js';
import { settingsProblems } from '../api/settings.js';
import { cancelCheck, type Verdict } from '../checks/check-run.js';
import { verdictOf } from '../checks/verdict.js';
import { Links } from '../comments/links.js';
import { readHistory } from '../history/history.js';
import type { PastCheck } from '../history/past-checks.js';
import { pullId } from '../marks/external-id.js';
import { commentCap, publish } from '../publish/publish.js';
import type { Job } from '../service.js';
import { analyse } from './analyse.js';
import { attemptAnalysis, attemptSettings } from './attempt-review.js';
import { endsRun, type JobContext, type JobOutcome, outcome } from './context.js';
import { type Reviewed, underCheck } from './under-check.js';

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
    isDelivery: job.isDelivery ?? false,
    review: (checks) => review(job, pull, checks, client, context),
  });
}

async function review(
  job: ReviewJob,
  pull: PullRequest,
  checks: readonly PastCheck[],
  client: Client,
  context: JobContext,
): Promise<Reviewed> {
  const { app, publicUrl } = context;
  const headSha = pull.head.sha;
  const read = await attemptSettings(client, context);
  const { settings, text: settingsText } = read;
  if (pull.draft && settings.drafts === 'skip') {
    await cancelAbandoned(client, await pastChecks(client, pull, context), headSha);
    return { verdict: skippedDraft };
  }

  const analysis = await attemptAnalysis(read, context, async () => {
    const baseSha = await mergeBaseOf(client, pull);
    return analyse(job, context, { baseSha, baseName: pull.base.ref, headSha, settingsText });
  });
  const baseSha = analysis.compared?.base.commit;
  const links = new Links({ repositoryUrl: pull.base.repo.html_url, sha: headSha, baseSha, publicUrl }, analysis);
  const isRetried = (error: unknown): boolean => endsRun(error, context);
  const { past, ...published } = await publish({
    ...{ client, app, pull, checks, event: job.event },
    ...{ analysis, links, failOn: settings.failOn, maxComments: commentCap(pull, settings), isRetried },
  });
  await cancelAbandoned(client, past?.history.checks ?? [], headSha).catch((error: unknown) => {
    if (isRetried(error)) throw error;
  });

  const verdict = verdictOf({
    ...published,
    settings,
    links,
    knowsPast: past !== undefined,
    problems: await settingsProblems(settingsText, analysis.changedSettings),
    canCommit: !isFromFork(pull),
    showsCounts: true,
  });
  return { verdict, analysis, isUnfinished: published.isUnfinished };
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
  for (const { id } of checks.filter((check) => !check.isFinished && check.headSha !== headSha)) {
    await cancelCheck(client, id);
  }
}
