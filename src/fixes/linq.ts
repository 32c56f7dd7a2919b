import type { TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { qualifiedNameAt } from '../semantics/type-names.js';
import type { Expression, Node } from '../syntax/tree.js';
import { appendAccess } from './append-access.js';
import { insertAfter, insertBefore } from './edits.js';

/** `Enumerable` where `System.Linq` is imported, and otherwise a longer name. */
export function enumerableAt(model: Model, at: Node): string {
  return qualifiedNameAt(model, 'System.Linq.Enumerable', at);
}

/** Edits that apply a LINQ method to a sequence: as an extension where that compiles, or else as a static call. */
export function linqCall(model: Model, sequence: Expression, method: string, args: string): TextEdit[] {
  const enumerable = enumerableAt(model, sequence);
  if (enumerable === 'Enumerable') return appendAccess(sequence, `.${method}(${args})`);
  return [insertBefore(sequence, `${enumerable}.${method}(`), insertAfter(sequence, `, ${args})`)];
}
