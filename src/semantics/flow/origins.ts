import { unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { remember } from '../collections.js';
import { memoized, type Model } from '../model.js';
import { bodyAround, graphOf, type Body } from './graph.js';
import { isOutside, type LiveRange, liveRangeOf } from './live-range.js';
import { pathOf, type AccessPath } from './paths.js';
import { solveForward, type Solution } from './solve.js';
import { assignmentsTo, writeAt } from './variables.js';

/** The values that a path may hold; undefined stands for one that this body does not name. */
type Values = ReadonlySet<Expression | undefined>;

const mostOrigins = 64;

/**
 * The expressions whose value this one may have: it looks through casts, `?:`, `??` and the assignments that reach
 * it in its body. A name whose value comes from elsewhere (a parameter, a field, an `out`) is its own origin.
 */
export function originsOf(model: Model, expression: Expression): Expression[] {
  const origins: Expression[] = [];
  const seen = new Set([unwrap(expression)]);
  for (const node of seen) {
    const sources = seen.size > mostOrigins ? [undefined] : sourcesOf(model, node);
    for (const source of sources) {
      if (source) seen.add(unwrap(source));
      else origins.push(node);
    }
  }
  return origins;
}

function sourcesOf(model: Model, node: Expression): Iterable<Expression | undefined> {
  switch (node.kind) {
    case 'cast':
    case 'as':
      return [node.operand];
    case 'conditional':
      return [node.whenTrue, node.whenFalse];
    case 'switchExpression':
      return node.arms.map((arm) => arm.expression);
    case 'binary':
      return node.operator === '??' ? [node.left, node.right] : [undefined];
    case 'assignment':
      return node.operator === '=' ? [node.right] : [undefined];
    case 'throwExpression':
      return [];
    default:
      return reachingValues(model, node);
  }
}

function reachingValues(model: Model, node: Expression): Iterable<Expression | undefined> {
  const path = pathOf(model, node);
  const body = bodyAround(node);
  if (!path?.symbol || !body) return [undefined];
  if (path.symbol.kind === 'local') {
    // One assignment needs no graph, and holds inside lambdas too.
    const writes = assignmentsTo(model, path.symbol);
    if (writes.length === 1) return [writes[0]!.value];
  }
  const range = liveRangeOf(model, path, node);
  const states = remember(solutionsIn(model, range ?? body), path, () => solveValues(model, body, path, range));
  const steps = graphOf(body).stepsOf(node);
  const values = new Set(steps.flatMap((step) => [...(states.get(step) ?? [])]));
  return values.size > 0 ? values : [undefined];
}

const solutionsIn = memoized((_model, _scope: Body | LiveRange) => new Map<AccessPath, Solution<Values>>());

function solveValues(model: Model, body: Body, path: AccessPath, range: LiveRange | undefined): Solution<Values> {
  const written = (node: Node): Values | undefined => {
    const write = writeAt(model, node, path);
    return write && new Set([write.value]);
  };
  return solveForward<Values>(
    graphOf(body),
    {
      initial: new Set([undefined]),
      transfer: (step, values) =>
        isOutside(range, step) ? undefined : (step.kind === 'evaluate' && written(step.node)) || values,
      shortcut: (step) => range?.shortcuts?.from(step, 'none'),
      join: (a, b) => (a === b ? a : new Set([...a, ...b])),
      same: (a, b) => a.size === b.size,
    },
    range && graphOf(body).stepsOf(range.declaration),
  );
}
