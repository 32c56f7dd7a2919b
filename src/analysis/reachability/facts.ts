import type { Body } from '../../semantics/flow/index.js';
import type { MemberSymbol, TypeSymbol } from '../../semantics/symbols.js';

/**
 * Something that may happen in a game: an asset is loaded (its path), a body runs, a class has an instance, or a field is read.
 * A script's path stands for an asset that has the script.
 */
export type Fact = string | Body | TypeSymbol | MemberSymbol;

/** Why an asset is loaded or code runs though nothing refers to it, and the line that says so. */
export interface Root {
  /** `assumed` is where we cannot tell, and so err towards "reachable". `new` is code that the change adds. */
  readonly kind:
    'scene' | 'resources' | 'addressables' | 'bundle' | 'settings' | 'startup' | 'edited' | 'assumed' | 'new';
  readonly path: string;
  readonly line: number;
}

/** One way for a fact to hold: all that it needs must hold. The way to it goes through `root`, or else the first need. */
export interface Reason {
  readonly needs: readonly Fact[];
  readonly root?: Root;
}

/** From a root to what was asked about, which is the last step. */
export interface Way {
  readonly root: Root;
  readonly steps: readonly Fact[];
}

export function assumed(...needs: Fact[]): Reason {
  return { needs, root: { kind: 'assumed', path: '', line: 1 } };
}
