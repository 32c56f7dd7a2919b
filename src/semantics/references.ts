// Questions about the whole repository. Each parses only the files that mention a name.
import type * as syntax from '../syntax/tree.js';
import { walk } from '../syntax/walk.js';
import { addTo, remember } from './collections.js';
import { isSameSymbol } from './hierarchy.js';
import type { SourceIndex } from './index/source-index.js';
import type { Model } from './model.js';
import type { MemberSymbol, Type, TypeSymbol } from './symbols.js';

type Use = syntax.NameExpression | syntax.MemberAccess;

const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}\p{M}_]*$/u;

const usesByFile = new WeakMap<syntax.SourceFile, Map<string, Use[]>>();

function usesIn(file: syntax.SourceFile): Map<string, Use[]> {
  return remember(usesByFile, file, () => {
    const uses = new Map<string, Use[]>();
    walk(file.root, (node) => {
      if (node.kind === 'name' || node.kind === 'member') addTo(uses, node.name, node);
    });
    return uses;
  });
}

/** Only a type's own parts can use a private member. */
function filesThatMayUse(model: Model, member: MemberSymbol): syntax.SourceFile[] {
  const { accessibility, container, name } = member;
  if (accessibility === 'private') return [...new Set(container.declarations.map(({ file }) => file))];
  return model.pathsMentioning(name).flatMap((path) => model.file(path) ?? []);
}

export function findReferences(model: Model, member: MemberSymbol): Use[] {
  if (!IDENTIFIER.test(member.name)) return [];
  const refers = (use: Use): boolean => model.symbolOf(use) === member;
  const files =
    member.kind === 'method' && member.form === 'local' ? [member.declaration!.file] : filesThatMayUse(model, member);
  return files.flatMap((file) => usesIn(file).get(member.name)?.filter(refers) ?? []);
}

function typesIn(
  container: syntax.CompilationUnit | syntax.NamespaceDeclaration | syntax.TypeDeclaration,
): syntax.TypeDeclaration[] {
  return container.members.flatMap((member) => {
    if (member.kind === 'namespace') return typesIn(member);
    return member.kind === 'type' ? [member, ...typesIn(member)] : [];
  });
}

/** The types that list it as a base, by its name or by an alias. */
export function findDirectSubtypes(model: Model, index: SourceIndex, base: TypeSymbol): TypeSymbol[] {
  if (!IDENTIFIER.test(base.name) || base.modifiers.includes('sealed') || base.modifiers.includes('static')) return [];
  const header = `\\b(?:class|struct|interface|record)\\s[^{;:]{0,500}:|\\busing\\s+\\w+\\s*=`;
  const listsBase = new RegExp(`(?:${header})[^{;]{0,1000}?${base.name}(?!\\w)`);
  const isBase = (type: Type): boolean => type.kind === 'named' && isSameSymbol(type.symbol, base);
  return index
    .filesMatching(base.name, listsBase)
    .flatMap((file) => typesIn(file.root))
    .filter(({ bases }) => bases.some((node) => isBase(model.resolveType(node))))
    .map((node) => model.declaredSymbol(node));
}
