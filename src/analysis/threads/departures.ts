// The awaits after which a method goes on in another thread.
import { graphOf, solveForward } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Await, FunctionNode, Node } from '../../syntax/tree.js';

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
export function departureBefore(model: Model, body: FunctionNode, node: Node): Departure | undefined {
  const states = threadsIn(model, body);
  const reaching = states
    ? graphOf(body)
        .stepsOf(node)
        .flatMap((step) => states.get(step) ?? [])
    : [];
  const thread = reaching.length > 0 ? reaching.reduce(joinThreads) : 'main';
  return thread === 'main' ? undefined : thread;
}

type Thread = Departure | 'main';

const threadsIn = memoized((_model, body: FunctionNode) =>
  mayLeaveMainThread(body)
    ? solveForward<Thread>(graphOf(body), {
        initial: 'main',
        transfer: (step, thread) =>
          step.kind === 'evaluate' && step.node.kind === 'await' ? (departureAt(step.node) ?? 'main') : thread,
        join: joinThreads,
        same: (a, b) => (a === 'main' || b === 'main' ? a === b : a.isCertain === b.isCertain),
      })
    : undefined,
);

function joinThreads(a: Thread, b: Thread): Thread {
  const away = a === 'main' ? b : a;
  if (away === 'main') return away;
  return { ...away, isCertain: a !== 'main' && b !== 'main' && a.isCertain && b.isCertain };
}
