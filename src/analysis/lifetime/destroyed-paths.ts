// Finds, mostly by syntax, the few paths of a body that are worth following for a `Destroy`.
import {
  type AccessPath,
  bodiesOf,
  canReachAny,
  isWritten,
  pathOf,
  prefixesOf,
  receiverOf,
  thisPath,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Invocation, Node, TypeDeclaration } from '../../syntax/tree.js';
import { ancestor, walkOwnCode } from '../../syntax/walk.js';
import { destroyCallOf, ownersOf } from './destroy.js';

const destroyingName = /Destroy|Kill/;

export function callsIn(body: FunctionNode): Invocation[] {
  const calls: Invocation[] = [];
  walkOwnCode(body, (node) => node.kind !== 'invocation' || calls.push(node));
  return calls;
}

/** The paths that the body may use after destroying them: itself, by a method of its class, or by a named helper. */
export const destroyedPathsIn = memoized((model, body: FunctionNode): readonly AccessPath[] => {
  const paths = destroyingCallsIn(model, body).flatMap((call) =>
    pathsDestroyedBy(model, call).filter((path) => mayBeUsedAfter(body, call, path)),
  );
  return [...new Set(paths)];
});

/** By name alone: whether the variable, or a method that can see it, comes after the call and before a new value. */
function mayBeUsedAfter(body: FunctionNode, call: Invocation, { symbol }: AccessPath): boolean {
  const isMember = !symbol || 'container' in symbol;
  const uses: Node[] = [];
  const writes: Node[] = [];
  walkOwnCode(body, (node) => {
    if (node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'this') return;
    const isNamed = node.kind !== 'this' && node.name === symbol?.name;
    const isOwnCall =
      node.kind !== 'member' && node.parent?.kind === 'invocation' && !destroyingName.test(textOf(node));
    if (isNamed && isWritten(node)) writes.push(node);
    else if (!symbol || isNamed || (isMember && isOwnCall)) uses.push(node);
  });
  return canReachAny(call, uses, writes);
}

/** Whether the body calls `DestroyImmediate`, or a helper that mentions it. */
export function mayDestroyAtOnce(model: Model, body: FunctionNode): boolean {
  return destroyingCallsIn(model, body).some((call) => {
    const [callee] = calleeName(call) === 'DestroyImmediate' ? [call] : bodiesOf(model.callOf(call)?.method);
    return callee !== undefined && textOf(callee).includes('DestroyImmediate');
  });
}

function destroyingCallsIn(model: Model, body: FunctionNode): Invocation[] {
  const type = ancestor(body, 'type');
  const names = type && destroyersOf(model, type);
  if (!names) return [];
  const isDestroying = (text: string): boolean =>
    destroyingName.test(text) || names.some((name) => text.includes(name));
  return isDestroying(textOf(body)) ? callsIn(body).filter((call) => isDestroying(calleeName(call) ?? '')) : [];
}

/** The names of the type's methods that mention destroying; undefined when nothing in the type does. */
const destroyersOf = memoized((_model, type: TypeDeclaration): readonly string[] | undefined => {
  if (!destroyingName.test(textOf(type))) return undefined;
  const methods = type.members.filter((member) => member.kind === 'method');
  return methods.filter((method) => destroyingName.test(textOf(method))).map(({ name }) => name);
});

function pathsDestroyedBy(model: Model, call: Invocation): AccessPath[] {
  const destroy = destroyCallOf(model, call);
  if (destroy) return ownerPaths(model, destroy.target);

  const [callee] = bodiesOf(model.callOf(call)?.method);
  if (!callee) return [];
  const receiver = receiverOf(call);
  const passed = [...call.args.map(({ expression }) => expression), ...(receiver ? [receiver] : [])];
  const inner = callsIn(callee)
    .flatMap((innerCall) => destroyCallOf(model, innerCall) ?? [])
    .flatMap(({ target }) => ownerPaths(model, target));
  const own = receiver ? [] : inner.filter((path) => prefixesOf(path).includes(thisPath));
  return [...passed.flatMap((value) => pathOf(model, value) ?? []), ...own];
}

function ownerPaths(model: Model, target: Expression): AccessPath[] {
  return ownersOf(model, target).flatMap((owner) => (owner ? (pathOf(model, owner) ?? []) : thisPath));
}

export function nameOfPath({ symbol }: AccessPath): string {
  return symbol?.name ?? 'this';
}
