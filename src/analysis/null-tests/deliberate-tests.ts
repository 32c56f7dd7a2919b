// The places where a test of the reference itself is the right one.
import type { Model } from '../../semantics/model.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor, enclosingFunction } from '../../syntax/walk.js';

const comparing = /^(Equals|GetHashCode|Compare|CompareTo|==|!=)$/;

/**
 * A comparer must go on telling destroyed keys apart, and off the main thread Unity's `==` can throw for a destroyed
 * object.
 */
export function needsReferenceTest(model: Model, test: Node): boolean {
  return comparing.test(ancestor(test, 'method')?.name ?? '') || isOnWorker(model, test);
}

function isOnWorker(model: Model, node: Node): boolean {
  const lambda = enclosingFunction(node);
  const call = lambda?.kind === 'lambda' ? lambda.parent?.parent : undefined;
  if (call?.kind !== 'invocation' && call?.kind !== 'new') return false;
  const name = call.kind === 'new' ? '' : (calleeName(call) ?? '');
  const owner = model.callOf(call)?.method.container.name;
  return /^(Parallel\.|Thread\.$|ThreadPool\.|(Uni)?Task\.Run|TaskFactory\.)/.test(`${owner}.${name}`) || isOnWorker(model, call);
}
