// Operators, equality and the text of values.
import { UNKNOWN } from '../../../semantics/generics.js';
import { areIdentical, hierarchyOf } from '../../../semantics/hierarchy.js';
import type { MethodSymbol, Type } from '../../../semantics/symbols.js';
import { hasAttribute, hasUnknownBase, isFullyKnown, isNamed } from '../../../semantics/types.js';
import type { Node } from '../../../syntax/tree.js';
import { callMethod, runFunction } from './calls.js';
import { convert, isStruct, isSubtype, numberKeywordOf, typeOfValue } from './conversions.js';
import { limits, type Machine } from './machine.js';
import { methodNamed, storageOf } from './members.js';
import { calculate, isComparison, isInteger } from './numbers.js';
import { constantOf, readField } from './storage.js';
import * as v from './values.js';
import { Delegate, Instance, Null, Num, TypeValue, Unknown, type Value } from './values.js';

/** The operator that the repository declares for these operands, where the binder is not asked, as in `a += b`. */
export function declaredOperator(m: Machine, name: string, operands: readonly Value[]): Value | undefined {
  const operandTypes = operands.map((operand) => typeOfValue(m, operand));
  for (const owner of operandTypes.flatMap((type) => hierarchyOf(type).classes)) {
    const fitting = (owner.symbol.membersNamed(name) as MethodSymbol[]).filter(
      ({ declaration, parameters }) =>
        declaration &&
        parameters.length === operands.length &&
        parameters.every(({ type }, index) => isSubtype(operandTypes[index]!, type)),
    );
    if (fitting.length === 1) return runFunction(m, fitting[0]!, { self: undefined, owner, args: operands });
  }
  return undefined;
}

/** A built-in operator other than `==` and `!=`. `type` is the static type of the result. */
export function operate(m: Machine, operator: string, left: Value, right: Value, type: Type, node: Node): Value {
  if (left instanceof Num && right instanceof Num) {
    if (left.name !== undefined || right.name !== undefined) return new Unknown(left.enumType?.name ?? 'an enum');
    const divides = operator === '/' || operator === '%';
    if (divides && right.value === 0 && isInteger(left.type) && isInteger(right.type))
      m.raise('DivideByZeroException', node);
    const result = calculate(operator, left, right, numberKeywordOf(m, type));
    return left.enumType || right.enumType ? convert(m, result, type) : result;
  }
  if (typeof left === 'boolean' && typeof right === 'boolean')
    return operator === '&' ? left && right : operator === '|' ? left || right : left !== right;
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string' || isNamed(type, 'System.String')))
    return joinText(m, [left, right]);
  if (left instanceof Delegate || right instanceof Delegate) return combine(operator, left, right, node);
  if (left instanceof Instance || right instanceof Instance)
    return declaredOperator(m, operator, [left, right]) ?? v.unknownOf(left, right);
  // `null + 1` is null, and `null < 1` is false.
  if ((left instanceof Null && right instanceof Num) || (left instanceof Num && right instanceof Null))
    return isComparison(operator) ? false : left instanceof Null ? left : right;
  return v.unknownOf(left, right);
}

function combine(operator: string, left: Value, right: Value, node: Node): Value {
  if (left instanceof Unknown || right instanceof Unknown) {
    const parts = operator === '+' ? [left, right] : [left];
    const candidates = parts.flatMap((part) => (part instanceof Unknown ? part.candidates : [part]));
    return new Unknown(v.unknownOf(left, right).reason, candidates.slice(-100));
  }
  const [old, other] = [left, right].map((each) => (each instanceof Delegate ? each.targets : []));
  if (old!.length + other!.length > limits.length) return new Unknown('a very long delegate', [left]);
  if (operator === '+') return new Delegate([...old!, ...other!]);
  if (other!.length > 1) return new Unknown('a delegate', [left]);
  const index = old!.findLastIndex((target) => other![0] && isSameTarget(target, other![0]));
  if (index < 0) return left;
  return old!.length === 1 ? v.nullAt(node) : new Delegate(old!.toSpliced(index, 1));
}

export function isSameTarget(a: v.Callable, b: v.Callable): boolean {
  if ('lambda' in a) return 'lambda' in b && a.lambda === b.lambda && a.scope === b.scope;
  return 'method' in b && a.method === b.method && a.self === b.self;
}

