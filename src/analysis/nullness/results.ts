// Uses of what a method, a getter or an `as` gives.
import { bodiesOf, isWritten, originsOf, receiverOf } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { groupBy } from '../../source/group.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { AsExpression, Expression, Invocation, SourceFile } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import {
  beliefOf,
  isOutvoted,
  mentionsInFile,
  mentionsNear,
  mostlyTests,
  perFile,
  perNeighbourhood,
  type Belief,
} from './beliefs.js';
import { candidatesIn } from './candidates.js';
import { conditionsAt } from './conditions.js';
import { isDeadCode, coverOf, uncovered, namesDeciding, type Companions } from './guards.js';
import type { Hazard, Origin } from './hazard.js';
import { lastNameOf, memberAround, mentionsIn, namesIn, valueAt, type Mention } from './mentions.js';
import { canHoldNull, followsError, nullResultOf } from './null-results.js';
import { firstUseAmong, firstUseOf, holderOf, mayBeUsed, testOf, withCasts, type Use } from './uses.js';

export function resultHazardsIn(model: Model, file: SourceFile): Hazard[] {
  const { reads, results, attempts } = candidatesIn(file);
  const own = [...results, ...reads.filter(mayBeGetter)].flatMap((value) => {
    if (value.kind === 'as') return castHazard(model, value) ?? [];
    if (neverNull.test(lastNameOf(value) ?? '') || !mayBeDereferenced(value)) return [];
    const symbol = value.kind === 'invocation' ? model.callOf(value)?.method : model.symbolOf(value);
    if (symbol?.kind !== (value.kind === 'invocation' ? 'method' : 'property')) return [];
    return hazardAt(model, value, symbol) ?? [];
  });
  return [...own, ...attempts.flatMap((call) => ignoredAttempt(model, call) ?? [])];
}

/** `TryGetValue` as a statement: its `out` value is null when the key is absent. */
function ignoredAttempt(model: Model, call: Invocation): Hazard | undefined {
  const found = call.args[1]?.expression;
  const name =
    found?.kind === 'declaration' && 'name' in found.designation ? found.designation.name : found && lastNameOf(found);
  const later = (mentionsIn(memberAround(call)).get(name ?? '') ?? []).filter(({ start }) => start > call.end);
  const [first] = later;
  if (!first || later.some(isWritten) || !canHoldNull(model, model.typeOf(first))) return undefined;
  const use = firstUseAmong(model, later);
  if (!use || hasFixedKey(model, call) || isAskedAbout(use.value, call) || wasJustAdded(call)) return undefined;
  const origin = { kind: 'library', when: 'through its `out` argument when the key is absent' } as const;
  return { source: call, symbol: undefined, origin, tests: [], use, kind: 'ignored-try-get' };
}

/** The commonest members of the libraries, none of which is in their table of nulls. It spares binding them. */
const neverNull =
  /^(transform|gameObject|position|localPosition|rotation|localScale|[xyz]|Length|Count|To(String|List|Array)|Format|Where|Select|Instantiate|(Get|Add)Component\w*|Math|Mathf|Debug|Vector[234]|Quaternion|Time|Input|GUI\w*|EditorGUI\w*)$/;

function mayBeGetter(read: Mention): boolean {
  return valueAt(read) === read && (read.kind === 'member' || /^[A-Z]/.test(read.name));
}

/** By syntax. A getter that is only passed on is not worth its binding. */
function mayBeDereferenced(value: Expression): boolean {
  const holder = holderOf(value);
  if (!holder) return value.kind === 'invocation' || withCasts(value).parent?.kind !== 'argument';
  const reads = mentionsIn(memberAround(value)).get(holder) ?? [];
  return reads.some(({ parent }) => ['member', 'element', 'foreach', 'argument'].includes(parent!.kind));
}

