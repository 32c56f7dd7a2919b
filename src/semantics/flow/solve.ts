import type { FlowGraph } from './graph.js';
import type { Step } from './steps.js';

/** A forward analysis. Repeated joins must settle, or the solver will not. */
export interface ForwardAnalysis<State> {
  readonly initial: State;
  /** The state after a step, or undefined when no execution goes on from it. */
  transfer(step: Step, state: State): State | undefined;
  join(a: State, b: State): State;
  same(a: State, b: State): boolean;
}

const ranksByGraph = new WeakMap<FlowGraph, ReadonlyMap<Step, number>>();

function ranksIn(graph: FlowGraph): ReadonlyMap<Step, number> {
  if (!ranksByGraph.has(graph)) ranksByGraph.set(graph, new Map(graph.steps.map((step, rank) => [step, rank])));
  return ranksByGraph.get(graph)!;
}

/** The state before each step. Steps that cannot be reached from `starts` are absent, and cost nothing. */
export function solveForward<State>(
  graph: FlowGraph,
  analysis: ForwardAnalysis<State>,
  starts: readonly Step[] = [graph.entry],
): Map<Step, State> {
  const ranks = ranksIn(graph);
  const states = new Map(starts.filter((step) => ranks.has(step)).map((step) => [step, analysis.initial]));
  // Passes in flow order. What a loop sends backwards waits for the next pass.
  let later = [...states.keys()].map((step) => ranks.get(step)!);
  while (later.length > 0) {
    const pass = [...new Set(later)].sort((a, b) => b - a);
    later = [];
    for (let rank = pass.pop(); rank !== undefined; rank = pass.pop()) {
      const step = graph.steps[rank]!;
      const after = analysis.transfer(step, states.get(step) as State);
      if (after === undefined) continue;
      for (const next of step.next) {
        const known = states.get(next);
        const joined = known === undefined ? after : analysis.join(known, after);
        if (known !== undefined && analysis.same(known, joined)) continue;
        states.set(next, joined);
        const nextRank = ranks.get(next)!;
        if (nextRank > rank) addInOrder(pass, nextRank);
        else later.push(nextRank);
      }
    }
  }
  return states;
}

/** The list falls, and a new rank nearly always belongs at its end. */
function addInOrder(ranks: number[], rank: number): void {
  let at = ranks.length;
  while (at > 0 && ranks[at - 1]! < rank) at--;
  if (ranks[at - 1] !== rank) ranks.splice(at, 0, rank);
}
