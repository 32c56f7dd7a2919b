import type { Report } from '../diagnostics/report.js';
import type { TypeSymbol } from '../semantics/symbols.js';

/** The faults of a type, in the order in which they should be mended. */
const order = [
  'equality-operator-recursion',
  'incomplete-equatable',
  'operator-without-equals',
  'equals-without-hash-code',
  'hash-code-mismatch',
  'inconsistent-equality-operators',
  'equals-unsafe-cast',
  'collection-compared-by-reference',
  'record-equals-contract',
  'mutable-hash-code',
] as const;

/** Makes the findings on one type share one comment. */
export function groupOf(type: TypeSymbol, rule: (typeof order)[number]): NonNullable<Report['group']> {
  return { key: `equality:${type.fullName}/${type.typeParameters.length}`, rank: order.indexOf(rule) };
}
