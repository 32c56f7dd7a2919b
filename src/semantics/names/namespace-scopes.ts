// What the namespaces around a place, and their `using` directives, bring into view.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { highest, remember } from '../collections.js';
import { canCoexist, isConditional } from '../declarations/branches.js';
import { qualify } from '../declarations/source-type.js';
import { eitherType } from '../evidence/unresolved-type.js';
import { selfType } from '../generics.js';
import { Sight } from '../projects/projects.js';
import type { NamespaceSymbol, Type } from '../symbols.js';
import { importsOf, type Imports } from './imports.js';
import { codeRootOf } from './locals.js';
import { findNestedType } from './type-lookup.js';

export type TypeOrNamespace = Type | NamespaceSymbol;

/** What a name may mean. A generic type still has its own type parameters as arguments. */
interface Match {
  readonly found: TypeOrNamespace;
  readonly sight: number;
  readonly directive?: syntax.UsingDirective | undefined;
}

type Container = syntax.CompilationUnit | syntax.NamespaceDeclaration;

/** One namespace around a place. `namespace A.B` makes two, of which only the inner has `using` directives. */
export class NamespaceScope {
  private readonly matches = new Map<string, readonly Match[]>();
  #imports: Imports | undefined;

  constructor(
    private readonly binder: Binder,
    readonly file: syntax.SourceFile,
    readonly namespace: string,
    readonly outer: NamespaceScope | undefined,
    private readonly container: Container | undefined,
  ) {}

