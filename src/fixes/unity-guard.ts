import type { TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { canDeclareAt } from '../semantics/statements.js';
import { calleeName, previousLink, textOf, unwrap } from '../syntax/expressions.js';
import type { Expression, Node, Statement } from '../syntax/tree.js';
import { hasTryGetComponent, lookupOf } from '../unity/lookups.js';
import { freshName, insertStatementBefore, isInStatementList, isRepeatable } from './edits.js';
import { asOperand } from './precedence.js';
import { asTryGetComponent } from './try-get-component.js';

/** Unity's test that a value is alive, and how to name the value after it without evaluating it again. */
export interface Guard {
  readonly test: string;
  readonly value: string;
  /** Declares the local that they name, if they need one. */
  readonly preparation: readonly TextEdit[];
}

/** Undefined when the value needs a variable and none can be declared here. */
export function guardFor(model: Model, expression: Expression): Guard | undefined {
  const inner = unwrap(expression);
  if (isRepeatable(model, inner) && !hasConditionalLink(inner)) {
    return { test: `${asOperand(inner)} != null`, value: asOperand(inner), preparation: [] };
  }
  const lookup = hasTryGetComponent(model, inner.file.path) ? lookupOf(model, inner) : undefined;
  if (lookup && asTryGetComponent(lookup, '') && canDeclareAt(model, expression)) {
    const value = nameFor(model, inner);
    return { test: asTryGetComponent(lookup, value)!, value, preparation: [] };
  }
  const statement = statementStartingWith(expression);
  // `var body = Body;` is a second name for what has one.
  if (!statement || inner.kind === 'name' || hasConditionalLink(inner)) return undefined;
  const value = nameFor(model, inner);
  const preparation = insertStatementBefore(statement, `var ${value} = ${textOf(inner)};`);
  return { test: `${value} != null`, value, preparation };
}

/** The statement that evaluates the expression before all else, so that a local before it changes no order. */
function statementStartingWith(expression: Expression): Statement | undefined {
  let whole: Node = expression;
  while (whole.parent?.start === expression.start && whole.parent.kind !== 'expressionStatement') whole = whole.parent;
  let { parent } = whole;
  if (parent?.kind === 'assignment' && parent.operator === '=' && parent.left.kind === 'name') parent = parent.parent;
  else if (parent?.kind === 'variable' && parent.parent?.kind === 'localDeclaration')
    parent = parent.parent.variables[0] === parent ? parent.parent : undefined;
  const kinds = ['expressionStatement', 'localDeclaration', 'return', 'if'];
  return parent && kinds.includes(parent.kind) && isInStatementList(parent as Statement)
    ? (parent as Statement)
    : undefined;
}

/** A name for a local that holds the expression's value. */
function nameFor(model: Model, expression: Expression): string {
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
