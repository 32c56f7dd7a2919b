// From a simple or qualified name to a type or a namespace.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { declaredSymbol } from '../declarations/declared-symbols.js';
import { seenThrough, selfType } from '../generics.js';
import { MAX_SUPERTYPES } from '../hierarchy.js';
import type { NamedType, Type, TypeParameter, TypeSymbol } from '../symbols.js';
import { findInNamespace, scopeAt, type TypeOrNamespace } from './namespace-scopes.js';

/** A nested type, inherited or not. Its outer types' arguments are filled in, and its own are left as parameters. */
export function findNestedType(outer: Type, name: string, arity: number): NamedType | undefined {
  // Not by `hierarchyOf`, which would remember the base of a class whose base list is still being resolved.
  let owner: Type | undefined = outer;
  for (let steps = 0; owner?.kind === 'named' && steps < MAX_SUPERTYPES; steps++) {
    const symbol = owner.symbol.nestedType(name, arity);
    if (symbol && (steps === 0 || symbol.accessibility !== 'private')) {
      if (owner.args.length === 0) return selfType(symbol);
      return { kind: 'named', symbol, args: [...owner.args, ...symbol.typeParameters.slice(owner.args.length)] };
    }
    owner = owner.symbol.baseType && seenThrough(owner, owner.symbol.baseType);
  }
  return undefined;
}

export function typeParameterOf(binder: Binder, owner: syntax.Node, name: string): TypeParameter | undefined {
  if (owner.kind !== 'type' && owner.kind !== 'method' && owner.kind !== 'localFunction') return undefined;
  const node = owner.typeParameters.find((parameter) => parameter.name === name);
  return node && (declaredSymbol(binder, node) as TypeParameter);
}

/** What a simple name means where only a type or a namespace can stand. */
export function lookupType(binder: Binder, name: string, arity: number, at: syntax.Node): TypeOrNamespace | undefined {
  let child = at;
  for (let above: syntax.Node | undefined = at; above; child = above, above = above.parent) {
    const parameter = arity === 0 ? typeParameterOf(binder, above, name) : undefined;
    if (parameter) return parameter;
    if (above.kind !== 'type' || above.bases.includes(child as syntax.TypeNode)) continue;
    const nested = findNestedType(selfType(binder.types.symbolOf(above)), name, arity);
    if (nested) return nested;
  }
  return scopeAt(binder, at).lookup(name, arity, at);
}

/** What stands before the `::` in `global::A` or `Alias::A`. */
export function lookupAlias(binder: Binder, alias: string, at: syntax.Node): TypeOrNamespace | undefined {
  return alias === 'global' ? binder.namespace('') : scopeAt(binder, at).lookup(alias, 0, at);
}

export function lookupQualified(
  binder: Binder,
  qualifier: TypeOrNamespace | undefined,
  name: string,
  arity: number,
  at: syntax.Node,
): TypeOrNamespace | undefined {
  if (qualifier?.kind === 'namespace') return findInNamespace(binder, qualifier.fullName, name, arity, at.file)?.found;
  return qualifier && findNestedType(qualifier, name, arity);
}

/** `arity` counts the type's own type parameters. Outer types are taken not to be generic. */
export function findTypeByFullName(binder: Binder, fullName: string, arity: number): TypeSymbol | undefined {
  const dot = fullName.lastIndexOf('.');
  const [qualifier, name] = [fullName.slice(0, Math.max(0, dot)), fullName.slice(dot + 1)];
  const topLevel = binder.types.declared(qualifier, name, arity)[0] ?? binder.api.findType(qualifier, name, arity);
  return topLevel ?? (dot < 0 ? undefined : findTypeByFullName(binder, qualifier, 0)?.nestedType(name, arity));
}
