// The repository's top-level types, found by name or by declaration, and the API tables' behind them.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { addTo, highest, remember } from '../collections.js';
import { sharedDepth } from '../projects/paths.js';
import { Sight } from '../projects/projects.js';
import type { MethodSymbol, TypeSymbol } from '../symbols.js';
import { isConditional } from './branches.js';
import { qualify, SourceType } from './source-type.js';

export interface Sighted<Symbol> {
  readonly symbol: Symbol;
  readonly sight: number;
}

const topLevelByFile = new WeakMap<syntax.SourceFile, Map<string, syntax.TypeDeclaration[]>>();

function keyOf(namespace: string, name: string, arity: number): string {
  return `${qualify(namespace, name)}\`${arity}`;
}

function namespaceAround(node: syntax.Node): string {
  const names: string[] = [];
  for (let above = node.parent; above; above = above.parent) if (above.kind === 'namespace') names.unshift(above.name);
  return names.join('.');
}

/** Declarations of one name in one file are one type: its parts, or its versions under `#if`. */
function topLevelTypes(file: syntax.SourceFile): Map<string, syntax.TypeDeclaration[]> {
  return remember(topLevelByFile, file, () => {
    const found = new Map<string, syntax.TypeDeclaration[]>();
    const visit = (container: syntax.CompilationUnit | syntax.NamespaceDeclaration, namespace: string): void => {
      for (const member of container.members) {
        if (member.kind === 'namespace') visit(member, qualify(namespace, member.name));
        else addTo(found, keyOf(namespace, member.name, member.typeParameters.length), member);
      }
    };
    visit(file.root, '');
    return found;
  });
}

function isPartial(part: syntax.TypeDeclaration): boolean {
  return part.modifiers.includes('partial');
}

/** A type of .NET or the engine that is declared again under `#if` stands in for it only on platforms that lack it. */
function isPolyfill({ namespace, declarations }: TypeSymbol, from: syntax.SourceFile): boolean {
  const isPlatformType = /^(?:System(?:\.|$)|UnityEngine$)/.test(namespace);
  return isPlatformType && declarations.every((part) => part.file !== from && isConditional(part));
}

export class TypeTable {
  private readonly byDeclaration = new Map<syntax.TypeDeclaration, SourceType>();
  private readonly byKey = new Map<string, readonly SourceType[]>();
  private readonly extensionsByName = new Map<string, readonly MethodSymbol[]>();
  private readonly namespaceSights = new Map<object, Map<string, number>>();

  constructor(private readonly binder: Binder) {}

  symbolOf(node: syntax.TypeDeclaration): SourceType {
    return remember(this.byDeclaration, node, () => {
      if (node.parent?.kind === 'type')
        return this.symbolOf(node.parent).nestedType(node.name, node.typeParameters.length)!;
      const namespace = namespaceAround(node);
      const parts = this.partsOf(node, namespace);
      const symbol = new SourceType(this.binder, parts, namespace, undefined);
      for (const part of parts) if (!this.byDeclaration.has(part)) this.byDeclaration.set(part, symbol);
      return symbol;
    });
  }

  /** All of the repository's types of that name, in whichever assembly. */
  declared(namespace: string, name: string, arity: number): readonly SourceType[] {
    if (this.binder.index.names.filesWithType(name).length === 0) return [];
    return remember(this.byKey, keyOf(namespace, name, arity), () => [
      ...new Set(this.declarations(namespace, name, arity).map((node) => this.symbolOf(node))),
    ]);
  }

  /** The type that code in the file means by the name. The repository's win over the API tables', and near over far. */
  find(namespace: string, name: string, arity: number, from: syntax.SourceFile): Sighted<TypeSymbol> | undefined {
    const best = highest(this.declared(namespace, name, arity), (type) => this.sightOf(type, from));
    const [nearest] = highest(best, (type) => sharedDepth(type.declarations[0]!.file.path, from.path));
    const sight = nearest ? this.sightOf(nearest, from) : Sight.none;
    const yieldsToTables = !nearest || sight < Sight.referenced || isPolyfill(nearest, from);
    const outside = yieldsToTables ? this.binder.api.findType(namespace, name, arity) : undefined;
    if (outside) return { symbol: outside, sight: Sight.referenced };
    return nearest && sight > Sight.none ? { symbol: nearest, sight } : undefined;
  }

  sightOf(type: TypeSymbol, from: syntax.SourceFile): number {
    const { file } = type.declarations[0]!;
    if (file === from) return Sight.own;
    if (type.modifiers.includes('file')) return Sight.none;
    const sight = this.sightBetween(from.path, file.path);
    // `InternalsVisibleTo` may open it, so it still counts as a last resort.
    return sight === Sight.referenced && type.accessibility !== 'public' ? Sight.unreferenced : sight;
  }

  sightOfNamespace(fullName: string, from: syntax.SourceFile): number {
    if (this.binder.api.hasNamespace(fullName)) return Sight.referenced;
    const paths = this.binder.index.names.pathsWithNamespace(fullName);
    if (paths.length === 0) return Sight.none;
    const sights = remember(this.namespaceSights, this.binder.projects.assemblyOf(from.path), () => new Map());
    return remember(sights, fullName, () =>
      paths.reduce<number>((best, path) => Math.max(best, this.sightBetween(from.path, path)), Sight.none),
    );
  }

  /** The repository's extension methods of that name, in any namespace. */
  extensionMethods(name: string): readonly MethodSymbol[] {
    return remember(this.extensionsByName, name, () => {
      const { names, files } = this.binder.index;
      const trees = names.pathsWithExtension(name).flatMap((path) => files.tree(path) ?? []);
      const types = trees.flatMap((file) => [...topLevelTypes(file).values()].map(([first]) => this.symbolOf(first!)));
      return [...new Set(types)]
        .flatMap((type) => type.membersNamed(name))
        .filter((member): member is MethodSymbol => member.kind === 'method' && member.isExtension);
    });
  }

  private sightBetween(from: string, to: string): number {
    const { projects } = this.binder;
    return projects.sight(projects.assemblyOf(from), projects.assemblyOf(to));
  }

  private declarations(namespace: string, name: string, arity: number): syntax.TypeDeclaration[] {
    const { names, files } = this.binder.index;
    // `#if` can unbalance the braces by which the scan nests namespaces, so only the last name is trusted.
    const lastName = namespace.slice(namespace.lastIndexOf('.') + 1);
    return names
      .filesWithType(name)
      .filter(({ scan }) => namespace === '' || scan.namespaces.some((declared) => declared.endsWith(lastName)))
      .flatMap(({ path }) => {
        const file = files.treeThatMayDeclare(path, namespace, name);
        return (file && topLevelTypes(file).get(keyOf(namespace, name, arity))) ?? [];
      });
  }

  private partsOf(node: syntax.TypeDeclaration, namespace: string): syntax.TypeDeclaration[] {
    const { name, file, typeParameters } = node;
    const inFile = topLevelTypes(file).get(keyOf(namespace, name, typeParameters.length)) ?? [node];
    if (!inFile.some(isPartial)) return inFile;
    const elsewhere = this.declarations(namespace, name, typeParameters.length).filter(
      (part) =>
        isPartial(part) && part.file.path !== file.path && this.sightBetween(file.path, part.file.path) === Sight.own,
    );
    return [...inFile, ...elsewhere].sort(
      (a, b) => Number(a.file.path > b.file.path) - Number(a.file.path < b.file.path),
    );
  }
}
