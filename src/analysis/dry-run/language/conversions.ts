// The types of values at run time, and conversions between them.
import { areIdentical, hierarchyOf, interfacesOf, isSameSymbol } from '../../../semantics/hierarchy.js';
import { UNKNOWN } from '../../../semantics/generics.js';
import { memoized } from '../../../semantics/model.js';
import type { MethodSymbol, NamedType, Type, TypeSymbol } from '../../../semantics/symbols.js';
import * as types from '../../../semantics/types.js';
import type { Node } from '../../../syntax/tree.js';
import { runFunction } from './calls.js';
import type { Machine } from './machine.js';
import { isNumeric, numberOf } from './numbers.js';
import { recordOf, register } from './storage.js';
import { Collection, Instance, Null, Num, type Origin, TypeValue, Unknown, type Value } from './values.js';

export function typeOfValue(m: Machine, value: Value): Type {
  if (value instanceof Instance || value instanceof Collection) return value.type;
  if (value instanceof TypeValue) return m.typeNamed('System.Type');
  if (value instanceof Num && value.enumType) return { kind: 'named', symbol: value.enumType, args: [] };
  const keyword = value instanceof Num ? value.type : typeof value === 'boolean' ? 'bool' : typeof value;
  return keyword === 'object' && typeof value === 'object' ? UNKNOWN : m.typeNamed(types.KEYWORD_TYPES.get(keyword)!);
}

/** Whether an object of type `actual` is a `wanted`. Undefined when that cannot be told. */
export function isSubtype(actual: Type, wanted: Type): boolean | undefined {
  if (types.isNamed(wanted, 'System.Object')) return true;
  if (wanted.kind !== 'named' || actual.kind !== 'named') {
    if (types.sameType(actual, wanted)) return true;
    if (wanted.kind === 'array' && actual.kind === 'named') return false;
    return actual.kind === 'array' && wanted.kind === 'named' && wanted.symbol.declarations.length > 0
      ? false
      : undefined;
  }
  const { classes, unknownBase } = hierarchyOf(actual);
  const interfaces = wanted.symbol.keyword === 'interface' ? interfacesOf(actual) : undefined;
  const matches = (interfaces?.known ?? classes).filter(({ symbol }) => isSameSymbol(symbol, wanted.symbol));
  if (matches.some((match) => areIdentical(match, wanted))) return true;
  if (matches.length > 0) return !interfaces && [matches[0]!, wanted].every(types.isFullyKnown) ? false : undefined;
  // What is not resolved is not in the repository, so it cannot derive from a type that is.
  return wanted.symbol.declarations.length === 0 && (unknownBase || interfaces?.isComplete === false)
    ? undefined
    : false;
}

export function isInstanceOf(m: Machine, value: Value, type: Type): boolean | undefined {
  if (value instanceof Unknown) return undefined;
  return value instanceof Null ? false : isSubtype(typeOfValue(m, value), types.nullableUnderlying(type) ?? type);
}

export function isStruct({ type }: Instance): boolean {
  // The structs of libraries that a run holds, such as `Scene`, never change, and so need no copies.
  return (
    type.kind === 'tuple' ||
    (type.kind === 'named' && type.symbol.keyword === 'struct' && type.symbol.declarations.length > 0)
  );
}

const numberTypeOf = memoized((model, symbol: TypeSymbol): string | undefined => {
  const base = symbol.keyword === 'enum' ? symbol.declarations[0]?.bases[0] : undefined;
  if (symbol.keyword === 'enum' && !base) return 'int';
  const keyword = types.keywordOf(base ? model.resolveType(base) : { kind: 'named', symbol, args: [] });
  return isNumeric(keyword) ? keyword : undefined;
});

/** The keyword of a numeric type, or of the type beneath an enum. */
export function numberKeywordOf(m: Machine, type: Type): string | undefined {
  return type.kind === 'named' ? numberTypeOf(m.model, type.symbol) : undefined;
}

export function defaultOf(m: Machine, type: Type, origin: Origin): Value {
  if (numberKeywordOf(m, type)) return convert(m, new Num(0), type);
  if (types.isNamed(type, 'System.Boolean')) return false;
  if (types.isReferenceType(type) || types.nullableUnderlying(type)) return new Null(origin);
  if (type.kind === 'tuple')
    return tupleOf(
      m,
      type,
      type.elements.map((element) => defaultOf(m, element, origin)),
    );
  if (type.kind === 'named' && type.symbol.declarations.length > 0) return register(m, new Instance(type, m.clock));
  return new Unknown(types.displayType(type));
}

