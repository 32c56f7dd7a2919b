// `ghostref review --pr`: the App's review through a token, for a terminal or a workflow.
import { appendFile } from 'node:fs/promises';
import { escapeAll } from '../../report/markdown.js';
import type { Analysis, Finding } from '../../review/finding.js';
import { reaches } from '../../review/levels.js';
import type { Settings } from '../../review/settings/settings.js';
import { messageOf } from '../api/errors.js';
import { getPull, getPullAsOf, type PullRequest } from '../api/pulls.js';
import { readSettingsText, settingsProblems } from '../api/settings.js';
import { blocksAsUnfinished, failedAnalysis, failureOf, hasBlockingFindings } from '../checks/gate.js';
import type { Outcome } from '../checks/summary.js';
import { verdictOf } from '../checks/verdict.js';
import { Links } from '../comments/links.js';
import { plural } from '../comments/wording.js';
import { countOf } from '../history/assessment.js';
import { hazardsOf } from '../history/progress.js';
import { readPast } from '../history/read-past.js';
import { findingId, ignoreCommand } from '../marks/command.js';
import { assessOnly, commentCap, publish } from '../publish/publish.js';
import { type Analyse, analyseChange } from './analyse-change.js';
import { connect, explainFailure, type TokenConnection } from './connect.js';
import { readWorkflowEvent, type WorkflowEvent } from './workflow-event.js';

export interface PullRequestOptions {
  /** `OWNER/REPO#NUMBER`. */
  readonly reference: string;
  readonly post: boolean;
  readonly env: NodeJS.ProcessEnv;
  /** `text` is the default branch's file. */
  loadSettings(text: string | undefined): Promise<Settings>;
  readonly analyse: Analyse;
}

export interface PullRequestReview {
  /** Without the findings that were dismissed. */
  readonly analysis: Analysis;
  readonly settings: Settings;
  /** For the person who ran it, as plain text. */
  readonly notes: readonly string[];
  /** With `post`: the hazards that have no comment, and so should be printed as workflow annotations. */
  readonly unposted: readonly Finding[];
  /** What holds the merge back. Findings count also where an earlier review made them and this one could not look. */
  readonly blockedBy: 'findings' | 'unfinished' | undefined;
}

const mostListedIds = 20;

/** It rejects when nothing could be reviewed, unless a person has accepted that. */
export async function reviewPullRequest(options: PullRequestOptions): Promise<PullRequestReview> {
  const { reference, env } = options;
  const connection = connect(reference, env);
  const { client, number } = connection;
  const event = await readWorkflowEvent(connection, env);
  const { pull, settingsText } = await readPull(connection, event, reference).catch(async (error: unknown) => {
    await writeSummary(env, 'Not reviewed. Re-run to try again', escapeAll(messageOf(error)));
    throw error;
  });
  const settings = await options.loadSettings(settingsText);
  let failure: unknown;
  const analysis = await analyseChange(
    connection,
    { pull, group: event.group, settings },
    options.analyse,
    env.GHOSTREF_LFS_DIR || undefined,
  ).catch((error: unknown) => ({ ...failedAnalysis(messageOf((failure = error))), changedSettings: undefined }));

  const post = options.post && !event.group;
  const headSha = event.group?.headSha ?? pull.head.sha;
  const where = { repositoryUrl: pull.base.repo.html_url, sha: headSha, baseSha: analysis.compared?.base.commit };
  const links = new Links({ ...where, publicUrl: undefined }, analysis);
  const shared = { analysis, failOn: settings.failOn, isRetried: () => false };
  const { past, ...published } = post
    ? await publish({ ...shared, client, app: undefined, pull, links, maxComments: commentCap(pull, settings) })
    : await assessOnly({ ...shared, headSha }, () => readPast({ client, app: undefined, number }, analysis.skipped));
  const outcome: Outcome = {
    ...published,
    settings,
    links,
    knowsPast: past !== undefined && (!event.mayFollowRuns || keepsLedger(post, event, pull, settings)),
    problems: await settingsProblems(settingsText, analysis.changedSettings),
    canCommit: false,
    showsCounts: post,
  };
  if (env.GITHUB_STEP_SUMMARY) {
    const { title, summary } = verdictOf(outcome);
    await writeSummary(env, title, summary);
  }

  if (failureOf(analysis) !== undefined && !outcome.assessment.waiver.given) throw failure;
  return {
    analysis: outcome.assessment.analysis,
    settings,
    notes: notesOf(outcome, post ? reference : undefined),
    unposted: options.post ? outcome.unthreaded : [],
    blockedBy: hasBlockingFindings(outcome) ? 'findings' : blocksAsUnfinished(outcome) ? 'unfinished' : undefined,
  };
}

