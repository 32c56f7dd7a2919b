// `ghostref review --pr`: the App's review through a token, for a terminal or a workflow.
import { appendFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Analysis, Finding } from '../../review/finding.js';
import { settingsPath } from '../../review/settings/load.js';
import type { Settings } from '../../review/settings/settings.js';
import { RemoteClone } from '../../source/remote/remote-clone.js';
import type { Snapshot } from '../../source/snapshot.js';
import { decode } from '../../syntax/decode.js';
import { HeadMoved, isRefusal, messageOf, statusOf } from '../api/errors.js';
import { getPull, mergeBaseOf, type PullRequest } from '../api/pulls.js';
import { readSettingsText, settingsProblems } from '../api/settings.js';
import { type Findings, verdictOf } from '../checks/verdict.js';
import { Links } from '../comments/links.js';
import { plural } from '../comments/wording.js';
import { withoutDismissed } from '../history/dismissals.js';
import { hazardsOf } from '../history/progress.js';
import { commentCap, type Publication, publish } from '../publish/publish.js';
import { connect, type TokenConnection } from './connect.js';

interface Reviewed {
  readonly analysis: Analysis;
  readonly settings: Settings;
}

export interface PullRequestOptions {
  /** `OWNER/REPO#NUMBER`. */
  readonly reference: string;
  readonly post: boolean;
  readonly env: NodeJS.ProcessEnv;
  /** `settingsText` is the default branch's. */
  analyse(change: { base: Snapshot; head: Snapshot; settingsText: string | undefined }): Promise<Reviewed>;
}

export interface PullRequestReview extends Reviewed {
  /** For the person who ran it, as plain text. */
  readonly notes: readonly string[];
  /** With `post`: the hazards that have no comment, and so should be printed as workflow annotations. */
  readonly unposted: readonly Finding[];
}

type Posted = Pick<Findings, 'counts' | 'dismissals' | 'unthreaded' | 'notes'>;

export async function reviewPullRequest(options: PullRequestOptions): Promise<PullRequestReview> {
  const { reference, post, env } = options;
  const connection = connect(reference, env);
  const { client } = connection;
  const pull = await getPull(client, connection.number).catch((error: unknown) => {
    throw new Error(`Cannot read ${reference}: ${explain(error)}`);
  });
  const { analysis, settings, problems, baseSha } = await analysePull(connection, pull, options);

  const links = new Links(
    { repositoryUrl: pull.base.repo.html_url, sha: pull.head.sha, baseSha, publicUrl: undefined },
    analysis,
  );
  const posted: Posted = post
    ? await tryToPublish({ client, app: undefined, pull, analysis, links, maxComments: commentCap(pull, settings) })
    : { counts: undefined, unthreaded: [], notes: [] };
  if (env.GITHUB_STEP_SUMMARY) {
    const { title, summary } = verdictOf({
      ...posted,
      analysis,
      links,
      problems,
      failOn: settings.failOn,
      canCommit: false,
    });
    await appendFile(env.GITHUB_STEP_SUMMARY, `## ghostref: ${title}\n\n${summary}\n`);
  }

  const invalid = problems.proposed.map(({ line, message }) => `${settingsPath}:${line} in this change: ${message}`);
  const { dismissals = [] } = posted;
  const open = withoutDismissed(analysis, dismissals);
  const dismissed = dismissals.map(
    ({ by, findings }) => `${by} dismissed ${plural(findings.length, 'finding')}: ${findings[0]!.title}`,
  );
  const commented = hazardsOf(open.findings).length - posted.unthreaded.length;
  const receipt = post && commented > 0 ? [`${reference} has comments on ${plural(commented, 'finding')}.`] : [];
  return {
    analysis: open,
    settings,
    notes: [...invalid, ...posted.notes, ...dismissed, ...receipt],
    unposted: posted.unthreaded,
  };
}

/** It fetches into a folder of its own, so a checkout may be shallow, a test merge, or absent. */
async function analysePull(
  { client, gitUrl, token }: TokenConnection,
  pull: PullRequest,
  { analyse }: PullRequestOptions,
): Promise<Reviewed & Pick<Findings, 'problems'> & { baseSha: string }> {
  const [settingsText, baseSha] = await Promise.all([readSettingsText(client), mergeBaseOf(client, pull)]).catch(
    (error: unknown) => Promise.reject(new Error(`Cannot read the repository's contents: ${explain(error)}`)),
  );
  const folder = await mkdtemp(join(tmpdir(), 'ghostref-'));
  try {
    const clone = await RemoteClone.open(join(folder, 'clone'), { url: gitUrl, token: async () => token });
    const { base, head } = await clone.snapshots({ base: baseSha, head: pull.head.sha });
    const proposed =
      head.entry(settingsPath)?.id === base.entry(settingsPath)?.id ? undefined : head.read(settingsPath);
    const problems = await settingsProblems(settingsText, proposed && decode(proposed).text);
    const reviewed = await analyse({ base, head, settingsText });
    if (clone.trouble) throw clone.trouble;
    return { ...reviewed, problems, baseSha };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function tryToPublish(publication: Publication): Promise<Posted> {
  try {
    return await publish(publication);
  } catch (error) {
    if (!(error instanceof HeadMoved) && !isRefusal(error)) throw error;
    return { counts: undefined, unthreaded: hazardsOf(publication.analysis.findings), notes: [messageOf(error)] };
  }
}

function explain(error: unknown): string {
  if (statusOf(error) === 401) return 'GitHub rejected the token.';
  return statusOf(error) === 404 ? 'it does not exist, or the token cannot see it.' : messageOf(error);
}
