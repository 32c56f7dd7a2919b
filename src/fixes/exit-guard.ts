// Fixes that leave a function when its object is gone.
import type { ProposedFix } from '../diagnostics/report.js';
import { alwaysPrecedes, canReach, isCoroutine, suspensionsIn } from '../semantics/flow/index.js';
import { returnsValue } from '../semantics/functions.js';
import type { Model } from '../semantics/model.js';
import type { FunctionNode, Node, Statement, Variable } from '../syntax/tree.js';
import { contains } from '../syntax/walk.js';
import { insertStatementBefore } from './edits.js';

/** `if (x == null) return;` as the function would write it. Undefined when it would have to invent a result. */
export function exitGuard(model: Model, body: FunctionNode, subject: string): string | undefined {
  if (body.kind !== 'accessor' && body.parameters.some(({ modifiers }) => modifiers.includes('out'))) return undefined;
  const exit = isCoroutine(body) ? 'yield break' : returnsValue(model, body) === false ? 'return' : undefined;
  return exit && `if (${subject} == null) ${exit};`;
}

/** A guard between the last suspension and the use, as early as one place covers every path. `local` is the subject's declaration, if it is one. */
export function guardAfterWait(
  model: Model,
  body: FunctionNode,
  use: Node,
  subject: string,
  local?: Variable,
): ProposedFix | undefined {
  const guard = exitGuard(model, body, subject);
  const waits = suspensionsIn(body);

  const covers = (statement: Statement): boolean =>
    alwaysPrecedes(statement, use) &&
    (!local || (local.initializer !== undefined && alwaysPrecedes(local, statement))) &&
    waits.some((wait) => canReach(wait, statement)) &&
    waits.every((wait) => !canReach(wait, use, [statement]));
  const place = statementsAround(use, body).findLast(covers);
  if (!guard || !place) return undefined;
  return {
    safety: 'review',
    description: 'Stop when the object is gone',
    edits: insertStatementBefore(place, guard),
  };
}

/** The statements that hold the node, innermost first, as far out as a `return` may be put before them. */
function statementsAround(node: Node, body: FunctionNode): Statement[] {
  const found: Statement[] = [];
  for (let inner = node; inner.parent && inner !== body; inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind === 'try' && parent.finally && contains(parent.finally, node)) return [];
    if (parent.kind === 'block' || parent.kind === 'switchSection') found.push(inner as Statement);
  }
  return found;
}
