// `ghostref review --pr`: the App's review through a token, for a terminal or a workflow.
import { appendFile, mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Analysis, Finding } from '../../review/finding.js';
import { changedSettings } from '../../review/settings/changed.js';
import type { Settings } from '../../review/settings/settings.js';
import type { LfsStore } from '../../source/lfs/store.js';
import { RemoteClone } from '../../source/remote/remote-clone.js';
import type { Snapshot } from '../../source/snapshot.js';
import { messageOf, statusOf } from '../api/errors.js';
import { getPull, getPullAsOf, mergeBaseOf, type PullRequest } from '../api/pulls.js';
import { readSettingsText, settingsProblems } from '../api/settings.js';
import { type Findings, verdictOf } from '../checks/verdict.js';
import { Links } from '../comments/links.js';
import { plural } from '../comments/wording.js';
import { withoutDismissed } from '../history/dismissals.js';
import { hazardsOf } from '../history/progress.js';
import { commentCap, publishOrAnnotate } from '../publish/publish.js';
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
  analyse(change: {
    base: Snapshot;
    head: Snapshot;
    settingsText: string | undefined;
    lfsStore(megabytes: number): Promise<LfsStore>;
  }): Promise<Reviewed>;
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
  const pull = await currentPull(connection, env).catch((error: unknown) => {
    throw new Error(`Cannot read ${reference}: ${explain(error)}`);
  });
  const { analysis, settings, problems, baseSha } = await analysePull(connection, pull, options);

  const links = new Links(
    { repositoryUrl: pull.base.repo.html_url, sha: pull.head.sha, baseSha, publicUrl: undefined },
    analysis,
  );
  const posted: Posted = post
    ? await publishOrAnnotate(
        { client, app: undefined, pull, analysis, links, maxComments: commentCap(pull, settings) },
        () => false,
      )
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

  const invalid = problems.proposed.map(
    ({ line, message }) => `${problems.proposedPath}:${line} in this change: ${message}`,
  );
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

/** A workflow can start before every replica knows of the push that started it. */
async function currentPull({ client, number }: TokenConnection, env: NodeJS.ProcessEnv): Promise<PullRequest> {
  const event = await readFile(env.GITHUB_EVENT_PATH ?? '', 'utf8')
    .then((text) => (JSON.parse(text) as { pull_request?: Partial<PullRequest> }).pull_request)
    .catch(() => undefined);
  const { owner, name } = client.repository;
  const isOwn = event?.number === number && event.head?.sha && env.GITHUB_REPOSITORY === `${owner}/${name}`;
  return isOwn
    ? getPullAsOf(client, number, { headSha: event.head.sha, updatedAt: event.updated_at })
    : getPull(client, number);
}

/** It fetches into a folder of its own, so a checkout may be shallow, a test merge, or absent. */
async function analysePull(
  { client, remote }: TokenConnection,
  pull: PullRequest,
  { analyse, env }: PullRequestOptions,
): Promise<Reviewed & Pick<Findings, 'problems'> & { baseSha: string }> {
  const [settingsText, baseSha] = await Promise.all([readSettingsText(client), mergeBaseOf(client, pull)]).catch(
    (error: unknown) => Promise.reject(new Error(`Cannot read the repository's contents: ${explain(error)}`)),
  );
  if (baseSha === pull.head.sha && pull.state !== 'open') {
    throw new Error(
      'The pull request is merged, and GitHub no longer tells what it changed. Use --base and --head in a clone.',
    );
  }
  const folder = await mkdtemp(join(tmpdir(), 'ghostref-'));
  try {
    const clone = await RemoteClone.open(join(folder, 'clone'), remote);
    const { base, head } = await clone.snapshots({ base: baseSha, head: pull.head.sha });
    const problems = await settingsProblems(settingsText, changedSettings(base, head));
    const lfsStore = (megabytes: number): Promise<LfsStore> =>
      clone.lfsStore(megabytes, env.GHOSTREF_LFS_DIR || undefined);
    const { analysis, settings } = await analyse({ base, head, settingsText, lfsStore });
    if (clone.trouble) throw clone.trouble;
    const compared = {
      base: { name: pull.base.ref, commit: baseSha },
      head: { name: pull.head.ref, commit: pull.head.sha },
    };
    return { analysis: { ...analysis, compared }, settings, problems, baseSha };
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

function explain(error: unknown): string {
  if (statusOf(error) === 401) return 'GitHub rejected the token.';
  return statusOf(error) === 404 ? 'it does not exist, or the token cannot see it.' : messageOf(error);
}
