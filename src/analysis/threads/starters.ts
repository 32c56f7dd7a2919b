// What hands a delegate to another thread: the libraries' calls, and the project's own wrappers of them.
import { bodiesOf, bodyAround, isOverridable, mentionsOf, receiverOf } from '../../semantics/flow/index.js';
import { type Model, perModel } from '../../semantics/model.js';
import type { MethodSymbol, ParameterSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node, ObjectCreation } from '../../syntax/tree.js';
import { isFunction } from '../../syntax/walk.js';
import { departureBefore } from './departures.js';

const starters = new Map([
  ['System.Threading.Tasks.Task', ['Run']],
  ['System.Threading.Tasks.TaskFactory', ['StartNew']],
  ['System.Threading.Tasks.Parallel', ['For', 'ForEach', 'Invoke']],
  ['System.Threading.ThreadPool', ['QueueUserWorkItem']],
  ['System.Threading.Thread', ['.ctor']],
  ['System.Threading.Timer', ['.ctor']],
  ['Cysharp.Threading.Tasks.UniTask', ['Run', 'RunOnThreadPool']],
]);
const starterNames = new Set([...starters.values()].flat());
const threadWords = [
  ['Task', 'Run'],
  ['StartNew'],
  ['Thread', 'Start'],
  ['QueueUserWorkItem'],
  ['RunOnThreadPool'],
  ['SwitchToThreadPool'],
  ['BackgroundThreadAsync'],
];
const takesDelegate = /\b(\w+)(?:<[\w, ]+>)?\([^()]*\b(?:Action|Func|ThreadStart|WaitCallback)\b/g;
const deepestWrapper = 2;

export interface HandOver {
  readonly delegate: Expression;
  readonly method: MethodSymbol;
  /** For a wrapper, the place inside it that changes the thread. */
  readonly inside: Node | undefined;
}

/** The arguments that the call runs on another thread. */
export function handOversAt(model: Model, node: Invocation | ObjectCreation, depth = deepestWrapper): HandOver[] {
  const call = node.args.length > 0 && mayStartThread(model, node) ? model.callOf(node) : undefined;
  if (!call) return [];
  const { method } = call;
  if (starters.get(method.container.fullName)?.includes(method.name)) {
    if (namesScheduler(model, node)) return [];
    return node.args.map(({ expression }) => ({ delegate: expression, method, inside: undefined }));
  }
  if (depth === 0 || bodiesOf(method).length === 0 || isOverridable(method)) return [];
  return call.args.flatMap(({ expression, parameter, type }) => {
    const isDelegate = type.kind === 'named' && type.symbol.keyword === 'delegate';
    const inside = isDelegate && threadChangeFor(model, parameter, depth - 1);
    return inside ? [{ delegate: expression, method, inside }] : [];
  });
}

function mayStartThread(model: Model, node: Invocation | ObjectCreation): boolean {
  if (node.kind === 'new') return !node.type || /(Thread|Timer)$/.test(textOf(node.type));
  const name = calleeName(node);
  if (name === undefined || starterNames.has(name)) return name !== undefined;
  return wrapperNames(model).has(name);
}

/** Spares the binding of nearly every call: a wrapper's file names it, a delegate type and a way to another thread. */
const wrapperNames = perModel((model): ReadonlySet<string> => {
  const paths = new Set(threadWords.flatMap((words) => model.pathsMentioning(...words)));
  const texts = [...paths].map((path) => model.textOf(path));
  return new Set(texts.flatMap((text) => Array.from(text.matchAll(takesDelegate), ([, name]) => name!)));
});

/** A scheduler of the caller's choosing may well be the main thread's. */
function namesScheduler(model: Model, { args }: Invocation | ObjectCreation): boolean {
  return args.some(
    ({ expression }) =>
      isNamed(model.typeOf(expression), 'System.Threading.Tasks.TaskScheduler') &&
      !textOf(expression).endsWith('.Default'),
  );
}

/** Where the method moves to the thread on which it calls the parameter. Every call of it must be made there. */
function threadChangeFor(model: Model, parameter: ParameterSymbol, depth: number): Node | undefined {
  const changes = mentionsOf(model, parameter).flatMap((mention) => {
    const call = callOfDelegate(mention);
    if (!call) return mention.parent?.kind === 'argument' ? [handOverOf(model, mention, depth)] : [];
    const body = bodyAround(call);
    if (!body || !isFunction(body)) return [undefined];
    return [
      departureBefore(model, body, call)?.node ?? (body.kind === 'lambda' ? handOverOf(model, body, depth) : undefined),
    ];
  });
  return changes.every(Boolean) ? changes[0] : undefined;
}

function callOfDelegate(mention: Expression): Invocation | undefined {
  const { parent } = mention;
  if (parent?.kind === 'invocation') return parent;
  const call = parent?.parent;
  return call?.kind === 'invocation' && calleeName(call) === 'Invoke' && receiverOf(call) === mention
    ? call
    : undefined;
}

function handOverOf(model: Model, delegate: Expression, depth: number): Node | undefined {
  const call = delegate.parent?.kind === 'argument' ? delegate.parent.parent : undefined;
  if (call?.kind !== 'invocation' && call?.kind !== 'new') return undefined;
  return handOversAt(model, call, depth).some((handOver) => handOver.delegate === delegate) ? call : undefined;
}
