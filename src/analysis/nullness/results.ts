// Uses of what a method, a getter or an `as` gives.
import { bodiesOf, bodyAround, isWritten } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { groupBy } from '../../source/group.js';
import { textOf } from '../../syntax/expressions.js';
import type { AsExpression, Expression, SourceFile } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import {
  callsIn,
  catchOf,
  checkOf,
  conditionsAt,
  holderOf,
  isStore,
  lastNameOf,
  type Mention,
  mentionsBeside,
  mentionsIn,
  type Store,
  uncheckedUseOf,
  valueAt,
  withCasts,
} from '../null-flow/index.js';
import { type Belief, beliefOf, isMostlyChecked, isOutvoted, mentionsNear, perNeighbourhood } from './beliefs.js';
import { candidatesIn } from './candidates.js';
import { membersIn, unlessCovered } from './flags.js';
import type { Hazard, Origin, UncheckedUse } from './hazard.js';
import { hasConstantKey, hasStoredKey, isKeyVouchedFor } from './keys.js';
import { resetsOf } from './null-members.js';
import { canHoldNull, isIgnoredAttempt, nullResultOf, sourceOf } from './null-results.js';

/** The engine's commonest members, none of which is in the table of nulls. This spares binding them. */
const neverNull =
  /^(transform|gameObject|position|localPosition|rotation|localScale|To(String|List|Array)|Instantiate|(Get|Add)Component)$/;

export function resultHazardsIn(model: Model, file: SourceFile): Hazard[] {
  const { reads, results } = candidatesIn(file);
  return [...results, ...reads].flatMap((value) => {
    if (value.kind === 'as') return castHazard(model, value) ?? [];
    if (isIgnoredAttempt(value)) return ignoredAttempt(model, value) ?? [];
    if (neverNull.test(lastNameOf(value) ?? '') || !mayBeDereferenced(value)) return [];
    const symbol =
      value.kind === 'invocation' || mayBeGetter(model, value as Mention) ? sourceOf(model, value) : undefined;
    return (
      (symbol?.kind === (value.kind === 'invocation' ? 'method' : 'property') && hazardAt(model, value, symbol)) || []
    );
  });
}

function ignoredAttempt(model: Model, call: Expression): Hazard | undefined {
  const use = uncheckedUseOf(model, call);
  if (
    !use ||
    !canHoldNull(model, model.typeOf(use.value)) ||
    hasConstantKey(model, call) ||
    isKeyVouchedFor(model, call, use.value)
  )
    return undefined;
  const origin = { kind: 'library', when: 'through its `out` argument when the key is absent' } as const;
  return { source: call, symbol: undefined, origin, checks: [], use, kind: 'ignored-try-get' };
}

function mayBeGetter(model: Model, read: Mention): boolean {
  const body = read.kind === 'name' ? bodyAround(read) : undefined;
  return valueAt(read) === read && (!body || callsIn(model, body).has(read));
}

/** By syntax. A getter that is only passed on is not worth its binding. */
function mayBeDereferenced(value: Expression): boolean {
  const holder = holderOf(value);
  if (!holder) return value.kind === 'invocation' || withCasts(value).parent?.kind !== 'argument';
  return mentionsBeside(value, holder).some(({ parent }) =>
    ['member', 'element', 'foreach', 'argument'].includes(parent!.kind),
  );
}

