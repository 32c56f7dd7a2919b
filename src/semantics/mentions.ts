import type { NodeKind, NodeOf } from '../syntax/tree.js';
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
