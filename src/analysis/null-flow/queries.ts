// What rules ask about null. Each answer is worked out for one body, when it is first needed.
import { isWritten, mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { assertedBy, isAssert } from './asserts.js';
import { conditionAround, nullCheckOf, statementsOf } from './checks.js';
import { conditionsAt } from './conditions.js';
import { factsOf } from './facts.js';
import { lastNameOf, mentionsBeside } from './mentions.js';
import { stateBefore } from './solutions.js';
import { ALIVE, type Guard, type State } from './state.js';
import { spellingOf, type Subject } from './subjects.js';
import { stateAt } from './values.js';

/** What is known of a path just before a node, which need not mention it. */
export function stateOfPath(model: Model, path: Subject, at: Node): State {
  return stateBefore(model, at, path) ?? ALIVE;
}

/** What proves the expression not null here: a check, an assert, a helper, or an earlier use that would have thrown. */
export function isGuarded(model: Model, expression: Expression): Guard | undefined {
  return guardOf(stateAt(model, expression));
}

export function guardOf({ status, guard }: State): Guard | undefined {
  return status === 'null' ? undefined : guard;
}

/** The commonest case of `isGuarded`, which needs no binding: it is under its own check, and not assigned since. */
export function isUnderOwnCheck(value: Expression): boolean {
  const name = lastNameOf(value);
  const check = conditionsAt(value).find(({ test, outcome }) =>
    (outcome === undefined ? [] : factsOf(test, outcome)).some(
      ({ operand, isNull }) => !isNull && lastNameOf(operand) === name && spellingOf(operand) === spellingOf(value),
    ),
  );
  const isSince = ({ start }: Node): boolean => check!.test.end <= start && start < value.start;
  return !!check && !mentionsBeside(value, name).some((other) => isSince(other) && isWritten(other));
}

/** Whether this mention of a reference is the operand of a null check or an assert, of any form. */
export function isNullChecked(model: Model, mention: Expression): boolean {
  if (nullCheckOf(mention)) return true;
  const { parent } = withWrappers(mention);
  const call = parent?.kind === 'argument' ? parent.parent : undefined;
  return call?.kind === 'invocation' && assertedBy(model, call).some(({ operand }) => unwrap(operand) === mention);
}

/** Whether any code checks the variable for null, or asserts that it is not. */
export function isEverChecked(model: Model, symbol: VariableSymbol): boolean {
  return mentionsOf(model, symbol).some((mention) => isNullChecked(model, mention));
}

/** Whether the code goes on when this check finds null. An assert or a `throw` says that it never should be. */
export function allowsForNull(model: Model, value: Expression): boolean {
  if ((nullCheckOf(value)?.form ?? 'implied') === 'implied') return false;
  const condition = conditionAround(value);
  const { parent } = condition;
  if (condition.kind === 'binary' && condition.right.kind === 'throwExpression') return false;
  if (parent?.kind === 'argument') return parent.parent?.kind !== 'invocation' || !isAssert(model, parent.parent);
  return parent?.kind !== 'if' || parent.condition !== condition || statementsOf(parent.then).at(-1)?.kind !== 'throw';
}
