// The one type that several expressions have in common, as the branches of `?:` or the elements of `new[] { … }` need.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import { areIdentical } from '../hierarchy.js';
import type { Type } from '../symbols.js';
import { keywordOf } from '../types.js';
import { convertType, Fit, isEnum } from './conversions.js';
import { convertOperand, operandOf, type Operand } from './operands.js';

/** Comparing each type with each other must stay cheap. */
const MAX_DISTINCT_TYPES = 32;

/** Undefined when none of them has a type, or no type takes them all. */
export function commonTypeOf(binder: Binder, expressions: readonly syntax.Expression[]): Type | undefined {
  const operands = expressions.map((expression) => operandOf(binder, expression));
  return commonType(binder, operands);
}

export function commonType(binder: Binder, operands: readonly Operand[]): Type | undefined {
  const types: Type[] = [];
  for (const { type } of operands) {
    if (!type || type.kind === 'null' || types.some((seen) => seen === type || areIdentical(seen, type))) continue;
    if (types.push(type) > MAX_DISTINCT_TYPES) return UNKNOWN;
  }
  const known = types.filter((type) => type.kind !== 'unknown');
  if (types.length > Math.max(1, known.length)) return known.length === 1 && isFinal(known[0]!) ? known[0] : UNKNOWN;

  const typed = operands.filter(({ type }) => type !== undefined);
  const fitOf = (type: Type): Fit =>
    typed.reduce<Fit>((fit, operand) => Math.min(fit, convertOperand(binder, operand, type)), Fit.yes);
  const fitting = types.filter((type) => fitOf(type) >= (types.length === 1 ? Fit.maybe : Fit.yes));
  if (fitting.length === 0 && types.some((type) => fitOf(type) === Fit.maybe)) return UNKNOWN;
  return fitting.find((type) => fitting.every((other) => convertType(binder, other, type) === Fit.yes)) ?? fitting[0];
}

/** Beside one of these, an operand that is not resolved has, in any sensible code, the same type. */
export function isFinal(type: Type): boolean {
  return ['string', 'bool', 'object'].includes(keywordOf(type) ?? '') || isEnum(type);
}
