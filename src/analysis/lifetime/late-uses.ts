// Engine calls on an object that may be gone by the time they run.
import { isCoroutine, pathOf, thisPath, type AccessPath } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';

import { isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, MemberAccess, Node } from '../../syntax/tree.js';
import { walkOwnCode } from '../../syntax/walk.js';
import { pathInCallee } from './callee-paths.js';
import { engineMemberOf, isEngineUseOf } from './dereference.js';
import { isSceneObject } from './engine-members.js';
import { isNeverDestroyed, sceneSearchesFilling } from './persistence.js';
import { mayBeGone, type State } from './state.js';
import { DEPTH, stateBefore } from './tracker.js';

export interface LateUse {
  /** The place in the body asked about: the engine call itself, or the project's call that leads to it. */
  readonly at: Expression;
  /** The access that throws. */
  readonly engineUse: Expression;
  /** The object's state at `at`. */
  readonly state: State;
}

const GONE: State = { status: 'stale', cause: undefined, guard: 'reference' };

/** Where the body uses the engine through the path after a suspension or a `Destroy`, in source order. */
export function lateUsesIn(model: Model, body: FunctionNode, path: AccessPath): LateUse[] {
  return findUses(model, body, path, undefined, DEPTH);
}

const usesWhenGone = memoized((_model, _body: FunctionNode) => new Map<AccessPath, Map<number, LateUse | undefined>>());

/** The first use that throws if the function is called when the object at the path is already destroyed. */
export function useWhenGone(model: Model, body: FunctionNode, path: AccessPath, depth = DEPTH): LateUse | undefined {
  // Calling an iterator runs none of it.
  if (isCoroutine(body)) return undefined;
  const known = usesWhenGone(model, body);
  const byDepth = known.get(path) ?? new Map<number, LateUse | undefined>();
  known.set(path, byDepth);
  if (!byDepth.has(depth)) {
    const uses = findUses(model, body, path, GONE, depth);
    byDepth.set(
      depth,
      uses.find(({ state }) => state.status === 'stale' && !state.cause),
    );
  }
  return byDepth.get(depth);
}

/** The access that throws if this mention of an object finds it destroyed: its own member, or one a few calls away. */
export function engineUseThrough(model: Model, mention: Expression): Expression | undefined {
  const path = pathOf(model, mention);
  const access = withWrappers(mention).parent;
  if (!path || access?.kind !== 'member') return undefined;
  const call = access.parent?.kind === 'invocation' && access.parent.callee === access ? access.parent : undefined;
  return engineUseBehind(model, access, path) ?? (call && engineUseBehind(model, call, path));
}

/** The access that throws when the node is evaluated on a destroyed object at the path. */
export function engineUseBehind(
  model: Model,
  node: Expression,
  path: AccessPath,
  depth = DEPTH,
): Expression | undefined {
  if (isEngineUseOf(model, node, path)) return node;
  const callee = depth > 0 ? pathInCallee(model, node, path) : undefined;
  return callee && useWhenGone(model, callee.body, callee.path, depth - 1)?.engineUse;
}

function findUses(
  model: Model,
  body: FunctionNode,
  path: AccessPath,
  entry: State | undefined,
  depth: number,
): LateUse[] {
  const uses: LateUse[] = [];
  const stateAt = (node: Node, subject: AccessPath): State | undefined =>
    stateBefore(model, node, subject, depth, entry);
  walkOwnCode(body, (at) => {
    if (at.kind !== 'name' && at.kind !== 'member' && at.kind !== 'invocation') return at.kind !== 'attribute';
    const state = isInNameof(at) ? undefined : stateAt(at, path);
    if (!state || !mayBeGone(state)) return true;

    const part = path === thisPath && at.kind === 'member' ? ownPartUsedBy(model, at) : undefined;
    const partState = part && stateAt(at, part);
    const engineUse = partState?.status === 'stale' ? at : engineUseBehind(model, at, path, depth);
    if (engineUse) uses.push({ at, engineUse, state });
    return true;
  });
  return uses;
}

/** In `body.velocity`, the field `body`: a script's components and children are destroyed with it. */
function ownPartUsedBy(model: Model, access: MemberAccess): AccessPath | undefined {
  const path = pathOf(model, access.target);
  const field = path?.parent === thisPath ? path.symbol : undefined;
  if (!field?.declaration || !engineMemberOf(model, access)) return undefined;

  if (!isSceneObject(field.type) || /prefab|template/i.test(field.name) || isNeverDestroyed(model, field))
    return undefined;
  return sceneSearchesFilling(model, field).length === 0 ? path : undefined;
}
