// Patterns and deconstruction.
import { UNKNOWN } from '../../../semantics/generics.js';
import type { Type } from '../../../semantics/symbols.js';
import { findMembers } from '../../../semantics/types.js';
import type * as syntax from '../../../syntax/tree.js';
import { accessMember, refOf } from './access.js';
import { callLibrary, callMethod } from './calls.js';
import { convert, isInstanceOf, typeOfValue } from './conversions.js';
import { evaluate, typeAt } from './expressions.js';
import type { Scope } from './machine.js';
import { methodNamed } from './members.js';
import { areIdenticalValues, operate, partsOf } from './operators.js';
import { Instance, Null, Num, Unknown, unknownOf, type Value } from './values.js';

type Match = boolean | Unknown;

export function matches(s: Scope, value: Value, pattern: syntax.Pattern): Match {
  const { m } = s;
  if (pattern.kind === 'discardPattern') return true;
  if (value instanceof Unknown) return value;
  switch (pattern.kind) {
    case 'parenthesizedPattern':
      return matches(s, value, pattern.pattern);
    case 'notPattern': {
      const inner = matches(s, value, pattern.pattern);
      return inner instanceof Unknown ? inner : !inner;
    }
    case 'binaryPattern': {
      const left = matches(s, value, pattern.left);
      return left === (pattern.operator === 'and') ? matches(s, value, pattern.right) : left;
    }
    case 'relationalPattern': {
      const result = operate(m, pattern.operator, value, evaluate(s, pattern.expression), UNKNOWN, pattern);
      return typeof result === 'boolean' ? result : unknownOf(result);
    }
    case 'constantPattern': {
      const { expression } = pattern;
      const isType = m.model.symbolOf(expression)?.kind === 'type' || expression.kind === 'predefinedType';
      if (isType) return isInstanceOf(m, value, typeAt(s, expression)) ?? unknownOf();
      return isConstant(s, value, evaluate(s, expression));
    }
    case 'typePattern':
      return matchesType(s, value, pattern);
    default:
      return new Unknown('a pattern');
  }
}

function isConstant(s: Scope, value: Value, constant: Value): Match {
  const same = areIdenticalValues(s.m, value, constant);
  // `boxedLong is 1` is false, and `plainLong is 1` is true.
  const differs = value instanceof Num && constant instanceof Num && value.enumType !== constant.enumType;
  return same === true && differs && constant.value !== 0 ? unknownOf() : same;
}

function matchesType(s: Scope, value: Value, pattern: syntax.TypePattern): Match {
  const { m } = s;
  const { type: written, positional, properties, designation } = pattern;
  const isVar = written?.kind === 'namedType' && written.name === 'var';
  if (written && !isVar) {
    const type = s.actual(m.model.resolveType(written));
    // In `mode is Mode.On` the parser cannot tell a constant from a type.
    const owner = type.kind === 'unknown' && written.kind === 'namedType' ? written.qualifier : undefined;
    const constant = owner && findMembers(m.model.resolveType(owner), (written as syntax.NamedTypeNode).name)[0];
    if (constant) return isConstant(s, value, accessMember(m, constant, { self: undefined, args: [] }));
    const fits = type.kind === 'unknown' ? undefined : isInstanceOf(m, value, type);
    if (!fits) return fits ?? unknownOf();
  }
  if (value instanceof Null && !isVar) return false;
  const parts = positional ? deconstruct(s, value, positional.length) : [];
  for (const [index, { path, pattern: inner }] of [...(positional ?? []), ...(properties ?? [])].entries()) {
    let part = parts[index] ?? value;
    for (const name of index < parts.length ? [] : path) {
      if (part instanceof Null) return false;
      part = memberNamed(s, part, name);
    }
    const fits = matches(s, part, inner);
    if (fits !== true) return fits;
  }
  if (designation) declare(s, designation, value);
  return true;
}

function memberNamed(s: Scope, self: Value, name: string): Value {
  const [member] = findMembers(typeOfValue(s.m, self), name);
  if (self instanceof Unknown) return self;
  return member ? accessMember(s.m, member, { self, args: [] }) : callLibrary(s.m, undefined, name, { self, args: [] });
}

function deconstruct(s: Scope, value: Value, count: number): Value[] {
  const parts: Value[] = Array.from({ length: count }, () => unknownOf(value));
  if (!(value instanceof Instance)) return parts;
  const method = methodNamed(s.m.model, value.type, 'Deconstruct', count);
  const refs = parts.map((_, index) => ({
    get: () => parts[index]!,
    set: (part: Value) => void (parts[index] = part),
  }));
  if (method) callMethod(s.m, method, { self: value, args: parts, refs });
  const own = value.cells.has('Key') ? [...value.cells.values()].map((cell) => cell.value) : partsOf(s.m, value);
  return !method && own?.length === count ? own : parts;
}

export function declare(s: Scope, designation: syntax.Designation, value: Value, type: Type = UNKNOWN): void {
  if (designation.kind === 'variable') return void s.variables.set(designation.name, convert(s.m, value, type));
  const parts = deconstruct(s, value, designation.elements.length);
  designation.elements.forEach((element, index) => declare(s, element, parts[index]!));
}

/** `var (a, b) = value`, `(a, int b) = value`, or the variable of a `foreach`. */
export function assignTo(s: Scope, target: syntax.Expression, value: Value): void {
  if (target.kind === 'declaration') return declare(s, target.designation, value, typeAt(s, target));
  if (target.kind !== 'tuple') return refOf(s, target).set(convert(s.m, value, typeAt(s, target)));
  const parts = deconstruct(s, value, target.elements.length);
  target.elements.forEach(({ expression }, index) => assignTo(s, expression, parts[index]!));
}
