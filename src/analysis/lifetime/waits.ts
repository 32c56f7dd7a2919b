// How much time an object has to be destroyed in.
import { constantNumberOf } from '../../semantics/constant-number.js';
import { type AccessPath, canReach, originsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { constantOf, lastNameOf, mentionsIn, stateOfPath, valueAt } from '../null-flow/index.js';

/**
 * `frames`: a few, once. `moment`: a fixed time of under a second. `open`: not known, as for a load. `long`: a fixed time of
 * a second or more, or a loop that is timed or endless.
 */
export type WaitLength = 'frames' | 'moment' | 'open' | 'long';

const lengths: readonly WaitLength[] = ['frames', 'moment', 'open', 'long'];

/** The waits of Unity, .NET and UniTask. `Async` is left off their names. */
const frameWaits = [
  'Yield',
  'NextFrame',
  'EndOfFrame',
  'FixedUpdate',
  'WaitForEndOfFrame',
  'WaitForFixedUpdate',
  'SwitchToMainThread',
  'MainThread',
];
const secondsPerUnit = new Map([
  ['Delay', 0.001],
  ['FromMilliseconds', 0.001],
  ['FromSeconds', 1],
  ['FromMinutes', 60],
  ['WaitForSeconds', 1],
  ['WaitForSecondsRealtime', 1],
]);

/** The outside calls in what is waited for, each with its first argument. */
function callsIn(model: Model, wait: Node): { name: string; amount: Expression | undefined }[] {
  const operand = wait.kind === 'await' ? wait.operand : wait.kind === 'yieldReturn' ? wait.expression : undefined;
  return (operand ? originsOf(model, operand) : []).flatMap((origin) => {
    const calls = [...mentionsIn(origin).values()]
      .flat()
      .map(valueAt)
      .filter((call) => call.kind === 'invocation');
    const made = model.typeOf(origin);
    const named = calls
      .filter((call) => !model.callOf(call)?.method.declaration)
      .map((call) => ({ name: lastNameOf(call)!.replace(/Async$/, ''), amount: call.args[0]?.expression }));
    const type = made.kind === 'named' ? made.symbol.name : made.kind === 'unknown' ? made.name : undefined;
    return [...named, { name: type ?? '', amount: origin.kind === 'new' ? origin.args[0]?.expression : undefined }];
  });
}

/** Whether it waits for a time or a condition, as opposed to a frame or a load. */
export function isTimed(model: Model, wait: Node): boolean {
  return callsIn(model, wait).some(
    ({ name }) => secondsPerUnit.has(name) || name === 'WaitUntil' || name === 'WaitWhile',
  );
}

export function lengthOfWait(model: Model, wait: Node): WaitLength {
  const calls = callsIn(model, wait).map(({ name, amount }) => ({
    name,
    count: (amount && constantNumberOf(model, amount)) ?? NaN,
  }));
  const seconds = calls.map(({ name, count }) => count * (secondsPerUnit.get(name) ?? NaN)).find((time) => time >= 0);
  if (ancestor(wait, 'while', 'for', 'foreach', 'do') && canReach(wait, wait))
    return seconds !== undefined || runsOnAndOn(wait) ? 'long' : 'open';
  if (calls.some(({ name, count }) => frameWaits.includes(name) || (name === 'DelayFrame' && count < 10)))
    return 'frames';
  return seconds === undefined ? 'open' : seconds < 1 ? 'moment' : 'long';
}

/** An endless loop, or an animation, as opposed to a loop that waits for something to be ready. */
function runsOnAndOn(wait: Node): boolean {
  const loop = ancestor(wait, 'while', 'for');
  return !!loop && (!loop.condition || constantOf(loop.condition) === true || mentionsIn(loop).has('Time'));
}

/** The longest of the wait and of those before it that no check of the object has followed. */
export function longestWaitUpTo(model: Model, path: AccessPath, last: Node): WaitLength {
  const waits = new Set([last]);
  for (const wait of waits) {
    const { status, cause } = stateOfPath(model, path, wait);
    if (status === 'stale' && cause) waits.add(cause);
  }
  return lengths[Math.max(...[...waits].map((wait) => lengths.indexOf(lengthOfWait(model, wait))))]!;
}
