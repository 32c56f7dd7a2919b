// A finding that a review does not report is fixed only if nothing that the review skipped could have hidden it.
import type { Analysis } from '../../review/finding.js';
import { fetchStep, isStep, stepOf } from '../../review/steps.js';
import type { Entry } from '../marks/ledger.js';
import { fileId } from '../marks/marker.js';

/** The step that is skipped when the review failed as a whole. */
export const wholeReview = '<review>';

/** A ledger's entry names no more. One that is left out only keeps the finding open for longer. */
const mostRecorded = 20;

interface Gap {
  readonly path: string;
  /** Its `fileId`, and that of the name which it had before the change. */
  readonly files: readonly string[];
  /** Tells a file that was not read from the same file when it is only malformed. */
  readonly id: string;
  readonly isUnfinished: boolean;
}

/** What one review skipped, and the scenes that its dry run did not follow to the end. */
export class Gaps {
  /** For the ledger. */
  readonly ids: string[];
  private readonly gaps: readonly Gap[];

  /** `formerNames` has the skipped files that the change renames. */
  constructor({ skipped, unfinished = [], scenes = [] }: Analysis, formerNames: ReadonlyMap<string, string>) {
    const unfinishedPaths = new Set(unfinished.map(({ path }) => path));
    const notRun = scenes.filter(({ outcome }) => outcome !== 'run');
    this.gaps = [...new Set([...skipped, ...notRun].map(({ path }) => path))].map((path) => {
      const isUnfinished = unfinishedPaths.has(path);
      const files = [path, formerNames.get(path) ?? path].map(fileId);
      return { path, files, id: fileId(`${isUnfinished} ${path}`), isUnfinished };
    });
    this.ids = this.gaps.slice(0, mostRecorded).map(({ id }) => id);
  }

  /** Whether the finding's own file or rule was left out, so that nothing is known of the place where it was. */
  coverPlaceOf({ details, rule }: Entry): boolean {
    return this.gaps.some(({ path }) => path === details?.path || path === stepOf({ id: rule }));
  }

  mayHide(entry: Entry): boolean {
    return this.gaps.some((gap) => mayHide(gap, entry));
  }
}

function mayHide({ path, files, id, isUnfinished }: Gap, { details, rule }: Entry): boolean {
  if (!details) return isUnfinished;
  if (isStep(path) && (rule === '' || [wholeReview, fetchStep, stepOf({ id: rule })].includes(path))) return true;
  const wasFoundWithout = details.gaps.includes(id);
  if (files.some((file) => details.files.includes(file))) return isUnfinished || !wasFoundWithout;
  // A script that is not read takes its types with it, and an asset the values that the evidence had no room for.
  // Another rule's step can be the dry run, which raises the level of a finding that it sees crash in a scene.
  return isUnfinished && !wasFoundWithout && (path.endsWith('.cs') || details.citesAssets);
}