/** The built-in `==`, which is blind to destruction. */
export function areIdenticalValues(m: Machine, left: Value, right: Value): boolean | Unknown {
  if (left instanceof Unknown || right instanceof Unknown) return v.unknownOf(left, right);
  if (left instanceof Null || right instanceof Null) return left instanceof Null && right instanceof Null;
  if (left instanceof Num && right instanceof Num) {
    if (left.name === undefined && right.name === undefined) return calculate('==', left, right) === true;
    return left.name && right.name ? left.name === right.name : new Unknown(left.enumType?.name ?? 'an enum');
  }
  if (left instanceof TypeValue && right instanceof TypeValue)
    return isFullyKnown(left.type) && isFullyKnown(right.type) ? areIdentical(left.type, right.type) : v.unknownOf();
  if (left instanceof Delegate && right instanceof Delegate) return left === right || v.unknownOf();
  if (left instanceof Instance && right instanceof Instance && left.type.kind === 'tuple')
    return areEqual(m, left, right);
  return left === right;
}

/** Unity's `==`. */
export function areSameUnityObject(m: Machine, left: Value, right: Value): boolean | Unknown {
  if (left instanceof Unknown || right instanceof Unknown) return v.unknownOf(left, right);
  if (left instanceof Null || right instanceof Null) return v.isMissing(left) && v.isMissing(right);
  return areIdenticalValues(m, left, right);
}

/** The parts that decide whether two structs, tuples or records are equal. Undefined for an object with an identity. */
export function partsOf(m: Machine, value: Instance): Value[] | undefined {
  const { type } = value;
  if (type.kind !== 'named') return [...value.cells.values()].map((cell) => cell.value);
  if (!isStruct(value) && !type.symbol.isRecord) return undefined;

  const fields = hierarchyOf(type).classes.flatMap(({ symbol }) =>
    symbol.declarations[0] ? storageOf(m.model, symbol) : [],
  );
  return fields.filter(({ isStatic }) => !isStatic).map((field) => readField(m, value, field));
}

export function hasOwnEquality(m: Machine, { type }: Instance): boolean {
  return !!methodNamed(m.model, type, 'Equals', 1) || (hasUnknownBase(type) && !m.model.isUnityObject(type));
}

/** `Equals`, as collections call it. */
export function areEqual(m: Machine, left: Value, right: Value): boolean | Unknown {
  m.spend();
  if (left instanceof Num && right instanceof Num) {
    if (left.type !== right.type || left.enumType !== right.enumType) return v.unknownOf();
    if (left.name === undefined && right.name === undefined && Object.is(left.value, right.value)) return true;
  }
  // Which of the two is asked decides whether a destroyed object equals null.
  if (v.isMissing(left) && v.isMissing(right) && left instanceof Null !== right instanceof Null) return v.unknownOf();
  if (!(left instanceof Instance && right instanceof Instance)) return areIdenticalValues(m, left, right);
  if (hasOwnEquality(m, left)) return new Unknown('an `Equals` method');
  const [own, other] = [partsOf(m, left), partsOf(m, right)];
  if (!own || !other) return left === right;
  if (left.type.kind === 'named' && !areIdentical(left.type, right.type)) return false;
  const answers = own.map((part, index) => areEqual(m, part, other[index] ?? v.VOID));
  return !answers.includes(false) && (answers.find((answer) => answer !== true) ?? true);
}

/** What `ToString()` gives, where that is the same in every culture. */
export function textOfValue(m: Machine, value: Value): string | Unknown {
  if (typeof value === 'string' || value instanceof Unknown) return value;
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (value instanceof Null) return '';
  if (value instanceof Num && value.enumType) {
    const isIt = (constant: Value): boolean => constant instanceof Num && constant.value === value.value;
    const { enumType, name } = value;
    if (enumType.declarations.length === 0) return name ?? new Unknown(enumType.name);
    const named = enumType.members.filter((member) => member.kind === 'field' && isIt(constantOf(m, member)));
    if (named.length === 1) return named[0]!.name;
    return named.length > 0 || hasAttribute(enumType, 'Flags') ? v.unknownOf() : String(value.value);
  }
  if (value instanceof Num) {
    if (value.type === 'char') return String.fromCharCode(value.value);
    const isPlain = Number.isInteger(value.value) && Math.abs(value.value) < 1e7 && !Object.is(value.value, -0);
    return isPlain || isInteger(value.type) ? String(value.value) : new Unknown('the text of a number');
  }
  const method = methodNamed(m.model, value instanceof Instance ? value.type : UNKNOWN, 'ToString', 0);
  return method
    ? textOfValue(m, callMethod(m, method, { self: value, args: [] }))
    : new Unknown('the text of an object');
}

export function joinText(m: Machine, values: readonly Value[], separator = ''): string | Unknown {
  const texts = values.map((value) => textOfValue(m, value));
  if (!texts.every((text) => typeof text === 'string')) return v.unknownOf(...texts);
  const length = texts.reduce((sum, text) => sum + text.length + separator.length, 0);
  if (length > limits.length) return new Unknown('a very long string');
  m.spend(length >> 4);
  return texts.join(separator);
}
