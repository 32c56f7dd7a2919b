import { code, type Rule } from '../rules/rule.js';
import { overlaySnapshot } from '../source/overlay-snapshot.js';
import { byPath } from '../source/paths.js';
import type { Skipped, Snapshot } from '../source/snapshot.js';
import type { AnalysisOptions } from './options.js';

/** Announces the steps of an analysis, and keeps the list of what was skipped. */
export class Steps {
  done = 0;
  total = 0;
  private readonly excluded: ReadonlyMap<string, string>;
  private readonly skips = new Map<string, Skipped>();

  constructor(private readonly options: AnalysisOptions) {
    this.excluded = new Map(options.skip?.map(({ path, reason }) => [path, reason]));
    for (const [path, reason] of this.excluded) this.skip(path, reason);
  }

  get skipped(): Skipped[] {
    return [...this.skips.values()].sort(byPath);
  }

  /** A file that hangs the parser must not be reached through the index either. */
  withoutExcluded(snapshot: Snapshot): Snapshot {
    return overlaySnapshot(snapshot, new Map([...this.excluded.keys()].map((path) => [path, undefined])));
  }

  isExcluded(path: string): boolean {
    return this.excluded.has(path);
  }

  /** False if the step is to be left out. */
  begin(path: string): boolean {
    if (this.isExcluded(path)) return false;
    const reason = this.options.stop?.();
    if (reason === undefined) this.options.onFile?.(path, this.done, this.total);
    else this.skip(path, reason);
    return reason === undefined;
  }

  skip(path: string, reason: string): void {
    this.skips.set(`${path}\0${reason}`, { path, reason });
  }

  /** Lists a step that threw, in a rule or outside any. */
  fail(path: string, error: unknown, rule?: Rule): void {
    const cause = code(error instanceof Error ? error.message : String(error));
    this.skip(path, `${rule ? `the rule ${code(rule.id)}` : 'the analysis'} failed: ${cause}`);
  }
}

/** The name of a rule's step that is not about one file. */
export function stepOf(rule: Rule): string {
  return `<${rule.id}>`;
}
