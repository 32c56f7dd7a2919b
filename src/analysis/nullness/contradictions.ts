// What one method shows by itself: a value that is null at its use, on every path or on one, or is used before its check.
import type { Conditions } from '../../diagnostics/report.js';
import {
  alwaysPrecedes,
  bodyAround,
  isSuspension,
  isWritten,
  originsOf,
  pathOf,
  prefixesOf,
  thisPath,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { nullableUnderlying } from '../../semantics/types.js';
import { withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains, descendants, walk } from '../../syntax/walk.js';
import { lookupOf } from '../../unity/lookups.js';
import { isOnThis } from '../call-graph/index.js';
import {
  aliasesOf,
  allowsForNull,
  catchOf,
  conditionAround,
  conditionsAt,
  dereferenceOf,
  factsOf,
  isLogging,
  isNullValue,
  isStore,
  isUnderOwnCheck,
  leaves,
  type Mention,
  mentionsBeside,
  mentionsIn,
  nullCheckOf,
  type State,
  stateAt,
  stateOfPath,
  storeBehind,
  type Use,
  useInCallee,
  useOf,
} from '../null-flow/index.js';
import { namesBehind } from './flags.js';
import { nullOriginOf } from './null-members.js';
import { canHoldNull, nullIn } from './null-results.js';

/** A use of a value that is null on every path. */
export interface NullUse {
  readonly value: Expression;
  readonly use: Use;
  readonly state: State & { readonly cause: Node };
}

export interface Contradiction {
  readonly kind: 'null-on-one-path' | 'unprotected-by-check' | 'checked-only-here' | 'used-before-check';
  readonly value: Expression;
  /** The null that is assigned, or the operand of the check. */
  readonly cause: Node;
  readonly lowerIf?: Conditions;
  readonly dropIf?: Conditions;
}

/** Each field costs a pass over the body, so a generated method is followed only so far. */
const maxFields = 48;

/** By syntax: the mentions of each name that the member checks, passes to a predicate or sets to null. */
const doubtedIn = memoized((model, member: Node): readonly (readonly Mention[])[] => {
  const assigned = new Set<string>();
  walk(member, (node) => {
    const value = node.kind === 'variable' ? node.initializer : node.kind === 'assignment' ? node.right : undefined;
    const target = node.kind === 'assignment' ? node.left : node;
    if (value && 'name' in target && target.name && hasNullArm(value)) assigned.add(target.name);
    if (node.kind === 'declaration' && node.designation.kind === 'variable' && isAskedAbout(model, node))
      assigned.add(node.designation.name);
  });
  let fields = 0;
  return [...mentionsIn(member)]
    .filter(
      ([name, mentions]) =>
        assigned.has(name) ||
        mentions.some(
          (one) =>
            (nullCheckOf(one)?.form ?? 'implied') !== 'implied' || (mentions.length > 1 && isAskedAbout(model, one)),
        ),
    )
    .filter(([, mentions]) => mentions.length > 1 || isOnThis(mentions[0]!))
    .flatMap(([, mentions]) => {
      const symbol = model.symbolOf(mentions[0]!);
      if (!isStore(symbol)) return [mentions];
      return ++fields > maxFields
        ? []
        : [aliasesOf(model, symbol).flatMap(({ name }) => mentionsIn(member).get(name) ?? [])];
    });
});

function hasNullArm(value: Expression): boolean {
  return value.kind === 'conditional' ? hasNullArm(value.whenTrue) || hasNullArm(value.whenFalse) : isNullValue(value);
}

/** `x` in `if (IsUsable(x))`, `if (x.IsUsable())` and `switch (x)`. */
function isAskedAbout(model: Model, { parent }: Expression): boolean {
  if (parent?.kind === 'switch' || parent?.kind === 'switchExpression')
    return descendants(parent, 'constantPattern').some(({ expression }) => isNullValue(expression));
  const call = parent?.kind === 'argument' || parent?.kind === 'member' ? parent.parent : undefined;
  const method = call?.kind === 'invocation' && nullCheckOf(call)?.form === 'bool' && model.callOf(call)?.method;
  return (
    !!method &&
    (method.declaration ? parent!.kind === 'argument' || method.isExtension : method.name === 'TryGetComponent')
  );
}

function usesAmong(model: Model, mentions: readonly Mention[]): Use[] {
  const mayThrow = (value: Expression): boolean =>
    ['member', 'element', 'invocation', 'foreach', 'scoped', 'await', 'argument'].includes(
      withWrappers(value).parent!.kind,
    ) && !nullCheckOf(value);
  return mentions.flatMap((value) => {
    const type = mayThrow(value) && !isUnderOwnCheck(value) && model.typeOf(value);
    const failure = type && (canHoldNull(model, type) || nullableUnderlying(type)) && dereferenceOf(model, value);
    // Only what the method itself finds null is followed into a callee.
    const isPassed =
      type &&
      !failure &&
      canHoldNull(model, type) &&
      mentions.some((other) => other.end <= value.start && (nullCheckOf(other) ?? isWritten(other)));
    return failure ? { value, calls: [], failure } : (isPassed && useOf(model, value)) || [];
  });
}

export function nullUsesIn(model: Model, member: Node): NullUse[] {
  const ownCalls = descendants(member, 'invocation').filter(isOnThis);
  return doubtedIn(model, member).flatMap((mentions) => {
    const direct = usesAmong(model, mentions).map((use) => ({
      value: use.value,
      use,
      state: stateAt(model, use.value),
    }));
    // `if (lamp == null) Dim();`, where `Dim` uses `lamp`.
    const value = mentions.find(
      (one) =>
        nullCheckOf(one) ?? (isWritten(one) && one.parent?.kind === 'assignment' && isNullValue(one.parent.right)),
    );
    const path = value && pathOf(model, value);
    const inCallees = (path?.parent === thisPath ? ownCalls : []).flatMap((call) => {
      const use = call.start > value!.start ? useInCallee(model, call, path!) : undefined;
      return use ? { value: value!, use, state: stateOfPath(model, path!, call) } : [];
    });
    return [...direct, ...inCallees].filter((found): found is NullUse => {
      const { status, cause } = found.state;
      // What a callee clears is for `maybe-null-member`.
      const isOwn = cause && (cause.kind !== 'assignment' || contains(member, cause));
      return status === 'null' && !!isOwn && catchOf(found.use.value) !== 'by-name';
    });
  });
}

export function contradictionsIn(model: Model, member: Node): Contradiction[] {
  return doubtedIn(model, member).flatMap((mentions) =>
    usesAmong(model, mentions).flatMap(({ value, calls }) => {
      const state = calls.length === 0 && canHoldNull(model, model.typeOf(value)) ? stateAt(model, value) : undefined;
      if (!state || state.status === 'null' || state.guard || catchOf(value)) return [];
      const [path, body] = [pathOf(model, value), bodyAround(value)];
      const own = mentions.filter((other) => pathOf(model, other) === path);
      if (!path || own.some((other) => isWritten(other) && bodyAround(other) !== body)) return [];

      const checks = own.filter((other) => allowsForNull(model, other));
      const assigned = isStore(path.symbol)
        ? undefined
        : state.values.find((one) => isNullValue(one) && bodyAround(one) === body);
      if (assigned)
        return nullOnOnePath(model, value as Mention, assigned, own.filter(isWritten), checks.length > 0) ?? [];
      const check = checks.find((other) => other === state.foundNullAt);
      return (check ? afterCheck(model, value as Mention, check) : beforeCheck(model, value, checks)) ?? [];
    }),
  );
}

function afterCheck(model: Model, value: Mention, cause: Expression): Contradiction | undefined {
  if (isCorrelated(model, value, [cause])) return undefined;
  const isProven = contains(conditionAround(cause), value) || hasNullSource(model, cause);
  return { kind: isProven ? 'unprotected-by-check' : 'checked-only-here', value, cause };
}

function nullOnOnePath(
  model: Model,
  value: Mention,
  cause: Expression,
  writes: readonly Expression[],
  isChecked: boolean,
): Contradiction | undefined {
  if (isCorrelated(model, value, [cause, ...writes])) return undefined;
  // `if (i > 0) last.Use(); last = item;`: the condition tells the first round from the others.
  const loop = ancestor(value, 'for', 'foreach', 'while', 'do');
  const isCarriedOver = loop && writes.some((write) => contains(loop, write) && write.start > value.start);
  if (isCarriedOver && conditionsAt(value).some(({ test }) => contains(loop.body, test))) return undefined;
  if (isChecked) return { kind: 'null-on-one-path', value, cause };
  // A search or a list of cases may be known to cover everything.
  const mayCoverAll = writes.some((write) => {
    const choice = ancestor(write, 'if', 'switch', 'try');
    const search = ancestor(write, 'for', 'foreach', 'while', 'do');
    const isLoneIf = choice?.kind === 'if' && choice.parent?.kind !== 'if' && !choice.else && writes.length === 1;
    return !isLoneIf || (search && !contains(search, cause));
  });
  const lowerIf = { 'cases-may-cover-all': mayCoverAll };
  const dropIf = { 'set-in-switch': mayCoverAll && writes.some((write) => ancestor(write, 'switch')) };
  return { kind: 'null-on-one-path', value, cause, lowerIf, dropIf };
}

/** Whether a condition on the use depends on what decided the null, or on what was set along with the value. */
function isCorrelated(model: Model, value: Mention, causes: readonly Expression[]): boolean {
  const own = conditionsAt(value).filter(
    ({ test }) => !causes.some((cause) => contains(test, cause) && cause.kind !== 'literal'),
  );
  if (own.length === 0) return false;
  const related = new Set<string>();
  for (const cause of causes) {
    const whole = conditionAround(cause);
    const apart = conditionsAt(cause)
      .map(({ test }) => test)
      .filter((test) => !own.some((other) => other.test === test));
    for (const test of [...apart, ...(nullCheckOf(cause) ? [whole] : [])]) {
      for (const [name, [mention]] of mentionsIn(test)) {
        const symbol = model.symbolOf(mention!);
        if (symbol && 'declaration' in symbol && symbol.declaration) related.add(name);
      }
      for (const [name, mentions] of mentionsIn(test.parent!)) if (mentions.some(isWritten)) related.add(name);
    }
    const holder = whole.parent?.kind === 'conditional' ? whole.parent.parent : whole.parent;
    if (holder?.kind === 'variable') related.add(holder.name);
  }
  const first = Math.min(...causes.map(({ start }) => start));
  const isLater = (test: Node): boolean => test.start > first || !!ancestor(value, 'for', 'foreach', 'while');
  return own.some(
    ({ test }) => isLater(test) && namesBehind(model, test).some((name) => related.has(name) && name !== value.name),
  );
}

/** Whether anything but the check says that the value can be null. */
function hasNullSource(model: Model, value: Expression): boolean {
  return originsOf(model, value).some((origin) => {
    const symbol = model.symbolOf(origin);
    if (symbol?.kind === 'parameter') return !!symbol.declaration?.defaultValue;
    const kind = isStore(symbol) ? nullOriginOf(model, storeBehind(model, symbol))?.kind : undefined;
    return ['reset', 'given', 'annotated', 'sometimes'].includes(kind ?? '') || !!nullIn(model, origin);
  });
}

function beforeCheck(model: Model, value: Expression, checks: readonly Expression[]): Contradiction | undefined {
  const cause = checks.find(({ start }) => start > value.start);
  const path = pathOf(model, value)!;
  // The use proves the value not null, and that proof still holds at the check.
  if (!cause || !stateAt(model, cause).guard || !alwaysPrecedes(value, cause)) return undefined;
  const isBetween = ({ start }: Node): boolean => value.start < start && start < cause.start;
  const roots = prefixesOf(path).flatMap(({ symbol }) => mentionsBeside(value, symbol?.name));
  let mayHaveChanged = roots.some((other) => isWritten(other) && isBetween(other));
  walk(bodyAround(value)!, (node) => {
    const isCall = isStore(path.symbol) && node.kind === 'invocation' && !contains(node, value);
    mayHaveChanged ||= isBetween(node) && (isSuspension(node) || (isCall && !isLogging(model, node)));
    return node.start < cause.start && node.end > value.start;
  });
  if (mayHaveChanged) return undefined;

  const condition = conditionAround(cause);
  // An early exit on null is there to protect just such uses; any other check may be only a habit.
  const isExit =
    condition.parent?.kind === 'if' && leaves(condition.parent.then) && factsOf(condition, false).length > 0;
  const isLookedUp = originsOf(model, value).some(
    (origin) => origin.parent?.kind === 'as' || lookupOf(model, origin)?.findsMany === false,
  );
  const hasSource = hasNullSource(model, value) || (isLookedUp && isExit);
  const isMeant = isLookedUp || (isExit && !isStore(path.symbol)) || contains(condition, value);
  return {
    kind: 'used-before-check',
    value,
    cause,
    lowerIf: { 'no-null-source': !hasSource },
    dropIf: { 'check-may-be-habit': !hasSource && !isMeant },
  };
}
