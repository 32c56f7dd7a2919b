// Engine calls on an object that may be gone by the time they run.
import {
  type AccessPath,
  bodyAround,
  isCoroutine,
  mentionsOf,
  pathOf,
  recursive,
  thisPath,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { calleeName, isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, MemberAccess } from '../../syntax/tree.js';
import { walkOwnCode } from '../../syntax/walk.js';
import { hasLocalFunctions, pathInBody, type PathInBody, pathsInCallees } from './callee-paths.js';
import { engineMemberOf, isEngineUseOf, isSceneObject } from './dereference.js';
import { callTaking } from './destroy.js';
import { memberAround } from './mentions.js';
import { isNeverDestroyed, sceneSearchesFilling } from './persistence.js';
import { stateBefore } from './solutions.js';
import { mayBeGone, type State } from './state.js';

export interface LateUse {
  /** The place in the body asked about: the engine call itself, or the project's call that leads to it. */
  readonly at: Expression;
  /** The access that throws. */
  readonly engineUse: Expression;
  /** The object's state at `at`. */
  readonly state: State;
}

/** Where the body uses the engine through the path after a suspension or a `Destroy`, in source order. */
export function lateUsesIn(model: Model, body: FunctionNode, path: AccessPath): LateUse[] {
  return candidatesIn(model, body, path).flatMap((at) => lateUseAt(model, at, path, false) ?? []);
}

/** The first use that throws if the function is called when the object at the path is already destroyed. */
export function useWhenGone(model: Model, body: FunctionNode, path: AccessPath): LateUse | undefined {
  return firstUseWhenGone(model, pathInBody(model, body, path));
}

const firstUseWhenGone = recursive((model, { body, path }: PathInBody): LateUse | undefined => {
  // Calling an iterator runs none of it.
  for (const at of isCoroutine(body) ? [] : candidatesIn(model, body, path)) {
    const use = lateUseAt(model, at, path, true);
    if (use?.state.status === 'stale' && !use.state.cause) return use;
  }
  return undefined;
});

/** The access that throws if this mention of an object finds it destroyed: its own member, or one a few calls away. */
export function engineUseThrough(model: Model, mention: Expression): Expression | undefined {
  const path = pathOf(model, mention);
  const access = withWrappers(mention).parent;
  if (!path || access?.kind !== 'member') return undefined;
  const call = access.parent?.kind === 'invocation' && access.parent.callee === access ? access.parent : undefined;
  return engineUseBehind(model, access, path) ?? (call && engineUseBehind(model, call, path));
}

/** The access that throws when the node is evaluated on a destroyed object at the path. */
export function engineUseBehind(model: Model, node: Expression, path: AccessPath): Expression | undefined {
  if (isEngineUseOf(model, node, path)) return node;
  const uses = pathsInCallees(model, node, path).map((callee) => firstUseWhenGone(model, callee));
  return uses.find(Boolean)?.engineUse;
}

function candidatesIn(model: Model, body: FunctionNode, { symbol }: AccessPath): Expression[] {
  if (symbol?.kind === 'local' && !hasLocalFunctions(model, memberAround(body))) {
    const users = mentionsOf(model, symbol).flatMap(
      (mention) => (bodyAround(mention) === body && withWrappers(mention).parent) || [],
    );
    return users
      .flatMap((user) => [user, user.parent!])
      .filter((node) => node.kind === 'member' || node.kind === 'invocation');
  }
  const found: Expression[] = [];
  walkOwnCode(body, (node) => {
    if ((node.kind === 'name' || node.kind === 'member' || node.kind === 'invocation') && !isInNameof(node))
      found.push(node);
    return node.kind !== 'attribute';
  });
  return found;
}

function lateUseAt(model: Model, at: Expression, path: AccessPath, isGone: boolean): LateUse | undefined {
  const state = stateBefore(model, at, path, isGone);
  if (!state || !mayBeGone(state)) return undefined;
  const part = path === thisPath && at.kind === 'member' ? ownPartUsedBy(model, at) : undefined;
  const isPartGone = part && stateBefore(model, at, part, isGone)?.status === 'stale';
  const engineUse = isPartGone ? at : engineUseBehind(model, at, path);
  return engineUse && { at, engineUse, state };
}

/** What is passed to `Instantiate` is a prefab, which no scene takes along. */
const isInstantiated = memoized((model, field: VariableSymbol): boolean =>
  mentionsOf(model, field)
    .map(callTaking)
    .some((call) => call && calleeName(call) === 'Instantiate'),
);

/** In `body.velocity`, the field `body`: a script's components and children are destroyed with it. */
function ownPartUsedBy(model: Model, access: MemberAccess): AccessPath | undefined {
  const path = pathOf(model, access.target);
  const field = path?.parent === thisPath ? path.symbol : undefined;
  if (!field?.declaration || !engineMemberOf(model, access)) return undefined;

  if (!isSceneObject(field.type) || isNeverDestroyed(model, field) || isInstantiated(model, field)) return undefined;
  return sceneSearchesFilling(model, field).length === 0 ? path : undefined;
}
