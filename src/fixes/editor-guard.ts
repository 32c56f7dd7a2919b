// Keeps editor code out of the player.
import type { EditorUse } from '../analysis/builds/index.js';
import { isLogging } from '../analysis/null-flow/index.js';
import type { ProposedFix, TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { isInNameof, textOf } from '../syntax/expressions.js';
import { indentAt } from '../syntax/lines.js';
import type { Node, SourceFile, Span } from '../syntax/tree.js';
import { ancestor, contains, descendants, walk } from '../syntax/walk.js';
import { insertAfter, insertBefore, isInStatementList, replace, startsLine } from './edits.js';

/** Undefined unless every use can go without its neighbours noticing. */
export function guardEditorUses(model: Model, uses: readonly EditorUse[]): ProposedFix | undefined {
  const { file } = uses[0]!.node;
  const onlyImports = uses.every(({ node }) => node.kind === 'using');
  // Code that is already under the `#if` may need the import.
  const removes = onlyImports && !file.text.includes('UNITY_EDITOR');
  if (onlyImports && !resolvesWholly(model, file)) return undefined;
  const parts = uses.map(({ node }) => removablePartAround(model, node, uses));
  const outermost = [...new Set(parts)].filter(
    (part) => !parts.some((other) => part && other && other !== part && contains(other, part)),
  );
  const spans = outermost.map((part) => part && linesOf(part));
  if (!spans.every((span) => span !== undefined)) return undefined;
  const remove = ({ start, end }: Span): TextEdit =>
    replace({ start, end: end + (file.text[end] === '\r' ? 2 : 1) }, '');
  if (removes) return { safety: 'review', description: 'Remove the `using`', edits: spans.map(remove) };
  const strays = spans.filter((_span, index) => isStrayImport(model, outermost[index]!));
  const guarded = spans.filter((span) => !strays.includes(span));
  return {
    safety: 'review',
    description:
      strays.length > 0
        ? 'Remove the unused `using`, and put the rest under `#if UNITY_EDITOR`'
        : 'Put it under `#if UNITY_EDITOR`',
    edits: [...strays.map(remove), ...joined(file, guarded).flatMap(guard)],
  };
}

/** Whether every name in the file is known to come from elsewhere. */
function isStrayImport(model: Model, node: Node): boolean {
  const { file } = node;
  const imported = node.kind === 'using' ? /^using\s+([\w.]+)\s*;$/.exec(textOf(node))?.[1] : undefined;
  if (!imported || file.text.includes('UNITY_EDITOR') || !resolvesWholly(model, file)) return false;
  const types = descendants(file.root, 'namedType')
    .filter((type) => !ancestor(type, 'using'))
    .map((type) => model.resolveType(type));
  const symbols = [
    ...types.map((type) => (type.kind === 'named' ? type.symbol : undefined)),
    ...descendants(file.root, 'name').map((name) => model.symbolOf(name)),
  ];
  return !symbols.some((symbol) => symbol && 'namespace' in symbol && symbol.namespace === imported);
}

/** Whether no name in the file could come from a namespace that we do not know. */
function resolvesWholly(model: Model, file: SourceFile): boolean {
  let isResolved = true;
  walk(file.root, (node) => {
    if (node.kind === 'namedType' && node.name !== 'var') isResolved &&= model.resolveType(node).kind !== 'unknown';
    else if (node.kind === 'name' && node.name !== 'nameof' && !isInNameof(node))
      isResolved &&= model.symbolOf(node) !== undefined;
    return isResolved && node.kind !== 'using' && !(node.kind === 'namedType' && node.qualifier);
  });
  return isResolved;
}

function removablePartAround(model: Model, node: Node, uses: readonly EditorUse[]): Node | undefined {
  if (node.kind === 'using') return node;
  const type = ancestor(node, 'type');
  const isForEditor = (header: Node): boolean => {
    const named = header.kind === 'attribute' ? header.type : header;
    const resolved = named.kind === 'namedType' ? model.resolveType(named) : undefined;
    return resolved?.kind === 'named' && resolved.symbol.namespace.startsWith('UnityEditor');
  };
  if (type && [...type.bases, ...type.attributes].some(isForEditor)) {
    return isOnlyNamedInside(model, type) ? type : undefined;
  }
  const method = ancestor(node, 'method');
  if (method?.attributes.some(isForEditor)) return isOnlyNamedInside(model, method) ? method : undefined;

  const statement = ancestor(node, 'expressionStatement');
  const call = statement?.expression;
  if (!statement || call?.kind !== 'invocation' || !isInStatementList(statement)) return undefined;
  // `saved.Add(AssetDatabase.GetAssetPath(item))` is the game's own work, which the player would silently lose.
  const isEditorWork = uses.some((use) => contains(call.callee, use.node)) || isLogging(model, call);
  const setsVariable = descendants(statement, 'argument').some(({ modifier }) => modifier === 'out');
  return isEditorWork && !setsVariable ? statement : undefined;
}

function isOnlyNamedInside(model: Model, { name, file, start, end }: Node & { name: string }): boolean {
  const outside = file.text.slice(0, start) + file.text.slice(end);
  return model.pathsMentioning(name).length === 1 && !outside.split(/\W+/).includes(name);
}

/** The whole lines of a node that has them to itself, without the last line end. */
function linesOf(node: Node): Span | undefined {
  const { file, start, end } = node;
  const rest = /^[ \t]*(\/\/.*)?(?=[\r\n]|$)/.exec(file.text.slice(end, end + 500))?.[0];
  const isInside = (offset: number): boolean => start < offset && offset < end;
  const crossesBranch = file.branches.some((branch) => isInside(branch.start) !== isInside(branch.end));
  if (!startsLine(node) || rest === undefined || crossesBranch) return undefined;
  return { start: start - indentAt(file, start).length, end: end + rest.length };
}

/** Neighbours share one `#if`. */
function joined({ text }: SourceFile, spans: readonly Span[]): Span[] {
  const runs: Span[] = [];
  for (const span of spans) {
    const last = runs.at(-1);
    if (last && text.slice(last.end, span.start).trim() === '')
      runs[runs.length - 1] = { start: last.start, end: span.end };
    else runs.push(span);
  }
  return runs;
}

function guard(span: Span): TextEdit[] {
  return [insertBefore(span, '#if UNITY_EDITOR\n'), insertAfter(span, '\n#endif')];
}
