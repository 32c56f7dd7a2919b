import {
  bodiesOf,
  canReach,
  isOverridable,
  isWritten,
  mentionsOf,
  originsOf,
  overridesOf,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MethodSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Invocation } from '../../syntax/tree.js';
import { walkOwnCode } from '../../syntax/walk.js';

const standsBesideYield = memoized((model, name: string) => model.pathsMentioning(name, 'yield').length > 0);

/** The method, if the call runs none of its code: it, and each override that may be meant, is an iterator. */
export function iteratorCalledBy(model: Model, call: Expression): MethodSymbol | undefined {
  if (call.kind !== 'invocation') return undefined;
  const name = calleeName(call);
  const method = name && standsBesideYield(model, name) ? model.callOf(call)?.method : undefined;
  if (!method?.declaration || isNamed(method.type, 'System.Void')) return undefined;
  const isOnBase = call.callee.kind === 'member' && call.callee.target.kind === 'base';
  const overrides = isOverridable(method) && !isOnBase ? overridesOf(model, method) : [];
  const bodies = [method, ...overrides].flatMap((member) => bodiesOf(member));
  return bodies.length > 0 && bodies.every(yields) ? method : undefined;
}

function yields(body: FunctionNode): boolean {
  let found = false;
  walkOwnCode(body, ({ kind }) => !(found ||= kind === 'yieldReturn' || kind === 'yieldBreak'));
  return found;
}

/** The call that made the value, if that is an enumerator which no code has had a chance to start. */
export function unstartedEnumeratorIn(model: Model, value: Expression): Invocation | undefined {
  const [origin, another] = originsOf(model, value);
  if (another || origin?.kind !== 'invocation' || !iteratorCalledBy(model, origin)) return undefined;
  const variable = variableOf(model, value);
  if (!variable) return origin;
  // `StartCoroutine(routine = Run())` starts it as it is stored.
  const store = origin.parent?.kind === 'assignment' ? origin.parent.parent : origin.parent;
  if (store?.kind !== 'expressionStatement' && store?.kind !== 'variable') return undefined;
  const isBetween = (mention: Expression): boolean =>
    mention !== value && !isWritten(mention) && canReach(origin, mention) && canReach(mention, value, [origin]);
  return mentionsOf(model, variable).some(isBetween) ? undefined : origin;
}
