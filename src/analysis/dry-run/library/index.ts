// The part of .NET's class library that start-up code commonly uses. All else is unknown.
import { derivesFrom, isNamed } from '../../../semantics/types.js';
import { convert, copyOf, defaultOf, isSubtype, numberKeywordOf, typeOfValue } from '../language/conversions.js';
import { advance } from '../language/enumeration.js';
import type { LibraryCall } from '../language/machine.js';
import { numberOf } from '../language/numbers.js';
import { areEqual, areIdenticalValues, joinText, textOfValue } from '../language/operators.js';
import { constantOf } from '../language/storage.js';
import * as v from '../language/values.js';
import { asNumber, asString, Collection, Instance, Null, Num, unsure, type Value } from '../language/values.js';
import {
  callCollection,
  collectionOf,
  createCollection,
  elementsOf,
  modelIn,
  type Models,
  pairOf,
  shapeOf,
} from './collections.js';
import { callLinq } from './linq.js';

export { collectionOf, modelIn, type Models, shapeOf } from './collections.js';

/** A string or a `char` that compares the same in every culture. */
function plain(value: Value | undefined): string {
  const text = value instanceof Num && value.type === 'char' ? String.fromCharCode(value.value) : asString(value);
  return /^[ -~]*$/.test(text) ? text : unsure();
}

function only({ args }: LibraryCall): string {
  return args.length === 1 ? plain(args[0]) : unsure();
}

const strings: Models<string> = {
  Length: (self) => new Num(self.length),
  'this[]': (self, { m, node, args }) => {
    const index = asNumber(args[0]);
    if (index < 0 || index >= self.length)
      m.raise(
        'IndexOutOfRangeException',
        node,
        self,
        `the index is ${index}, and the string has ${self.length} characters`,
      );
    return new Num(self.charCodeAt(index), 'char');
  },
  Substring: (self, { m, node, args }) => {
    const start = asNumber(args[0]);
    const end = args[1] === undefined ? self.length : start + asNumber(args[1]);
    if (start < 0 || end < start || end > self.length)
      m.raise('ArgumentOutOfRangeException', node, self, `the string has only ${self.length} characters`);
    return self.slice(start, end);
  },
  Contains: (self, call) => self.includes(only(call)),
  StartsWith: (self, call) => plain(self).startsWith(only(call)),
  EndsWith: (self, call) => plain(self).endsWith(only(call)),
  IndexOf: (self, call) => new Num(plain(self).indexOf(only(call))),
  ToLower: (self) => plain(self).toLowerCase(),
  ToUpper: (self) => plain(self).toUpperCase(),
  Trim: (self, { args }) => (args.length === 0 ? plain(self).trim() : undefined),
  Replace: (self, { m, args }) =>
    args.length === 2 ? joinText(m, self.split(plain(args[0]) || unsure()), plain(args[1])) : undefined,
  Split: (self, call) => collectionOf(call.m, call.type, self.split(only(call) || unsure())),
};

const toEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
const clamp = (x: number, low = 0, high = 1): number => (low > high ? unsure() : Math.min(Math.max(x, low), high));

/** `Math`, `MathF` and `Mathf`, where they are exact. */
const arithmetic: Readonly<Record<string, (...operands: number[]) => number>> = {
  Abs: (x) => (x === -(2 ** 31) ? unsure() : Math.abs(x)),
  Min: Math.min,
  Max: Math.max,
  Clamp: clamp,
  Clamp01: clamp,
  Sqrt: Math.sqrt,
  Floor: Math.floor,
  FloorToInt: Math.floor,
  Ceil: Math.ceil,
  Ceiling: Math.ceil,
  CeilToInt: Math.ceil,
  Round: (x, digits) => (digits === undefined ? toEven(x) : unsure()),
  RoundToInt: toEven,
};

function parseInteger({ m, node, args }: LibraryCall): Value | undefined {
  if (args[0] instanceof Null) m.raise('ArgumentNullException', node, args[0]);
  const text = plain(args[0]);
  if (/^\d{1,9}$/.test(text)) return new Num(Number(text));
  return /\d/.test(text) || args.length > 1
    ? undefined
    : m.raise('FormatException', node, text, `"${text.slice(0, 60)}" is not a number`);
}

function enumMembers({ m, args, typeArguments }: LibraryCall): Value[] {
  const type = args[0] instanceof v.TypeValue ? args[0].type : typeArguments[0];
  if (type?.kind !== 'named' || type.symbol.declarations.length === 0) return unsure();
  const values = type.symbol.members.flatMap((member) => (member.kind === 'field' ? constantOf(m, member) : []));
  return values.sort((a, b) => (asNumber(a) >>> 0) - (asNumber(b) >>> 0));
}

