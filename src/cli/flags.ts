import type { Format } from '../report/formats.js';
import type { FailOn } from '../review/levels.js';
import type { Level } from '../rules/rule.js';
import type { Terminal } from './terminal.js';

/** Where a command runs. */
export interface Invocation extends Terminal {
  /** The project's root, absolute. */
  readonly dir: string;
  /** The folder that paths in arguments start from, if that is not the root. */
  readonly startedIn?: string;
}

/** What `check` and `review` both take. */
export interface AnalysisFlags {
  readonly format: Format;
  readonly rules?: 'all' | readonly string[];
  readonly failOn?: FailOn;
  readonly level?: Level;
  readonly statistics?: boolean;
  readonly config?: string;
  readonly fix?: boolean;
  readonly fixAll?: boolean;
  readonly diff?: boolean;
}

export interface CheckFlags extends AnalysisFlags {
  readonly rev?: string;
  readonly baseline?: string;
  readonly writeBaseline?: boolean;
  readonly pruneBaseline?: boolean;
  readonly unusedSuppressions?: boolean;
}

export interface ReviewFlags extends AnalysisFlags {
  readonly base?: string;
  readonly head?: string;
  readonly staged?: boolean;
  readonly pr?: string;
  readonly post?: boolean;
}

/** `--diff` shows the fixes instead. */
export function writesFixes({ fix, fixAll, diff }: AnalysisFlags): boolean {
  return (fix === true || fixAll === true) && !diff;
}
