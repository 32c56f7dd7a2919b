import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { metaOf } from './meta.js';
import { scriptFilesOf } from './scripts.js';

/** A script's place in the project's Script Execution Order, from its `.meta`. Undefined when it has none. */
export function executionOrderOf(model: Model, type: TypeSymbol): number | undefined {
  const orders = scriptFilesOf(model, [type]).map(({ path }) => metaOf(model, path)?.executionOrder);
  return orders.find((order) => order !== undefined && order !== 0);
}
