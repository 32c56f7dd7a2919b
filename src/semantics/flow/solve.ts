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

/** The state before each step. Steps that cannot be reached are absent. */
export function solveForward<State>(graph: FlowGraph, analysis: ForwardAnalysis<State>): Map<Step, State> {
  const states = new Map([[graph.entry, analysis.initial]]);
  const changed = new Set([graph.entry]);
  while (changed.size > 0) {
    for (const step of graph.steps) {
      if (!changed.delete(step)) continue;
      const after = analysis.transfer(step, states.get(step) as State);
      if (after === undefined) continue;
      for (const next of step.next) {
        const known = states.get(next);
        const joined = known === undefined ? after : analysis.join(known, after);
        if (known !== undefined && analysis.same(known, joined)) continue;
        states.set(next, joined);
        changed.add(next);
      }
    }
  }
  return states;
}
