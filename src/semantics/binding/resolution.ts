import { UNKNOWN } from '../generics.js';
import { areIdentical } from '../hierarchy.js';
import type { Type } from '../symbols.js';
import type { CallSite, Candidate } from './candidates.js';
import type { Operand } from './operands.js';

/** The members that a call may mean: one, none, or several that an unresolved argument keeps us from telling apart. */
export interface Resolution {
  readonly candidates: readonly Candidate[];
  readonly site: CallSite;
}

export const NO_MEMBER: Resolution = { candidates: [], site: plainSite([]) };

export function plainSite(operands: readonly Operand[]): CallSite {
  return { operands, typeArguments: [], isExtension: false };
}

/** The type that all of the items give; unknown when they differ, or there are none. */
export function agreedType<Item>(items: readonly Item[], typeOfItem: (item: Item) => Type): Type {
  const [first = UNKNOWN, ...others] = items.map(typeOfItem);
  return others.every((other) => areIdentical(other, first)) ? first : UNKNOWN;
}

export function agreedReturnType({ candidates }: Resolution): Type {
  return agreedType(candidates, ({ returnType }) => returnType);
}
