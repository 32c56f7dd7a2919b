import type { Node } from '../../syntax/tree.js';

/** Each status but `stale` and `unchecked` holds on every path. */
export type Status =
  /** Null, or found null by Unity's test, which a destroyed object passes too. */
  | 'null'
  | 'alive'
  | 'unchecked'
  /** `Destroy` was called, and the frame has not ended. */
  | 'destroyPending'
  | 'destroyed'
  /** Held across an `await` or a `yield` on some path, and not tested since. */
  | 'stale';

/** What proves a value not null: Unity's own test, or one that is blind to destruction. */
export type Guard = 'unity' | 'reference';

/** What is known of one variable or field at one point. */
export interface State {
  readonly status: Status;
  /** The test, assignment, `Destroy` or suspension that gave the status. Undefined when it came with the call. */
  readonly cause: Node | undefined;
  /** For `null`, what was proven before the test that found it so. */
  readonly guard: Guard | undefined;
  /** For `null`: the test was Unity's, so the object may be there, destroyed. */
  readonly mayBeDestroyed?: boolean;
  /** For `destroyed`: the `await` or `yield` that let a deferred `Destroy` take effect. */
  readonly suspension?: Node | undefined;
}

export const UNCHECKED: State = { status: 'unchecked', cause: undefined, guard: undefined };
export const ALIVE: State = { status: 'alive', cause: undefined, guard: 'unity' };

export function isDoomed({ status }: State): boolean {
  return status === 'destroyPending' || status === 'destroyed';
}

/** Whether an engine call on the object may throw because time has passed or it was destroyed. */
export function mayBeGone({ status }: State): boolean {
  return status === 'stale' || status === 'destroyed';
}

/** The guard that is left once the object may have been destroyed. */
export function weakened(guard: Guard | undefined): Guard | undefined {
  return guard && 'reference';
}

export function sameState(a: State, b: State): boolean {
  return a.status === b.status && a.guard === b.guard && !a.mayBeDestroyed === !b.mayBeDestroyed;
}

export function joinStates(a: State, b: State): State {
  if (a === b) return a;
  const guard = a.guard === b.guard ? a.guard : a.guard && b.guard && 'reference';
  if (a.status === b.status) return { ...(b.mayBeDestroyed ? b : a), guard };
  // `if (x != null) Destroy(x);` leaves nothing usable on either path.
  if (a.status === 'null' && isDoomed(b)) return { ...b, guard };
  if (b.status === 'null' && isDoomed(a)) return { ...a, guard };
  // So does a choice between `Destroy` and `DestroyImmediate`, but only the weaker claim holds.
  const suspension = suspensionOf(a) ?? suspensionOf(b);
  if (isDoomed(a) && isDoomed(b) && !suspension) return { ...(a.status === 'destroyPending' ? a : b), guard };

  if (a.status === 'stale' || b.status === 'stale' || suspension) return { status: 'stale', cause: suspension, guard };
  return { status: 'unchecked', cause: a.status === 'unchecked' ? a.cause : undefined, guard };
}

function suspensionOf(state: State): Node | undefined {
  return state.status === 'stale' ? state.cause : state.suspension;
}
