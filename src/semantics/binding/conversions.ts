// Implicit conversions between types. Where a type is not fully resolved, the answer can be "maybe".
import type { Binder } from '../binder.js';
import { seenThrough } from '../generics.js';
import { areIdentical, constraintsOf, hierarchyOf, interfacesOf, isInterface, isSameSymbol } from '../hierarchy.js';
import type { Found } from '../names/members.js';
import type { ArrayType, MethodSymbol, NamedType, Type } from '../symbols.js';
import { isReferenceType, isValueType, keywordOf, nullableUnderlying } from '../types.js';

/** Ordered, so that `Math.min` is "and" and `Math.max` is "or". */
export const Fit = { no: 0, maybe: 1, yes: 2 } as const;
export type Fit = number;

const REALS = ['float', 'double', 'decimal'];
const WIDENINGS = new Map([
  ['sbyte', ['short', 'int', 'long', ...REALS]],
  ['byte', ['short', 'ushort', 'int', 'uint', 'long', 'ulong', ...REALS]],
  ['short', ['int', 'long', ...REALS]],
  ['ushort', ['int', 'uint', 'long', 'ulong', ...REALS]],
  ['char', ['ushort', 'int', 'uint', 'long', 'ulong', ...REALS]],
  ['int', ['long', ...REALS]],
  ['uint', ['long', 'ulong', ...REALS]],
  ['long', REALS],
  ['ulong', REALS],
  ['float', ['double']],
  ['double', []],
  ['decimal', []],
]);
const ARRAY_INTERFACES = ['System.Collections.Generic.IList', 'System.Collections.Generic.IReadOnlyList'];
/** Variance can make a conversion ask for itself with ever larger types. */
const MAX_VARIANCE_DEPTH = 4;

export function isNumeric(type: Type): boolean {
  return WIDENINGS.has(keywordOf(type) ?? '');
}

export function isEnum(type: Type): boolean {
  return type.kind === 'named' && type.symbol.keyword === 'enum';
}

export function convertType(binder: Binder, from: Type, to: Type): Fit {
  const standard = standardConversion(binder, from, to);
  if (standard === Fit.yes || (from.kind === 'unknown' && !from.provenBase)) return standard;
  // A type that we cannot see may declare a conversion from anything.
  if (to.kind === 'unknown') return Fit.maybe;
  return Math.max(standard, userConversion(binder, from, to));
}

function standardConversion(binder: Binder, from: Type, to: Type): Fit {
  if (from.kind === 'null') return nullConversion(to);
  const underlying = nullableUnderlying(to);
  if (underlying) return standardConversion(binder, nullableUnderlying(from) ?? from, underlying);
  if (from.kind === 'tuple' && to.kind === 'tuple') {
    if (from.elements.length !== to.elements.length) return Fit.no;
    return Math.min(...from.elements.map((element, index) => convertType(binder, element, to.elements[index]!)));
  }
  if (from.kind === 'pointer' && to.kind === 'pointer' && keywordOf(to.element) === 'void') return Fit.yes;
  if (WIDENINGS.get(keywordOf(from) ?? '')?.includes(keywordOf(to) ?? '')) return Fit.yes;
  return referenceConversion(binder, from, to);
}

function nullConversion(to: Type): Fit {
  if (isReferenceType(to) || nullableUnderlying(to) || to.kind === 'pointer') return Fit.yes;
  return to.kind === 'unknown' ? Fit.maybe : Fit.no;
}

/** Identity, reference and boxing conversions: those that an extension method's receiver and a constraint allow. */
export function referenceConversion(binder: Binder, from: Type, to: Type, depth = 0): Fit {
  if (areIdentical(from, to)) return Fit.yes;
  if (keywordOf(to) === 'object') return from.kind === 'pointer' || keywordOf(from) === 'void' ? Fit.no : Fit.yes;
  if (from.kind === 'unknown')
    return Math.max(Fit.maybe, from.provenBase ? referenceConversion(binder, from.provenBase, to) : Fit.no);
  switch (to.kind) {
    case 'named':
      return toNamed(binder, from, to, depth);
    case 'array':
      return from.kind === 'array' && from.rank === to.rank
        ? covariant(binder, from.element, to.element, depth)
        : Fit.no;
    case 'typeParameter':
      return from.kind === 'typeParameter' && isConstrainedTo(from, to) ? Fit.yes : Fit.no;
    case 'tuple':
      return from.kind === 'tuple' ? invariant(from, to) : Fit.no;
    case 'unknown':
      return toUnknown(from, to);
    default:
      return Fit.no;
  }
}

function isConstrainedTo(from: Type, to: Type): boolean {
  const bounds = new Set([from]);
  for (const bound of bounds) if (bound.kind === 'typeParameter') bound.constraints.forEach((next) => bounds.add(next));
  return bounds.has(to);
}

function toUnknown(from: Type, to: Type & { kind: 'unknown' }): Fit {
  if (to.name === undefined) return Fit.maybe;
  const { unknownBase } = hierarchyOf(from);
  const bounds = from.kind === 'typeParameter' ? constraintsOf(from) : [];
  if ([unknownBase, ...bounds].some((base) => base && areIdentical(base, to))) return Fit.yes;
  return interfacesOf(from).isComplete ? Fit.no : Fit.maybe;
}

