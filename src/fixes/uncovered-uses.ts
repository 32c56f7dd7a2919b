// The uses that would still throw after a fix has put a null check on one of them.
import {
  conditionsAt,
  dereferenceOf,
  engineUseThrough,
  factsOf,
  isEverChecked,
  isGuarded,
  isUnderOwnCheck,
  lastNameOf,
  mentionsBeside,
  spellingOf,
} from '../analysis/null-flow/index.js';
import { assignmentsTo, canReach } from '../semantics/flow/index.js';
import type { Model } from '../semantics/model.js';
import { variableOf } from '../semantics/variables.js';
import { unwrap } from '../syntax/expressions.js';
import type { Expression, Node, Statement } from '../syntax/tree.js';
import { descendants } from '../syntax/walk.js';
import { lookupOf } from '../unity/lookups.js';

/** The mentions of `value` in the member around `at`. */
export function mentionsLike(value: Expression, at: Node = value): Expression[] {
  return mentionsBeside(at, lastNameOf(value)).filter((other) => spellingOf(other) === spellingOf(value));
}

/** Whether a destroyed value throws before it gets here, as `door.position` does for a component taken from `door`. */
export function throwsEarlier(model: Model, value: Expression): boolean {
  return [value, ...ownersOf(model, value)]
    .flatMap((owner) => mentionsLike(owner, value))
    .some(
      (use) =>
        use.end <= value.start &&
        dereferenceOf(model, use) &&
        canReach(use, value) &&
        !isGuarded(model, use) &&
        engineUseThrough(model, use),
    );
}

/** The objects that the variable is a component of, if every value that it is given comes from a lookup on one. */
function ownersOf(model: Model, value: Expression): Expression[] {
  const variable = variableOf(model, value);
  // A local's lookup has only just run, and it may have found nothing.
  if (variable?.kind !== 'field' && variable?.kind !== 'property') return [];
  const owners = assignmentsTo(model, variable).map((write) => {
    const lookup = write.value && lookupOf(model, unwrap(write.value));
    const isOwn = lookup?.scope === 'object' && model.enclosingType(lookup.node) === model.enclosingType(value);
    return isOwn ? lookup.receiver : undefined;
  });
  return owners.every((owner) => owner !== undefined) ? owners : [];
}

/** Whether a use after the check also runs where the value is not null. Flipping the check sends null there. */
export function isUsedOnOtherSide(model: Model, check: Node, value: Expression): boolean {
  const isOnNullSide = (use: Expression): boolean =>
    conditionsAt(use).some(({ test, outcome }) =>
      (outcome === undefined ? [] : factsOf(test, outcome)).some(
        ({ operand, isNull }) => isNull && spellingOf(operand) === spellingOf(value),
      ),
    );
  const hasLaterCheck = (use: Expression): boolean =>
    isUnderOwnCheck(use) && conditionsAt(use).some(({ test }) => test.start >= check.end);
  return mentionsLike(value).some(
    (use) => use.start >= check.end && dereferenceOf(model, use) && !isOnNullSide(use) && !hasLaterCheck(use),
  );
}

/** Whether the statement goes on from `value` through a member that the code elsewhere expects to be null. */
export function passesNullableLink(model: Model, statement: Statement, value: Expression): boolean {
  return descendants(statement, 'member').some((link) => {
    const isFurther = link.start === statement.start && link.end - link.start > value.end - value.start;
    const variable = isFurther && dereferenceOf(model, link) ? variableOf(model, link) : undefined;
    return variable?.declaration && isEverChecked(model, variable) && !isGuarded(model, link);
  });
}
