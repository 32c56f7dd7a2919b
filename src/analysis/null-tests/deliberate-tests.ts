// The places where a test of the reference itself is the right one.
import type { Model } from '../../semantics/model.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor, enclosingFunction } from '../../syntax/walk.js';
import { departureBefore, handOversAt } from '../threads/index.js';

const comparing = /^(Equals|GetHashCode|Compare|CompareTo|==|!=)$/;

/**
 * A comparer must go on telling destroyed keys apart, and off the main thread Unity's `==` can throw for a destroyed
 * object.
 */
export function needsReferenceTest(model: Model, test: Node): boolean {
  return comparing.test(ancestor(test, 'method')?.name ?? '') || isOnWorker(model, test);
}

function isOnWorker(model: Model, node: Node): boolean {
  const body = enclosingFunction(node);
  if (body && departureBefore(model, body, node)) return true;
  const call = body?.kind === 'lambda' ? body.parent?.parent : undefined;
  if (call?.kind !== 'invocation' && call?.kind !== 'new') return false;
  return handOversAt(model, call).some(({ delegate }) => delegate === body);
}
