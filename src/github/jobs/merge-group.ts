import { loadSettings } from '../../review/settings/load.js';
import type { Client } from '../api/client.js';
import { readSettingsText, settingsProblems } from '../api/settings.js';
import { verdictOf } from '../checks/verdict.js';
import { Links } from '../comments/links.js';
import { dismissalsIn, withoutDismissed } from '../history/dismissals.js';
import { readHistory } from '../history/history.js';
import { hazardsOf } from '../history/progress.js';
import { followingRenames } from '../history/renames.js';
import { mergeGroupId } from '../marks/external-id.js';
import type { Job } from '../service.js';
import { analyse } from './analyse.js';
import type { JobContext, JobOutcome } from './context.js';
import { underCheck } from './under-check.js';

/** A merge queue's commit has no pull request to comment on, so it gets a check alone. */
export function reviewMergeGroup(
  job: Extract<Job, { kind: 'merge-group' }>,
  client: Client,
  context: JobContext,
): Promise<JobOutcome> {
  const { baseSha, headSha, queuedPull } = job;
  return underCheck(client, context, {
    headSha,
    externalId: mergeGroupId(baseSha, queuedPull),
    force: job.force ?? false,
    async review() {
      const settingsText = await readSettingsText(client);
      const { settings } = await loadSettings(settingsText);
      const { html_url } = await client.rest((rest, target) => rest.repos.get(target));
      const analysis = await analyse(job, context, { baseSha, headSha, settingsText });
      const { findings } = analysis;
      const history = queuedPull && findings.length > 0 && (await readHistory(client, queuedPull, context.app));
      const dismissals = history
        ? await dismissalsIn(followingRenames(history, findings).threads, findings, client)
        : [];
      const verdict = verdictOf({
        analysis,
        links: new Links({ repositoryUrl: html_url, sha: headSha, baseSha, publicUrl: context.publicUrl }, analysis),
        failOn: settings.failOn,
        problems: await settingsProblems(settingsText, analysis.changedSettings),
        counts: undefined,
        dismissals,
        unthreaded: hazardsOf(withoutDismissed(analysis, dismissals).findings),
        notes: [],
        canCommit: false,
      });
      return { verdict, findings: analysis.findings };
    },
  });
}
