// What a finished review's check run says.
import { comparedSentence } from '../../report/compared.js';
import { codeSpan, escape, escapeAll } from '../../report/markdown.js';
import type { Analysis, Finding, SuppressionNote } from '../../review/finding.js';
import { reaches } from '../../review/levels.js';
import { settingsPath, type Settings, type SettingsProblem } from '../../review/settings/settings.js';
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
import { type Dismissal, withoutDismissed } from '../history/dismissals.js';
import { type Counts, hazardsOf } from '../history/progress.js';
import { checkMarker } from '../marks/check-marker.js';
import { annotateFinding, annotateProblem } from './annotations.js';
import { withAssetSection } from './asset-section.js';
import { fixButton, type Verdict } from './check-run.js';
import { type Offer, offerOf } from './offer.js';

export interface Findings {
  readonly analysis: Analysis;
  readonly links: Links;
  readonly failOn: Settings['failOn'];
  readonly problems: SettingsProblems;
  readonly counts: Counts | undefined;
  /** Their findings count for nothing but the list of what was dismissed. */
  readonly dismissals?: readonly Dismissal[];
  readonly unthreaded: readonly Finding[];
  readonly notes: readonly string[];
  /** Whether we can commit to the branch. */
  readonly canCommit: boolean;
}

const mostAnnotations = 500;
/** Together they leave room for the prose and a later note within GitHub's 65,535 bytes. */
const listBytes = {
  hazards: 16_000,
  notices: 8000,
  imported: 2000,
  dismissals: 5000,
  skipped: 5000,
  suppressions: 5000,
  problems: 3000,
};

export function verdictOf(given: Findings): Verdict {
  const input = { ...given, analysis: withoutDismissed(given.analysis, given.dismissals ?? []) };
  const { analysis, links, problems, unthreaded, canCommit } = input;
  const hazards = hazardsOf(analysis.findings);
  const offer = offerOf(hazards, analysis, links);
  const annotations = [
    ...problems.proposed.slice(0, 20).map((problem) => annotateProblem(problem, problems.proposedPath)),
    ...unthreaded.slice(0, mostAnnotations).map((finding) => annotateFinding(finding, analysis, links)),
  ];
  return {
    conclusion: conclusionOf(input, hazards),
    title: titleOf(input, hazards),
    summary: withAssetSection(summaryOf(input, hazards, offer), analysis, links),
    text: paragraphs(
      checkMarker(hazards, dismissedOf(input), offer.ids),
      `${plural(analysis.analysedFiles, 'changed file')} analysed.`,
    ),
    annotations,
    offersFixes: canCommit && offer.ids.length > 0,
  };
}

export function failedVerdict(reason: string): Verdict {
  return {
    conclusion: 'neutral',
    title: 'Not reviewed: the analysis failed',
    summary: paragraphs(
      escapeAll(clip(reason, 2000)),
      'Nothing is known about this change. Re-run the check to try again.',
    ),
  };
}

function conclusionOf({ analysis, failOn, problems }: Findings, hazards: readonly Finding[]): Verdict['conclusion'] {
  const breaksSettings = problems.proposed.length > 0;
  if (reaches(analysis.findings, failOn) || (breaksSettings && failOn !== 'never')) return 'failure';
  return hazards.length > 0 || analysis.skipped.length > 0 || breaksSettings ? 'neutral' : 'success';
}

function dismissedOf({ dismissals = [] }: Findings): Finding[] {
  return hazardsOf(dismissals.flatMap(({ findings }) => findings));
}

function titleOf(input: Findings, hazards: readonly Finding[]): string {
  const { analysis, problems, failOn } = input;
  const dismissed = dismissedOf(input).length;
  const skipped = new Set(analysis.skipped.map(({ path }) => path)).size;
  const notices = analysis.findings.length - hazards.length;
  const parts = [
    tally(hazards),
    failOn === 'notice' && notices > 0 && plural(notices, 'notice'),
    dismissed > 0 && `${plural(dismissed, 'finding')} dismissed`,
    problems.proposed.length > 0 && 'invalid settings',
    skipped > 0 && `partial review (${plural(skipped, 'file')} skipped)`,
  ];
  const clean = analysis.analysedFiles > 0 ? 'No hazards found' : 'Nothing to review';
  return (parts.filter(Boolean).join(', ') || clean).replace(/^./, (first) => first.toUpperCase());
}

function summaryOf(input: Findings, hazards: readonly Finding[], offer: Offer): string {
  const { analysis, links, problems, counts, unthreaded, notes } = input;
  const { skipped, addedSuppressions } = analysis;
  const notices = analysis.findings.filter((finding) => finding.level === 'notice');
  const row = (finding: Finding): string => findingRow(finding, links);
  return paragraphs(
    openingOf(input, hazards),
    counts && counts.fresh + counts.stillOpen + counts.fixed > 0 && `**${describeCounts(counts)}**`,
    boundedList(hazards, listBytes.hazards, row),
    unthreaded.length > mostAnnotations &&
      `Only the first ${mostAnnotations} are annotated. \`ghostref review\` lists all.`,
    fixAdvice(input, offer),
    ...notes.map((note) => escapeAll(clip(note, 500))),
    ...(analysis.notes ?? []).slice(0, 5).map((note) => escape(clip(note, 300))),
    section('Dismissed', input.dismissals ?? [], listBytes.dismissals, (each) => dismissalRow(each, links)),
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
    section('Suppressions added', addedSuppressions, listBytes.suppressions, (note) => suppressionRow(note, links)),
    importedSection(analysis),
    notices.length > 0 && folded(plural(notices.length, 'notice'), boundedList(notices, listBytes.notices, row)),
    analysis.compared && escapeAll(clip(comparedSentence(analysis.compared), 300)),
  );
}

function openingOf({ analysis, dismissals = [] }: Findings, hazards: readonly Finding[]): string {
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

function fixAdvice({ canCommit }: Findings, { ids, shown, unshown }: Offer): string | undefined {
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

function dismissalRow({ by, reason, findings }: Dismissal, links: Links): string {
  const more = findings.length > 1 ? `, and ${plural(findings.length - 1, 'more finding')}` : '';
  const why = reason ? escapeAll(clip(reason, 200)) : '_no reason given_';
  return `${findingRow(findings[0]!, links)}${more}. By ${codeSpan(by)}: ${why}`;
}

function problemRow({ line, message }: SettingsProblem): string {
  return `Line ${line}: ${escape(clip(message, 500))}`;
}

function suppressionRow(note: SuppressionNote, links: Links): string {
  const reason = note.reason ? escapeAll(clip(note.reason, 200)) : '_no reason given_';
  return `${links.place(note)} ${note.rules.map((rule) => codeSpan(rule)).join(', ') || 'all rules'}: ${reason}`;
}