function hazardAt(model: Model, value: Expression, symbol: MemberSymbol): Hazard | undefined {
  const origin = nullResultOf(model, symbol) ?? believedOrigin(model, symbol, value.file);
  if (!origin || testOf(model, value) || !mayBeUsed(model, value)) return undefined;
  const belief = origin.kind === 'library' ? undefined : beliefAbout(model, symbol, value.file);
  const isAnnotated = origin.kind === 'annotated';
  const least = isAnnotated ? 0 : origin.kind === 'believed' ? 2 : 1;
  const use = !belief || belief.tests.length >= least ? unguardedResultUse(model, value, symbol) : undefined;
  if (!use) return undefined;

  const found = { source: value, symbol, origin, use, tests: belief?.tests ?? [] };
  const isFixed = hasFixedKey(model, value);
  if (!belief) return { ...found, kind: 'library-result', dropIf: { 'constant-key': isFixed } };
  if (origin.kind === 'believed')
    return { ...found, kind: 'checked-elsewhere', dropIf: { 'mostly-unchecked': !mostlyTests(belief, 2, 2) } };
  return {
    ...found,
    kind: isAnnotated ? 'declared-nullable' : 'returns-null',
    dropIf: { 'mostly-unchecked': !isAnnotated && !mostlyTests(belief, 1, isFixed ? 2 : 1) },
    lowerIf: {
      'constant-key': isFixed,
      'stored-key': hasStoredKey(model, value),
      'null-after-error': origin.kind === 'returned' && followsError(origin.at!),
      'partly-guarded': use.isPartlyGuarded,
      'few-checks': !isOutvoted(belief, origin),
    },
  };
}

/** A method that hands out a stored value, which this file's other members test. */
const believedOrigin = perFile((model, symbol, file): Origin | undefined => {
  if (symbol.kind !== 'method' || !symbol.declaration || (mentionsIn(file.root).get(symbol.name)?.length ?? 0) < 3)
    return undefined;
  const isTested = mentionsInFile(model, symbol, file).some((mention) => testOf(model, valueAt(mention)));
  const isMade = (value: Expression): boolean => originsOf(model, value).every(({ kind }) => kind === 'new');
  return isTested && !returnedExpressions(symbol.declaration).every(isMade) ? { kind: 'believed' } : undefined;
});

/** A lookup of a constant finds the same thing each time, so the first run shows whether it is there. */
function hasFixedKey(model: Model, value: Expression): boolean {
  if (value.kind !== 'invocation') return false;
  const isConstant = (expression: Expression): boolean => {
    const node = unwrap(expression);
    if (node.kind === 'cast') return isConstant(node.operand);
    if (node.kind === 'literal' || node.kind === 'typeOperator' || lastNameOf(node) === 'nameof') return true;
    const symbol = node.kind === 'name' || node.kind === 'member' ? model.symbolOf(node) : undefined;
    return symbol?.kind === 'field' && symbol.isStatic;
  };
  const [key] = value.args;
  return key ? isConstant(key.expression) : 'typeArguments' in value.callee && value.callee.typeArguments.length > 0;
}

/** A key that the code has kept, or takes from a collection, was most likely found before. One from a caller may be anything. */
function hasStoredKey(model: Model, value: Expression): boolean {
  const key = value.kind === 'invocation' ? value.args[0]?.expression : undefined;
  if (!key) return false;
  // `Width - 1` is a bound that the code keeps, where `x + 1` may step over one.
  const isBound = (sum: Expression): boolean =>
    namesIn(sum).some((name) => /(width|height|count|length|size)$/i.test(name));
  const isGiven = (origin: Expression): boolean =>
    origin.kind === 'binary' ? !isBound(origin) : model.symbolOf(origin)?.kind === 'parameter';
  return !originsOf(model, key).every(isGiven);
}

const beliefAbout = perNeighbourhood((model, symbol, file): Belief =>
  beliefOf(
    mentionsNear(model, symbol, file).map(valueAt),
    (value) => testOf(model, value),
    (value) => unguardedResultUse(model, value, symbol),
  ),
);

/** The use of this result that no test, companion test or caller guards. */
export function unguardedResultUse(model: Model, value: Expression, symbol: MemberSymbol): Use | undefined {
  const use = canHoldNull(model, model.typeOf(value)) ? firstUseOf(model, value) : undefined;
  if (!use || isAskedAbout(use.value, value) || wasJustAdded(value) || isDeadCode(model, value)) return undefined;
  const companions = companionsOfResult(model, symbol);
  return uncovered(use, coverOf(model, value, companions));
}

