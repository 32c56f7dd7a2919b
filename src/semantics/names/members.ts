// Member lookup: what `name` means in a type, seen from a place.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { canCoexist } from '../declarations/branches.js';
import { enclosingType } from '../declarations/declared-symbols.js';
import { isExplicitImplementation } from '../declarations/source-members.js';
import { seenThrough, selfType } from '../generics.js';
import { hierarchyOf, interfacesOf, isInterface, isSameSymbol } from '../hierarchy.js';
import type { MemberSymbol, NamedType, Type, TypeSymbol } from '../symbols.js';
import { baseChain } from '../types.js';

export interface Found<Symbol extends MemberSymbol = MemberSymbol> {
  readonly symbol: Symbol;
  /** The type that declares it, with the type arguments that it has here. */
  readonly owner: NamedType | undefined;
  /** How many types up from the one that was searched. */
  readonly level: number;
}

export interface MemberQuery {
  readonly name: string;
  readonly at: syntax.Node;
  readonly arity?: number;
  /** A call passes over what cannot be called, as `list.Count()` does over the property. */
  readonly isInvoked?: boolean;
}

/** The types whose members a value of the type has, nearest first. */
function memberOwners(binder: Binder, type: Type): readonly NamedType[] {
  if (type.kind === 'unknown' || (type.kind === 'named' && !isInterface(type))) return hierarchyOf(type).classes;
  const classesOf = (fullName: string): readonly NamedType[] => hierarchyOf(binder.known(fullName)).classes;
  switch (type.kind) {
    case 'array':
      return classesOf('System.Array');
    case 'tuple':
      return classesOf('System.ValueType');
    case 'anonymous':
      return classesOf('System.Object');
    case 'named':
    case 'typeParameter': {
      const { classes } = hierarchyOf(type);
      // An interface has more bases than any of its bases has, so this puts it before those whose members it hides.
      const known = interfacesOf(type).known.toSorted((a, b) => baseCount(b) - baseCount(a));
      return classes.length > 0 ? [...classes, ...known] : [...known, ...classesOf('System.Object')];
    }
    default:
      return [];
  }
}

function baseCount({ symbol }: NamedType): number {
  return interfacesOf(selfType(symbol)).known.length;
}

/**
 * The nearest field, property or event of the name, which hides all else; or all methods or indexers of the name.
 * Several values come back only when `#if` branches each declare one.
 */
export function lookupMembers(binder: Binder, type: Type, query: MemberQuery): Found[] {
  const found: Found[] = [];
  const owners = memberOwners(binder, type);
  for (let level = 0; level < owners.length; level++) {
    const owner = owners[level]!;
    const named = owner.symbol.membersNamed(query.name);
    if (named.length === 0) continue;
    const members = named.filter((member) => isCandidate(binder, member, owner, query));
    const hidesAll = members.some((member) => !isOverloadable(member));
    if (hidesAll && found.length > 0) break;
    for (const symbol of members) found.push({ symbol, owner, level });
    if (hidesAll || query.name === '.ctor') break;
  }
  return found;
}

function isOverloadable(member: MemberSymbol): boolean {
  return member.kind === 'method' || member.name === 'this[]';
}

function isCandidate(binder: Binder, member: MemberSymbol, owner: NamedType, query: MemberQuery): boolean {
  const { at, arity = 0, isInvoked } = query;
  if (arity > 0 && (member.kind !== 'method' || member.typeParameters.length !== arity)) return false;
  if (isInvoked && member.kind !== 'method' && !canBeInvoked(seenThrough(owner, member.type))) return false;
  return !isExplicitImplementation(member) && isAccessible(binder, member, at) && canCoexist(at, member.declaration);
}

function canBeInvoked(type: Type): boolean {
  return type.kind === 'unknown' || (type.kind === 'named' && type.symbol.keyword === 'delegate');
}

function isAccessible(binder: Binder, member: MemberSymbol, at: syntax.Node): boolean {
  const { accessibility, container, modifiers } = member;
  if (accessibility === 'public' || accessibility === 'internal' || modifiers.includes('internal')) return true;
  const declares = (type: TypeSymbol): boolean => isSameSymbol(type, container);
  const innermost = at.kind === 'type' ? binder.types.symbolOf(at) : enclosingType(binder, at);
  for (let type = innermost; type; type = type.container) {
    if (declares(type) || (accessibility === 'protected' && baseChain(type).some(declares))) return true;
  }
  return false;
}
