// The summary of a check run, or of the Action's job.
import { comparedSentence } from '../../report/compared.js';
import { codeSpan, escape, escapeAll } from '../../report/markdown.js';
import { dryRunSentence } from '../../report/scenes.js';
import type { Analysis, Finding, SuppressionNote } from '../../review/finding.js';
import { settingsPath, type SettingsProblem } from '../../review/settings/settings.js';
import type { SettingsProblems } from '../api/settings.js';
import type { Links } from '../comments/links.js';
import {
  boundedList,
  clip,
  describeCounts,
  findingRow,
  folded,
  paragraphs,
  plural,
  tally,
} from '../comments/wording.js';
import type { Dismissal } from '../history/dismissals.js';
import { hazardsOf } from '../history/progress.js';
import type { Tracked } from '../history/tracking.js';
import { findingId, ignoreCommand } from '../marks/command.js';
import { mostAnnotations } from './annotations.js';
import { fixButton } from './check-run.js';
import { blocksAsUnfinished, failureOf, type Gate, hasBlockingFindings } from './gate.js';
import type { Offer } from './offer.js';

export interface Outcome extends Gate {
  readonly links: Links;
  readonly problems: SettingsProblems;
  readonly unthreaded: readonly Finding[];
  readonly notes: readonly string[];
  /** Whether we can commit to the branch. */
  readonly canCommit: boolean;
  /** Whether to count what is new, still open and fixed since the previous head. */
  readonly showsCounts: boolean;
}

/** Together they leave room for the fixes, the prose and a later note within GitHub's 65,535 bytes. */
const listBytes = {
  hazards: 14_000,
  carried: 4000,
  notices: 6000,
  imported: 2000,
  dismissals: 4000,
  skipped: 4000,
  suppressions: 4000,
  problems: 2000,
};

export function summaryOf(outcome: Outcome, offer: Offer): string {
  const { assessment, settings, links, problems, unthreaded, notes, showsCounts } = outcome;
  const { analysis, counts, carried, dismissals } = assessment;
  const hazards = hazardsOf(analysis.findings);
  const notices = analysis.findings.filter((finding) => finding.level === 'notice');
  const dryRun = dryRunSentence(analysis.scenes);
  const skipped = failureOf(analysis) === undefined ? analysis.skipped : [];
  return paragraphs(
    openingOf(outcome, hazards),
    unfinishedAdvice(outcome),
    showsCounts && counts && counts.fresh + counts.stillOpen + counts.fixed > 0 && `**${describeCounts(counts)}**`,
    boundedList(hazards, listBytes.hazards, (finding) => findingRow(finding, links, true)),
    section('Still open, since this review could not check them', carried, listBytes.carried, (entry) =>
      entryRow(entry, links),
    ),
    hasBlockingFindings(outcome) &&
      `To dismiss findings, comment \`${ignoreCommand('ID')}\` on the pull request, with one or more of these ids.`,
    unthreaded.length > mostAnnotations &&
      `Only the first ${mostAnnotations} are annotated. \`ghostref review\` lists all.`,
    fixAdvice(outcome, offer),
    ...notes.map((note) => escapeAll(clip(note, 500))),
    ...(analysis.notes ?? []).slice(0, 5).map((note) => escape(clip(note, 300))),
    section('Dismissed', dismissals, listBytes.dismissals, (each) => dismissalRow(each, links)),
    section('Skipped', skipped, listBytes.skipped, ({ path, reason }) => `${codeSpan(path)}: ${escape(reason)}`),
    section(
      `Invalid ${codeSpan(problems.proposedPath)} in this change`,
      problems.proposed,
      listBytes.problems,
      problemRow,
    ),
    section(
      'Invalid settings on the default branch, which were left out',
      problems.current,
      listBytes.problems,
      problemRow,
    ),
    section('Suppressions added', analysis.addedSuppressions, listBytes.suppressions, (note) =>
      suppressionRow(note, links),
    ),
    importedSection(analysis),
    notices.length > 0 &&
      folded(
        plural(notices.length, 'notice'),
        boundedList(notices, listBytes.notices, (finding) => findingRow(finding, links, settings.failOn === 'notice')),
      ),
    dryRun && escape(clip(dryRun, 500)),
    analysis.compared && escapeAll(clip(comparedSentence(analysis.compared), 300)),
  );
}

