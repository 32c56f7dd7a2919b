// Applies a callee's summary at a call. The callee is solved once for each path, whoever calls it and in whatever state.
import { graphOf, isDeferred } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Expression } from '../../syntax/tree.js';
import { mayAffect, mayTouch, type PathInBody, pathsInCallees, targetsOf } from './callee-paths.js';
import { withoutNulls } from './side-effects.js';
import { solutionOf, solutionWhenGone } from './solutions.js';
import { ENTRY, isDoomed, joinStates, joinValues, provenNotNull, type State, UNKNOWN, weakened } from './state.js';
import type { Subject } from './subjects.js';

/** The state in which a function leaves the path, given its result. Undefined if it never returns so. */
export function exitStateOf(model: Model, callee: PathInBody, result?: boolean, isGone = false): State | undefined {
  if (!(result === undefined ? mayAffect : mayTouch)(model, callee)) return ENTRY;
  const states = (isGone ? solutionWhenGone : solutionOf)(model, callee);
  // A call within a cycle may do anything.
  if (!states) return { ...ENTRY, isSet: true };
  const { exit, whenTrue, whenFalse } = graphOf(callee.body);
  const state = states.get((result === undefined ? exit : result ? whenTrue : whenFalse) ?? exit);
  // An iterator or an async method may not have got to its end.
  return state && isDeferred(callee.body) ? { ...ENTRY, isSet: state.isSet } : state;
}

/** Undefined when no code of the project that can see the path is called. */
export function afterCall(
  model: Model,
  call: Expression,
  path: Subject,
  state: State,
  initial: State,
  result?: boolean,
): State | undefined {
  const callees = pathsInCallees(model, call, path);
  if (callees.length === 0) return undefined;
  const exitOf = (isGone: boolean): State | undefined => {
    const exits = callees.flatMap((callee) => exitStateOf(model, callee, result, isGone) ?? []);
    if (callees.length < targetsOf(model, call).length) exits.push(ENTRY);
    return exits.length > 0 ? exits.reduce(joinStates) : undefined;
  };
  // It is asked whatever the state is, so that the cycles among the summaries are always the same.
  const whenGone =
    result !== undefined && (initial.status === 'stale' || state.status === 'stale') ? exitOf(true) : undefined;
  if (state.status === 'stale' && whenGone?.status === 'alive') return whenGone;
  const exit = exitOf(false);
  if (exit === ENTRY && state.status !== 'null') return state;
  return exit && compose(state, exit, call, result !== undefined);
}

function compose(before: State, exit: State, call: Expression, isPredicate: boolean): State {
  const isChecked = isPredicate && exit.isChecked;
  const kept = exit.isSet || isChecked ? withoutNulls(before) : before;
  const isKept = exit.entry === 'unchecked';
  const doubts = {
    entry: isKept ? kept.entry : exit.entry && kept.entry && 'notNull',
    values: joinValues(isKept ? kept.values : [], exit.values),
    foundNullAt: isKept ? kept.foundNullAt : undefined,
    isSet: exit.isSet,
    isChecked,
  } as const;
  // `this` starts alive in every method, which proves nothing unless the method has a cause for it.
  if (exit.status === 'alive' && !exit.cause) return before;
  const staysDoomed = isDoomed(before) && !exit.isSet && (exit.status === 'alive' || exit.status === 'destroyPending');
  if (staysDoomed) return before;
  if (exit.status === 'destroyPending') return { ...exit, ...doubts, guard: exit.guard ?? before.guard };
  if (exit.status !== 'unchecked') return { ...exit, ...doubts, guard: exit.guard ?? weakened(before.guard) };

  // A helper's own check, or a write on some of its paths, does not undo what the caller has proven.
  const isUndone = before.status === 'null' || (exit.isSet && before.status !== 'alive');
  const after = isUndone ? { ...UNKNOWN, guard: before.status === 'null' ? undefined : before.guard } : before;
  return { ...(exit.guard ? provenNotNull(after, call) : after), ...doubts };
}
