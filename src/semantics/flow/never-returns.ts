import type { FunctionNode, Invocation } from '../../syntax/tree.js';
import type { Model } from '../model.js';
import type { MethodSymbol } from '../symbols.js';
import { bodiesOf, isOverridable } from './calls.js';
import { graphOf } from './graph.js';
import { recursive } from './recursive.js';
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
export function neverReturns(model: Model, call: Invocation): boolean {
  const method = model.callOf(call)?.method;
  return !!method && !!isFinal(model, method);
}

const isFinal = recursive((model, method: MethodSymbol): boolean => {
  if (finalCalls.has(`${method.container.name}.${method.name}`)) return true;
  if (method.attributes.some(({ name }) => name === 'DoesNotReturn')) return true;
  if (isOverridable(method)) return false;
  return bodiesOf(method).some((body) => !isDeferred(body) && !canReturn(model, body));
});

/** Only a call that ends its body is followed, which is how throw helpers chain and keeps this cheap. */
function canReturn(model: Model, body: FunctionNode): boolean {
  const last = body.body?.kind === 'block' ? body.body.statements.at(-1) : body.body;
  const tail = last?.kind === 'expressionStatement' ? last.expression : last;
  const graph = graphOf(body);
  if (!graph.steps.includes(graph.exit)) return false;
  if (tail?.kind !== 'invocation' || !neverReturns(model, tail)) return true;
  const reached = solveForward(graph, {
    initial: true,
    transfer: (step) => (step.kind === 'evaluate' && step.node === tail ? undefined : true),
    join: () => true,
    same: () => true,
  });
  return reached.has(graph.exit);
}
