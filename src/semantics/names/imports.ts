// `using` directives: a file's own, its assembly's global ones, and those that its project file adds.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { addTo, remember } from '../collections.js';
import { selfType, UNKNOWN } from '../generics.js';
import type { ProjectUsing } from '../projects/csproj.js';
import type { Type } from '../symbols.js';
import type { TypeOrNamespace } from './namespace-scopes.js';
import { findTypeByFullName } from './type-lookup.js';
import { resolveType, resolveTypeOrNamespace, writtenName } from './type-nodes.js';

interface Import {
  /** Undefined when the project file adds it. */
  readonly directive?: syntax.UsingDirective;
}

/** Types are resolved only when asked for, since that can parse a file. */
export interface Imports {
  readonly namespaces: (Import & { readonly fullName: string })[];
  readonly aliases: Map<string, (Import & { readonly resolve: () => TypeOrNamespace })[]>;
  readonly staticTypes: (Import & { readonly resolve: () => Type })[];
}

export function importsOf(
  binder: Binder,
  container: syntax.CompilationUnit | syntax.NamespaceDeclaration | undefined,
): Imports {
  const imports: Imports = { namespaces: [], aliases: new Map(), staticTypes: [] };
  for (const directive of container?.usings ?? []) if (!directive.isGlobal) addDirective(binder, imports, directive);
  if (container?.kind === 'unit') {
    const assembly = binder.projects.assemblyOf(container.file.path);
    for (const directive of globalUsings(binder, assembly)) addDirective(binder, imports, directive);
    for (const using of assembly.usings) addProjectUsing(binder, imports, using);
  }
  return imports;
}

function globalUsings(binder: Binder, assembly: object): readonly syntax.UsingDirective[] {
  const { names, files } = binder.index;
  return remember(binder.globalUsings, assembly, () =>
    names.pathsWithGlobalUsings
      .filter((path) => binder.projects.assemblyOf(path) === assembly)
      .flatMap((path) => files.tree(path)?.root.usings ?? [])
      .filter((directive) => directive.isGlobal),
  );
}

function addDirective(binder: Binder, imports: Imports, directive: syntax.UsingDirective): void {
  const { alias, target } = directive;
  if (alias !== undefined) {
    addTo(imports.aliases, alias, { directive, resolve: () => resolveTypeOrNamespace(binder, target) });
  } else if (directive.isStatic) {
    imports.staticTypes.push({ directive, resolve: () => resolveType(binder, target) });
  } else if (target.kind === 'namedType') {
    // Inside a namespace, the name may be relative to it.
    const found = directive.parent?.kind === 'namespace' ? resolveTypeOrNamespace(binder, target) : undefined;
    imports.namespaces.push({
      directive,
      fullName: found?.kind === 'namespace' ? found.fullName : writtenName(target),
    });
  }
}

function addProjectUsing(binder: Binder, imports: Imports, { name, alias, isStatic }: ProjectUsing): void {
  const findType = (): Type | undefined => {
    const symbol = findTypeByFullName(binder, name, 0);
    return symbol && selfType(symbol);
  };
  if (alias !== undefined) addTo(imports.aliases, alias, { resolve: () => findType() ?? binder.namespace(name) });
  else if (isStatic) imports.staticTypes.push({ resolve: () => findType() ?? UNKNOWN });
  else imports.namespaces.push({ fullName: name });
}
