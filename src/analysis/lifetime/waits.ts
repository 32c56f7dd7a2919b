// How much time an object has to be destroyed in.
import { canReach, type AccessPath } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { stateOfPath } from './queries.js';

/** `frames`: a few, once. `moment`: a fixed time of under a second. `open`: longer, repeated or not known. */
export type WaitLength = 'frames' | 'moment' | 'open';

const lengths: readonly WaitLength[] = ['frames', 'moment', 'open'];
const fewFrames =
  /\.(Yield|NextFrame|(WaitFor)?(EndOfFrame|FixedUpdate)|SwitchToMainThread|MainThread)(Async)?\(|\.DelayFrame\(\d\b/;
const underASecond = /\.Delay\(\d{1,3}[,)]|Seconds(Realtime|Async)?\(0?\.\d|Milliseconds\(\d{1,3}\)/;

export function lengthOfWait(wait: Node): WaitLength {
  if (canReach(wait, wait)) return 'open';
  const text = textOf(wait);
  return fewFrames.test(text) ? 'frames' : underASecond.test(text) ? 'moment' : 'open';
}

/** The longest of the wait and of those before it that no test of the object has followed. */
export function longestWaitUpTo(model: Model, path: AccessPath, last: Node): WaitLength {
  const waits = new Set([last]);
  for (const wait of waits) {
    const { status, cause } = stateOfPath(model, path, wait);
    if (status === 'stale' && cause) waits.add(cause);
  }
  return lengths[Math.max(...[...waits].map((wait) => lengths.indexOf(lengthOfWait(wait))))]!;
}
