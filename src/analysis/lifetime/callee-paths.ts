import {
  assignmentsTo,
  bodiesOf,
  isInitializedMember,
  isPath,
  isWritten,
  pathOfSymbol,
  prefixesOf,
  rebase,
  receiverOf,
  thisPath,
  type AccessPath,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import type { Expression, FunctionNode, Invocation } from '../../syntax/tree.js';

/** A body that a call runs, and the path by which it knows the caller's value. */
export interface PathInCallee {
  readonly body: FunctionNode;
  readonly path: AccessPath;
}

/** Follows a path into the project's method or getter that this node calls, if that can see it. */
export function pathInCallee(model: Model, use: Expression, path: AccessPath): PathInCallee | undefined {
  if (!mayBeVisible(model, use, path)) return undefined;
  const symbol = use.kind === 'invocation' ? model.callOf(use)?.method : model.symbolOf(use);
  if (symbol?.kind !== (use.kind === 'invocation' ? 'method' : 'property') || isInitializedMember(use))
    return undefined;
  const [body] = bodiesOf(symbol, isWritten(use) ? 'set' : 'get');
  if (!body) return undefined;
  const inner =
    (use.kind === 'invocation' && throughArgument(model, use, path)) || throughReceiver(model, use, symbol, path);
  return inner ? { body, path: inner } : undefined;
}

/** Spares the binding of calls on other objects that are not given the value. */
function mayBeVisible(model: Model, use: Expression, path: AccessPath): boolean {
  const receiver = receiverOf(use);
  if (!receiver || isStatic(path)) return true;
  const passed = use.kind === 'invocation' ? use.args.map(({ expression }) => expression) : [];
  return [receiver, ...passed].some((value) => prefixesOf(path).some((prefix) => isPath(model, value, prefix)));
}

function isStatic(path: AccessPath): boolean {
  if (path.parent) return isStatic(path.parent);
  return path.symbol !== undefined && 'isStatic' in path.symbol;
}

function throughArgument(model: Model, call: Invocation, path: AccessPath): AccessPath | undefined {
  for (const { expression, parameter } of model.callOf(call)?.args ?? []) {
    const prefix = prefixesOf(path).find((candidate) => isPath(model, expression, candidate));
    if (!prefix || parameter.modifier === 'params') continue;
    // What the callee learns of a parameter that it has reassigned says nothing of the argument.
    const isShared = parameter.modifier === 'ref' || parameter.modifier === 'out';
    if (isShared || assignmentsTo(model, parameter).length === 0) return rebase(path, prefix, pathOfSymbol(parameter));
  }
  return undefined;
}

function throughReceiver(
  model: Model,
  use: Expression,
  member: MemberSymbol,
  path: AccessPath,
): AccessPath | undefined {
  if (isStatic(path) && member.isStatic) return path;
  if (member.kind === 'method' && member.form === 'local') return path;
  if (member.isStatic) return undefined;
  const receiver = receiverOf(use);
  const prefix = prefixesOf(path).find((candidate) =>
    receiver ? isPath(model, receiver, candidate) : candidate === thisPath,
  );
  if (prefix) return rebase(path, prefix, thisPath);
  return isStatic(path) ? path : undefined;
}
