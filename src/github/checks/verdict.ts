// What a review's check run says.
import { escapeAll } from '../../report/markdown.js';
import { clip, paragraphs, plural, skippedTally, tally } from '../comments/wording.js';
import { countOf } from '../history/assessment.js';
import { hazardsOf } from '../history/progress.js';
import { writeLedger } from '../marks/ledger.js';
import { longestBody, marker } from '../marks/marker.js';
import { annotateFinding, annotateProblem, mostAnnotations } from './annotations.js';
import { withAssetSection } from './asset-section.js';
import type { Verdict } from './check-run.js';
import { blocksAsUnfinished, failureOf, hasBlockingFindings } from './gate.js';
import { offerOf } from './offer.js';
import { type Outcome, summaryOf } from './summary.js';

export function verdictOf(outcome: Outcome): Verdict {
  const { assessment, links, problems, unthreaded, canCommit } = outcome;
  const { analysis } = assessment;
  const offer = offerOf(hazardsOf(analysis.findings), analysis, links);
  const annotations = [
    ...problems.proposed.slice(0, 20).map((problem) => annotateProblem(problem, problems.proposedPath)),
    ...unthreaded.slice(0, mostAnnotations).map((finding) => annotateFinding(finding, analysis, links)),
  ];
  const start = marker('check', [], [], { fixes: offer.ids });
  const end = `${plural(analysis.analysedFiles, 'changed file')} analysed.`;
  const ledger = writeLedger(assessment.ledger, longestBody - `${start}\n\n\n${end}`.length);
  return {
    conclusion: conclusionOf(outcome),
    title: titleOf(outcome),
    summary: withAssetSection(summaryOf(outcome, offer), analysis, links),
    text: paragraphs(`${start}\n${ledger}`, end),
    annotations,
    offersFixes: canCommit && offer.ids.length > 0,
  };
}

/** For a fault after which not even the open findings can be told. It blocks the merge, since there may be some. */
export function lostVerdict(reason: string): Verdict {
  return {
    conclusion: 'failure',
    title: 'Not reviewed: the result could not be reported. Re-run to try again',
    summary: paragraphs(escapeAll(clip(reason, 2000)), 'Re-run the check to try again.'),
  };
}

function conclusionOf(outcome: Outcome): Verdict['conclusion'] {
  const { analysis, carried } = outcome.assessment;
  const breaksSettings = outcome.problems.proposed.length > 0;
  const blocks = hasBlockingFindings(outcome) || blocksAsUnfinished(outcome);
  if (blocks || (breaksSettings && outcome.settings.failOn !== 'never')) return 'failure';
  const isClean = hazardsOf(analysis.findings).length + carried.length + analysis.skipped.length === 0;
  return isClean && !breaksSettings ? 'success' : 'neutral';
}

function titleOf(outcome: Outcome): string {
  const { analysis, carried, dismissals } = outcome.assessment;
  const open = [...analysis.findings, ...carried];
  const notices = open.filter(({ level }) => level === 'notice');
  const dismissed = countOf(dismissals.flatMap(({ findings }) => findings));
  const parts = [
    tally(open),
    outcome.settings.failOn === 'notice' && notices.length > 0 && plural(countOf(notices), 'notice'),
    dismissed > 0 && `${plural(dismissed, 'finding')} dismissed`,
    outcome.problems.proposed.length > 0 && 'invalid settings',
    unfinishedPart(outcome),
  ];
  const clean = analysis.analysedFiles > 0 ? 'No hazards found' : 'Nothing to review';
  return (parts.filter(Boolean).join(', ') || clean).replace(/^./, (first) => first.toUpperCase());
}

/** Where what was skipped holds the merge back, the title says why it was, and what to do. */
function unfinishedPart(outcome: Outcome): string | undefined {
  const { analysis, carried } = outcome.assessment;
  if (analysis.skipped.length === 0) return undefined;
  const hasFailed = failureOf(analysis) !== undefined;
  const what = hasFailed ? 'not reviewed' : `partial review (${skippedTally(analysis.skipped)} skipped)`;
  const [cause] = analysis.unfinished ?? [];
  if (!cause || !(blocksAsUnfinished(outcome) || carried.length > 0)) {
    return hasFailed ? `${what}: the analysis failed` : what;
  }
  const why = cause.reason.replace(/[\s\p{Cc}]+/gu, ' ').replace(/\.$/, '');
  return `${what}: ${clip(why, 150)}. Re-run to try again`;
}
