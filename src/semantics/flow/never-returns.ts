import type { FunctionNode, Invocation } from '../../syntax/tree.js';
import type { Model } from '../model.js';
import { bodiesOf, isOverridable } from './calls.js';
import { graphOf } from './graph.js';
import { solveForward } from './solve.js';
import { isDeferred } from './suspension.js';

/** By simple type name, so that the asserts of every test framework count. */
const finalCalls = new Set([
  'Environment.Exit',
  'Environment.FailFast',
  'ExceptionDispatchInfo.Throw',
  'Debug.Fail',
  'Assert.Fail',
  'Assert.Ignore',
  'Assert.Inconclusive',
  'Assert.Pass',
  'GUIUtility.ExitGUI',
]);

/** Whether the call always throws or ends the program. */
export function neverReturns(model: Model, call: Invocation, depth = 2): boolean {
  const method = model.callOf(call)?.method;
  if (!method) return false;
  if (finalCalls.has(`${method.container.name}.${method.name}`)) return true;
  if (method.attributes.some(({ name }) => name === 'DoesNotReturn')) return true;
  if (depth === 0 || isOverridable(method)) return false;
  return bodiesOf(method).some((body) => !isDeferred(body) && !canReturn(model, body, depth - 1));
}

/** Only a call that ends its body is followed, which is how throw helpers chain and keeps this cheap. */
function canReturn(model: Model, body: FunctionNode, depth: number): boolean {
  const last = body.body?.kind === 'block' ? body.body.statements.at(-1) : body.body;
  const tail = last?.kind === 'expressionStatement' ? last.expression : last;
  const graph = graphOf(body);
  if (!graph.steps.includes(graph.exit)) return false;
  if (tail?.kind !== 'invocation' || !neverReturns(model, tail, depth)) return true;
  const reached = solveForward(graph, {
    initial: true,
    transfer: (step) => (step.kind === 'evaluate' && step.node === tail ? undefined : true),
    join: () => true,
    same: () => true,
  });
  return reached.has(graph.exit);
}
