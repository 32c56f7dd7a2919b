// How much time an object has to be destroyed in.
import { canReach, type AccessPath } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { stateOfPath } from './queries.js';

/**
 * `frames`: a few, once. `moment`: a fixed time of under a second. `open`: not known, as for a load. `long`: a fixed time of
 * a second or more, or a loop that is timed or endless.
 */
export type WaitLength = 'frames' | 'moment' | 'open' | 'long';

const lengths: readonly WaitLength[] = ['frames', 'moment', 'open', 'long'];
const fewFrames =
  /\.(Yield|NextFrame|(WaitFor)?(EndOfFrame|FixedUpdate)|SwitchToMainThread|MainThread)(Async)?\(|\.DelayFrame\(\d\b/;
const underASecond = /\.Delay\(\d{1,3}[,)]|Seconds(Realtime|Async)?\(0?\.\d|Milliseconds\(\d{1,3}\)/;
const fixedTime = /(\.Delay|Seconds(Realtime|Async)?|Milliseconds|Minutes)\(\d/;

export function lengthOfWait(wait: Node): WaitLength {
  const text = textOf(wait);
  if (canReach(wait, wait)) return fixedTime.test(text) || runsOnAndOn(wait) ? 'long' : 'open';
  if (fewFrames.test(text)) return 'frames';
  return underASecond.test(text) ? 'moment' : fixedTime.test(text) ? 'long' : 'open';
}

/** An endless loop, or an animation, as opposed to a loop that waits for something to be ready. */
function runsOnAndOn(wait: Node): boolean {
  const loop = ancestor(wait, 'while', 'for');
  return !!loop && /^while\s*\(true\)|^for\s*\(\s*;\s*;|\bTime\.\w*[tT]ime\b/.test(textOf(loop));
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
