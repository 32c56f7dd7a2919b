// Questions about the order in which the nodes of one body run.
import type { Node } from '../../syntax/tree.js';
import { bodyAround, graphOf, type FlowGraph } from './graph.js';
import type { Step } from './steps.js';

/** Whether `to` can run after `from` without any of `avoiding` between them. */
export function canReach(from: Node, to: Node, avoiding: readonly Node[] = []): boolean {
  const graph = sharedGraph(from, to);
  if (!graph) return false;
  const starts = graph.stepsOf(from).flatMap((step) => step.next);
  const barriers = avoiding.flatMap((node) => graph.stepsOf(node));
  return leadsTo(starts, graph.stepsOf(to), barriers);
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
  const seen = new Set(barriers);
  const pending = [...starts];
  for (let step = pending.pop(); step; step = pending.pop()) {
    if (goals.includes(step)) return true;
    if (seen.has(step)) continue;
    seen.add(step);
    pending.push(...step.next);
  }
  return false;
}
