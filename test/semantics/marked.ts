// Builds a model from files in which `[|…|]` marks the expressions that a test asks about.
import { createModel } from '../../src/semantics/create-model.js';
import type { Model, ProjectOptions } from '../../src/semantics/model.js';
import type { CodeSymbol } from '../../src/semantics/symbols.js';
import { displayType } from '../../src/semantics/types.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { initParser } from '../../src/syntax/parse.js';
import type { Expression, Span } from '../../src/syntax/tree.js';
import { walk } from '../../src/syntax/walk.js';

await initParser();

export type Files = string | Record<string, string>;

export const USINGS = [
  'System',
  'System.Collections',
  'System.Collections.Generic',
  'System.Linq',
  'System.Threading.Tasks',
  'UnityEngine',
]
  .map((name) => `using ${name};`)
  .join(' ');

/** A script whose one method holds the statements. */
export function script(statements: string, members = '', types = ''): string {
  return `${USINGS}\nclass Script : MonoBehaviour { async void Run() { ${statements} }\n${members} }\n${types}`;
}

function strip(source: string): { text: string; spans: Span[] } {
  const spans: { start: number; end: number }[] = [];
  const open: typeof spans = [];
  let text = '';
  for (const piece of source.split(/(\[\||\|\])/)) {
    if (piece === '[|') open.push(spans[spans.push({ start: text.length, end: 0 }) - 1]!);
    else if (piece === '|]') open.pop()!.end = text.length;
    else text += piece;
  }
  return { text, spans };
}

function nodeAt(model: Model, path: string, { start, end }: Span): Expression {
  let found: Expression | undefined;
  walk(model.file(path)!.root, (node) => {
    if (node.start === start && node.end === end && !['argument', 'constantPattern'].includes(node.kind)) {
      found ??= node as Expression;
    }
    return node.start <= start && end <= node.end;
  });
  if (!found) throw new Error(`no node is marked at ${path}:${start}`);
  return found;
}

export function marked(files: Files, options?: Partial<ProjectOptions>): { model: Model; nodes: Expression[] } {
  const entries = Object.entries(typeof files === 'string' ? { 'Script.cs': files } : files);
  const stripped = entries.map(([path, source]) => ({ path, ...strip(source) }));
  const model = createModel(
    memorySnapshot(Object.fromEntries(stripped.map(({ path, text }) => [path, text]))),
    options,
  );
  return { model, nodes: stripped.flatMap(({ path, spans }) => spans.map((span) => nodeAt(model, path, span))) };
}

/** Answers must not depend on the order of the questions, so a second model is asked backwards. */
export function answers<Answer>(
  files: Files,
  ask: (model: Model, node: Expression) => Answer,
  options?: Partial<ProjectOptions>,
): Answer[] {
  const first = marked(files, options);
  const second = marked(files, options);
  const forwards = first.nodes.map((node) => ask(first.model, node));
  const backwards = second.nodes.toReversed().map((node) => ask(second.model, node));
  if (JSON.stringify(forwards) !== JSON.stringify(backwards.reverse())) {
    throw new Error(`the order of the questions matters: ${forwards.join(' | ')} against ${backwards.join(' | ')}`);
  }
  return forwards;
}

export function typesIn(files: Files, options?: Partial<ProjectOptions>): string[] {
  return answers(files, (model, node) => displayType(model.typeOf(node)), options);
}

export function fullNamesIn(files: Files): string[] {
  return answers(files, (model, node) => {
    const type = model.typeOf(node);
    return type.kind === 'named' ? type.symbol.fullName : type.kind;
  });
}

export function unityObjectsIn(files: Files, options?: Partial<ProjectOptions>): (boolean | undefined)[] {
  return answers(files, (model, node) => model.isUnityObject(model.typeOf(node)), options);
}

export function describeSymbol(symbol: CodeSymbol | undefined): string {
  if (!symbol) return 'none';
  if (symbol.kind === 'type' || symbol.kind === 'namespace') return `${symbol.kind} ${symbol.fullName}`;
  if (!('container' in symbol)) return `${symbol.kind} ${symbol.name}`;
  const name = `${symbol.container.name}.${symbol.name}`;
  return symbol.kind === 'method'
    ? `${name}(${symbol.parameters.map(({ type }) => displayType(type)).join(', ')})`
    : name;
}

export function symbolsIn(files: Files): string[] {
  return answers(files, (model, node) => describeSymbol(model.symbolOf(node)));
}

export function callsIn(files: Files): string[] {
  return answers(files, (model, node) => {
    if (node.kind !== 'invocation' && node.kind !== 'new') throw new Error(`a ${node.kind} is not a call`);
    return describeSymbol(model.callOf(node)?.method);
  });
}
