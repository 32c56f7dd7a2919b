// Handlers that are handed to a method: a project's own event bus, or `Subscribe` on an observable.
import { bodiesOf, mentionsOf, reachedFrom, receiverOf } from '../../semantics/flow/index.js';
import { callsIn, importsAny } from '../../semantics/mentions.js';
import { memoized, type Model } from '../../semantics/model.js';
import { usesIn } from '../../semantics/references.js';
import type { MethodSymbol, ParameterSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { allInterfaces, findMembers, isNamed } from '../../semantics/types.js';
import { calleeName, isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type {
  Argument,
  Expression,
  Invocation,
  MemberAccess,
  MethodDeclaration,
  NameExpression,
  Node,
} from '../../syntax/tree.js';
import { ancestor, descendants } from '../../syntax/walk.js';
import { isOwnObject } from '../../unity/lookups.js';

export interface Registration {
  readonly form: 'bus' | 'observable';
  /** The bus's method, or where the observable comes from. */
  readonly event: NameExpression | MemberAccess;
  readonly handler: Expression;
}

/** Operators that end the subscription, or tie it to an object. */
const ending = /^(Take|First|Single|AddTo|RegisterTo|Timeout)|AsObservable$|^Observe(Every|On\w+Destroy)/;

/** A call whose result is dropped, and that leaves a lambda or a method with a publisher. */
export function registrationAt(model: Model, node: Invocation): Registration | undefined {
  const isDropped = node.parent?.kind === 'expressionStatement' || node.parent?.kind === 'method';
  if (!isDropped || node.callee.kind !== 'member') return undefined;
  const handler = node.args
    .map(({ expression }) => unwrap(expression))
    .find((value) => value.kind === 'lambda' || isOwnMethod(model, value));
  // A call that is also given its owner, or a token, can end with that.
  const isOwner = ({ expression }: Argument): boolean =>
    isOwnObject(model, expression) || isNamed(model.typeOf(expression), 'System.Threading.CancellationToken');
  if (!handler || node.args.some(isOwner)) return undefined;

  const call = model.callOf(node);
  if (call && bodiesOf(call.method).length > 0 && !call.method.isExtension) {
    const parameter = call.args.find(({ expression }) => unwrap(expression) === handler)?.parameter;
    return parameter && keepsHandler(model, parameter) ? { form: 'bus', event: node.callee, handler } : undefined;
  }
  const event = node.callee.name === 'Subscribe' ? sourceOf(model, node.callee.target) : undefined;
  return event && { form: 'observable', event, handler };
}

/** It compares names first, so most arguments are never bound. */
function isOwnMethod(model: Model, value: Expression): boolean {
  const script = value.kind === 'name' || value.kind === 'member' ? model.enclosingType(value) : undefined;
  const isNamesake =
    !!script && 'name' in value && findMembers(script, value.name).some(({ kind }) => kind === 'method');
  return isNamesake && model.symbolOf(value)?.kind === 'method';
}

/** Whether a method adds the delegate to others, in a class that keeps them until it is asked to remove them. */
const keepsHandler = memoized((model, parameter: ParameterSymbol): boolean => {
  const owner = parameter.declaration && ancestor(parameter.declaration, 'type');
  const isAdded = ({ parent }: Expression): boolean => {
    if (parent?.kind === 'assignment') return parent.operator === '+=';
    const call = parent?.kind === 'argument' ? parent.parent : undefined;
    return call?.kind === 'invocation' && /^(Add|AddListener|Combine)$/.test(calleeName(call) ?? '');
  };
  if (!owner || !mentionsOf(model, parameter).some(isAdded)) return false;
  // `handler.Target` and a `WeakReference` tell the class which of its listeners are destroyed.
  if (
    usesIn(owner, 'Target').length > 0 ||
    descendants(owner, 'namedType').some(({ name }) => name === 'WeakReference')
  )
    return false;
  // A timer or a queue drops each handler once it has called it.
  const removers = descendants(owner, 'method').filter(removesHandlers);
  const takesHandler = ({ parameters }: MethodDeclaration): boolean =>
    parameters.some(({ type }) => type && textOf(type) === textOf(parameter.declaration!.type ?? type));
  return (
    removers.some(takesHandler) ||
    (removers.length === 0 && descendants(owner, 'assignment').every(({ right }) => !isNullLiteral(right)))
  );
});

const collectionRemovers = ['Remove', 'RemoveAt', 'RemoveAll', 'RemoveListener', 'RemoveAllListeners', 'Clear'];

function removesHandlers(code: Node): boolean {
  return (
    descendants(code, 'assignment').some(({ operator }) => operator === '-=') ||
    collectionRemovers.some((name) => callsIn(code, name).length > 0)
  );
}

/** The start of a chain of operators. The libraries are seldom in the repository, so their `using` has to do. */
function sourceOf(model: Model, chain: Expression): NameExpression | MemberAccess | undefined {
  const type = model.typeOf(chain);
  const isObservable = [type, ...allInterfaces(type)].some((face) => isNamed(face, 'System.IObservable'));
  if (!isObservable && !importsAny(chain.file, ['UniRx', 'R3', 'System.Reactive'])) return undefined;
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
    .filter((call) => receiverOf(call) && !call.args.some(isAnother))
    .some((call) => {
      const method = model.callOf(call)?.method;
      // A call that is not resolved may be the bus's, if it is given the handler.
      if (!method)
        return call.args.some(({ expression }) => expression !== handler && textOf(expression) === textOf(handler));
      const reached = method.container === bus ? bodiesOf(method).flatMap((body) => reachedFrom(model, body)) : [];
      return method !== model.symbolOf(event) && reached.some(({ body }) => removesHandlers(body));
    });
}

/** Whether the bus can drop all of its handlers at once, as games have it do between scenes. */
export function canBeEmptied(bus: TypeSymbol): boolean {
  return bus.declarations.some((part) =>
    ['Clear', 'RemoveAllListeners'].some((name) => callsIn(part, name).length > 0),
  );
}
