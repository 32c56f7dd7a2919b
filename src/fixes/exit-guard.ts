// Fixes that leave a function when its object is gone.
import type { ProposedFix, TextEdit } from '../diagnostics/report.js';
import { alwaysPrecedes, canReach, isCoroutine, suspensionsIn } from '../semantics/flow/index.js';
import { returnsValue } from '../semantics/functions.js';
import type { Model } from '../semantics/model.js';
import type { FunctionNode, Node, Statement, Variable } from '../syntax/tree.js';
import { contains, descendants } from '../syntax/walk.js';
import { asBlockBody, insertFirstStatement, insertStatementBefore } from './edits.js';

/** `if (x == null) return;` as the function would write it. Undefined when it would have to invent a result. */
function exitGuard(model: Model, body: FunctionNode, subject: string): string | undefined {
  if (body.kind !== 'accessor' && body.parameters.some(({ modifiers }) => modifiers.includes('out'))) return undefined;
  const exit = isCoroutine(body) ? 'yield break' : returnsValue(model, body) === false ? 'return' : undefined;
  return exit && `if (${subject} == null) ${exit};`;
}

/** Makes a callback do nothing once the subject is gone. */
export function guardCallback(model: Model, callback: FunctionNode, subject: string): TextEdit[] | undefined {
  const guard = exitGuard(model, callback, subject);
  if (!guard) return undefined;
  const isOneCall = callback.body?.kind === 'invocation' || callback.body?.kind === 'assignment';
  return isOneCall ? asBlockBody(callback, `if (${subject} != null) `) : insertFirstStatement(model, callback, guard);
}

/**
 * One guard between the last suspension and all the uses, or none. It comes before any other use of a Unity object,
 * which may have gone too. `local` is the subject's declaration, if it is one.
 */
export function guardAfterWait(
  model: Model,
  body: FunctionNode,
  uses: readonly Node[],
  subject: string,
  local?: Variable,
): ProposedFix | undefined {
  const guard = exitGuard(model, body, subject);
  const waits = suspensionsIn(body);

  const covers = (statement: Statement, use: Node): boolean =>
    alwaysPrecedes(statement, use) &&
    (!local || (local.initializer !== undefined && alwaysPrecedes(local, statement))) &&
    waits.some((wait) => canReach(wait, statement)) &&
    waits.every((wait) => !canReach(wait, use, [statement]));
  const coversAll = (statement: Statement): boolean => uses.every((use) => covers(statement, use));
  const latest = statementsAround(uses[0]!, body).findLast(coversAll);
  if (!guard || !latest) return undefined;
  const usesObject = (statement: Statement): boolean =>
    descendants(statement, 'member').some(
      ({ target }) => model.isUnityObject(model.typeOf(target)) === true && model.symbolOf(target)?.kind !== 'type',
    );
  const siblings = latest.parent?.kind === 'block' ? latest.parent.statements : [];
  const place = siblings.find((each) => each.start < latest.start && usesObject(each) && coversAll(each)) ?? latest;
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
