// `a.b` and `a[i]`.
import { isInNameof } from '../../syntax/expressions.js';
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { eitherType } from '../evidence/unresolved-type.js';
import { seenThrough, UNKNOWN } from '../generics.js';
import { areIdentical } from '../hierarchy.js';
import { lookupMembers, type Found, type MemberQuery } from '../names/members.js';
import type { TypeOrNamespace } from '../names/namespace-scopes.js';
import { lookupQualified, lookupType } from '../names/type-lookup.js';
import { resolveType, withTypeArguments } from '../names/type-nodes.js';
import type { MethodSymbol, Type } from '../symbols.js';
import { isNamed } from '../types.js';
import { resolutionOf } from './calls.js';
import { initializedTypeOf } from './initializers.js';
import { meaningOf, naturalTypeOf, typeOf, UNRESOLVED, withoutNullable, type Meaning } from './meanings.js';
import { agreedType } from './resolution.js';

export function queryOf(node: syntax.NameExpression | syntax.MemberAccess): MemberQuery {
  const isInvoked = node.parent?.kind === 'invocation' && node.parent.callee === node;
  return { name: node.name, at: node, arity: node.typeArguments.length, isInvoked };
}

export function asMeaning(
  binder: Binder,
  found: TypeOrNamespace | undefined,
  typeArguments: readonly syntax.TypeNode[],
): Meaning | undefined {
  const complete = found && withTypeArguments(binder, found, typeArguments);
  return !complete || complete.kind === 'namespace' ? complete : { kind: 'typeName', type: complete };
}

/** No members make an empty group, which an extension method may yet fill. */
export function meaningOfMembers(
  binder: Binder,
  members: readonly Found[],
  { name, at }: MemberQuery,
  typeArgumentNodes: readonly syntax.TypeNode[],
): Meaning {
  const values = members.filter(({ symbol }) => symbol.kind !== 'method');
  if (values.length > 0) {
    const type = eitherType(values.map(({ owner, symbol }) => seenThrough(owner, symbol.type)));
    return { kind: 'value', type, symbol: values[0]!.symbol };
  }
  const typeArguments = typeArgumentNodes.map((node) => resolveType(binder, node));
  return {
    kind: 'methods',
    name,
    at,
    methods: members as readonly Found<MethodSymbol>[],
    typeArguments,
    receiver: undefined,
  };
}

/** A field, property or event of a value, or an element of a tuple or an anonymous object. */
export function memberOfValue(binder: Binder, type: Type, query: MemberQuery): Meaning | undefined {
  const element = elementNamed(type, query.name);
  if (element) return { kind: 'value', type: element };
  const members = lookupMembers(binder, type, query);
  return members.length > 0 ? meaningOfMembers(binder, members, query, []) : undefined;
}

function elementNamed(type: Type, name: string): Type | undefined {
  if (type.kind === 'anonymous') return type.members.get(name);
  if (type.kind !== 'tuple') return undefined;
  return type.elements[type.names.indexOf(name)] ?? type.elements[Number(/^Item(\d+)$/.exec(name)?.[1]) - 1];
}

export function bindMemberAccess(binder: Binder, node: syntax.MemberAccess): Meaning {
  const target = meaningOf(binder, node.target);
  switch (target.kind) {
    case 'methods':
      return UNRESOLVED;
    case 'namespace':
      return nestedMeaning(binder, target, node) ?? UNRESOLVED;
    case 'typeName':
      return staticMember(binder, target.type, node) ?? UNRESOLVED;
    case 'value':
      return instanceMember(binder, receiverType(target.type, node), node);
  }
}

function receiverType(type: Type, node: syntax.MemberAccess | syntax.ElementAccess): Type {
  if (type.kind === 'pointer' && node.kind === 'member') return type.element;
  return node.conditional ? withoutNullable(type) : type;
}

function nestedMeaning(binder: Binder, outer: TypeOrNamespace, node: syntax.MemberAccess): Meaning | undefined {
  const found = lookupQualified(binder, outer, node.name, node.typeArguments.length, node);
  return asMeaning(binder, found, node.typeArguments);
}

function staticMember(binder: Binder, type: Type, node: syntax.MemberAccess): Meaning | undefined {
  const query = queryOf(node);
  const members = lookupMembers(binder, type, query);
  const statics = members.filter(({ symbol }) => symbol.isStatic);
  if (statics.length > 0) return meaningOfMembers(binder, statics, query, node.typeArguments);
  // `nameof` can name an instance member through its type.
  if (members.length > 0 && isInNameof(node)) return meaningOfMembers(binder, members, query, node.typeArguments);
  return nestedMeaning(binder, type, node);
}

function instanceMember(binder: Binder, type: Type, node: syntax.MemberAccess): Meaning {
  const element = elementNamed(type, node.name);
  if (element) return { kind: 'value', type: element };

  const query = queryOf(node);
  const all = lookupMembers(binder, type, query);
  const mayBeType = namesItsOwnType(binder, node.target, type);
  const members = mayBeType ? all : all.filter(({ symbol }) => !symbol.isStatic);
  const nested = mayBeType && members.length === 0 ? nestedMeaning(binder, type, node) : undefined;
  const meaning = nested ?? meaningOfMembers(binder, members, query, node.typeArguments);
  return meaning.kind === 'methods' ? { ...meaning, receiver: { expression: node.target, type } } : meaning;
}

/** The "Color Color" rule: a variable that is named after its type can stand for the type too. */
export function namesItsOwnType(binder: Binder, target: syntax.Expression, type: Type): boolean {
  if (target.kind !== 'name' || type.kind !== 'named') return false;
  if (target.name !== type.symbol.name && !hasAlias(target)) return false;
  const named = lookupType(binder, target.name, 0, target);
  return named?.kind === 'named' && areIdentical(named, type);
}

function hasAlias({ name, file }: syntax.NameExpression): boolean {
  return file.root.usings.some(({ alias }) => alias === name);
}

/** The type of what is indexed. */
export function indexedType(binder: Binder, node: syntax.ElementAccess | syntax.ImplicitElement): Type {
  if (node.kind === 'element') return receiverType(typeOf(binder, node.target), node);
  const initializer = node.parent?.parent;
  return initializer?.kind === 'initializer' ? initializedTypeOf(binder, initializer) : UNKNOWN;
}

export function bindElementAccess(binder: Binder, node: syntax.ElementAccess | syntax.ImplicitElement): Meaning {
  const target = indexedType(binder, node);
  if (target.kind === 'unknown') return UNRESOLVED;
  const index = node.args[0]?.expression;
  const isSlice = (): boolean => index !== undefined && isNamed(naturalTypeOf(binder, index), 'System.Range');
  if (target.kind === 'array' || target.kind === 'pointer') {
    return { kind: 'value', type: isSlice() ? target : target.element };
  }
  const { candidates } = resolutionOf(binder, node);
  if (candidates.length === 0) return isSlice() ? { kind: 'value', type: sliceOf(binder, target, node) } : UNRESOLVED;
  const symbol = candidates.length === 1 ? candidates[0]!.symbol : undefined;
  return { kind: 'value', type: agreedType(candidates, ({ returnType }) => returnType), symbol };
}

function sliceOf(binder: Binder, type: Type, at: syntax.Node): Type {
  if (isNamed(type, 'System.String')) return type;
  const methods = lookupMembers(binder, type, { name: 'Slice', at });
  return agreedType(methods, ({ owner, symbol }) => seenThrough(owner, symbol.type));
}
