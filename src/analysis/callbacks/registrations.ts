// Handlers that are handed to a method: a project's own event bus, or `Subscribe` on an observable.
import { bodiesOf, mentionsOf, receiverOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MethodSymbol, ParameterSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { allInterfaces, isNamed } from '../../semantics/types.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, MemberAccess, NameExpression, Node } from '../../syntax/tree.js';
import { ancestor, descendants } from '../../syntax/walk.js';

export interface Registration {
  readonly form: 'bus' | 'observable';
  /** The bus's method, or where the observable comes from. */
  readonly event: NameExpression | MemberAccess;
  readonly handler: Expression;
}

export const registering = /\b(Subscribe|StartListening|Listen|Register|Add\w*(Listener|Handler|Observer))\w*\s*[(<]/;
const leaving = /^(Unsub|UnSub|Stop|Un[lL]isten|Un[rR]egister|De[rR]egister|Remove|Clear|Reset)/;
/** Operators that end the subscription, or tie it to an object. */
const ending = /^(Take|First|Single|AddTo|RegisterTo|Timeout)|AsObservable$|^Observe(Every|On\w+Destroy)/;

/** A call whose result is dropped, and that leaves a lambda or a method with a publisher. */
export function registrationAt(model: Model, node: Invocation): Registration | undefined {
  const isDropped = node.parent?.kind === 'expressionStatement' || node.parent?.kind === 'method';
  if (!isDropped || !registering.test(`${calleeName(node)}(`) || node.callee.kind !== 'member') return undefined;
  const handler = node.args
    .map(({ expression }) => unwrap(expression))
    .find((value) => value.kind === 'lambda' || model.symbolOf(value)?.kind === 'method');
  // A call that is also given its owner, or a token, can end with that.
  const namesOwner = node.args.some(
    ({ expression }) => /^(this|gameObject)$|token/i.test(textOf(expression)) && expression !== handler,
  );
  if (!handler || namesOwner) return undefined;

  const call = model.callOf(node);
  if (call && bodiesOf(call.method).length > 0 && !call.method.isExtension) {
    const parameter = call.args.find(({ expression }) => unwrap(expression) === handler)?.parameter;
    return parameter && keepsHandler(model, parameter) ? { form: 'bus', event: node.callee, handler } : undefined;
  }
  const event = node.callee.name === 'Subscribe' ? sourceOf(model, node.callee.target) : undefined;
  return event && { form: 'observable', event, handler };
}

/** Whether a method adds the delegate to others, in a class that never asks if their objects are still there. */
const keepsHandler = memoized((model, parameter: ParameterSymbol): boolean => {
  const owner = parameter.declaration && ancestor(parameter.declaration, 'type');
  if (!owner || /\.Target\b|WeakReference/.test(textOf(owner))) return false;
  return mentionsOf(model, parameter).some(({ parent }) => {
    if (parent?.kind === 'assignment') return parent.operator === '+=';
    const call = parent?.kind === 'argument' ? parent.parent : undefined;
    return call?.kind === 'invocation' && /^(Add|AddListener|Combine)$/.test(calleeName(call) ?? '');
  });
});

/** The start of a chain of operators. The libraries are seldom in the repository, so their `using` has to do. */
function sourceOf(model: Model, chain: Expression): NameExpression | MemberAccess | undefined {
  const type = model.typeOf(chain);
  const isObservable = [type, ...allInterfaces(type)].some((face) => isNamed(face, 'System.IObservable'));
  if (!isObservable && !/\busing (UniRx|R3|System\.Reactive)\b/.test(chain.file.text)) return undefined;
  let link = unwrap(chain);
  while (link.kind === 'invocation' && link.callee.kind === 'member') {
    if (ending.test(link.callee.name)) return undefined;
    if (textOf(link.callee.target) === 'Observable')
      return /^(Every|Interval)/.test(link.callee.name) ? link.callee : undefined;
    link = unwrap(link.callee.target);
  }
  return link.kind === 'name' || link.kind === 'member' ? link : undefined;
}

/** Whether the class calls a method of the bus that takes handlers off, with this handler or with none. */
export function leavesBus(
  model: Model,
  parts: readonly Node[],
  { event, handler }: Omit<Registration, 'form'>,
): boolean {
  const bus = (model.symbolOf(event) as MethodSymbol | undefined)?.container;
  const isAnother = ({ expression }: Invocation['args'][number]): boolean =>
    model.symbolOf(expression)?.kind === 'method' && model.symbolOf(expression) !== model.symbolOf(handler);
  return parts
    .flatMap((part) => descendants(part, 'invocation'))
    .filter((call) => leaving.test(calleeName(call) ?? '') && receiverOf(call) && !call.args.some(isAnother))
    .some((call) => (model.callOf(call)?.method.container ?? bus) === bus);
}

/** Whether the bus can drop all of its handlers at once, as games have it do between scenes. */
export function canBeEmptied(bus: TypeSymbol): boolean {
  return bus.declarations.some((part) => /\.Clear\(\)|RemoveAllListeners/.test(textOf(part)));
}
