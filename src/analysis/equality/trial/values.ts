// A trial runs an equality member on a few symbolic inputs: null, two instances, and an object of another type.
import type { Type } from '../../../semantics/symbols.js';
import type { Node } from '../../../syntax/tree.js';

/** Within one trial, equal keys mean equal values. */
export interface Value {
  readonly is: 'null' | 'bool' | 'instance' | 'foreign' | 'type' | 'term';
  readonly key: string;
  /** For a member of an instance that can be read without a null test: how the type's own code would write it. */
  readonly member?: ComparedMember | undefined;
}

export interface ComparedMember {
  readonly spelling: string;
  readonly type: Type;
  readonly isSettable: boolean;
}

export const NULL: Value = { is: 'null', key: 'null' };
/** The null that a `?.` gives, which skips the rest of its chain. */
export const SKIPPED: Value = { is: 'null', key: 'null' };
export const TRUE: Value = { is: 'bool', key: 'true' };
export const FALSE: Value = { is: 'bool', key: 'false' };
export const FIRST: Value = { is: 'instance', key: '#1' };
export const SECOND: Value = { is: 'instance', key: '#2' };
/** A plain `new object()`. */
export const FOREIGN: Value = { is: 'foreign', key: 'foreign' };
export const OWN_TYPE: Value = { is: 'type', key: 'own type' };
export const FOREIGN_TYPE: Value = { is: 'type', key: 'foreign type' };

export function bool(value: boolean): Value {
  return value ? TRUE : FALSE;
}

/** A value of which nothing is known but how it was computed. */
export function term(label: string, ...parts: readonly Value[]): Value {
  return { is: 'term', key: parts.length === 0 ? label : `${label}(${parts.map(({ key }) => key).join()})` };
}

export type Ending =
  | { readonly is: 'returns'; readonly value: boolean }
  /** `trail` is the calls that were under way, outermost first, and then the place that throws. */
  | { readonly is: 'throws'; readonly cause: 'null' | 'cast' | 'throw'; readonly trail: readonly Node[] }
  /** `cycle` is the calls that lead from a method back to itself with the same arguments. */
  | { readonly is: 'recurses'; readonly cycle: readonly Node[] }
  | { readonly is: 'unsure' };

/** Unwinds a trial that does not return. */
export class Stop {
  constructor(readonly ending: Ending) {}
}

export const UNSURE = new Stop({ is: 'unsure' });
