// Solves the data flow for one subject in one body, when it is first asked for, and keeps the result.
import {
  type Body,
  bodyAround,
  graphOf,
  type LiveRange,
  liveRangeOf,
  recursive,
  type Solution,
  solveForward,
  thisPath,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { pathInBody, type PathInBody } from './callee-paths.js';
import { isAssignedUnderDirective } from './side-effects.js';
import { ALIVE, ENTRY, isDoomed, joinStates, type State, UNKNOWN, weakened } from './state.js';
import { type Subject, subjectOf } from './subjects.js';
import { Transfer } from './transfer.js';

function solve(model: Model, pair: PathInBody<Body>, initial: State, range?: LiveRange): Solution<State> {
  const graph = graphOf(pair.body);
  const starts = range && graph.stepsOf(range.declaration);
  return solveForward(graph, new Transfer(model, pair.body, pair.path, initial, range), starts);
}

/** A lambda keeps the guard that held where it was made, but may run after the object is destroyed. */
function entryState(model: Model, { body, path }: PathInBody<Body>): State {
  if (path === thisPath) return ALIVE;
  const outer = body.kind === 'lambda' ? stateBefore(model, body, path) : undefined;
  if (!outer) return ENTRY;
  const guard = outer.status === 'null' ? undefined : weakened(outer.guard);
  const values = outer.values.filter(({ kind }) => kind !== 'literal');
  return { ...UNKNOWN, guard, values, entry: outer.entry ?? 'notNull', isSet: outer.isSet, isChecked: outer.isChecked };
}

export const solutionOf = recursive((model, pair: PathInBody<Body>) => solve(model, pair, entryState(model, pair)));

/** For a call on an object that was destroyed before it began. */
export const solutionWhenGone = recursive((model, pair: PathInBody<Body>) =>
  solve(model, pair, { ...UNKNOWN, status: 'stale', guard: 'reference', entry: 'notNull' }),
);

/** For a question within the live range of a local, that range is all there is to solve. */
const solutionInRange = recursive((model, pair: PathInBody<Body>) =>
  solve(model, pair, UNKNOWN, liveRangeOf(model, pair.path)),
);

/** The state of the subject just before the node, or undefined when no execution gets there. */
export function stateBefore(model: Model, node: Node, path: Subject, isGone = false): State | undefined {
  const body = bodyAround(node);
  if (!body) return ENTRY;
  const solver = isGone ? solutionWhenGone : liveRangeOf(model, path, node) ? solutionInRange : solutionOf;
  const states = solver(model, pathInBody(model, body, path));
  if (!states) return UNKNOWN;
  const steps = graphOf(body).stepsOf(node);
  const reaching = steps.flatMap((step) => states.get(step) ?? []);
  if (reaching.length === 0) return undefined;
  const state = reaching.reduce(joinStates);
  // A second call may give another object, so only the guard of a term carries over.
  if (path.term && state.status !== 'alive')
    return { ...state, status: 'unchecked', guard: state.status === 'null' ? undefined : state.guard };
  const isClaim = state.status === 'null' || isDoomed(state) || state.values.length > 0;
  return isClaim && isAssignedUnderDirective(body, node, path) ? UNKNOWN : state;
}

/** The state of a variable, a call or an element where it stands. Code that cannot run counts as `alive`. */
export function stateOfMention(model: Model, mention: Expression): State {
  const subject = subjectOf(model, mention);
  return subject ? (stateBefore(model, mention, subject) ?? ALIVE) : ENTRY;
}
