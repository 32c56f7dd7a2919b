import type { Model } from '../semantics/model.js';
import { qualifiedNameAt } from '../semantics/type-names.js';
import type { Node } from '../syntax/tree.js';

export const migrationWarning = 'Data that was already stored in a local format may need migrating.';

/** `CultureInfo.InvariantCulture`, spelled so that it compiles at the place. */
export function invariantCultureAt(model: Model, at: Node): string {
  return `${qualifiedNameAt(model, 'System.Globalization.CultureInfo', at)}.InvariantCulture`;
}
