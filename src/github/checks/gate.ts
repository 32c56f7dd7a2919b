// Whether a review lets the merge through. The App and token mode both ask here.
import type { Analysis } from '../../review/finding.js';
import { reaches } from '../../review/levels.js';
import { failsWhenUnfinished, type Settings } from '../../review/settings/settings.js';
import type { Assessment } from '../history/assessment.js';
import { wholeReview } from '../history/gaps.js';

export interface Gate {
  readonly assessment: Assessment;
  readonly settings: Pick<Settings, 'failOn' | 'incomplete'>;
  /** False where earlier reviews could not be read, or left no ledger. */
  readonly knowsPast: boolean;
}

export function hasBlockingFindings({ assessment: { analysis, carried }, settings }: Gate): boolean {
  return reaches([...analysis.findings, ...carried], settings.failOn);
}

/** Where the past is unknown, an error may be open in the part that was not reviewed, whatever the settings say. */
export function blocksAsUnfinished({ assessment: { analysis, waiver }, settings, knowsPast }: Gate): boolean {
  if (!analysis.unfinished?.length || waiver.given) return false;
  return failsWhenUnfinished(knowsPast ? settings : { ...settings, incomplete: 'fail' });
}

/** A review that failed is one that skipped everything. So what was open stays open by the same rules. */
export function failedAnalysis(reason: string): Analysis {
  const skipped = [{ path: wholeReview, reason }];
  const nothing = { findings: [], analysedFiles: 0, sources: {}, addedSuppressions: [], unusedSuppressions: [] };
  return { ...nothing, skipped, unfinished: skipped };
}

/** Why the review failed as a whole, if it did. */
export function failureOf({ skipped }: Analysis): string | undefined {
  return skipped.find(({ path }) => path === wholeReview)?.reason;
}
