import type { Model } from '../semantics/model.js';
import { canDeclareAt } from '../semantics/statements.js';
import { calleeName, previousLink, textOf, unwrap } from '../syntax/expressions.js';
import type { Expression } from '../syntax/tree.js';
import { hasTryGetComponent, lookupOf } from '../unity/lookups.js';
import { freshName, isRepeatable } from './edits.js';
import { asOperand } from './precedence.js';
import { asTryGetComponent } from './try-get-component.js';

/** Unity's test that a value is alive, and how to name the value after it without evaluating it again. */
export interface Guard {
  readonly test: string;
  readonly value: string;
}

/** Undefined when the value needs a variable and none can be declared here. */
export function guardFor(model: Model, expression: Expression): Guard | undefined {
  const inner = unwrap(expression);
  if (isRepeatable(model, inner) && !hasConditionalLink(inner)) {
    return { test: `${asOperand(inner)} != null`, value: asOperand(inner) };
  }
  if (!canDeclareAt(model, expression)) return undefined;
  const value = nameFor(model, inner);
  const lookup = hasTryGetComponent(model, inner.file.path) ? lookupOf(model, inner) : undefined;
  const operand = inner.kind === 'as' || inner.kind === 'cast' ? textOf(inner) : asOperand(inner);
  return {
    test: (lookup && asTryGetComponent(lookup, value)) ?? `${operand} is var ${value} && ${value} != null`,
    value,
  };
}

/** A name for a local that holds the expression's value. */
export function nameFor(model: Model, expression: Expression): string {
  const type = model.typeOf(expression);
  const fallback = expression.kind === 'invocation' ? calleeName(expression) : undefined;
  return freshName(model, expression, type.kind === 'named' ? type.symbol.name : (fallback ?? 'item'));
}

export function isConditionalLink(node: Expression): node is Expression & { kind: 'member' | 'element' } {
  return (node.kind === 'member' || node.kind === 'element') && node.conditional;
}

/** The `?.` and `?[` of a chain, from left to right. */
export function conditionalLinksOf(end: Expression): (Expression & { kind: 'member' | 'element' })[] {
  const links = [];
  for (let link: Expression | undefined = end; link; link = previousLink(link)) {
    if (isConditionalLink(link)) links.push(link);
  }
  return links.reverse();
}

function hasConditionalLink(expression: Expression): boolean {
  return conditionalLinksOf(expression).length > 0;
}
