// Questions about the whole repository. Each parses only the files whose text shows that they can matter.
import type * as syntax from '../syntax/tree.js';
import { walk, walkMentions } from '../syntax/walk.js';
import { addTo, remember } from './collections.js';
import { isSameSymbol } from './hierarchy.js';
import type { SourceIndex } from './index/source-index.js';
import type { Model } from './model.js';
import type { MemberSymbol, TypeSymbol } from './symbols.js';
import { allInterfaces, baseChain } from './types.js';

export type Use = syntax.NameExpression | syntax.MemberAccess;

const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}\p{M}_]*$/u;

/** A search spares the parse of most bodies. After this many in one file, sorting all its names costs less. */
const SEARCHES_BEFORE_INDEXING = 32;

const searches = new WeakMap<syntax.Node, number>();
const indexes = new WeakMap<syntax.Node, Map<string, Use[]>>();

function indexOfUses(root: syntax.Node): Map<string, Use[]> {
  const index = new Map<string, Use[]>();
  walk(root, (node) => {
    if (node.kind === 'name' || node.kind === 'member') addTo(index, node.name, node);
  });
  return index;
}

export function usesIn(root: syntax.Node, name: string): Use[] {
  const count = (searches.get(root) ?? 0) + 1;
  if (count > SEARCHES_BEFORE_INDEXING) return [...(remember(indexes, root, () => indexOfUses(root)).get(name) ?? [])];
  searches.set(root, count);
  const uses: Use[] = [];
  walkMentions(root, name, (node) => {
    if ((node.kind === 'name' || node.kind === 'member') && node.name === name) uses.push(node);
  });
  return uses;
}

/** With `onlyWrites`, it may leave out the files that only read the member. */
export function findReferences(model: Model, index: SourceIndex, member: MemberSymbol, onlyWrites: boolean): Use[] {
  return findNamesakes(index, member, onlyWrites).filter((use) => model.symbolOf(use) === member);
}

export function findNamesakes(index: SourceIndex, member: MemberSymbol, onlyWrites = false): Use[] {
  if (!IDENTIFIER.test(member.name)) return [];
  return filesThatMayUse(index, member, onlyWrites).flatMap((file) => usesIn(file.root, member.name));
}

function filesThatMayUse(index: SourceIndex, member: MemberSymbol, onlyWrites: boolean): syntax.SourceFile[] {
  if (member.kind === 'method' && member.form === 'local') return [member.declaration!.file];
  const parts = member.container.declarations;
  const isPrivate = member.accessibility === 'private' || (onlyWrites && isWrittenOnlyInside(member));
  if (isPrivate) return [...new Set(parts.map(({ file }) => file))];

  const canReach = parts.length > 0 ? reachTest(index, member) : () => true;
  const write = onlyWrites ? writePattern(member.name) : undefined;
  const paths = index.pathsWhere(index.mentions.pathsWithAll([member.name]), (text, path) => {
    return canReach(text, path) && (write?.test(text) ?? true);
  });
  return paths.flatMap((path) => index.files.tree(path) ?? []);
}

function isWrittenOnlyInside({ kind, declaration, modifiers }: MemberSymbol): boolean {
  if (kind === 'field') return modifiers.includes('readonly') || modifiers.includes('const');
  if (kind !== 'property' || declaration?.kind !== 'property') return false;
  return declaration.accessors.every(({ keyword, modifiers }) => keyword === 'get' || modifiers.join() === 'private');
}

/** Outside its type and the subtypes, a static member needs one of their names, and any other a `.` or an initializer. */
function reachTest(index: SourceIndex, member: MemberSymbol): (text: string, path: string) => boolean {
  const { names, projects } = index;
  const family = [member.container.name, ...names.heirs(member.container.name)];
  const familyPaths = new Set(family.flatMap((name) => names.filesWithType(name).map(({ path }) => path)));
  if (member.accessibility === 'protected' && !member.modifiers.includes('internal'))
    return (_, path) => familyPaths.has(path);

  const accessed = new RegExp(`[.>/]\\s*@?${member.name}(?!\\w)|${member.name}\\s*=(?!=)`);
  if (!member.isStatic) return (text, path) => familyPaths.has(path) || accessed.test(text);
  const isExtension = member.kind === 'method' && member.isExtension;
  if (isExtension || names.pathsWithGlobalUsings.length > 0) return () => true;
  return (text, path) => family.some((name) => text.includes(name)) || projects.assemblyOf(path).usings.length > 0;
}

function writePattern(name: string): RegExp {
  const assigned = `${name}[\\s)!]*(?:[-+*/%&|^?<>]{0,3}=(?![=>])|\\+\\+|--|/[/*])`;
  const deconstructed = `${name}\\s*[,)][^;{]{0,300}?\\)\\s*=(?![=>])`;
  const prefixed = `(?:\\b(?:out|ref)\\s|\\+\\+|--)[^;]{0,200}?${name}`;
  return new RegExp(`${assigned}|${deconstructed}|${prefixed}`);
}

function typesIn(
  container: syntax.CompilationUnit | syntax.NamespaceDeclaration | syntax.TypeDeclaration,
): syntax.TypeDeclaration[] {
  return container.members.flatMap((member) => {
    if (member.kind === 'namespace') return typesIn(member);
    return member.kind === 'type' ? [member, ...typesIn(member)] : [];
  });
}

export function findSubtypes(model: Model, index: SourceIndex, base: TypeSymbol): TypeSymbol[] {
  if (base.modifiers.includes('sealed') || base.modifiers.includes('static')) return [];
  const isBase = (symbol: TypeSymbol): boolean => isSameSymbol(symbol, base);
  const derives = (type: TypeSymbol): boolean =>
    base.keyword === 'interface'
      ? allInterfaces(type).some(({ symbol }) => isBase(symbol))
      : baseChain(type).slice(1).some(isBase);
  const candidates = index.names.heirs(base.name).flatMap((name) => {
    const files = index.names.filesWithType(name).flatMap(({ path }) => index.files.tree(path) ?? []);
    return files.flatMap((file) => typesIn(file.root)).filter((node) => node.name === name);
  });
  return [...new Set(candidates.map((node) => model.declaredSymbol(node)))].filter(derives);
}
