import { filteredSnapshot } from '../source/filtered-snapshot.js';
import type { Skipped, Snapshot } from '../source/snapshot.js';
import type * as syntax from '../syntax/tree.js';
import { asUnityWritesIt } from '../syntax/unity-yaml.js';
import { Binder } from './binder.js';
import { asMeaning } from './binding/access.js';
import { typeOf } from './binding/meanings.js';
import { lookupName } from './binding/simple-names.js';
import { operatorOf, possibleCalls, symbolOf, symbolOfMeaning } from './binding/symbols-at.js';
import { targetTypeOf } from './binding/target-types.js';
import { typeOfVar } from './binding/variables.js';
import { remember } from './collections.js';
import { declaredSymbol, enclosingType } from './declarations/declared-symbols.js';
import { LibraryTypes } from './evidence/library-types.js';
import { UNITY_OBJECT } from './evidence/unity-uses.js';
import { hierarchyOf } from './hierarchy.js';
import { SourceIndex } from './index/source-index.js';
import type { Assembly, Call, Model, ProjectOptions } from './model.js';
import { findTypeByFullName, lookupType } from './names/type-lookup.js';
import { isVar, resolveType } from './names/type-nodes.js';
import { findNamesakes, findReferences, findSubtypes } from './references.js';
import { SourceCache } from './source-cache.js';
import type { CodeSymbol, MemberSymbol, MethodSymbol, Type, TypeSymbol } from './symbols.js';

type References = ReturnType<Model['referencesTo']>;

/** Costs nothing until it is asked something. `initParser` must have finished. */
export function createModel(
  snapshot: Snapshot,
  options: Partial<ProjectOptions> = {},
  cache = new SourceCache(),
): Model {
  const { unityTypes = [], neverDestroyed = [], requiredAttributes = [] } = options;
  return new BoundModel(
    filteredSnapshot(snapshot, asUnityWritesIt),
    { unityTypes, neverDestroyed, requiredAttributes },
    cache,
  );
}

class BoundModel implements Model {
  readonly #binder: Binder;
  readonly #calls = new Map<syntax.Node, readonly Call[]>();
  readonly #references = new Map<MemberSymbol, References>();
  readonly #subtypes = new Map<TypeSymbol, readonly TypeSymbol[]>();

  constructor(
    readonly snapshot: Snapshot,
    readonly options: ProjectOptions,
    cache: SourceCache,
  ) {
    const index = new SourceIndex(snapshot, cache);
    this.#binder = new Binder(index, new LibraryTypes(new Binder(index), options.unityTypes));
  }

  file(path: string): syntax.SourceFile | undefined {
    return this.#binder.index.files.tree(path);
  }

  textOf(path: string): string {
    return this.#binder.index.files.textAt(path);
  }

  problemWith(path: string): Skipped | undefined {
    return this.#binder.index.files.problemWith(path);
  }

  readAhead(paths: readonly string[]): Iterable<string> {
    return this.#binder.index.files.readAhead(paths);
  }

  assemblyOf(path: string): Assembly {
    return this.#binder.projects.assemblyOf(path);
  }

  typeOf(expression: syntax.Expression): Type {
    return typeOf(this.#binder, expression);
  }

  targetTypeOf(expression: syntax.Expression): Type {
    return targetTypeOf(this.#binder, expression);
  }

  resolveType(node: syntax.TypeNode): Type {
    return isVar(node) ? typeOfVar(this.#binder, node) : resolveType(this.#binder, node);
  }

  symbolOf(expression: syntax.Expression): CodeSymbol | undefined {
    return symbolOf(this.#binder, expression);
  }

  callOf(node: syntax.Invocation | syntax.ObjectCreation): Call | undefined {
    const calls = this.possibleCallsOf(node);
    return calls.length === 1 ? calls[0] : undefined;
  }

  possibleCallsOf(node: syntax.Invocation | syntax.ObjectCreation): readonly Call[] {
    return remember(this.#calls, node, () => possibleCalls(this.#binder, node));
  }

  operatorOf(node: syntax.Binary | syntax.Unary): MethodSymbol | undefined {
    return operatorOf(this.#binder, node);
  }

  declaredSymbol(node: syntax.TypeDeclaration): TypeSymbol;
  declaredSymbol(node: syntax.MethodDeclaration | syntax.LocalFunction): MethodSymbol | undefined;
  declaredSymbol(node: syntax.Node): CodeSymbol | undefined;
  declaredSymbol(node: syntax.Node): CodeSymbol | undefined {
    return declaredSymbol(this.#binder, node);
  }

  enclosingType(node: syntax.Node): TypeSymbol | undefined {
    return enclosingType(this.#binder, node);
  }

  lookup(name: string, at: syntax.Node): CodeSymbol | undefined {
    return symbolOfMeaning(lookupName(this.#binder, { name, at }));
  }

  lookupType(name: string, arity: number, at: syntax.Node): CodeSymbol | undefined {
    return symbolOfMeaning(asMeaning(this.#binder, lookupType(this.#binder, name, arity, at), []));
  }

  findType(fullName: string, arity = 0): TypeSymbol | undefined {
    return findTypeByFullName(this.#binder, fullName, arity);
  }

  isUnityObject(type: Type): boolean | undefined {
    const { classes, unknownBase } = hierarchyOf(type);
    if (classes.some(({ symbol }) => symbol.fullName === UNITY_OBJECT)) return true;
    return unknownBase ? undefined : false;
  }

  pathsMentioning(...identifiers: string[]): readonly string[] {
    return this.#binder.index.mentions.pathsWithAll(identifiers);
  }

  referencesTo(member: MemberSymbol): References {
    return remember(this.#references, member, () => findReferences(this, this.#binder.index, member, false));
  }

  namesakesOf(member: MemberSymbol): References {
    return findNamesakes(this.#binder.index, member);
  }

  possibleWritesTo(member: MemberSymbol): References {
    return this.#references.get(member) ?? findReferences(this, this.#binder.index, member, true);
  }

  subtypesOf(type: TypeSymbol): readonly TypeSymbol[] {
    return remember(this.#subtypes, type, () => findSubtypes(this, this.#binder.index, type));
  }
}
