import type { Model } from '../semantics/model.js';
import type { TypeParameter } from '../semantics/symbols.js';
import { typeNameAt } from '../semantics/type-names.js';
import type { Node } from '../syntax/tree.js';

/** `EqualityComparer<T>.Default.Equals`, spelled so that it compiles at the place. */
export function comparerEqualsAt(model: Model, argument: TypeParameter, at: Node): string {
  const symbol = model.findType('System.Collections.Generic.EqualityComparer', 1);
  const name = symbol && typeNameAt(model, { kind: 'named', symbol, args: [argument] }, at);
  return name ? `${name}.Default.Equals` : 'object.Equals';
}