  get imports(): Imports {
    return (this.#imports ??= importsOf(this.binder, this.container));
  }

  /** The scope in which this one's own directives are resolved: they do not see each other. */
  withoutImports(): NamespaceScope {
    return new NamespaceScope(this.binder, this.file, this.namespace, this.outer, undefined);
  }

  /** Searches outwards. A type from an assembly that is not known to be referenced is the last resort. */
  lookup(name: string, arity: number, at: syntax.Node): TypeOrNamespace | undefined {
    let lastResort: TypeOrNamespace | undefined;
    for (const scope of this.chain()) {
      const matches = scope.matchesOf(name, arity).filter((match) => isCompiledWith(match, at));
      const seen = matches.filter(({ sight }) => sight >= Sight.referenced);
      if (seen.length > 0) return choose(seen);
      lastResort ??= matches[0]?.found;
    }
    return lastResort;
  }

  /** This scope, then those around it. */
  chain(): NamespaceScope[] {
    const scopes: NamespaceScope[] = [this];
    for (let scope = this.outer; scope; scope = scope.outer) scopes.push(scope);
    return scopes;
  }

  private matchesOf(name: string, arity: number): readonly Match[] {
    return remember(this.matches, arity === 0 ? name : `${name}\`${arity}`, () => {
      const member = findInNamespace(this.binder, this.namespace, name, arity, this.file);
      const namesakes = member && this.mayBeAbsent(member) ? this.imported(name, arity).filter(isRepositorysOwn) : [];
      if (namesakes.length > 0) return namesakes;
      if (member && member.sight >= Sight.referenced && !isConditional(sourceOf(member))) return [member];
      const own = member && member.sight >= Sight.referenced ? { ...member, sight: MEMBER_SIGHT } : member;
      return [...(own ? [own] : []), ...this.imported(name, arity)];
    });
  }

  /** The tables hold the namespaces of packages that a project need not have. */
  private mayBeAbsent({ found }: Match): boolean {
    if (found.kind !== 'namespace' || /^(?:System|UnityEngine|UnityEditor)$/.test(found.fullName)) return false;
    return this.binder.index.names.pathsWithNamespace(found.fullName).length === 0;
  }

  private imported(name: string, arity: number): Match[] {
    const { aliases, namespaces, staticTypes } = this.imports;
    const matches: Match[] = [];
    for (const { resolve, directive } of arity === 0 ? (aliases.get(name) ?? []) : []) {
      matches.push({ found: resolve(), sight: ALIAS_SIGHT, directive });
    }
    for (const { fullName, directive } of namespaces) {
      const type = this.binder.types.find(fullName, name, arity, this.file);
      if (type) matches.push({ found: selfType(type.symbol), sight: type.sight, directive });
    }
    for (const { resolve, directive } of staticTypes) {
      const found = findNestedType(resolve(), name, arity);
      if (found) matches.push({ found, sight: Sight.referenced, directive });
    }
    return matches;
  }
}

/** An alias hides every imported type of its name, and so does a member of the namespace itself. */
const ALIAS_SIGHT = Sight.own + 1;
const MEMBER_SIGHT = ALIAS_SIGHT + 1;

function isRepositorysOwn({ found, sight }: Match): boolean {
  return (
    sight === ALIAS_SIGHT ||
    (sight >= Sight.referenced && found.kind === 'named' && found.symbol.declarations.length > 0)
  );
}

function isCompiledWith({ found, directive }: Match, at: syntax.Node): boolean {
  const parts = found.kind === 'named' ? found.symbol.declarations : [];
  return canCoexist(at, directive) && (parts.length === 0 || parts.some((part) => canCoexist(at, part)));
}

/** The tables merge versions of a library, so a type that moved is in both its namespaces, one of them "secondary". */
function standingOf({ found }: Match): number {
  if (found.kind !== 'named') return 1;
  if (found.symbol.declarations.length > 0) return 2;
  return found.symbol.modifiers.includes('secondary') ? 0 : 1;
}

/** The best match or, when other `#if` branches give the name another meaning, whichever of those. */
function choose(matches: readonly Match[]): TypeOrNamespace {
  if (matches.length === 1) return matches[0]!.found;
  const tied = highest(matches, (match) => match.sight * 3 + standingOf(match));
  const best = tied[0]!;
  const bestSource = sourceOf(best);
  const rivals = matches.filter((match) => bestSource && !canCoexist(bestSource, sourceOf(match)));
  const versions = [...tied, ...rivals].flatMap(({ found }) => (found.kind === 'namespace' ? [] : [found]));
  return best.found.kind === 'namespace' ? best.found : eitherType(versions);
}

function sourceOf({ directive, found }: Match): syntax.Node | undefined {
  return directive ?? (found.kind === 'named' ? found.symbol.declarations[0] : undefined);
}

export function findInNamespace(
  binder: Binder,
  namespace: string,
  name: string,
  arity: number,
  from: syntax.SourceFile,
): Match | undefined {
  const type = binder.types.find(namespace, name, arity, from);
  const fullName = qualify(namespace, name);
  const namespaceSight = arity === 0 ? binder.types.sightOfNamespace(fullName, from) : Sight.none;
  if (type && type.sight >= Math.min(namespaceSight, Sight.referenced)) {
    return { found: selfType(type.symbol), sight: type.sight };
  }
  return namespaceSight === Sight.none ? undefined : { found: binder.namespace(fullName), sight: namespaceSight };
}

export function scopeAt(binder: Binder, node: syntax.Node): NamespaceScope {
  const root = codeRootOf(node);
  let container = root;
  while (container.kind !== 'namespace' && container.kind !== 'unit') container = container.parent!;
  const scope = scopeOf(binder, container);
  return root.kind === 'using' ? scope.withoutImports() : scope;
}

function scopeOf(binder: Binder, container: Container): NamespaceScope {
  return remember(binder.scopes, container, () => {
    const { file } = container;
    if (container.kind === 'unit') return new NamespaceScope(binder, file, '', undefined, container);
    let scope = scopeOf(binder, container.parent as Container);
    container.name.split('.').forEach((name, index, names) => {
      const own = index === names.length - 1 ? container : undefined;
      scope = new NamespaceScope(binder, file, qualify(scope.namespace, name), scope, own);
    });
    return scope;
  });
}
