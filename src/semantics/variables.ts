import { unwrap } from '../syntax/expressions.js';
import type { Expression } from '../syntax/tree.js';
import { assignmentsTo, isVariable } from './flow/index.js';
import type { Model } from './model.js';
import type { VariableSymbol } from './symbols.js';

/** The local, parameter, field or property that the expression names. */
export function variableOf(model: Model, expression: Expression): VariableSymbol | undefined {
  const inner = unwrap(expression);
  const symbol = inner.kind === 'name' || inner.kind === 'member' ? model.symbolOf(inner) : undefined;
  return isVariable(symbol) ? symbol : undefined;
}

export function initializerOf({ declaration }: VariableSymbol): Expression | undefined {
  return declaration?.kind === 'variable' || declaration?.kind === 'property' ? declaration.initializer : undefined;
}

/** The variable's initializer and all that is plainly assigned to it, in whatever order. */
export function valuesOf(model: Model, variable: VariableSymbol): Expression[] {
  return assignmentsTo(model, variable).flatMap(({ value }) => value ?? []);
}
