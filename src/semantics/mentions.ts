import { calleeName, textOf } from '../syntax/expressions.js';
import type { Invocation, Node, NodeKind, NodeOf, SourceFile } from '../syntax/tree.js';
import { walkMentions } from '../syntax/walk.js';
import type { Model } from './model.js';

/** The nodes of a kind whose text holds the word, in those of the files whose text passes `test`. */
export function nodesMentioning<Kind extends NodeKind>(
  model: Model,
  paths: Iterable<string>,
  { kind, word, test = () => true }: { kind: Kind; word: string; test?: (text: string) => boolean },
): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  for (const path of paths) {
    const file = test(model.textOf(path)) ? model.file(path) : undefined;
    if (file) walkMentions(file.root, word, (node) => node.kind !== kind || found.push(node as NodeOf<Kind>));
  }
  return found;
}

/** The calls of a method of this name, unbound, in the files that also hold the other words. */
export function callsNamed(model: Model, name: string, ...otherWords: string[]): Invocation[] {
  const roots = model.pathsMentioning(name, ...otherWords).flatMap((path) => model.file(path)?.root ?? []);
  return roots.flatMap((root) => callsIn(root, name));
}

export function callsIn(root: Node, name: string): Invocation[] {
  const calls: Invocation[] = [];
  walkMentions(root, name, (node) => node.kind !== 'invocation' || calleeName(node) !== name || calls.push(node));
  return calls;
}

/** Whether the file has a `using` of one of the namespaces, or of one within them. */
export function importsAny({ root }: SourceFile, namespaces: readonly string[]): boolean {
  const usings = [root, ...root.members].flatMap((scope) => ('usings' in scope ? scope.usings : []));
  return usings.some(({ target }) => namespaces.some((name) => `${textOf(target)}.`.startsWith(`${name}.`)));
}
