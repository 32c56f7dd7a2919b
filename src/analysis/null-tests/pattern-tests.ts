// The patterns that test a value for null, alone or on the way to something else.
import type { Model } from '../../semantics/model.js';
import { derivesFrom, isNamed, sameType } from '../../semantics/types.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Pattern, Variable } from '../../syntax/tree.js';

export interface PatternTest {
  readonly matchesNull: boolean;
  readonly variable?: Variable | undefined;
  /** The members that a property pattern reads. */
  readonly reads: readonly string[];
  /** Whether it also asks for a narrower type. */
  readonly narrows: boolean;
}

/** Each value with the pattern that it meets: `a` with `null` and `b` with `_` in `(a, b) is (null, _)`. */
export function testedPartsOf(operand: Expression, pattern: Pattern | undefined): [Expression, Pattern][] {
  const value = unwrap(operand);
  if (value.kind !== 'tuple') return pattern ? [[operand, pattern]] : [];
  const parts = pattern?.kind === 'typePattern' ? (pattern.positional ?? []) : [];
  return value.elements.flatMap(({ expression }, index) => testedPartsOf(expression, parts[index]?.pattern));
}

export function nullTestOf(model: Model, value: Expression, pattern: Pattern): PatternTest | undefined {
  if (pattern.kind === 'parenthesizedPattern') return nullTestOf(model, value, pattern.pattern);
  if (pattern.kind === 'notPattern') {
    const inner = nullTestOf(model, value, pattern.pattern);
    return inner && { ...inner, matchesNull: !inner.matchesNull };
  }
  if (pattern.kind === 'constantPattern') {
    return isNullLiteral(pattern.expression) ? { matchesNull: true, reads: [], narrows: false } : undefined;
  }
  if (pattern.kind !== 'typePattern' || pattern.positional) return undefined;
  const actual = model.typeOf(value);
  if (model.isUnityObject(actual) !== true || (pattern.type && textOf(pattern.type) === 'var')) return undefined;
  const tested = pattern.type ? model.resolveType(pattern.type) : actual;
  const isBase = tested.kind === 'named' && tested.args.length === 0 && derivesFrom(actual, tested.symbol.fullName);
  const { designation, properties = [] } = pattern;
  return {
    matchesNull: false,
    variable: designation?.kind === 'variable' && designation.name !== '_' ? designation : undefined,
    reads: properties.flatMap(({ path }) => path.slice(0, 1)),
    narrows: !!pattern.type && !isBase && !isNamed(tested, 'System.Object') && !sameType(tested, actual),
  };
}
