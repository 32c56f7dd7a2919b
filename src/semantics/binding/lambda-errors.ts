// Where overloads give a lambda's parameters different types, the compiler takes the one with which the body compiles.
import type * as syntax from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import type { Binder } from '../binder.js';
import type { Type } from '../symbols.js';
import { hasUnknownBase } from '../types.js';
import { resolutionOf } from './calls.js';
import { convertType, Fit } from './conversions.js';
import { meaningOf } from './meanings.js';
import { targetTypeOf } from './target-types.js';

/** True only when some use of a parameter surely does not compile with these types. */
export function misusesParameters(binder: Binder, lambda: syntax.Lambda, parameterTypes: readonly Type[]): boolean {
  const uses = descendants(lambda.body, 'name').filter((use) =>
    lambda.parameters.some(({ name }) => name === use.name),
  );
  return binder.evaluator.onTrial(lambda, parameterTypes, () => uses.some((use) => isMisused(binder, use))) ?? false;
}

function isMisused(binder: Binder, use: syntax.NameExpression): boolean {
  const meaning = meaningOf(binder, use);
  if (meaning.kind !== 'value' || meaning.symbol?.kind !== 'parameter' || hasUnknownBase(meaning.type)) return false;
  const parent = use.parent!;
  if (parent.kind === 'member') {
    const member = meaningOf(binder, parent);
    return member.kind === 'methods' && (parent.parent?.kind !== 'invocation' || hasNoOverload(binder, parent.parent));
  }
  if (parent.kind === 'argument' && parent.parent?.kind === 'invocation') return hasNoOverload(binder, parent.parent);
  return parent.kind !== 'cast' && convertType(binder, meaning.type, targetTypeOf(binder, use)) === Fit.no;
}

function hasNoOverload(binder: Binder, call: syntax.Invocation): boolean {
  const callee = meaningOf(binder, call.callee);
  if (callee.kind !== 'methods' || (callee.receiver && hasUnknownBase(callee.receiver.type))) return false;
  return resolutionOf(binder, call).candidates.length === 0;
}
