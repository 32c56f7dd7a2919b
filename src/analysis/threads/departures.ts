// The awaits after which a method goes on in another thread.
import { alwaysPrecedes, canReach } from '../../semantics/flow/index.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Await, FunctionNode, Node } from '../../syntax/tree.js';
import { walkOwnCode } from '../../syntax/walk.js';

export interface Departure {
  readonly node: Await;
  /** As written, such as `ConfigureAwait(false)`. */
  readonly name: string;
  /** `ConfigureAwait(false)` stays on the thread when the task has already finished. */
  readonly isCertain: boolean;
}

const switches = /^(BackgroundThreadAsync|SwitchToThreadPool|SwitchToTaskPool)$/;
const departureWords = /BackgroundThreadAsync|SwitchTo(Thread|Task)Pool|ConfigureAwait/;

/** By its text alone. A `ReturnToMainThread` scope changes the thread where no `await` is written. */
export function mayLeaveMainThread(body: FunctionNode): boolean {
  return body.modifiers.includes('async') && departureWords.test(textOf(body)) && !textOf(body).includes('ReturnTo');
}

function departureAt(node: Await): Departure | undefined {
  const call = unwrap(node.operand);
  if (call.kind !== 'invocation') return undefined;
  const name = calleeName(call) ?? '';
  if (switches.test(name)) return { node, name, isCertain: true };
  const dropsContext = name === 'ConfigureAwait' && call.args[0] && textOf(call.args[0].expression) === 'false';
  return dropsContext ? { node, name: 'ConfigureAwait(false)', isCertain: false } : undefined;
}

/** The departure that can be the last `await` before the node. Any other one may come back to the main thread. */
export function departureBefore(body: FunctionNode, node: Node): Departure | undefined {
  if (!mayLeaveMainThread(body)) return undefined;
  const awaits: Await[] = [];
  walkOwnCode(body, (inner) => inner.kind !== 'await' || awaits.push(inner));
  const returns = awaits.filter((wait) => !departureAt(wait));
  const found = awaits.flatMap((wait) => departureAt(wait) ?? []).find((away) => canReach(away.node, node, returns));
  if (!found) return undefined;
  const isOnlyWay = alwaysPrecedes(found.node, node) && !returns.some((wait) => canReach(wait, node, [found.node]));
  return { ...found, isCertain: found.isCertain && isOnlyWay };
}
