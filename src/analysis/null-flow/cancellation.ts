// The ways in which code learns that its own object is gone, other than `this == null`.
import {
  bodiesOf,
  isAsync,
  isOverridable,
  isVariable,
  isWritten,
  originsOf,
  pathOf,
  thisPath,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { CodeSymbol, Type, TypeSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import type { Await, Expression, MemberAccess, NameExpression, Node } from '../../syntax/tree.js';
import { descendants, walk } from '../../syntax/walk.js';
import { teardownCodeOf } from '../../unity/lifecycle/handlers.js';
import { factsOf } from './facts.js';
import { lastNameOf, mentionsIn } from './mentions.js';

/** Whether the code after this `await` cannot run on a destroyed object: it is cancelled first, or does not wait. */
export function endsWithOwner(model: Model, node: Await | Expression, depth = 2): boolean {
  return originsOf(model, node.kind === 'await' ? node.operand : node).every((task) => {
    if (['CompletedTask', 'FromResult'].includes(lastNameOf(task) ?? '') || carriesToken(model, task)) return true;
    const method = task.kind === 'invocation' && depth > 0 ? model.callOf(task)?.method : undefined;
    const [body] = method && !isOverridable(method) ? bodiesOf(method) : [];
    if (!body || !isAsync(body)) return false;
    return descendants(body, 'await').every((inner) => endsWithOwner(model, inner, depth - 1));
  });
}

/** Whether a cancellation token that may follow the object's life appears in the expression. */
export function carriesToken(model: Model, expression: Node): boolean {
  let found = false;
  walk(expression, (node) => {
    if (node.kind === 'name' || node.kind === 'member' || node.kind === 'invocation') found ||= isToken(model, node);
    return !found && node.kind !== 'block';
  });
  return found;
}

/** What UniTask and newer versions of Unity offer, for where their types are not known. */
const tokenMembers = ['destroyCancellationToken', 'GetCancellationTokenOnDestroy', 'exitCancellationToken', 'Token'];

function isToken(model: Model, node: Expression): boolean {
  const name = lastNameOf(node);
  if (name === undefined || name === 'None' || name === 'CancellationToken') return false;
  const type = model.typeOf(node);
  if (type.kind === 'unknown') return tokenMembers.includes(name) || type.name === 'CancellationToken';
  if (type.kind !== 'named') return false;
  // Libraries wrap tokens in structs of their own.
  const isTokenType = (held: Type): boolean => isNamed(held, 'System.Threading.CancellationToken');
  if (!isTokenType(type))
    return (
      type.symbol.keyword === 'struct' &&
      type.symbol.declarations.length > 0 &&
      type.symbol.members.some((member) => member.kind === 'field' && isTokenType(member.type))
    );
  return node.kind !== 'member' || name !== 'Token' || !isForgottenSource(model, node.target);
}

/** A token source in a field protects nothing unless the teardown code touches it. */
function isForgottenSource(model: Model, source: Expression): boolean {
  const path = pathOf(model, source);
  const type = model.enclosingType(source);
  if (path?.parent !== thisPath || !type || path.symbol?.kind !== 'field') return false;
  const isLinked = type.declarations.some((part) =>
    ['CreateLinkedTokenSource', 'RegisterRaiseCancelOnDestroy'].some((name) => mentionsIn(part).has(name)),
  );
  return !isLinked && !teardownMentions(model, type).some(({ symbol }) => symbol === path.symbol);
}

/** Whether the condition asks, in some way, if the object is still there. Either outcome may be the living one. */
export function testsOwnLifetime(model: Model, condition: Expression): boolean {
  const type = model.enclosingType(condition);
  if (!type) return false;
  if (
    ['IsCancellationRequested', 'IsCanceled', 'SuppressCancellationThrow'].some((name) =>
      mentionsIn(condition).has(name),
    )
  )
    return true;
  if (condition.kind === 'binary' && [condition.left.kind, condition.right.kind].includes('this')) {
    return condition.left.kind !== 'literal' && condition.right.kind !== 'literal' && !isPlainNullTest(condition);
  }
  // Its children and components are destroyed with it.
  const testsOwnPart = factsOf(condition, true).some(
    ({ operand, form }) =>
      form !== 'reference' && pathOf(model, operand)?.parent === thisPath && model.isUnityObject(model.typeOf(operand)),
  );
  return testsOwnPart || accessesIn(condition).some((access) => isSetAtTeardown(model, type, model.symbolOf(access)));
}

function isPlainNullTest(condition: Expression): boolean {
  return factsOf(condition, true).some(({ form }) => form === 'operator');
}

function isSetAtTeardown(model: Model, type: TypeSymbol, symbol: CodeSymbol | undefined): boolean {
  if (!isVariable(symbol) || !('container' in symbol)) return false;
  const read = bodiesOf(symbol)
    .flatMap(accessesIn)
    .map((access) => model.symbolOf(access));
  return teardownMentions(model, type).some(
    (mention) => mention.isWrite && (mention.symbol === symbol || read.includes(mention.symbol)),
  );
}

const teardownMentions = memoized((model, type: TypeSymbol) =>
  teardownCodeOf(model, type)
    .flatMap(accessesIn)
    .map((access) => ({ symbol: model.symbolOf(access), isWrite: isWritten(access) }))
    .filter(({ symbol }) => symbol !== undefined),
);

function accessesIn(root: Node): (NameExpression | MemberAccess)[] {
  return [...descendants(root, 'name'), ...descendants(root, 'member')];
}