/** The classes and interfaces that a value of the type is an instance of. */
export function supertypesOf(binder: Binder, type: Type, wantsInterfaces: boolean): readonly NamedType[] {
  const direct = (base: Type): readonly NamedType[] =>
    wantsInterfaces ? interfacesOf(base).known : hierarchyOf(base).classes;
  if (type.kind === 'array') return arrayBases(binder, type).flatMap(direct);
  const isPlainValue = type.kind === 'tuple' || (type.kind === 'typeParameter' && isValueType(type));
  return isPlainValue ? [...direct(type), ...direct(binder.known('System.ValueType'))] : direct(type);
}

function arrayBases(binder: Binder, { element, rank }: ArrayType): Type[] {
  const lists = rank === 1 ? ARRAY_INTERFACES.map((name) => binder.known(name, element)) : [];
  return [binder.known('System.Array'), ...lists];
}

function toNamed(binder: Binder, source: Type, to: NamedType, depth: number): Fit {
  const wantsInterface = isInterface(to);
  const from = isValueType(to) ? source : (nullableUnderlying(source) ?? source);
  let best: Fit = Fit.no;
  for (const supertype of supertypesOf(binder, from, wantsInterface)) {
    if (!isSameSymbol(supertype.symbol, to.symbol)) continue;
    best = Math.max(best, convertArguments(binder, supertype, to, from.kind === 'array', depth));
  }
  if (best === Fit.yes) return best;
  // An unresolved base comes from a library, which cannot derive from a type of the repository or a sealed one.
  const isOpen = wantsInterface ? !interfacesOf(from).isComplete : hierarchyOf(from).unknownBase !== undefined;
  const canBeBase = to.symbol.declarations.length === 0 && !isValueType(to) && !to.symbol.modifiers.includes('sealed');
  return isOpen && canBeBase ? Fit.maybe : best;
}

function convertArguments(binder: Binder, from: NamedType, to: NamedType, isArray: boolean, depth: number): Fit {
  const fits = to.args.map((target, index) => {
    const source = from.args[index]!;
    const variance = isArray ? 'out' : to.symbol.typeParameters[index]?.variance;
    if (variance === 'out') return covariant(binder, source, target, depth);
    return variance === 'in' ? covariant(binder, target, source, depth) : invariant(source, target);
  });
  return Math.min(Fit.yes, ...fits);
}

function covariant(binder: Binder, from: Type, to: Type, depth: number): Fit {
  if (!isReferenceType(from) || depth === MAX_VARIANCE_DEPTH) return invariant(from, to);
  return referenceConversion(binder, from, to, depth + 1);
}

/** Whether two types are, or with what we cannot see may be, the same. */
export function invariant(a: Type, b: Type): Fit {
  if (areIdentical(a, b)) return Fit.yes;
  if (a.kind === 'unknown' || b.kind === 'unknown') {
    const isNameless = (type: Type): boolean => type.kind === 'unknown' && type.name === undefined;
    return a.kind === b.kind || isNameless(a) || isNameless(b) ? Fit.maybe : Fit.no;
  }
  const allInvariant = (left: readonly Type[], right: readonly Type[]): Fit =>
    left.length === right.length ? Math.min(...left.map((type, index) => invariant(type, right[index]!))) : Fit.no;
  if (a.kind === 'named' && b.kind === 'named')
    return isSameSymbol(a.symbol, b.symbol) ? allInvariant(a.args, b.args) : Fit.no;
  if (a.kind === 'array' && b.kind === 'array') return a.rank === b.rank ? invariant(a.element, b.element) : Fit.no;
  return a.kind === 'tuple' && b.kind === 'tuple' ? allInvariant(a.elements, b.elements) : Fit.no;
}

/** The operators or conversions of that name which a type and its bases declare. Those of numbers are built in. */
export function declaredOperators(type: Type, name: string): Found<MethodSymbol>[] {
  const found: Found<MethodSymbol>[] = [];
  if (isNumeric(type)) return found;
  for (const owner of hierarchyOf(type).classes) {
    for (const symbol of owner.symbol.membersNamed(name)) {
      if (symbol.kind === 'method') found.push({ symbol, owner, level: 0 });
    }
  }
  return found;
}

function userConversion(binder: Binder, source: Type, target: Type): Fit {
  if (isInterface(source) || isInterface(target)) return Fit.no;
  const to = nullableUnderlying(target) ?? target;
  const from = to === target ? source : (nullableUnderlying(source) ?? source);
  let best: Fit = Fit.no;
  for (const { symbol, owner } of [...declaredOperators(from, 'implicit'), ...declaredOperators(to, 'implicit')]) {
    const input = symbol.parameters[0];
    if (!input) continue;
    const fitsIn = standardOnly(binder, from, seenThrough(owner, input.type));
    if (fitsIn > best)
      best = Math.max(best, Math.min(fitsIn, standardOnly(binder, seenThrough(owner, symbol.type), target)));
  }
  return best;
}

/** A tuple's elements would bring user-defined conversions back in, and with them endless recursion. */
function standardOnly(binder: Binder, from: Type, to: Type): Fit {
  const hasElements = (nullableUnderlying(from) ?? from).kind === 'tuple';
  return hasElements ? referenceConversion(binder, from, to) : standardConversion(binder, from, to);
}