async function readPull(
  { client, number }: TokenConnection,
  event: WorkflowEvent,
  reference: string,
): Promise<{ pull: PullRequest; settingsText: string | undefined }> {
  const explained = (what: string) => (error: unknown) => {
    throw new Error(`Cannot read ${what}: ${explainFailure(error)}`);
  };
  // A workflow can start before every replica knows of the push that started it.
  const reading = event.pull ? getPullAsOf(client, number, event.pull) : getPull(client, number);
  const pull = await reading.catch(explained(reference));
  return { pull, settingsText: await readSettingsText(client).catch(explained("the repository's contents")) };
}

/** The ledger is kept in a review, so earlier runs have left one only if they posted whatever blocks the merge. */
function keepsLedger(post: boolean, event: WorkflowEvent, pull: PullRequest, settings: Settings): boolean {
  const cap = commentCap({ ...pull, draft: pull.draft || event.wasDraft }, settings);
  return post && !event.isReadOnly && cap > 0 && settings.failOn !== 'notice';
}

async function writeSummary({ GITHUB_STEP_SUMMARY }: NodeJS.ProcessEnv, title: string, summary: string): Promise<void> {
  if (GITHUB_STEP_SUMMARY) await appendFile(GITHUB_STEP_SUMMARY, `## ghostref: ${escapeAll(title)}\n\n${summary}\n`);
}

/** `postedOn` is the pull request's reference, if the review was posted. */
function notesOf(outcome: Outcome, postedOn: string | undefined): string[] {
  const { assessment, problems, unthreaded, settings } = outcome;
  const { analysis, carried, dismissals, waiver } = assessment;
  const commented = hazardsOf(analysis.findings).length - unthreaded.length;
  const notices = analysis.findings.filter(({ level }) => level === 'notice');
  const blocking = [...unthreaded, ...notices].filter((finding) => reaches([finding], settings.failOn));
  return [
    ...problems.proposed.map(({ line, message }) => `${problems.proposedPath}:${line} in this change: ${message}`),
    ...outcome.notes,
    ...dismissals.map(({ by, findings }) => {
      return `${by} dismissed ${plural(countOf(findings), 'finding')}: ${findings[0]!.details?.title ?? findings[0]!.rule}`;
    }),
    ...carried.slice(0, mostListedIds).map((entry) => {
      const what = entry.details
        ? `${entry.details.path}: ${entry.details.title}`
        : plural(countOf([entry]), 'finding');
      return `Still open, since this review could not check it: ${what} (${entry.level}, ${findingId(entry)})`;
    }),
    ...blocking.slice(0, mostListedIds).map((finding) => {
      return `To dismiss ${finding.path}:${finding.line}, comment on the pull request: ${ignoreCommand(findingId(finding))}`;
    }),
    ...(blocksAsUnfinished(outcome)
      ? [`To accept this commit with an unfinished review, comment on the pull request: ${ignoreCommand(waiver.id)}`]
      : []),
    ...(postedOn && commented > 0 ? [`${postedOn} has comments on ${plural(commented, 'finding')}.`] : []),
  ];
}