/** What decides inside the callee whether it gives null, which a caller can test as well. */
const companionsOfResult = memoized((model, symbol: MemberSymbol): Companions => {
  const at = nullResultOf(model, symbol)?.at;
  const members = new Set(symbol.container.members.map(({ name }) => name));
  const tests = bodiesOf(symbol).flatMap((body) =>
    descendants(body, 'foreach').flatMap(({ collection }) => namesIn(collection)),
  );
  const flags = [...(at ? namesDeciding(model, at) : []), ...tests].filter((name) => members.has(name));
  return { flags: new Set(flags), providers: [] };
});

/** The variables that a call is given, and the collection that it is made on. */
function inputsOf(value: Expression): string[] {
  const args = value.kind === 'invocation' ? value.args.map(({ expression }) => expression) : [];
  return args.filter(({ kind }) => kind !== 'lambda').flatMap(namesIn);
}

const asksForPresence = /^(Count|Length|Any|Exists|Contains\w*|Has\w+|Can\w+|Is\w+|Try\w+|EndOfStream|Peek)$/;

/** Whether a condition on the way asks about the same key or the same collection: `ContainsKey`, `Count`, a bound. */
function isAskedAbout(use: Expression, value: Expression): boolean {
  const inputs = inputsOf(value);
  const receiver = receiverOf(value);
  const owners = receiver ? namesIn(receiver) : [];
  return conditionsAt(use).some(({ test }) => {
    const mentions = mentionsIn(test);
    const asksOwner = (mention: Mention): boolean =>
      mention.parent?.kind === 'member' && asksForPresence.test(mention.parent.name);
    if (owners.some((name) => mentions.get(name)?.some(asksOwner))) return true;
    return inputs.some((name) => mentions.get(name)?.some((mention) => !isComparedWithConstant(mention)));
  });
}

/** `id != -1` and `key != null` say that there is a key, not that it will be found. */
function isComparedWithConstant({ parent }: Expression): boolean {
  if (parent?.kind !== 'binary' || (parent.operator !== '==' && parent.operator !== '!=')) return false;
  return isNullLiteral(parent.right) || /^-?\d+$/.test(textOf(parent.right));
}

/** Whether the member has just added something to the same collection, or under the same key. */
function wasJustAdded(value: Expression): boolean {
  const receiver = receiverOf(value);
  const names = [...inputsOf(value), ...(receiver ? [lastNameOf(receiver) ?? ''] : [])];
  return [...mentionsIn(memberAround(value))].some(
    ([name, calls]) =>
      /^(Add|Create|Insert|Register|Push|Enqueue|Ensure)/.test(name) &&
      calls.some(
        (call) => valueAt(call).end < value.start && names.some((input) => mentionsIn(valueAt(call)).has(input)),
      ),
  );
}

const castsIn = memoized((_model, file: SourceFile) =>
  groupBy(descendants(file.root, 'as'), ({ type }) => textOf(type)),
);

/** Many write `as` for a cast that cannot fail, so it counts only where the file tests the same cast of the same thing. */
function castHazard(model: Model, cast: AsExpression): Hazard | undefined {
  const name = lastNameOf(cast.operand);
  const alike = castsIn(model, cast.file)
    .get(textOf(cast.type))!
    .filter(({ operand }) => lastNameOf(operand) === name);
  const use = alike.length > 1 ? firstUseOf(model, cast) : undefined;
  if (!use || conditionsAt(cast).some(({ test }) => mentionsIn(test).has(name ?? ''))) return undefined;
  const belief = beliefOf(
    alike,
    (other) => testOf(model, other),
    (other) => firstUseOf(model, other),
  );
  if (!mostlyTests(belief, 1, 1)) return undefined;
  return { source: cast, symbol: undefined, origin: { kind: 'cast' }, tests: belief.tests, use, kind: 'failed-cast' };
}
