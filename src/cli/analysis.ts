// What `check` and `review` do once they know what to analyse: show progress, fix, print, and choose the exit code.
import { isForCodeHost, render } from '../report/formats.js';
import { counted } from '../report/plain.js';
import type { Analysis } from '../review/finding.js';
import type { FixResult } from '../review/fixes.js';
import { reaches } from '../review/levels.js';
import type { AnalysisOptions } from '../review/options.js';
import { failsWhenUnfinished, type Settings } from '../review/settings/settings.js';
import { SourceCache } from '../semantics/source-cache.js';
import type { Snapshot } from '../source/snapshot.js';
import { writesFixes, type AnalysisFlags, type Invocation } from './flags.js';
import { Progress } from './progress.js';
import { repositoryPrefix } from './settings.js';
import { columnsOf, tell, usesColour } from './terminal.js';

export type Analyse = (snapshot: Snapshot, options: AnalysisOptions) => Promise<Analysis>;

/** Analyses a snapshot and acts on the fix flags. The result is what the files hold afterwards. */
export async function analyseAndFix(
  snapshot: Snapshot,
  analyse: Analyse,
  flags: AnalysisFlags,
  at: Invocation,
): Promise<Analysis> {
  const progress = new Progress(at);
  const options = { rules: flags.rules, cache: new SourceCache(), onFile: progress.update };
  const analyseVersion = (version: Snapshot, paths?: readonly string[]): Promise<Analysis> =>
    analyse(version, { ...options, ...(paths && { paths }) }).finally(() => progress.clear());

  const analysis = await analyseVersion(snapshot);
  if (!flags.diff && !writesFixes(flags)) return analysis;
  const { fixInRounds } = await import('../review/fixes.js');
  const fixed = await fixInRounds({ snapshot, analysis, analyse: analyseVersion, all: flags.fixAll === true });
  if (!flags.diff) {
    await writeFixes(fixed, flags, at);
    return fixed.analysis;
  }

  const { patchBytes, patchForDisplay } = await import('../report/patch.js');
  at.stdout.write(at.stdout.isTTY ? patchForDisplay(fixed.files, usesColour(at)) : patchBytes(fixed.files));
  for (const { path, reason } of fixed.analysis.skipped) tell(at, `${path}: ${reason}`);
  tell(at, fixSummary('Would apply', fixed, flags));
  return analysis;
}

async function writeFixes({ files, analysis }: FixResult, flags: AnalysisFlags, at: Invocation): Promise<void> {
  const { replaceFile } = await import('../source/write-file.js');
  const failures: string[] = [];
  const written = files.filter((file) => {
    try {
      replaceFile(at.dir, file);
      return true;
    } catch (error) {
      failures.push(`${file.path} was not fixed: ${(error as Error).message}`);
      return false;
    }
  });
  if (written.length > 0 || failures.length === 0) tell(at, fixSummary('Applied', { files: written, analysis }, flags));
  if (failures.length > 0) throw new Error(failures.join('\n'));
}

function fixSummary(verb: string, { files, analysis }: FixResult, { fixAll }: AnalysisFlags): string {
  const fixes = files.reduce((sum, file) => sum + file.fixes, 0);
  const toReview = fixAll ? 0 : analysis.findings.filter(({ fix }) => fix?.safety === 'review').length;
  const others = `${counted(toReview, 'fix', 'fixes')} that you should review`;
  if (fixes === 0) {
    return toReview > 0 ? `There is no safe fix. --fix-all applies ${others}.` : 'There is no automatic fix to apply.';
  }
  const done = `${verb} ${counted(fixes, 'fix', 'fixes')} in ${counted(files.length, 'file')}.`;
  return toReview > 0 ? `${done} --fix-all also applies ${others}.` : done;
}

/** With `--diff`, the patch is all the output. */
export async function printAnalysis(
  analysis: Analysis,
  flags: AnalysisFlags,
  settings: Settings,
  at: Invocation,
  isLocal = true,
): Promise<void> {
  for (const note of analysis.notes ?? []) tell(at, note);
  if (flags.diff) return;
  const { format } = flags;
  const pathPrefix = isLocal && isForCodeHost(format) ? repositoryPrefix(at.dir) : '';
  const { statistics = false } = flags;
  // Naming rules asks for all that they say, and a notice that fails the run must be seen.
  const wantsNotices = statistics || Array.isArray(flags.rules) || (flags.failOn ?? settings.failOn) === 'notice';
  const level = flags.level ?? (wantsNotices || isForCodeHost(format) ? 'notice' : 'warning');
  const options = { colour: usesColour(at), pathPrefix, level, statistics, brief: flags.level === undefined };
  // GitLab's report has no place for them.
  if (format === 'gitlab') for (const { path, reason } of analysis.skipped) tell(at, `Skipped ${path}: ${reason}`);
  // Only the files on disk can be fixed.
  const fixCommand = 'staged' in flags && flags.staged ? 'ghostref review --base HEAD' : undefined;
  at.stdout.write(await render(analysis, format, { ...options, fixCommand, width: columnsOf(at) ?? Infinity }));
}

/** It throws where the settings fail a run that could not finish, and no finding does. */
export function exitCodeOf(analysis: Analysis, flags: AnalysisFlags, settings: Settings): number {
  const failOn = flags.failOn ?? settings.failOn;
  const hasUnused = analysis.unusedSuppressions.length > 0 && failOn !== 'never';
  if (reaches(analysis.findings, failOn) || hasUnused) return 1;
  if (analysis.unfinished?.length && failsWhenUnfinished({ ...settings, failOn })) throw unfinishedError(analysis);
  return 0;
}

export function unfinishedError({ unfinished = [] }: Analysis): Error {
  const [first, ...others] = unfinished;
  const more = others.length > 0 ? `, and ${others.length} more` : '';
  return new Error(
    `The review could not finish (${first?.path}: ${first?.reason}${more}), so it fails. Remove the cause, and run it again.`,
  );
}
