import type { FlowGraph } from './graph.js';
import type { Step } from './steps.js';

/** A forward analysis. Repeated joins must settle, or the solver will not. */
export interface ForwardAnalysis<State> {
  readonly initial: State;
  /** The state after a step, or undefined when no execution goes on from it. */
  transfer(step: Step, state: State): State | undefined;
  /** A later step that the state is known to reach unchanged. The steps in between then get no state. */
  shortcut?(step: Step, state: State): Step | undefined;
  join(a: State, b: State): State;
  same(a: State, b: State): boolean;
}

/** The state before each step that was reached. */
export class Solution<State> {
  private readonly fromFirst: (State | undefined)[] = [];
  private beforeFirst: Map<number, State> | undefined;

  /** Nearly all steps that are reached follow the first closely, however long the body is. */
  constructor(private readonly first: number) {}

  get({ rank }: Step): State | undefined {
    return rank >= this.first ? this.fromFirst[rank - this.first] : this.beforeFirst?.get(rank);
  }

  has(step: Step): boolean {
    return this.get(step) !== undefined;
  }

  set({ rank }: Step, state: State): void {
    if (rank >= this.first) this.fromFirst[rank - this.first] = state;
    else (this.beforeFirst ??= new Map()).set(rank, state);
  }
}

/** Steps that cannot be reached from `starts` have no state, and cost nothing. */
export function solveForward<State>(
  graph: FlowGraph,
  analysis: ForwardAnalysis<State>,
  starts: readonly Step[] = [graph.entry],
): Solution<State> {
  // Passes in flow order. What a loop sends backwards waits for the next pass.
  let later = starts.map(({ rank }) => rank).filter((rank) => rank >= 0);
  const states = new Solution<State>(Math.min(graph.steps.length, ...later));
  for (const rank of later) states.set(graph.steps[rank]!, analysis.initial);
  while (later.length > 0) {
    const pass = later.length === 1 ? later : [...new Set(later)].sort((a, b) => b - a);
    later = [];
    for (let rank = pass.pop(); rank !== undefined; rank = pass.pop()) {
      const step = graph.steps[rank]!;
      const after = analysis.transfer(step, states.get(step) as State);
      if (after === undefined) continue;
      const far = analysis.shortcut?.(step, after);
      for (const next of far ? [far] : step.next) {
        const known = states.get(next);
        const joined = known === undefined ? after : analysis.join(known, after);
        if (known !== undefined && analysis.same(known, joined)) continue;
        states.set(next, joined);
        if (next.rank > rank) addInOrder(pass, next.rank);
        else later.push(next.rank);
      }
    }
  }
  return states;
}

/** The list falls, and a new rank nearly always belongs at its end. */
function addInOrder(ranks: number[], rank: number): void {
  let at = ranks.length;
  while (at > 0 && ranks[at - 1]! < rank) at--;
  if (at > 0 && ranks[at - 1] === rank) return;
  if (at === ranks.length) ranks.push(rank);
  else ranks.splice(at, 0, rank);
}
