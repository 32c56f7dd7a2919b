// What rules ask about null and lifetime. Each answer is worked out for one body, when it is first needed.
import {
  bodyAround,
  mentionsOf,
  pathOf,
  prefixesOf,
  receiverOf,
  thisPath,
  type AccessPath,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { assertedBy } from './asserts.js';
import { claimsOf } from './claims.js';
import { dereferenceOf } from './dereference.js';
import { ALIVE, UNCHECKED, type Guard, type State } from './state.js';
import { DEPTH, stateBefore } from './tracker.js';
import { stateOfValue } from './values.js';

/** What is known of the expression's value where it stands. Code that cannot run counts as `alive`. */
export function stateAt(model: Model, expression: Expression): State {
  return stateOfValue(model, expression, (variable) => {
    const path = pathOf(model, variable);
    return path ? stateOfPath(model, path, variable) : UNCHECKED;
  });
}

/** What is known of a path just before a node, which need not mention it. */
export function stateOfPath(model: Model, path: AccessPath, at: Node): State {
  return stateBefore(model, at, path) ?? ALIVE;
}

/** What proves the expression not null here. An earlier use that would have thrown counts as a reference test. */
export function isGuarded(model: Model, expression: Expression): Guard | undefined {
  return guardOf(stateAt(model, expression));
}

function guardOf({ status, guard }: State): Guard | undefined {
  return status === 'null' ? undefined : guard;
}

/** The uses of the variable that throw if it is null, with no guard in their body or in all of its callers. */
export const unguardedUses = memoized((model, symbol: VariableSymbol): readonly Expression[] =>
  mentionsOf(model, symbol).filter(
    (use) => dereferenceOf(model, use) && !isGuarded(model, use) && !isGuardedByCallers(model, use),
  ),
);

/** Whether the use stands in a private method or a local function whose every caller has proven it not null. */
export function isGuardedByCallers(model: Model, use: Expression): boolean {
  const path = pathOf(model, use);
  return path !== undefined && callersGuard(model, use, path, DEPTH);
}

function callersGuard(model: Model, node: Node, path: AccessPath, depth: number): boolean {
  const calls = depth > 0 ? privateCallsOf(model, node, path) : [];
  return (
    calls.length > 0 &&
    calls.every((call) => guardOf(stateOfPath(model, path, call)) || callersGuard(model, call, path, depth - 1))
  );
}

/** Every call of the function around the node, or none unless all are known and see the same path. */
function privateCallsOf(model: Model, node: Node, path: AccessPath): Node[] {
  const body = bodyAround(node);
  if (body?.kind !== 'method' && body?.kind !== 'localFunction') return [];
  const method = model.declaredSymbol(body);
  const root = prefixesOf(path).at(-1)!;
  const isVisibleToCallers = body.kind === 'localFunction' || root === thisPath || 'container' in root.symbol!;
  if (!method || !isVisibleToCallers || (body.kind === 'method' && method.accessibility !== 'private')) return [];

  const references =
    body.kind === 'method'
      ? model.referencesTo(method)
      : descendants(body.parent!, 'name').filter(({ name }) => name === body.name);
  const calls = references.map(({ parent }) => parent!);
  const isOwnCall = (call: Node): boolean =>
    call.kind === 'invocation' && (receiverOf(call)?.kind ?? 'this') === 'this';
  return calls.every(isOwnCall) ? calls : [];
}

/** Whether any code tests the variable for null, or asserts that it is not. */
export function isEverTested(model: Model, symbol: VariableSymbol): boolean {
  return mentionsOf(model, symbol).some((mention) => isTested(model, mention));
}

/** Whether this mention of a reference is the operand of a null test of any form. */
export function isTested(model: Model, mention: Expression): boolean {
  const outer = withWrappers(mention);
  const { parent } = outer;
  switch (parent?.kind) {
    case 'member':
    case 'element':
      return parent.conditional && parent.target === outer;
    case 'cast':
      return isTested(model, parent);
    case 'assignment':
      return parent.operator === '??=' && parent.left === outer;
    case 'binary':
      if (parent.operator === '??') return parent.left === outer;
      return ['&&', '||'].includes(parent.operator) || claimsOf(parent, true).some(({ form }) => form !== 'reference');
    case 'argument': {
      const call = parent.parent;
      if (call?.kind !== 'invocation') return false;
      return [...claimsOf(call, false), ...assertedBy(model, call)].some(({ operand }) => operand === outer);
    }
    case 'unary':
      return parent.operator === '!';
    case 'is':
      return true;
    default:
      return parent !== undefined && 'condition' in parent && parent.condition === outer;
  }
}
