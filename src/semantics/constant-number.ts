// The number that an expression always has.
import { unwrap } from '../syntax/expressions.js';
import type { Expression } from '../syntax/tree.js';
import { fixedValueOf } from './constant-text.js';
import type { Model } from './model.js';

/** The value of a literal, a variable that keeps one, or a product of those. */
export function constantNumberOf(model: Model, expression: Expression, steps = 8): number | undefined {
  const node = unwrap(expression);
  const valueOf = (part: Expression | undefined): number => (part && constantNumberOf(model, part, steps - 1)) ?? NaN;
  if (steps === 0) return undefined;
  let value: number;
  if (node.kind === 'literal') value = node.literal === 'string' ? NaN : parseFloat(node.value.replaceAll('_', ''));
  else if (node.kind === 'binary') value = node.operator === '*' ? valueOf(node.left) * valueOf(node.right) : NaN;
  else if (node.kind === 'unary') value = node.operator === '-' ? -valueOf(node.operand) : NaN;
  else value = valueOf(node.kind === 'cast' ? node.operand : fixedValueOf(model, node));
  return Number.isNaN(value) ? undefined : value;
}
