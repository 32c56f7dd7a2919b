import type { Block, Expression, FunctionNode, Node, TypeNode } from '../../syntax/tree.js';
import { isFunction, walkOwnCode } from '../../syntax/walk.js';
import { StatementFlow, type Exits } from './statement-flow.js';
import { StepFactory, type Step } from './steps.js';

/** What has a graph of its own: a function, the top-level statements, or an initializer outside any function. */
export type Body = FunctionNode | Block | Expression;

/** The control flow of one body. It needs no types. A path that throws ends without reaching `exit`. */
export interface FlowGraph extends Exits {
  readonly entry: Step;
  /** Those that can be reached, each before its successors except around loops. */
  readonly steps: readonly Step[];
  /** Where a node is evaluated or a statement begins: twice in a `finally` block, never in `nameof` or a query. */
  stepsOf(node: Node): readonly Step[];
}

const graphs = new WeakMap<Body, FlowGraph>();

export function graphOf(body: Body): FlowGraph {
  let graph = graphs.get(body);
  if (!graph) graphs.set(body, (graph = buildGraph(body)));
  return graph;
}

/** The body whose graph holds the node. For a lambda, that is the body that creates it. */
export function bodyAround(node: Node): Body | undefined {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (isFunction(parent)) return parent;
    if (parent.kind === 'unit') return inner === parent.body ? parent.body : undefined;
    if (parent.kind === 'property' || (parent.kind === 'variable' && parent.parent?.kind === 'field')) {
      return inner === parent.initializer ? parent.initializer : undefined;
    }
  }
  return undefined;
}

function buildGraph(body: Body): FlowGraph {
  const factory = new StepFactory();
  const exit = factory.join();
  const outcome = (): Step | undefined => (returnsBool(body) ? factory.join(exit) : undefined);
  const exits = { exit, whenTrue: outcome(), whenFalse: outcome() };
  const flow = new StatementFlow(factory, exits);

  const code = isFunction(body) ? body.body : body;
  let first = code?.kind === 'block' ? flow.statement(code, exit) : flow.returning(code);
  if (body.kind === 'method' && body.constructorInitializer) {
    first = flow.expressions.value(body.constructorInitializer, first);
  }
  const entry = factory.join(first);
  return { entry, steps: inFlowOrder(entry), stepsOf: (node) => stepsOf(factory.stepsByNode, node), ...exits };
}

function returnsBool(body: Body): boolean {
  let type: TypeNode | undefined;
  if (body.kind === 'method' || body.kind === 'localFunction') type = body.returnType;
  else if (body.kind === 'accessor' && body.keyword === 'get' && body.parent?.kind === 'property') {
    type = body.parent.type;
  }
  return type?.kind === 'predefinedType' && type.keyword === 'bool';
}

/** A node with no step of its own, such as `!a` in a condition, takes that of its first part. */
function stepsOf(stepsByNode: ReadonlyMap<Node, Step[]>, node: Node): readonly Step[] {
  let found = stepsByNode.get(node);
  if (!found) walkOwnCode(node, (part) => !(found ??= stepsByNode.get(part)));
  return found ?? [];
}

/** Reverse postorder. */
function inFlowOrder(entry: Step): Step[] {
  const finished: Step[] = [];
  entry.rank = 0;
  const trail = [{ step: entry, taken: 0 }];
  for (let top = trail.at(-1); top; top = trail.at(-1)) {
    const next = top.step.next[top.taken++];
    if (!next) finished.push(trail.pop()!.step);
    else if (next.rank < 0) {
      next.rank = 0;
      trail.push({ step: next, taken: 0 });
    }
  }
  finished.reverse().forEach((step, rank) => (step.rank = rank));
  return finished;
}
