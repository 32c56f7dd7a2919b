import { code, type Rule } from '../rules/rule.js';
import { overlaySnapshot } from '../source/overlay-snapshot.js';
import { byPath } from '../source/paths.js';
import type { Skipped, Snapshot } from '../source/snapshot.js';
import type { AnalysisOptions, Phase } from './options.js';

/** Announces the steps of an analysis, and keeps the list of what was skipped. */
export class Steps {
  done = 0;
  total = 0;
  private readonly excluded: ReadonlyMap<string, string>;
  private readonly skips = new Map<string, Skipped>();
  private readonly malformed = new WeakSet<Skipped>();

  constructor(private readonly options: AnalysisOptions) {
    this.excluded = new Map(options.skip?.map(({ path, reason }) => [path, reason]));
    for (const [path, reason] of this.excluded) this.skip(path, reason);
  }

  get skipped(): Skipped[] {
    return [...this.skips.values()].sort(byPath);
  }

  get unfinished(): Skipped[] {
    return this.skipped.filter((skipped) => !this.malformed.has(skipped));
  }

  /** A file that hangs the parser must not be reached through the index either. */
  withoutExcluded(snapshot: Snapshot): Snapshot {
    return overlaySnapshot(snapshot, new Map([...this.excluded.keys()].map((path) => [path, undefined])));
  }

  isExcluded(path: string): boolean {
    return this.excluded.has(path);
  }

  /** False if the step is to be left out. */
  begin(path: string, phase: Phase = 'search'): boolean {
    if (this.isExcluded(path)) return false;
    const reason = this.options.stop?.(phase);
    if (reason === undefined) this.options.onFile?.(path, this.done, this.total);
    else this.skip(path, reason);
    return reason === undefined;
  }

  /** `isMalformed` says that the file's own form is the cause, so another attempt would read no more of it. */
  skip(path: string, reason: string, isMalformed = false): void {
    const skipped = { path, reason };
    this.skips.set(`${path}\0${reason}`, skipped);
    if (isMalformed) this.malformed.add(skipped);
  }

  /** Lists a step that threw, in a rule or outside any. */
  fail(path: string, error: unknown, rule?: Rule): void {
    const cause = code(error instanceof Error ? error.message : String(error));
    this.skip(path, `${rule ? `the rule ${code(rule.id)}` : 'the analysis'} failed: ${cause}`);
  }
}

/** The name of a rule's step that is not about one file. */
export function stepOf(rule: Pick<Rule, 'id'>): string {
  return `<${rule.id}>`;
}

/** Whether a skipped path is the name of a step, and not of a file. */
export function isStep(path: string): boolean {
  return /^<[\w-]+>$/.test(path);
}

/** The step that is skipped when git could not fetch some of the files. Which ones is not known. */
export const fetchStep = '<fetch>';
