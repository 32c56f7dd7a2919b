// Questions about the order in which the nodes of one body run.
import type { Node } from '../../syntax/tree.js';
import { bodyAround, graphOf, type FlowGraph } from './graph.js';
import type { Step } from './steps.js';

/** Whether `to` can run after `from` without any of `avoiding` between them. */
export function canReach(from: Node, to: Node, avoiding: readonly Node[] = []): boolean {
  return sharedGraph(from, to) !== undefined && canReachAny(from, [to], avoiding);
}

/** The same for several nodes of the body of `from`, in one search. */
export function canReachAny(from: Node, goals: readonly Node[], avoiding: readonly Node[] = []): boolean {
  const graph = sharedGraph(from, from);
  if (!graph) return false;
  const stepsOf = (nodes: readonly Node[]): Step[] => nodes.flatMap((node) => graph.stepsOf(node));
  const starts = graph.stepsOf(from).flatMap((step) => step.next);
  return leadsTo(starts, stepsOf(goals), stepsOf(avoiding));
}

/** Whether every path to `later` runs `earlier` first. */
export function alwaysPrecedes(earlier: Node, later: Node): boolean {
  const graph = sharedGraph(earlier, later);
  if (!graph || earlier === later || graph.stepsOf(later).length === 0) return false;
  return !leadsTo([graph.entry], graph.stepsOf(later), graph.stepsOf(earlier));
}

/** Whether the node runs on every path through its body that returns. */
export function alwaysRuns(node: Node): boolean {
  const graph = sharedGraph(node, node);
  return graph !== undefined && !leadsTo([graph.entry], [graph.exit], graph.stepsOf(node));
}

function sharedGraph(a: Node, b: Node): FlowGraph | undefined {
  const body = bodyAround(a);
  return body && body === bodyAround(b) ? graphOf(body) : undefined;
}

function leadsTo(starts: readonly Step[], goals: readonly Step[], barriers: readonly Step[]): boolean {
  const wanted = new Set(goals);
  const seen = new Set(barriers);
  const pending = [...starts];
  for (let step = pending.pop(); step; step = pending.pop()) {
    if (wanted.has(step)) return true;
    if (seen.has(step)) continue;
    seen.add(step);
    pending.push(...step.next);
  }
  return false;
}
