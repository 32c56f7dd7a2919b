import type { Expression, Node } from '../../syntax/tree.js';

/** Each status but `stale` and `unchecked` holds on every path. */
export type Status =
  /** Null, or found null by Unity's check, which a destroyed object passes too. */
  | 'null'
  | 'alive'
  | 'unchecked'
  /** `Destroy` was called, and the frame has not ended. */
  | 'destroyPending'
  | 'destroyed'
  /** Held across an `await` or a `yield` on some path, and not checked since. */
  | 'stale';

/** What proves a value not null: Unity's own check, or one that is blind to destruction. */
export type Guard = 'unity' | 'reference';

/** What is known of one subject at one point. */
export interface State {
  readonly status: Status;
  /** The check, assignment, `Destroy` or suspension that gave the status. Undefined when it came with the call. */
  readonly cause: Node | undefined;
  /** For `null`, what was proven before the check that found it so. */
  readonly guard: Guard | undefined;
  /** For `null`: the check was Unity's, so the object may be there, destroyed. */
  readonly mayBeDestroyed: boolean;
  /** For `destroyed`: the `await` or `yield` that let a deferred `Destroy` take effect. */
  readonly suspension: Node | undefined;

  // The rest holds on some path.
  /** Whether it can still hold what it held when the body began, with no check or only a blind one. */
  readonly entry: 'unchecked' | 'notNull' | undefined;
  /** The assigned values that it can hold with no check. */
  readonly values: readonly Expression[];
  /** The operand of a check that found it null, after which nothing can have set it. */
  readonly foundNullAt: Expression | undefined;
  /** Whether the body or a callee may have given it a value other than null. */
  readonly isSet: boolean;
  /** Whether the body has asked about it. */
  readonly isChecked: boolean;
}

/** Nothing is known, so nothing is reported. */
export const UNKNOWN: State = {
  status: 'unchecked',
  cause: undefined,
  guard: undefined,
  mayBeDestroyed: false,
  suspension: undefined,
  entry: undefined,
  values: [],
  foundNullAt: undefined,
  isSet: false,
  isChecked: false,
};
export const ENTRY: State = { ...UNKNOWN, entry: 'unchecked' };
export const ALIVE: State = { ...UNKNOWN, status: 'alive', guard: 'unity' };

export function isDoomed({ status }: State): boolean {
  return status === 'destroyPending' || status === 'destroyed';
}

/** Whether an engine call on the object may throw because time has passed or it was destroyed. */
export function mayBeGone({ status }: State): boolean {
  return status === 'stale' || status === 'destroyed';
}

/** Whether the body takes the value as it finds it: it has neither checked nor set it. */
export function isTakenOnTrust({ entry, isSet, isChecked }: State): boolean {
  return entry === 'unchecked' && !isSet && !isChecked;
}

/** The guard that is left once the object may have been destroyed. */
export function weakened(guard: Guard | undefined): Guard | undefined {
  return guard && 'reference';
}

/** The state once the reference is known not to be null, which says nothing of destruction. */
export function provenNotNull(state: State, proof: Node): State {
  const guard = state.guard ?? 'reference';
  const proven: State = { ...state, guard, entry: state.entry && 'notNull', values: [], foundNullAt: undefined };
  const isKept = state.status !== 'null' || (state.mayBeDestroyed && state.guard);
  return isKept ? proven : { ...proven, status: 'unchecked', cause: proof, mayBeDestroyed: false };
}

export function sameState(a: State, b: State): boolean {
  const isSameProof = a.status === b.status && a.guard === b.guard && a.mayBeDestroyed === b.mayBeDestroyed;
  const isSameDoubt = a.entry === b.entry && a.values.length === b.values.length && a.foundNullAt === b.foundNullAt;
  return isSameProof && isSameDoubt && a.isSet === b.isSet && a.isChecked === b.isChecked;
}

const maxValues = 16;

export function joinValues(a: readonly Expression[], b: readonly Expression[]): readonly Expression[] {
  return a === b || b.every((value) => a.includes(value)) ? a : [...new Set([...a, ...b])].slice(0, maxValues);
}

export function joinStates(a: State, b: State): State {
  if (a === b) return a;
  const { status, cause, mayBeDestroyed, suspension } = joinStatuses(a, b);
  return {
    status,
    cause,
    guard: a.guard === b.guard ? a.guard : a.guard && b.guard && 'reference',
    mayBeDestroyed,
    suspension,
    entry: a.entry === 'unchecked' ? a.entry : (b.entry ?? a.entry),
    values: joinValues(a.values, b.values),
    foundNullAt: a.foundNullAt ?? b.foundNullAt,
    isSet: a.isSet || b.isSet,
    isChecked: a.isChecked || b.isChecked,
  };
}

function joinStatuses(a: State, b: State): State {
  if (a.status === b.status) return b.mayBeDestroyed ? b : a;
  // `if (x != null) Destroy(x);` leaves nothing usable on either path.
  if (a.status === 'null' && isDoomed(b)) return b;
  if (b.status === 'null' && isDoomed(a)) return a;
  // So does a choice between `Destroy` and `DestroyImmediate`, but only the weaker claim holds.
  const suspension = suspensionOf(a) ?? suspensionOf(b);
  if (isDoomed(a) && isDoomed(b) && !suspension) return a.status === 'destroyPending' ? a : b;

  if (a.status === 'stale' || b.status === 'stale' || suspension)
    return { ...UNKNOWN, status: 'stale', cause: suspension };
  return a.status === 'unchecked' ? a : UNKNOWN;
}

function suspensionOf(state: State): Node | undefined {
  return state.status === 'stale' ? state.cause : state.suspension;
}
