import type { SourceCache } from '../semantics/source-cache.js';
import type { Skipped } from '../source/snapshot.js';
import type { RuleSelection } from './policy.js';
import type { Settings } from './settings/settings.js';

/** Searching for findings, or confirming those that were found: by their costly conditions, and against the base. */
export type Phase = 'search' | 'confirm';

/** What `check` and `review` both take. */
export interface AnalysisOptions {
  readonly settings?: Settings | undefined;
  /** By default, the rules that the settings leave on. */
  readonly rules?: RuleSelection | undefined;
  /** Files and folders to report on. The whole snapshot is still indexed. */
  readonly paths?: readonly string[] | undefined;
  /** Keeps scans and trees from one analysis to the next. */
  readonly cache?: SourceCache | undefined;
  /**
   * Called before each step, with the number of C# files done and to do. A step is a file, or a rule's work on
   * all assets or on the whole change, which is named like `<missing-script>`.
   */
  readonly onFile?: ((path: string, done: number, total: number) => void) | undefined;
  /** Asked before each step. Once it gives a reason, the remaining steps of the phase are listed as skipped with it. */
  readonly stop?: ((phase: Phase) => string | undefined) | undefined;
  /** Steps to leave out and list as skipped, such as one that hung an earlier attempt. Their files are never read. */
  readonly skip?: readonly Skipped[] | undefined;
  /** For the benchmark: no condition lowers or drops a finding, and each that holds is named in its `conditions`. */
  readonly tagConditions?: boolean | undefined;
}
