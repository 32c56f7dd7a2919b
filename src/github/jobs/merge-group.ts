import type { Analysis } from '../../review/finding.js';
import type { Client } from '../api/client.js';
import { settingsProblems } from '../api/settings.js';
import { verdictOf } from '../checks/verdict.js';
import { Links } from '../comments/links.js';
import type { Past } from '../history/assessment.js';
import { emptyHistory } from '../history/history.js';
import { joinLedgers, ledgerOfChecks } from '../history/last-ledger.js';
import { joinChecks, type PastCheck, readGroupChecks } from '../history/past-checks.js';
import { readPast } from '../history/read-past.js';
import { mergeGroupId } from '../marks/external-id.js';
import { emptyLedger } from '../marks/ledger.js';
import { assessOnly } from '../publish/publish.js';
import type { Job } from '../service.js';
import { analyse } from './analyse.js';
import { attemptAnalysis, attemptSettings } from './attempt-review.js';
import { endsRun, type JobContext, type JobOutcome } from './context.js';
import { underCheck } from './under-check.js';

type GroupJob = Extract<Job, { kind: 'merge-group' }>;

/** A merge queue's commit has no pull request to comment on, so it gets a check alone. */
export function reviewMergeGroup(job: GroupJob, client: Client, context: JobContext): Promise<JobOutcome> {
  const { baseSha, headSha, queuedPull } = job;
  return underCheck(client, context, {
    headSha,
    externalId: mergeGroupId(baseSha, queuedPull),
    force: job.force ?? false,
    isDelivery: true,
    async review(checks) {
      const read = await attemptSettings(client, context);
      const { settings, text: settingsText } = read;
      let repositoryUrl = '';
      const analysis = await attemptAnalysis(read, context, async () => {
        repositoryUrl = (await client.rest((rest, target) => rest.repos.get(target))).html_url;
        return analyse(job, context, { baseSha, headSha, settingsText });
      });
      const { past, ...assessed } = await assessOnly(
        { analysis, headSha, failOn: settings.failOn, isRetried: (error) => endsRun(error, context) },
        () => pastOfGroup(job, analysis, checks, client, context),
      );
      const verdict = verdictOf({
        ...assessed,
        settings,
        links: new Links({ repositoryUrl, sha: headSha, baseSha, publicUrl: context.publicUrl }, analysis),
        knowsPast: past !== undefined,
        problems: await settingsProblems(settingsText, analysis.changedSettings),
        canCommit: false,
        showsCounts: false,
      });
      return { verdict, analysis, isUnfinished: assessed.isUnfinished };
    },
  });
}

/** The queued pull request's past, and what its groups had: some errors appear only together with the base's new commits. */
async function pastOfGroup(
  { queuedPull: number, headSha }: GroupJob,
  { skipped }: Analysis,
  checks: readonly PastCheck[],
  client: Client,
  { app }: JobContext,
): Promise<Past> {
  const past: Past = number
    ? await readPast({ client, app, number }, skipped)
    : { history: emptyHistory(headSha), ledger: emptyLedger, allowed: new Set(), formerNames: new Map() };
  const dequeued = number && skipped.length > 0 ? await readGroupChecks(client, number, app.id) : [];
  const ofGroups = ledgerOfChecks(joinChecks(dequeued, checks));
  return ofGroups ? { ...past, ledger: joinLedgers(past.ledger, ofGroups) } : past;
}
