import type { MemberAccess, NameExpression, Node } from '../syntax/tree.js';
import { walk } from '../syntax/walk.js';
import { bodiesOf } from './flow/index.js';
import type { Model } from './model.js';

/** Whether the code has such a name, itself or up to `depth` steps away in a local's initializer, a getter or a method. */
export function reads(
  model: Model,
  code: Node,
  isSought: (use: NameExpression | MemberAccess) => boolean,
  depth = 2,
): boolean {
  let found = false;
  walk(code, (node) => {
    if (found || (node.kind !== 'name' && node.kind !== 'member')) return !found;
    const symbol = depth > 0 ? model.symbolOf(node) : undefined;
    const definitions = symbol?.kind === 'local' ? [symbol.declaration.initializer] : bodiesOf(symbol);
    found = isSought(node) || definitions.some((inner) => inner && reads(model, inner, isSought, depth - 1));
  });
  return found;
}