function hazardAt(model: Model, value: Expression, symbol: MemberSymbol): Hazard | undefined {
  const origin = nullResultOf(model, symbol) ?? resetBehind(model, symbol);
  if (!origin || checkOf(model, value) || !uncheckedUseOf(model, value)) return undefined;
  const belief = origin.kind === 'library' ? undefined : beliefAbout(model, symbol, value.file);
  const isAnnotated = origin.kind === 'annotated';
  const use = !belief || isAnnotated || belief.checks.length > 0 ? unguardedResultUse(model, value, symbol) : undefined;
  if (!use) return undefined;

  const found = { source: value, symbol, origin, use, checks: belief?.checks ?? [] };
  const isConstant = hasConstantKey(model, value);
  if (!belief) return { ...found, kind: 'library-result', dropIf: { 'constant-key': isConstant } };
  return {
    ...found,
    kind: isAnnotated ? 'declared-nullable' : 'returns-null',
    dropIf: { 'mostly-unchecked': !isAnnotated && !isMostlyChecked(belief, 1, isConstant ? 2 : 1) },
    lowerIf: {
      'constant-key': isConstant,
      'stored-key': hasStoredKey(model, value),
      caught: !!catchOf(use.value),
      'few-checks': !isOutvoted(belief, origin),
    },
  };
}

/** The field `quarry` for `Transform GetQuarry() => quarry;`. */
const fieldBehind = memoized((model, symbol: MemberSymbol): Store | undefined => {
  const [body] = symbol.kind === 'method' && symbol.parameters.length === 0 ? bodiesOf(symbol) : [];
  const [value] =
    body && (body.body?.kind !== 'block' || body.body.statements.length === 1) ? returnedExpressions(body) : [];
  const field = value?.kind === 'name' ? model.symbolOf(value) : undefined;
  return isStore(field) && canHoldNull(model, field.type) ? field : undefined;
});

function resetBehind(model: Model, symbol: MemberSymbol): Origin | undefined {
  const field = fieldBehind(model, symbol);
  const [reset] = field ? resetsOf(model, field) : [];
  return reset && { kind: 'returned', at: reset.at };
}

const beliefAbout = perNeighbourhood((model, symbol, file): Belief =>
  beliefOf(
    mentionsNear(model, symbol, file).map(valueAt),
    (value) => checkOf(model, value),
    (value) => unguardedResultUse(model, value, symbol),
  ),
);

/** The use of this result that no check, flag or caller guards. */
export function unguardedResultUse(model: Model, value: Expression, symbol: MemberSymbol): UncheckedUse | undefined {
  const use = canHoldNull(model, model.typeOf(value)) && !isWritten(value) ? uncheckedUseOf(model, value) : undefined;
  return use && !isKeyVouchedFor(model, value, use.value)
    ? unlessCovered(model, use, value, flagsOfResult(model, symbol))
    : undefined;
}

/** What decides inside the callee whether it gives null, which a caller can check as well. */
const flagsOfResult = memoized((model, symbol: MemberSymbol): ReadonlySet<string> => {
  const at = nullResultOf(model, symbol)?.at;
  const searched = bodiesOf(symbol).flatMap((body) => descendants(body, 'foreach').map(({ collection }) => collection));
  const deciding = [...(at ? conditionsAt(at).map(({ test }) => test) : []), ...searched];
  const members = [...deciding.flatMap((test) => membersIn(model, test)), fieldBehind(model, symbol)];
  return new Set(members.flatMap((member) => (member?.container === symbol.container ? member.name : [])));
});

const castsIn = memoized((_model, file: SourceFile) =>
  groupBy(descendants(file.root, 'as'), (cast) => `${lastNameOf(cast)} ${textOf(cast.type)}`),
);

/** Many write `as` for a cast that cannot fail, so it counts only where the file checks the same cast of the same thing. */
function castHazard(model: Model, cast: AsExpression): Hazard | undefined {
  const name = lastNameOf(cast);
  const alike = castsIn(model, cast.file).get(`${name} ${textOf(cast.type)}`)!;
  const use = alike.length > 1 ? uncheckedUseOf(model, cast) : undefined;
  if (!use || conditionsAt(cast).some(({ test }) => mentionsIn(test).has(name ?? ''))) return undefined;
  const belief = beliefOf(
    alike,
    (other) => checkOf(model, other),
    (other) => uncheckedUseOf(model, other),
  );
  if (!isMostlyChecked(belief, 1, 1)) return undefined;
  return { source: cast, symbol: undefined, origin: { kind: 'cast' }, checks: belief.checks, use, kind: 'failed-cast' };
}