export function tupleOf(m: Machine, type: Type, elements: readonly Value[]): Instance {
  return recordOf(m, type, Object.fromEntries(elements.map((value, index) => [`Item${index + 1}`, value])));
}

export function copyOf(m: Machine, value: Instance, type = value.type): Instance {
  m.spend(value.cells.size);
  const copy = register(m, new Instance(type, value.born));
  copy.forgottenAt = value.forgottenAt;
  copy.stored = value.stored;
  for (const [key, cell] of value.cells) {
    const element = type.kind === 'tuple' ? type.elements[copy.cells.size] : undefined;
    copy.cells.set(key, { ...cell, value: convert(m, cell.value, element ?? UNKNOWN) });
  }
  return copy;
}

/** The value as a variable of the type holds it. `cast` is the node of an explicit conversion, which can fail. */
export function convert(m: Machine, value: Value, wanted: Type, cast?: Node): Value {
  if (value instanceof Unknown) return value;
  const type = types.nullableUnderlying(wanted) ?? wanted;
  if (value instanceof Null) {
    if (type !== wanted || types.isReferenceType(type) || (type.kind !== 'named' && !cast)) return value;
    return new Unknown('a conversion');
  }
  const keyword = numberKeywordOf(m, type);
  if (keyword && value instanceof Num) {
    const { symbol } = type as NamedType;
    const enumType = symbol.keyword === 'enum' ? symbol : undefined;
    if (value.type === keyword && value.enumType === enumType) return value;
    return value.name === undefined ? numberOf(value.value, keyword, enumType) : new Unknown(value.enumType!.name);
  }
  if (type.kind === 'named' && (value instanceof Instance || type.symbol.keyword !== 'interface')) {
    const actual = typeOfValue(m, value);
    const fits = isSubtype(actual, type);
    if (fits === false) return convertByOperator(m, value, actual, type, cast);
    if (fits === undefined && cast && actual.kind !== 'unknown') return new Unknown('a cast');
  } else if (type.kind === 'unknown' && type.name !== undefined && !(value instanceof Instance)) {
    // A type of a plug-in may have any implicit conversion.
    if (typeof value !== 'object' || value instanceof Num) return new Unknown(type.name);
  }
  if (!(value instanceof Instance) || !isStruct(value)) return value;
  const staysBoxed = types.isReferenceType(type);
  if (staysBoxed && value.isBoxed) return value;
  return Object.assign(copyOf(m, value, type.kind === 'tuple' ? type : value.type), { isBoxed: staysBoxed });
}

function convertByOperator(m: Machine, value: Value, actual: Type, type: NamedType, cast: Node | undefined): Value {
  const owners = [...hierarchyOf(actual).classes, type];
  const operators = owners.flatMap((owner) =>
    [...owner.symbol.membersNamed('implicit'), ...(cast ? owner.symbol.membersNamed('explicit') : [])].map(
      (method) => ({ owner, method: method as MethodSymbol }),
    ),
  );
  const fitting = operators.filter(
    ({ method }) => areIdentical(method.type, type) && isSubtype(actual, method.parameters[0]!.type),
  );
  const [only] = fitting;
  if (only && fitting.length === 1) {
    if (only.method.declaration)
      return runFunction(m, only.method, { self: undefined, owner: only.owner, args: [value] });
    if (only.owner.symbol.fullName === 'UnityEngine.Object') return !(value as Instance).isDestroyed;
  }
  const mayConvert = operators.some(({ owner }) => owner.symbol.fullName !== 'UnityEngine.Object');
  if (!cast || mayConvert || types.isValueType(type)) return new Unknown(type.symbol.name);
  return m.raise('InvalidCastException', cast, value, `${types.displayType(actual)} to ${types.displayType(type)}`);
}

/** A value as a condition. A Unity object is true while it lives. */
export function truthOf(m: Machine, value: Value): boolean | Unknown {
  if (typeof value === 'boolean' || value instanceof Unknown) return value;
  const result = value instanceof Null ? false : convert(m, value, m.typeNamed('System.Boolean'));
  return typeof result === 'boolean' || result instanceof Unknown ? result : new Unknown('a conversion');
}
