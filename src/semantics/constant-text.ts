// The text that an expression always has.
import { calleeName, unwrap } from '../syntax/expressions.js';
import type { Expression } from '../syntax/tree.js';
import { assignmentsTo } from './flow/index.js';
import type { Model } from './model.js';
import { initializerOf, variableOf } from './variables.js';

const maxSteps = 8;

/** The initializer of a variable that keeps it: a constant, a `readonly` field or a local that is set once. */
export function fixedValueOf(model: Model, expression: Expression): Expression | undefined {
  const variable = variableOf(model, expression);
  if (variable?.kind !== 'local' && variable?.kind !== 'field') return undefined;
  if (variable.kind === 'field' && variable.modifiers.includes('const')) return initializerOf(variable);
  const isFixed = variable.kind === 'local' || variable.modifiers.includes('readonly');
  const value = isFixed ? initializerOf(variable) : undefined;
  return value && assignmentsTo(model, variable).length === 1 ? value : undefined;
}

/** The text of a literal, a `nameof`, a variable that keeps such a value, or a sum of those. */
export function constantTextOf(model: Model, expression: Expression, steps = maxSteps): string | undefined {
  const node = unwrap(expression);
  if (node.kind === 'literal') return node.literal === 'string' ? node.value : undefined;
  if (steps === 0) return undefined;
  if (node.kind === 'invocation') {
    const named = calleeName(node) === 'nameof' ? node.args[0]?.expression : undefined;
    return named?.kind === 'name' || named?.kind === 'member' ? named.name : undefined;
  }
  if (node.kind === 'binary' && node.operator === '+') {
    const left = constantTextOf(model, node.left, steps - 1);
    const right = left === undefined ? undefined : constantTextOf(model, node.right, steps - 1);
    return right === undefined ? undefined : left + right;
  }
  const value = fixedValueOf(model, node);
  return value && constantTextOf(model, value, steps - 1);
}