function openingOf({ assessment: { analysis, dismissals } }: Outcome, hazards: readonly Finding[]): string {
  const failure = failureOf(analysis);
  if (failure !== undefined) return paragraphs(escapeAll(clip(failure, 2000)), 'This commit was not reviewed.');
  const found = tally(hazards);
  if (analysis.skipped.length > 0) {
    return `**This is a partial review.** What was analysed holds ${found || 'no new hazard'}; the skipped parts may hold more.`;
  }
  if (found) return `This change introduces ${found}.`;
  if (dismissals.length > 0) return 'This change introduces no hazard but those that were dismissed.';
  return analysis.analysedFiles > 0
    ? 'This change introduces no hazard.'
    : 'This change touches no file that ghostref reviews.';
}

function unfinishedAdvice(outcome: Outcome): string | undefined {
  const { analysis, waiver } = outcome.assessment;
  if (!analysis.unfinished?.length) return undefined;
  if (waiver.given) return `${codeSpan(waiver.given.by)} accepted the unfinished review: ${reasonOf(waiver.given)}`;
  if (!blocksAsUnfinished(outcome)) return 'Re-run the check to try again.';
  const why =
    outcome.settings.incomplete === 'fail'
      ? 'With `incomplete: fail`, a review that could not finish blocks the merge.'
      : 'It is not known what earlier reviews found in the part that was not reviewed, so the merge is blocked.';
  return `${why} Re-run the check to try again. To accept this commit as it is, comment \`${ignoreCommand(waiver.id)}\` on the pull request.`;
}

function fixAdvice({ canCommit }: Outcome, { ids, shown, unshown }: Offer): string | undefined {
  const fixes = (count: number): string => plural(count, 'safe fix', 'safe fixes');
  if (ids.length + unshown === 0) return undefined;
  if (!canCommit || ids.length === 0) {
    return `To apply ${fixes(ids.length + unshown)}, run \`ghostref review --fix\` on the branch and push.`;
  }
  const later = unshown > 0 ? ` The next check shows more of the other ${unshown}.` : '';
  return paragraphs(
    `The **${fixButton.label}** button commits ${fixes(ids.length)} to this branch.${later}`,
    folded('What the button commits', paragraphs(...shown)),
  );
}

function section<T>(
  heading: string,
  items: readonly T[],
  bytes: number,
  describe: (item: T) => string,
): string | false {
  return items.length > 0 && `### ${heading}\n\n${boundedList(items, bytes, describe)}`;
}

function importedSection({ imported = [] }: Analysis): string | false {
  const rows = boundedList(
    imported,
    listBytes.imported,
    ({ path, reason }) => `${codeSpan(path)}: ${escapeAll(reason)}`,
  );
  const advice = `If some of it is yours, list it under \`include\` in ${codeSpan(settingsPath)}.`;
  return imported.length > 0 && paragraphs('### Taken for imported code, and not reviewed', rows, advice);
}

/** The line of a finding that is carried over is an earlier commit's, so it gets no link. */
function entryRow(entry: Tracked, links: Links): string {
  const { finding, details, count, level, rule } = entry;
  if (finding) return findingRow(finding, links);
  const place = details && codeSpan(details.line > 0 ? `${details.path}:${details.line}` : details.path);
  const what = details ? `${place} ${escape(details.title)}` : `${plural(count ?? 1, 'finding')} of an earlier review`;
  return [what, level, rule && codeSpan(rule), codeSpan(findingId(entry))].filter(Boolean).join(' · ');
}

function dismissalRow(dismissal: Dismissal, links: Links): string {
  const { by, findings } = dismissal;
  const more = findings.length > 1 ? `, and ${plural(findings.length - 1, 'more finding')}` : '';
  return `${entryRow(findings[0]!, links)}${more}. By ${codeSpan(by)}: ${reasonOf(dismissal)}`;
}

function reasonOf({ reason }: { readonly reason: string | undefined }): string {
  return reason ? escapeAll(clip(reason, 200)) : '_no reason given_';
}

function problemRow({ line, message }: SettingsProblem): string {
  return `Line ${line}: ${escape(clip(message, 500))}`;
}

function suppressionRow(note: SuppressionNote, links: Links): string {
  return `${links.place(note)} ${note.rules.map((rule) => codeSpan(rule)).join(', ') || 'all rules'}: ${reasonOf(note)}`;
}
