import type { FunctionNode, Node } from '../../syntax/tree.js';
import { enclosingFunction, walkOwnCode } from '../../syntax/walk.js';

export function isAsync(body: FunctionNode): boolean {
  return body.modifiers.includes('async');
}

/** Whether the function has the shape of a coroutine: it returns the plain `IEnumerator`. */
export function isCoroutine(body: FunctionNode): boolean {
  const type = 'returnType' in body ? body.returnType : undefined;
  return type?.kind === 'namedType' && type.name === 'IEnumerator' && type.typeArguments.length === 0;
}

/** Whether a call can return before the body has run to its end: an async function or an iterator. */
export function isDeferred(body: FunctionNode): boolean {
  const type = 'returnType' in body ? body.returnType : undefined;
  return isAsync(body) || (type?.kind === 'namedType' && /^I(Async)?Enumera(tor|ble)$/.test(type.name));
}

/** Whether time passes at this node: an `await`, or a coroutine's `yield return`. */
export function isSuspension(node: Node): boolean {
  if (node.kind === 'await') return true;
  if (node.kind === 'foreach') return node.isAwait;
  const body = node.kind === 'yieldReturn' ? enclosingFunction(node) : undefined;
  return body !== undefined && isCoroutine(body);
}

export function suspensionsIn(body: FunctionNode): Node[] {
  const found: Node[] = [];
  walkOwnCode(body, (node) => !isSuspension(node) || found.push(node));
  return found;
}
