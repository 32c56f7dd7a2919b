import type { Settings } from '../review/settings/settings.js';
import { localLfsStore, type LfsStore } from '../source/lfs/store.js';
import { coldInputs } from '../source/review-inputs.js';
import type { Snapshot } from '../source/snapshot.js';
import { analyseAndFix, exitCodeOf, printAnalysis, unfinishedError, type Analyse } from './analysis.js';
import { writesFixes, type Invocation, type ReviewFlags } from './flags.js';
import { localChange } from './local-change.js';
import { localSettings, remoteSettings } from './settings.js';
import { tell } from './terminal.js';

export async function reviewCommand(flags: ReviewFlags, at: Invocation): Promise<number> {
  if (flags.post && flags.pr === undefined) throw new Error('--post needs a pull request: add --pr OWNER/REPO#N.');
  if (writesFixes(flags) && (flags.pr ?? flags.head ?? flags.staged) !== undefined) {
    throw new Error('Only the files on disk can be fixed. Use --diff with --head, --staged or --pr.');
  }
  return flags.pr === undefined ? reviewLocally(flags, at) : reviewPull(flags.pr, flags, at);
}

async function loadEngine(): Promise<typeof import('../review/review.js')> {
  const [engine, { initParser }] = await Promise.all([import('../review/review.js'), import('../syntax/parse.js')]);
  await initParser();
  return engine;
}

function reviewAgainst(base: Snapshot, settings: Settings, lfs: LfsStore, tellsAssets = false): Analyse {
  return async (head, options) => {
    const [{ review }, { throughLfs }] = await Promise.all([loadEngine(), import('../review/through-lfs.js')]);
    return throughLfs(lfs, (open) => review({ base: open(base), head: open(head), settings, tellsAssets, ...options }));
  };
}

async function reviewLocally(flags: ReviewFlags, at: Invocation): Promise<number> {
  const { base, head, revision, compared } = localChange(flags, at);
  // Git reads the scripts while the engine loads.
  await Promise.all([revision?.preload(coldInputs(base, revision)), loadEngine()]);
  const settings = await localSettings(flags, head, revision?.commit, at);
  const analysis = await analyseAndFix(head, reviewAgainst(base, settings, localLfsStore(at.dir)), flags, at);
  await printAnalysis({ ...analysis, compared }, flags, settings, at);
  return exitCodeOf(analysis, flags, settings);
}

async function reviewPull(reference: string, flags: ReviewFlags, at: Invocation): Promise<number> {
  const { reviewPullRequest } = await import('../github/token/review-pull.js');
  const { analysis, settings, notes, unposted, blockedBy } = await reviewPullRequest({
    reference,
    post: flags.post === true,
    env: at.env,
    async loadSettings(text) {
      const loaded = await remoteSettings(flags, text, at);
      return { ...loaded, failOn: flags.failOn ?? loaded.failOn };
    },
    analyse: ({ base, head, settings, lfs }) =>
      analyseAndFix(head, reviewAgainst(base, settings, lfs, Boolean(at.env.GITHUB_STEP_SUMMARY)), flags, at),
  });
  for (const note of notes) tell(at, note);
  await printAnalysis(analysis, flags, settings, at, false);
  if (flags.post && flags.format === 'text' && !flags.diff) {
    const { workflowCommands } = await import('../report/workflow-commands.js');
    at.stdout.write(workflowCommands({ findings: unposted, skipped: analysis.unfinished ?? [] }));
  }
  if (blockedBy === 'unfinished') throw unfinishedError(analysis);
  return blockedBy === 'findings' ? 1 : 0;
}