const statics: Readonly<Record<string, (call: LibraryCall) => Value | undefined>> = {
  'String.Empty': () => '',
  'String.IsNullOrEmpty': ({ args }) => args[0] instanceof Null || asString(args[0]) === '',
  'String.IsNullOrWhiteSpace': ({ args }) => args[0] instanceof Null || plain(args[0]).trim() === '',
  'String.Join': (call) => {
    const [separator, ...parts] = call.args;
    const isList = parts.length === 1 && (parts[0] instanceof Collection || parts[0] instanceof v.Sequence);
    return joinText(call.m, isList ? elementsOf(call, parts[0]) : parts, plain(separator));
  },
  'Int32.MaxValue': () => new Num(2 ** 31 - 1),
  'Int32.MinValue': () => new Num(-(2 ** 31)),
  'Int32.Parse': parseInteger,
  'Single.MaxValue': () => new Num(3.4028234663852886e38, 'float'),
  'Single.PositiveInfinity': () => new Num(Infinity, 'float'),
  'Mathf.Infinity': () => new Num(Infinity, 'float'),
  'Object.ReferenceEquals': ({ m, args: [a, b] }) =>
    a instanceof Null || b instanceof Null || (a instanceof Instance && a === b)
      ? areIdenticalValues(m, a!, b!)
      : undefined,
  'Array.Empty': ({ m, type }) => collectionOf(m, type, []),
  'Enum.GetValues': (call) => {
    const values = enumMembers(call);
    return collectionOf(call.m, { kind: 'array', rank: 1, element: typeOfValue(call.m, values[0] ?? v.VOID) }, values);
  },
  'Enum.GetNames': (call) =>
    collectionOf(
      call.m,
      call.type,
      enumMembers(call).map((value) => textOfValue(call.m, value)),
    ),
};

const nullables: Models<Value> = {
  HasValue: (self) => !(self instanceof Null),
  Value: (self, { m, node }) =>
    self instanceof Null ? m.raise('InvalidOperationException', node, self, 'the nullable has no value') : self,
  GetValueOrDefault: (self, { m, node, args, type }) =>
    self instanceof Null ? (args[0] ?? defaultOf(m, type, { kind: 'code', node })) : self,
};

const anyValue: Models<Value> = {
  ToString: (self, { m, args }) =>
    args.length === 0 && !(self instanceof Instance) ? textOfValue(m, self) : undefined,
  Equals: (self, { m, args }) => (args.length === 1 && !v.isMissing(self) ? areEqual(m, self, args[0]!) : undefined),
  GetType: (self, { m }) => new v.TypeValue(typeOfValue(m, self)),
  MemberwiseClone: (self, { m }) => copyOf(m, self as Instance),
  HasFlag: (self, { args }) => (BigInt(asNumber(self)) & BigInt(asNumber(args[0]))) === BigInt(asNumber(args[0])),
};

const types: Models<v.TypeValue> = {
  Name: ({ type }) => (type.kind === 'named' && type.args.length === 0 ? type.symbol.name : undefined),
  IsAssignableFrom: ({ type }, { args: [other] }) =>
    other instanceof v.TypeValue ? isSubtype(other.type, type) : undefined,
};

const sequences: Models<v.Sequence> = {
  MoveNext: (self, { m }) => advance(m, self),
  Current: (self) => (self.unknown === undefined ? self.current : undefined),
  GetEnumerator: (self) => new v.Sequence(self.start, self.uses, self.method),
  Count: (self, call) => new Num(elementsOf(call, self).length),
};

function create(call: LibraryCall): Value | undefined {
  const { m, type, args } = call;
  if (shapeOf(type)) return createCollection(call);
  if (isNamed(type, 'System.Collections.Generic.KeyValuePair') && args.length === 2)
    return pairOf(m, args[0]!, args[1]!);
  return isNamed(type, 'System.Object') || derivesFrom(type, 'System.Exception')
    ? new Instance(type, m.clock)
    : undefined;
}

export function callClassLibrary(call: LibraryCall): Value | undefined {
  const { m, self, name, member } = call;
  const owner = member?.container;
  if (name === '.ctor') return create(call);
  if (self instanceof v.Unknown) return undefined;
  if (self !== undefined) {
    if (isNamed(owner, 'System.Nullable')) return modelIn(nullables, name)?.(self, call);
    if (self instanceof Collection) return callCollection(self, call);
    if (self instanceof v.Sequence) return modelIn(sequences, name)?.(self, call);
    if (self instanceof v.TypeValue) return modelIn(types, name)?.(self, call);
    return (
      (typeof self === 'string' ? modelIn(strings, name)?.(self, call) : undefined) ??
      modelIn(anyValue, name)?.(self, call)
    );
  }
  if (!owner) return undefined;
  if (owner.keyword === 'enum') return new Num(NaN, 'int', owner, name);
  const [array, ...rest] = call.args;
  if (isNamed(owner, 'System.Array') && /^(Find|FindAll|FindIndex|Exists|IndexOf)$/.test(name)) {
    if (array instanceof Null) m.raise('ArgumentNullException', call.node, array);
    return array instanceof Collection ? callCollection(array, { ...call, args: rest }) : undefined;
  }
  if (isNamed(owner, 'System.Linq.Enumerable')) return callLinq(call);
  const operation = isNamed(owner, 'System.Math', 'System.MathF', 'UnityEngine.Mathf') && modelIn(arithmetic, name);
  if (!operation) return modelIn(statics, `${owner.name}.${name}`)?.(call);
  const result = operation(...call.args.map(asNumber));
  const keyword = numberKeywordOf(m, call.type);
  return keyword && Math.abs(result) < 2 ** 31 ? convert(m, numberOf(result, keyword), call.type) : undefined;
}
