// Where code that the player compiles uses what only the editor has.
import { homeOf, isHidden } from '../../assets/roots.js';
import { isAlwaysCompiledWith } from '../../semantics/declarations/branches.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { faultOfJson } from '../../semantics/projects/asmdef.js';
import type { CodeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { findMembers, hasUnknownBase } from '../../semantics/types.js';
import { foldersAbove } from '../../source/paths.js';
import { decode } from '../../syntax/decode.js';
import { readDirectives } from '../../syntax/directives.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node, SourceFile, UsingDirective } from '../../syntax/tree.js';
import { walk } from '../../syntax/walk.js';
import { isEditorOnly, presenceInPlayer } from './compilation.js';

export interface EditorUse {
  readonly node: Node;
  /** `AssetDatabase`, or the namespace of a `using`. */
  readonly name: string;
  /** Set for the repository's own member or type, which is declared for the editor alone. */
  readonly declaration?: Node;
}

const editorNamespace = /^UnityEditor(Internal)?(\.|$)/;
/** The runtime, or a render pipeline's runtime assembly, declares these too. */
const alsoInPlayer = /^UnityEditor(\.Experimental|(\.Experimental)?\.Rendering(\.\w+)*)?$/;
const uncompiledFolder = /(^|\/)(StreamingAssets|WebGLTemplates|Editor Default Resources)\//;

const definitionsByFolder = perModel(
  ({ snapshot }) => new Map(snapshot.list('.asmdef', '.asmref').map(({ path }) => [path.replace(/[^/]*$/, ''), path])),
);

/** The nearest `.asmdef` or `.asmref` above a script. */
export function definitionOf(model: Model, path: string): string | undefined {
  const byFolder = definitionsByFolder(model);
  return byFolder.get(foldersAbove(path).findLast((folder) => byFolder.has(folder)) ?? '\0');
}

/** An assembly with constraints may be left out of every player, and one that we cannot read may have some. */
const isUnconstrained = memoized((model, definition: string): boolean => {
  const bytes = model.snapshot.read(definition);
  const text = bytes ? decode(bytes).text : '';
  if (definition.endsWith('.asmref'))
    return (
      !/Assembly-CSharp/.test(model.assemblyOf(definition).name) && text !== '' && isKnownTarget(model, definition)
    );
  return !faultOfJson(text) && text.includes('"name"') && !/"defineConstraints"\s*:\s*\[\s*"|TestRunner/.test(text);
});

function isKnownTarget(model: Model, reference: string): boolean {
  const { name } = model.assemblyOf(reference);
  return model.snapshot
    .list('.asmdef')
    .some(({ path }) => model.assemblyOf(path).name === name && isUnconstrained(model, path));
}

/** Whether it is certain that Unity compiles the script into the player. */
export function isPlayerScript(model: Model, path: string): boolean {
  const { isEditor, isTest } = model.assemblyOf(path);
  const home = homeOf(model, path);
  if (isEditor || isTest || home.imported === undefined || isHidden(model, path) || uncompiledFolder.test(path))
    return false;
  const definition = definitionOf(model, path);
  if (definition !== undefined) return isUnconstrained(model, definition);
  return home.imported.endsWith('Assets/') && !/(^|\/)editor\//i.test(path);
}

/** The names that a text declares under an `#if` on `UNITY_EDITOR`, and some others. Found without parsing. */
export function guardedNamesIn(text: string, pattern = visibleDeclaration): string[] {
  const guarded = text.includes('UNITY_EDITOR') ? readDirectives(text).branches : [];
  return guarded
    .filter(({ condition }) => condition.includes('UNITY_EDITOR'))
    .flatMap(({ start, end }) => Array.from(text.slice(start, end).matchAll(pattern), ([, name]) => name!));
}

const visibleDeclaration = /\b(?:public|internal|protected)\b[^=;({:\n]{0,200}?(\w+)(?:<[\w, ]{0,40}>)?\s*[=;({:]/g;
const anyDeclaration = /[\w>\]?][ \t]+(\w+)(?:<[\w, ]{0,40}>)?\s*[=;({:]/g;

const guardedNames = perModel((model) => {
  return new Set(model.pathsMentioning('UNITY_EDITOR').flatMap((path) => guardedNamesIn(model.textOf(path))));
});

/** In source order. Only what every player's build certainly compiles counts. */
export function editorUsesIn(model: Model, file: SourceFile): EditorUse[] {
  if (!isPlayerScript(model, file.path) || isTestCode(model, file.root)) return [];
  const namesEditor = file.text.includes('UnityEditor');
  const [shared, own] = [guardedNames(model), new Set(guardedNamesIn(file.text, anyDeclaration))];
  const uses = new Map<number, EditorUse>();
  const add = (use: EditorUse | undefined): void => {
    if (use && presenceInPlayer(model, use.node) === 'always') uses.set(use.node.start, use);
  };
  walk(file.root, (node) => {
    if (node.kind === 'using') add(namesEditor ? editorImport(model, node) : undefined);
    if (node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'namedType') return node.kind !== 'using';
    const mayBeApi = namesEditor && /^[A-Z]/.test(node.name);
    const mayBeGuarded = shared.has(node.name) || own.has(node.name);
    if (!(mayBeApi || mayBeGuarded) || presenceInPlayer(model, node) !== 'always') return true;
    const type = node.kind === 'namedType' ? model.resolveType(node) : undefined;
    const symbol =
      node.kind === 'namedType' ? (type?.kind === 'named' ? type.symbol : undefined) : model.symbolOf(node);
    const declaration = mayBeGuarded ? guardedDeclarationOf(model, node, symbol) : undefined;
    if (declaration) add({ node, name: node.name, declaration });
    else if (mayBeApi && isEditorType(model, symbol)) add({ node, name: node.name });
    return true;
  });
  return [...uses.values()].sort((a, b) => a.node.start - b.node.start);
}

function editorImport(model: Model, node: UsingDirective): EditorUse | undefined {
  const name = textOf(node.target).replace(/^global::|\s/g, '');
  // `using static` names a class, and the player has only the namespaces.
  if (!editorNamespace.test(name) || (!node.isStatic && alsoInPlayer.test(name))) return undefined;
  const parts = name.split('.');
  const declared = new RegExp(
    `\\bnamespace\\s+${(node.isStatic || node.alias ? parts.slice(0, -1) : parts).join('\\.').replace(/[^\w\\.]/g, '')}\\b`,
  );
  const isOwn = model
    .pathsMentioning('namespace', ...parts.filter((part) => /^\w+$/.test(part)))
    .some((path) => !model.assemblyOf(path).isEditor && declared.test(model.textOf(path)));
  return isOwn ? undefined : { node, name };
}

function isEditorType(model: Model, symbol: CodeSymbol | undefined): boolean {
  if (symbol?.kind !== 'type' || symbol.declarations.length > 0 || !editorNamespace.test(symbol.namespace))
    return false;
  if (symbol.namespace !== 'UnityEditor' && alsoInPlayer.test(symbol.namespace)) return false;
  return namesakesOf(model, symbol.name) === 0;
}

/** How many types and aliases of the repository have the name. One of them may stand in for it in the player. */
const namesakesOf = memoized((model, name: string): number => {
  const declares = new RegExp(
    `\\b(?:class|struct|enum|interface|record)\\s+${name}\\b|\\busing\\s+${name}\\s*=(?!\\s*UnityEditor)`,
    'g',
  );
  const texts = Array.from(model.snapshot.readMany(model.pathsMentioning(name)), ([, bytes]) =>
    bytes ? decode(bytes).text : '',
  );
  return texts.flatMap((text) => text.match(declares) ?? []).length;
});

/** The symbol's declaration, if it and all that could take its place are under `#if UNITY_EDITOR`. */
function guardedDeclarationOf(model: Model, use: Node, symbol: CodeSymbol | undefined): Node | undefined {
  let declarations: readonly (Node | undefined)[] = [];
  if (symbol?.kind === 'type') {
    if (symbol.declarations.length > 0 && namesakesOf(model, symbol.name) <= symbol.declarations.length)
      declarations = symbol.declarations;
  } else if (symbol && 'container' in symbol && !hasUnknownBase(symbol.container)) {
    declarations = findMembers(symbol.container, symbol.name).flatMap(({ declaration }) => {
      const member = declaration?.kind === 'variable' ? declaration.parent : declaration;
      return [declaration, ...(member && 'alternates' in member ? member.alternates : [])];
    });
    // Another class may stand in for the whole of it.
    if (symbol.container.declarations.every((part) => isEditorOnly(model, part))) return undefined;
  }
  const isGuarded = (node: Node | undefined): boolean =>
    node !== undefined && isEditorOnly(model, node) && !isAlwaysCompiledWith(use, node);
  return declarations.length > 0 && declarations.every(isGuarded) ? declarations[0] : undefined;
}
