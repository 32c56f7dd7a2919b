// Whether a delegate is called after the code that handed it over has returned.
import {
  bodiesOf,
  bodyAround,
  canReach,
  functionsOf,
  isAsync,
  isCoroutine,
  mentionsOf,
  receiverOf,
  suspensionsIn,
} from '../../semantics/flow/index.js';
import { callsIn } from '../../semantics/mentions.js';
import type { Model } from '../../semantics/model.js';
import type { ParameterSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import { calleeName, textOf, unwrap, withWrappers } from '../../syntax/expressions.js';
import type {
  Argument,
  Assignment,
  Expression,
  FunctionNode,
  Invocation,
  Node,
  ObjectCreation,
} from '../../syntax/tree.js';
import { ancestor, descendants, isFunction } from '../../syntax/walk.js';
import { holdingOf } from '../lifetime/index.js';
import { carriesToken } from '../null-flow/index.js';

export interface Delay {
  /** The place that shows that the callback runs later. */
  readonly node: Node;
  /** False where it is only kept for later, and we do not know who calls it when. */
  readonly isCertain: boolean;
}

const completionEvent = /^(completed|Completed\w*|\w+Completed|Elapsed|delayCall)$/;
const completionSource = /Operation|Request|Handle|Timer|WebClient|BackgroundWorker|EditorApplication/;
/** Of tasks, promises, tweens and the engine. */
const laterCall =
  /^(ContinueWith(OnMainThread)?|(Unsafe)?OnCompleted|Then|[dD]elayedCall|(set)?OnComplete|RequestAsyncReadback)$/;
/** These call a predicate on every frame, whatever becomes of the object that began to wait. */
const polling = /^Wait(Until|While|UntilValueChanged)$/;
const laterType =
  /^(PlayFab\w+API|FB|Social|ISocialPlatform|ILocalUser|ILeaderboard|AsyncGPUReadback|SynchronizationContext|Timer|MobileAds|(Rewarded|Interstitial|AppOpen)Ad|NativeGallery|NativeFilePicker)$/;
const deepestHandOver = 3;

/** Why the delegate that this expression gives is called later, if it is. */
export function delayOf(model: Model, value: Expression, depth = 0): Delay | undefined {
  const outer = withWrappers(value);
  const { parent } = outer;
  if (parent?.kind === 'assignment' && parent.right === outer) {
    return parent.operator === '+=' && isCompletion(model, parent) ? { node: parent.left, isCertain: true } : undefined;
  }
  const call = parent?.kind === 'argument' ? parent.parent : undefined;
  if (call?.kind !== 'invocation' && call?.kind !== 'new') return undefined;
  return delayInCall(model, call, parent as Argument, depth);
}

function isCompletion(model: Model, { left, right }: Assignment): boolean {
  if (left.kind !== 'member') return false;
  const event = model.symbolOf(left);
  if (event?.kind !== 'event' && event?.kind !== 'field') return false;
  if (!event.declaration && completionEvent.test(event.name) && completionSource.test(event.container.name))
    return true;
  // A handler that removes itself waits for the next time that the event is raised.
  const removesItself = (handler: FunctionNode): boolean =>
    descendants(handler, 'assignment').some(
      (removal) =>
        removal.operator === '-=' && textOf(removal.left) === textOf(left) && textOf(removal.right) === textOf(right),
    );
  return event.isStatic && functionsOf(model, right).some(removesItself);
}

function delayInCall(
  model: Model,
  call: Invocation | ObjectCreation,
  argument: Argument,
  depth: number,
): Delay | undefined {
  const bound = model.callOf(call);
  if (bound?.method.container.keyword === 'delegate')
    return call.kind === 'new' ? delayOf(model, call, depth) : undefined;
  if (!bound?.method.declaration) {
    const owner = bound?.method.container.name ?? (call.kind === 'invocation' ? lastNameOf(receiverOf(call)) : '');
    const name = call.kind === 'invocation' ? (calleeName(call) ?? '') : '';
    const isLater = laterType.test(owner) || laterCall.test(name) || (owner === 'UniTask' && polling.test(name));
    return isLater && !isTiedToOwner(model, call) ? { node: call, isCertain: true } : undefined;
  }
  const parameter = bound.args.find(({ expression }) => expression === argument.expression)?.parameter;
  const [callee] = bodiesOf(bound.method);
  if (!parameter || !callee || depth >= deepestHandOver || call.kind === 'new') return undefined;
  if (isAsync(callee) && isTiedToOwner(model, call)) return undefined;
  if (isCoroutine(callee) && depth === 0 && !isHostedElsewhere(model, call)) return undefined;

  const isOutside = bound.method.isStatic ? !bound.method.isExtension : outlivesCaller(model, bound.receiver);
  const delays = delaysOfParameter(model, parameter, depth + 1);
  // The coroutines and fields of the script's own parts end with it.
  const endsWithReceiver = ({ node }: Delay): boolean =>
    node.kind !== 'await' && (node.kind === 'yieldReturn' || !isLibraryHandOver(model, node));
  const lasting =
    depth > 0 || isOutside || isCoroutine(callee) ? delays : delays.filter((delay) => !endsWithReceiver(delay));
  return lasting.find(({ isCertain }) => isCertain) ?? lasting[0];
}

function isLibraryHandOver(model: Model, node: Node): boolean {
  return (
    node.kind === 'member' ||
    ((node.kind === 'invocation' || node.kind === 'new') && !model.callOf(node)?.method.declaration)
  );
}

function lastNameOf(expression: Expression | undefined): string {
  return expression && 'name' in expression ? expression.name : '';
}

function outlivesCaller(model: Model, receiver: Expression | undefined): boolean {
  return !['own', 'assigned'].includes(holdingOf(model, receiver).kind);
}

/** A token, a tween linked to its object, or a class that stops its tweens and timers. */
function isTiedToOwner(model: Model, call: Invocation | ObjectCreation): boolean {
  const statement = ancestor(call, 'expressionStatement', 'localDeclaration', 'return') ?? call;
  const calls = (code: Node, names: string[]): boolean => names.some((name) => callsIn(code, name).length > 0);
  if (carriesToken(model, statement) || calls(statement, ['SetLink', 'AddTo'])) return true;
  // DOTween's and LeanTween's.
  const stoppers = call.kind === 'new' ? ['Dispose'] : ['Kill', 'KillAll', 'DOKill', 'cancel', 'cancelAll'];
  return calls(ancestor(call, 'type') ?? call, stoppers);
}

function isHostedElsewhere(model: Model, routine: Invocation): boolean {
  const start = routine.parent?.parent;
  return (
    start?.kind === 'invocation' && calleeName(start) === 'StartCoroutine' && outlivesCaller(model, receiverOf(start))
  );
}

function delaysOfParameter(model: Model, parameter: ParameterSymbol, depth: number): Delay[] {
  return mentionsOf(model, parameter).flatMap((mention): Delay | [] => {
    const owner = bodyAround(mention);
    // The wrapper may wait in a lambda or a local function of its own.
    const waits = owner && isFunction(owner) ? suspensionsIn(owner) : [];
    const wait = waits.find((node) => canReach(node, mention));
    if (wait) return { node: wait, isCertain: true };
    if (owner?.kind === 'lambda') return delayOf(model, owner, depth) ?? [];
    return delayOf(model, mention, depth) ?? (isQueued(model, mention) ? { node: mention, isCertain: false } : []);
  });
}

function isQueued(model: Model, mention: Expression): boolean {
  const call = mention.parent?.parent;
  const receiver = call?.kind === 'invocation' && calleeName(call) === 'Enqueue' ? receiverOf(call) : undefined;
  if (receiver) return true;
  const { parent } = mention;
  const target =
    parent?.kind === 'assignment' && parent.operator === '=' ? model.symbolOf(unwrap(parent.left)) : undefined;
  return target?.kind === 'field' && !isNamed(target.type, 'System.Object');
}
