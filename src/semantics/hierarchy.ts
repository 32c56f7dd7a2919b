// A type's base classes and interfaces, with their type arguments filled in. Cycles are cut.
import { remember } from './collections.js';
import { isFullyKnown, seenThrough, selfType, withinSizeLimit } from './generics.js';
import type { NamedType, Type, TypeParameter, TypeSymbol } from './symbols.js';

export const MAX_SUPERTYPES = 256;

export interface Hierarchy {
  /** The type itself unless it is an interface, then its base classes. For a type parameter, its constraint's. */
  readonly classes: readonly NamedType[];
  /** A base class or constraint that is not resolved. After it, `classes` holds only what is proven to lie beyond. */
  readonly unknownBase: Type | undefined;
}

export interface Interfaces {
  /** Nearest first. An interface comes first in its own list. */
  readonly known: readonly NamedType[];
  readonly isComplete: boolean;
}

/** A type parameter's constraints, with those of the type parameters that constrain it. */
export function constraintsOf(parameter: TypeParameter): Type[] {
  const all = new Set<Type>([parameter]);
  for (const type of all) if (type.kind === 'typeParameter') type.constraints.forEach((next) => all.add(next));
  return [...all].filter((type) => type.kind !== 'typeParameter');
}

export function isInterface(type: Type): boolean {
  return type.kind === 'named' && type.symbol.keyword === 'interface';
}

function nearestClass(type: Type): Type | undefined {
  if (type.kind !== 'typeParameter') return isInterface(type) ? undefined : type;
  const candidates = constraintsOf(type).filter((constraint) => !isInterface(constraint));
  return candidates.find((constraint) => constraint.kind === 'named') ?? candidates[0];
}

const hierarchies = new WeakMap<Type, Hierarchy>();
const interfaceLists = new WeakMap<Type, Interfaces>();

function canonical(type: Type): Type {
  return type.kind === 'named' && type.args.length === 0 ? selfType(type.symbol) : type;
}

export function hierarchyOf(type: Type): Hierarchy {
  const key = canonical(type);
  return remember(hierarchies, key, () => collectClasses(key));
}

export function interfacesOf(type: Type): Interfaces {
  const key = canonical(type);
  return remember(interfaceLists, key, () => collectInterfaces(key));
}

function collectClasses(type: Type): Hierarchy {
  const classes: NamedType[] = [];
  let current = nearestClass(type);
  while (current?.kind === 'named') {
    const { symbol } = current;
    if (classes.length === MAX_SUPERTYPES || classes.some((seen) => seen.symbol === symbol)) {
      return { classes, unknownBase: { kind: 'unknown' } };
    }
    classes.push(current);
    current = symbol.baseType && inherited(current, symbol.baseType);
  }
  if (current?.kind !== 'unknown') return { classes, unknownBase: undefined };
  const proven = current.provenBase ? hierarchyOf(current.provenBase).classes : [];
  return { classes: [...classes, ...proven], unknownBase: current };
}

function inherited(owner: NamedType, base: Type): Type {
  return owner.args.length === 0 ? base : withinSizeLimit(seenThrough(owner, base));
}

function collectInterfaces(type: Type): Interfaces {
  const { classes, unknownBase } = hierarchyOf(type);
  const listedBy = (owner: NamedType): Type[] => owner.symbol.interfaces.map((base) => inherited(owner, base));
  const own = type.kind === 'typeParameter' ? constraintsOf(type) : [type];
  const pending = [...own.filter((base) => isInterface(base) || base.kind === 'unknown'), ...classes.flatMap(listedBy)];
  const known: NamedType[] = [];
  let isComplete = unknownBase === undefined;
  for (const next of pending) {
    if (next.kind !== 'named' || known.length === MAX_SUPERTYPES) isComplete = false;
    else if (!known.some((seen) => seen.symbol === next.symbol && (areIdentical(seen, next) || !isFullyKnown(next)))) {
      known.push(next);
      pending.push(...listedBy(next));
    }
  }
  return { known, isComplete };
}

/** A type that the repository declares stands for the API tables' type of the same name, which the tables refer to. */
export function isSameSymbol(a: TypeSymbol, b: TypeSymbol): boolean {
  if (a === b) return true;
  if (a.name !== b.name || a.fullName !== b.fullName) return false;
  const isFromTables = a.declarations.length === 0 || b.declarations.length === 0;
  return isFromTables && a.typeParameters.length === b.typeParameters.length;
}

/** Whether two types are one, taking unresolved types that are spelled alike to be so. Tuple names do not count. */
export function areIdentical(a: Type, b: Type): boolean {
  switch (a.kind) {
    case 'named':
      return b.kind === 'named' && isSameSymbol(a.symbol, b.symbol) && allIdentical(a.args, b.args);
    case 'array':
      return b.kind === 'array' && a.rank === b.rank && areIdentical(a.element, b.element);
    case 'pointer':
      return b.kind === 'pointer' && areIdentical(a.element, b.element);
    case 'tuple':
      return b.kind === 'tuple' && allIdentical(a.elements, b.elements);
    case 'anonymous':
      return (
        b.kind === 'anonymous' &&
        [...a.members.keys()].join() === [...b.members.keys()].join() &&
        allIdentical([...a.members.values()], [...b.members.values()])
      );
    case 'unknown':
      return b.kind === 'unknown' && a.name !== undefined && a.name === b.name;
    case 'null':
      return b.kind === 'null';
    case 'typeParameter':
      return a === b;
  }
}

export function allIdentical(a: readonly Type[], b: readonly Type[]): boolean {
  return a.length === b.length && a.every((type, index) => areIdentical(type, b[index]!));
}

export function asType(subject: Type | TypeSymbol): Type {
  return subject.kind === 'type' ? selfType(subject) : subject;
}
