import type { TextEdit } from '../diagnostics/report.js';
import { textOf } from '../syntax/expressions.js';
import type { Expression } from '../syntax/tree.js';
import { insertAfter, insertBefore } from './edits.js';
import { asOperand } from './precedence.js';

/** Edits that write `suffix`, such as `.ToString()`, after the whole of the expression. */
export function appendAccess(expression: Expression, suffix: string): TextEdit[] {
  if (asOperand(expression) === textOf(expression)) return [insertAfter(expression, suffix)];
  return [insertBefore(expression, '('), insertAfter(expression, `)${suffix}`)];
}
