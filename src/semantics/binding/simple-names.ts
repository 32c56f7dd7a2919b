// What an identifier means in an expression.
import { isInNameof } from '../../syntax/expressions.js';
import type * as syntax from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import type { Binder } from '../binder.js';
import { declaredSymbol, valueParameter } from '../declarations/declared-symbols.js';
import { selfType } from '../generics.js';
import { codeRootOf, findLocal } from '../names/locals.js';
import { lookupMembers, type MemberQuery } from '../names/members.js';
import { scopeAt } from '../names/namespace-scopes.js';
import { findNestedType, lookupAlias, lookupQualified, typeParameterOf } from '../names/type-lookup.js';
import type { CodeSymbol } from '../symbols.js';
import { hasUnknownBase } from '../types.js';
import { asMeaning, meaningOfMembers, memberOfValue, queryOf } from './access.js';
import { underlyingTypeOf } from './constants.js';
import { initializedTypeOf } from './initializers.js';
import { UNRESOLVED, type Meaning } from './meanings.js';

export function bindName(binder: Binder, node: syntax.NameExpression): Meaning {
  const { name, alias, typeArguments, parent } = node;
  if (alias !== undefined) {
    const found = lookupQualified(binder, lookupAlias(binder, alias, node), name, typeArguments.length, node);
    return asMeaning(binder, found, typeArguments) ?? UNRESOLVED;
  }
  if (parent?.kind === 'assignment' && parent.left === node && parent.parent?.kind === 'initializer') {
    const created = initializedTypeOf(binder, parent.parent);
    if (created.kind !== 'array') return memberOfValue(binder, created, queryOf(node)) ?? UNRESOLVED;
  }
  const meaning = lookupName(binder, queryOf(node), typeArguments) ?? UNRESOLVED;
  // Where only a value can stand, the name is a member of an unresolved base, whichever type is called the same.
  if (meaning.kind === 'typeName' && !canBeType(node)) return UNRESOLVED;
  return withinEnum(binder, node, meaning);
}

function canBeType(node: syntax.NameExpression): boolean {
  const { parent } = node;
  return parent?.kind === 'member' ? !parent.conditional : parent?.kind === 'constantPattern' || isInNameof(node);
}

/** In `C = A | B`, an enum's own members have its underlying type. */
function withinEnum(binder: Binder, node: syntax.NameExpression, meaning: Meaning): Meaning {
  if (meaning.kind !== 'value' || meaning.symbol?.kind !== 'field') return meaning;
  const { declaration, type } = meaning.symbol;
  const isOwn = declaration?.kind === 'enumMember' && contains(declaration.parent!, node);
  return isOwn ? { ...meaning, type: underlyingTypeOf(binder, type) } : meaning;
}

export function lookupName(
  binder: Binder,
  query: MemberQuery,
  typeArguments: readonly syntax.TypeNode[] = [],
): Meaning | undefined {
  const root = codeRootOf(query.at);
  return (
    meaningOfLocal(binder, query, root, typeArguments) ??
    lookupInTypes(binder, query, root, typeArguments) ??
    lookupInNamespaces(binder, query, root, typeArguments)
  );
}

function meaningOfLocal(
  binder: Binder,
  query: MemberQuery,
  root: syntax.Node,
  typeArguments: readonly syntax.TypeNode[],
): Meaning | undefined {
  const symbol = findLocalSymbol(binder, query, root);
  if (!symbol && query.name === 'args' && root === root.file.root.body) {
    return { kind: 'value', type: { kind: 'array', element: binder.builtIn('string'), rank: 1 } };
  }
  if (symbol?.kind === 'method') {
    return meaningOfMembers(binder, [{ symbol, owner: undefined, level: 0 }], query, typeArguments);
  }
  if (symbol?.kind === 'typeParameter') return { kind: 'typeName', type: symbol };
  const isVariable = symbol?.kind === 'local' || symbol?.kind === 'parameter';
  return isVariable && !query.arity ? { kind: 'value', type: symbol.type, symbol } : undefined;
}

function findLocalSymbol(binder: Binder, { name, at }: MemberQuery, root: syntax.Node): CodeSymbol | undefined {
  const declaration = findLocal(name, at, root);
  if (declaration) return declaredSymbol(binder, declaration);
  if (name !== 'value' || root.kind !== 'property') return undefined;
  const accessor = root.accessors.find((candidate) => contains(candidate, at));
  return accessor && accessor.keyword !== 'get' ? valueParameter(binder, accessor) : undefined;
}

function lookupInTypes(
  binder: Binder,
  query: MemberQuery,
  root: syntax.Node,
  typeArguments: readonly syntax.TypeNode[],
): Meaning | undefined {
  const { name, at, arity = 0, isInvoked } = query;
  let mayBeInherited = false;
  for (let node = root.kind === 'type' ? root : root.parent; node?.kind === 'type'; node = node.parent) {
    const typeParameter = arity === 0 ? typeParameterOf(binder, node, name) : undefined;
    if (typeParameter) return { kind: 'typeName', type: typeParameter };

    const symbol = binder.types.symbolOf(node);
    const type = selfType(symbol);
    const members = lookupMembers(binder, type, query);
    const parameter = node === root.parent ? primaryParameter(binder, symbol.declarations, name) : undefined;
    if (parameter && (members.length === 0 || isInInitializer(at, root))) return parameter;
    // An outer type's instance member cannot be meant, so an unresolved base must have one of the name.
    if (mayBeInherited && members.length > 0 && members.every((found) => !found.symbol.isStatic)) return UNRESOLVED;
    if (members.length > 0) return meaningOfMembers(binder, members, query, typeArguments);

    const nested = isInvoked ? undefined : findNestedType(type, name, arity);
    if (nested) return asMeaning(binder, nested, typeArguments);
    mayBeInherited ||= hasUnknownBase(type);
  }
  return undefined;
}

function primaryParameter(binder: Binder, parts: readonly syntax.TypeDeclaration[], name: string): Meaning | undefined {
  for (const part of parts) {
    const node = part.parameters?.find((parameter) => parameter.name === name);
    const symbol = node && declaredSymbol(binder, node);
    if (symbol?.kind === 'parameter') return { kind: 'value', type: symbol.type, symbol };
  }
  return undefined;
}

/** There, and in the base's arguments, a primary constructor's parameter hides a member of its name. */
function isInInitializer(at: syntax.Node, root: syntax.Node): boolean {
  if (root.kind === 'property') return root.initializer !== undefined && at.start >= root.initializer.start;
  return root.kind === 'field' || root.kind === 'argument';
}

function lookupInNamespaces(
  binder: Binder,
  query: MemberQuery,
  root: syntax.Node,
  typeArguments: readonly syntax.TypeNode[],
): Meaning | undefined {
  const innermost = scopeAt(binder, root);
  const found = query.isInvoked ? undefined : innermost.lookup(query.name, query.arity ?? 0, query.at);
  if (found) return asMeaning(binder, found, typeArguments);
  for (const { imports } of innermost.chain()) {
    const members = imports.staticTypes
      .flatMap(({ resolve }) => lookupMembers(binder, resolve(), query))
      .filter(({ symbol }) => symbol.isStatic && !(symbol.kind === 'method' && symbol.isExtension));
    if (members.length > 0) return meaningOfMembers(binder, members, query, typeArguments);
  }
  return undefined;
}
