// `+=`, `-=`, `AddListener` and `RemoveListener`.
import { functionsOf, isVariable, receiverOf } from '../../semantics/flow/index.js';
import { callsIn } from '../../semantics/mentions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom } from '../../semantics/types.js';
import { calleeName, isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type {
  Assignment,
  Expression,
  FunctionNode,
  Invocation,
  MemberAccess,
  NameExpression,
  Node,
  TypeDeclaration,
} from '../../syntax/tree.js';
import { descendants, walk } from '../../syntax/walk.js';
import { callTaking } from '../call-graph/index.js';
import { leavesBus, type Registration, registrationAt } from './registrations.js';

/** The adding of a handler to an event, or its removal. */
export interface Subscription {
  readonly node: Assignment | Invocation;
  /** Absent for an event. The others are only ever added here. */
  readonly form?: Registration['form'];
  readonly adds: boolean;
  readonly event: NameExpression | MemberAccess;
  /** Without a `new Action(…)` around it. */
  readonly handler: Expression;
}

export const subscriptionsIn = memoized((model, type: TypeDeclaration): readonly Subscription[] => {
  const found: Subscription[] = [];
  walk(type, (node) => {
    const subscription = subscriptionAt(model, node) ?? registeredAt(model, node);
    if (subscription) found.push(subscription);
    return node === type || node.kind !== 'type';
  });
  return found;
});

function registeredAt(model: Model, node: Node): Subscription | undefined {
  const registration = node.kind === 'invocation' ? registrationAt(model, node) : undefined;
  return registration && { node: node as Invocation, adds: true, ...registration };
}

function subscriptionAt(model: Model, node: Node): Subscription | undefined {
  if (node.kind === 'assignment' && (node.operator === '+=' || node.operator === '-=')) {
    const subscription = shaped(node, node.operator === '+=', node.left, node.right);
    return subscription && isDelegate(model, subscription) ? subscription : undefined;
  }
  if (node.kind !== 'invocation' || node.args.length !== 1) return undefined;
  const name = calleeName(node);
  const event = name === 'AddListener' || name === 'RemoveListener' ? receiverOf(node) : undefined;
  if (!event || !derivesFrom(model.typeOf(event), 'UnityEngine.Events.UnityEventBase')) return undefined;
  return shaped(node, name === 'AddListener', event, node.args[0]!.expression);
}

function shaped(
  node: Subscription['node'],
  adds: boolean,
  left: Expression,
  right: Expression,
): Subscription | undefined {
  const [event, value] = [unwrap(left), unwrap(right)];
  const handler = value.kind === 'new' && value.args.length === 1 ? unwrap(value.args[0]!.expression) : value;
  if (event.kind !== 'name' && event.kind !== 'member') return undefined;
  return ['lambda', 'name', 'member'].includes(handler.kind) ? { node, adds, event, handler } : undefined;
}

/** A lambda or a method proves an event even when the event's own type does not resolve. */
function isDelegate(model: Model, { handler }: Subscription): boolean {
  if (handler.kind === 'lambda') return true;
  const symbol = model.symbolOf(handler);
  if (!isVariable(symbol)) return symbol?.kind === 'method';
  return symbol.type.kind === 'named' && symbol.type.symbol.keyword === 'delegate';
}

/** The same event, though perhaps reached by another route. */
export function sameEvent(model: Model, a: Subscription, b: Subscription): boolean {
  if (a.event.name !== b.event.name) return false;
  const [first, second] = [model.symbolOf(a.event), model.symbolOf(b.event)];
  return !first || !second || first === second;
}

export function sameHandler(a: Subscription, b: Subscription): boolean {
  return 'name' in a.handler && 'name' in b.handler && a.handler.name === b.handler.name;
}

/** The declarations of a class, its parts and its bases. */
export function declarationsOf(type: TypeSymbol): TypeDeclaration[] {
  return baseChain(type).flatMap(({ declarations }) => declarations);
}

/** Whether the class, its bases, its subclasses or the code that owns it takes the handler off again. */
export function isRemoved(model: Model, script: TypeSymbol, subscription: Subscription): boolean {
  if (subscription.form === 'observable') return isCleared(script, subscription);
  if (subscription.form === 'bus') {
    const subtypes = model.subtypesOf(script).flatMap(({ declarations }) => declarations);
    return leavesBus(model, [...declarationsOf(script), ...subtypes], subscription);
  }
  const removes = (other: Subscription | undefined): boolean =>
    other !== undefined &&
    !other.adds &&
    sameEvent(model, subscription, other) &&
    mayBeSameDelegate(model, subscription, other);
  const removesIn = (parts: readonly TypeDeclaration[]): boolean =>
    parts.some((part) => subscriptionsIn(model, part).some(removes));
  if (removesIn(declarationsOf(script)) || isCleared(script, subscription)) return true;
  if (removesIn(model.subtypesOf(script).flatMap(({ declarations }) => declarations))) return true;

  const method = model.symbolOf(subscription.handler);
  if (method?.kind !== 'method' || method.accessibility === 'private') return false;
  return model.referencesTo(method).some((use) => removes(subscriptionAt(model, callTaking(use) ?? use.parent!)));
}

/** A handler in a variable may be any of the class's functions. */
function mayBeSameDelegate(model: Model, added: Subscription, removed: Subscription): boolean {
  if (sameHandler(added, removed)) return true;
  if (added.handler.kind === 'lambda' || removed.handler.kind === 'lambda') return false;
  return [added, removed].some(({ handler }) => isVariable(model.symbolOf(handler)));
}

/** The class empties the event, or disposes of its publisher. */
function isCleared(script: TypeSymbol, { event }: Subscription): boolean {
  const publisher = receiverOf(event);
  const isPublisher = (value: Expression | undefined): boolean =>
    !!value && !!publisher && `${textOf(value)}.`.startsWith(`${textOf(publisher)}.`);
  const isEvent = (value: Expression | undefined): boolean => !!value && 'name' in value && value.name === event.name;
  return declarationsOf(script).some(
    (part) =>
      descendants(part, 'assignment').some(({ left, right }) => isEvent(left) && isNullLiteral(right)) ||
      callsIn(part, 'RemoveAllListeners').some((call) => isEvent(receiverOf(call))) ||
      callsIn(part, 'Dispose').some((call) => isPublisher(receiverOf(call))) ||
      callsIn(part, 'Destroy').some((call) => isPublisher(call.args[0]?.expression)),
  );
}

/** The functions of the subscriber that the event would call. */
export function handlersOf(model: Model, { handler }: Subscription): FunctionNode[] {
  const receiver = receiverOf(handler);
  return receiver && receiver.kind !== 'this' ? [] : functionsOf(model, handler);
}
