// From a type as written to the type that it means.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { construct, UNKNOWN } from '../generics.js';
import type { Type } from '../symbols.js';
import { isValueType } from '../types.js';
import type { TypeOrNamespace } from './namespace-scopes.js';
import { lookupAlias, lookupQualified, lookupType } from './type-lookup.js';

/** Bounds the recursion through type arguments, and through base lists that name each other's nested types. */
const MAX_DEPTH = 64;

const NATIVE_INTEGERS = new Map([
  ['nint', 'System.IntPtr'],
  ['nuint', 'System.UIntPtr'],
]);

export function isVar(node: syntax.TypeNode): boolean {
  return node.kind === 'namedType' && node.name === 'var' && !node.qualifier;
}

export function writtenName(node: syntax.NamedTypeNode): string {
  const names = [node.name];
  for (let outer = node.qualifier; outer; outer = outer.qualifier) names.unshift(outer.name);
  return names.join('.');
}

export function resolveType(binder: Binder, node: syntax.TypeNode): Type {
  const found = resolveTypeOrNamespace(binder, node);
  return found.kind === 'namespace' ? { kind: 'unknown', name: found.fullName } : found;
}

export function resolveTypeOrNamespace(binder: Binder, node: syntax.TypeNode): TypeOrNamespace {
  const known = binder.typeNodes.get(node);
  if (known || binder.typeDepth === MAX_DEPTH) return known ?? UNKNOWN;
  binder.typeDepth++;
  try {
    const found = resolve(binder, node);
    binder.typeNodes.set(node, found);
    return found;
  } finally {
    binder.typeDepth--;
  }
}

function resolve(binder: Binder, node: syntax.TypeNode): TypeOrNamespace {
  switch (node.kind) {
    case 'predefinedType':
      return builtInOrNative(binder, node.keyword);
    case 'namedType':
      return resolveNamed(binder, node);
    case 'arrayType':
      return { kind: 'array', element: resolveType(binder, node.element), rank: node.rank };
    case 'pointerType':
      return { kind: 'pointer', element: resolveType(binder, node.element) };
    case 'nullableType': {
      const element = resolveType(binder, node.element);
      return isValueType(element) ? binder.nullable(element) : element;
    }
    case 'tupleType':
      return { kind: 'tuple', elements: node.elements.map((type) => resolveType(binder, type)), names: node.names };
    case 'unknownType':
      return UNKNOWN;
  }
}

function builtInOrNative(binder: Binder, keyword: string): Type {
  const native = NATIVE_INTEGERS.get(keyword);
  return native ? binder.known(native) : binder.builtIn(keyword);
}

function resolveNamed(binder: Binder, node: syntax.NamedTypeNode): TypeOrNamespace {
  const { name } = node;
  if (!node.qualifier && !node.alias) {
    if (name === 'var' || name === 'dynamic') return UNKNOWN;
    if (NATIVE_INTEGERS.has(name)) return builtInOrNative(binder, name);
  }
  const suffixed = node.parent?.kind === 'attribute' ? lookupAs(binder, node, `${name}Attribute`) : undefined;
  const found = suffixed ?? lookupAs(binder, node, name);
  return found ? withTypeArguments(binder, found, node.typeArguments) : binder.unresolved(writtenName(node));
}

function lookupAs(binder: Binder, node: syntax.NamedTypeNode, name: string): TypeOrNamespace | undefined {
  const { alias, qualifier } = node;
  const arity = node.typeArguments.length;
  if (qualifier) return lookupQualified(binder, resolveTypeOrNamespace(binder, qualifier), name, arity, node);
  if (alias) return lookupQualified(binder, lookupAlias(binder, alias, node), name, arity, node);
  return lookupType(binder, name, arity, node);
}

/** Puts the written arguments in the place of a generic type's own parameters. */
export function withTypeArguments(
  binder: Binder,
  found: TypeOrNamespace,
  typeArguments: readonly syntax.TypeNode[],
): TypeOrNamespace {
  if (found.kind !== 'named' || typeArguments.length === 0) return found;
  const own = typeArguments.map((node) => resolveType(binder, node));
  return construct(found.symbol, [...found.args.slice(0, -own.length), ...own]);
}
