// Contradictions inside one body: a value that is null on one of the paths to its use, or is used before its own test.
import type { Conditions } from '../../diagnostics/report.js';
import {
  alwaysPrecedes,
  bodyAround,
  calleesAt,
  canReach,
  graphOf,
  isPath,
  isSuspension,
  isWritten,
  neverReturns,
  originsOf,
  pathOf,
  prefixesOf,
  solveForward,
  writeAt,
  type AccessPath,
  type Body,
  type Solution,
} from '../../semantics/flow/index.js';
import { remember } from '../../semantics/collections.js';
import { memoized, type Model } from '../../semantics/model.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains, walk, walkMentions } from '../../syntax/walk.js';
import { lookupOf } from '../../unity/lookups.js';
import { claimsOf, dereferenceOf, stateAt } from '../lifetime/index.js';
import { conditionsAt, isPlainlyGuarded, leaves } from './conditions.js';
import { namesBehind, namesWrittenIn, ownNamesIn } from './guards.js';
import {
  allowsForNull,
  conditionAround,
  isNullTested,
  mentionsIn,
  spellingOf,
  statementsOf,
  type Mention,
} from './mentions.js';
import { isStore, nullOriginOf, storeBehind } from './null-members.js';
import { canHoldNull, nullIn } from './null-results.js';
import { isCaught } from './uses.js';

export interface Contradiction {
  readonly kind: 'assigned' | 'tested' | 'testedLater';
  readonly value: Expression;
  /** The null that is assigned, or the operand of the test. */
  readonly cause: Node;
  readonly lowerIf: Conditions;
  readonly dropIf?: Conditions;
}

export function contradictionsIn(model: Model, member: Node): Contradiction[] {
  return [...mentionsIn(member).values()].flatMap((all) => {
    const mentions = all.slice(0, mostMentions);
    const values = mentions.filter(looksDereferenced);
    const tests = values.length > 0 ? mentions.filter(isNullTested) : [];
    return values.flatMap((value) => {
      const own = tests.filter((test) => spellingOf(test) === spellingOf(value));
      const isDoubted = own.length > 0 || (value.kind === 'name' && namesSetToNull(model, member).has(value.name));
      return (isDoubted && !isPlainlyGuarded(value) && contradictionAt(model, value, own, mentions)) || [];
    });
  });
}

function contradictionAt(
  model: Model,
  value: Mention,
  tests: readonly Expression[],
  mentions: readonly Expression[],
): Contradiction | undefined {
  const [path, body] = [pathOf(model, value), bodyAround(value)];
  if (!path || !body || !canHoldNull(model, model.typeOf(value)) || !dereferenceOf(model, value)) return undefined;
  if (isCaught(value) || mentions.some((other) => isWritten(other) && bodyAround(other) !== body)) return undefined;

  const solutions = solutionsIn(model, body);
  if (solutions.size >= mostPaths && !solutions.has(path)) return undefined;
  const states = remember(solutions, path, () => solveNullness(model, body, path));
  const cause = graphOf(body)
    .stepsOf(value)
    .map((step) => states.get(step))
    .find(Boolean);
  const found = cause ? onOnePath(model, value, cause, tests) : beforeItsTest(model, value, tests, mentions);
  // A null on every path is reported as such.
  const state = found && stateAt(model, value);
  return state?.status === 'null' || state?.guard ? undefined : found;
}

const solutionsIn = memoized((_model, _body: Body) => new Map<AccessPath, Solution<Nullness>>());

/** Each variable costs a pass over its body, so a generated method is followed only so far. */
const mostPaths = 48;
const mostMentions = 200;

const namesSetToNull = memoized((_model, member: Node): ReadonlySet<string> => {
  const names = new Set<string>();
  walkMentions(member, 'null', (node) => {
    const value = node.kind === 'variable' ? node.initializer : node.kind === 'assignment' ? node.right : undefined;
    const target = node.kind === 'assignment' ? node.left : node;
    if (value && (target.kind === 'name' || target.kind === 'variable') && nullArmOf(value)) names.add(target.name);
  });
  return names;
});

function nullArmOf(value: Expression): Expression | undefined {
  if (value.kind === 'conditional') return nullArmOf(value.whenTrue) ?? nullArmOf(value.whenFalse);
  return value.kind === 'literal' && isNullLiteral(value) ? value : undefined;
}

function looksDereferenced({ parent }: Expression): boolean {
  if (parent?.kind === 'member' || parent?.kind === 'element') return !parent.conditional;
  return parent?.kind === 'foreach' || parent?.kind === 'invocation';
}

/** What makes the path null on some way to a step, or `false`. */
type Nullness = Expression | false;

function solveNullness(model: Model, body: Body, path: AccessPath): Solution<Nullness> {
  const name = path.symbol!.name;
  const isLocal = !path.parent && !('container' in path.symbol!);
  const afterNode = (node: Node, state: Nullness): Nullness => {
    const write = writeAt(model, node, path);
    if (write) return (isLocal && write.value && nullArmOf(write.value)) || false;
    if (!state) return false;
    if ((node.kind === 'name' || node.kind === 'member') && isPath(model, node, path)) {
      return dereferenceOf(model, node) ? false : state;
    }
    if (node.kind === 'unknownStatement' || (node.kind === 'lambda' && mentionsIn(node).has(name))) return false;
    if (node.kind === 'invocation' && (neverReturns(model, node) || /Assert/.test(textOf(node.callee)))) return false;
    return !isLocal && isInNullBranch(node, state) && mayFillMember(model, node) ? false : state;
  };
  const afterTest = (test: Expression, outcome: boolean, state: Nullness): Nullness => {
    if (!state && !mentionsIn(test).has(name)) return false;
    const claim = claimsOf(test, outcome).find(({ operand }) => isPath(model, operand, path));
    if (claim) return claim.isNull && (state || (allowsForNull(claim.operand) && unwrap(claim.operand)));
    return state && !namesBehind(model, test).has(name) && state;
  };
  return solveForward<Nullness>(graphOf(body), {
    initial: false,
    transfer(step, state) {
      switch (step.kind) {
        case 'evaluate':
          return afterNode(step.node, state);
        case 'condition':
          return afterTest(step.node, step.outcome, state);
        case 'nullTest':
          return isPath(model, step.node, path) ? step.isNull && (state || unwrap(step.node)) : state;
        case 'match':
          return mentionsIn(step.node).has(name) ? false : state;
        case 'join':
          return state;
      }
    },
    join: (a, b) => a || b,
    same: (a, b) => !a === !b,
  });
}

/** The project's code, another name for the member, or time may fill it. */
function mayFillMember(model: Model, node: Node): boolean {
  if (node.kind === 'invocation') return !isLogging(node);
  return isSuspension(node) || node.kind === 'assignment' || calleesAt(model, node).length > 0;
}

function isLogging(node: Node): boolean {
  return /Log|print/.test(textOf(node.kind === 'invocation' ? node.callee : node));
}

/** Whether the node belongs to the statement that tests the value, where a call is likely to be the remedy. */
function isInNullBranch(node: Node, test: Expression): boolean {
  const statement = conditionAround(test).parent;
  return statement !== undefined && contains(statement, node);
}

function onOnePath(
  model: Model,
  value: Mention,
  cause: Expression,
  tests: readonly Expression[],
): Contradiction | undefined {
  const isAssigned = cause.kind === 'literal';
  const writes = (mentionsIn(bodyAround(value)!).get(value.name) ?? []).filter(isWritten);
  if (isCorrelated(model, value, isAssigned ? [cause, ...writes] : [cause])) return undefined;
  // A further condition on the use may exclude the null in a way that its names do not show.
  const isNarrowed = conditionsAt(value).some(({ test, outcome }) => outcome !== undefined && test.start > cause.end);
  if (!isAssigned) {
    if (isNeverNull(model, cause)) return undefined;
    const statement = conditionAround(cause).parent;
    // A test that only logs is there to explain the exception that follows, and an empty one is a note of work to come.
    const onlyReports =
      statement?.kind === 'if' &&
      (isLogging(statement.then) || statementsOf(statement.then).length === 0) &&
      !statement.else &&
      claimsOf(statement.condition, true).some(({ isNull }) => isNull);
    const isSameCondition = contains(conditionAround(cause), value);
    return {
      kind: 'tested',
      value,
      cause,
      lowerIf: isSameCondition
        ? {}
        : {
            'check-only-logs': onlyReports,
            'under-further-condition': isNarrowed,
            'no-null-source': !hasNullSource(model, cause),
          },
    };
  }
  // `if (i > 0) last.Use(); last = item;`: the condition tells the first round from the others.
  const loop = ancestor(value, 'for', 'foreach', 'while', 'do');
  const isCarriedOver = loop && writes.some((write) => contains(loop, write) && write.start > value.start);
  if (isCarriedOver && conditionsAt(value).some(({ test }) => contains(loop.body, test))) return undefined;
  // A search or a list of cases may be known to cover everything, unless the method itself doubts that.
  const mayBeExhaustive = writes.some((write) => {
    const choice = ancestor(write, 'if', 'switch', 'try');
    const search = ancestor(write, 'for', 'foreach', 'while', 'do');
    return (
      (search !== undefined && !contains(search, cause)) ||
      choice?.kind !== 'if' ||
      choice.parent?.kind === 'if' ||
      choice.else !== undefined ||
      writes.length > 1
    );
  });
  const isDoubted = tests.some(allowsForNull);
  if (isDoubted) return { kind: 'assigned', value, cause, lowerIf: {} };
  return {
    kind: 'assigned',
    value,
    cause,
    lowerIf: { 'cases-may-cover-all': mayBeExhaustive, 'under-further-condition': isNarrowed },
    dropIf: { 'set-in-switch': mayBeExhaustive && writes.some((write) => ancestor(write, 'switch')) },
  };
}

/** Whether a condition on the use depends on what decided the null, or on what was set along with the value. */
function isCorrelated(model: Model, value: Mention, causes: readonly Expression[]): boolean {
  const own = conditionsAt(value).filter(
    ({ test }) => !causes.some((cause) => contains(test, cause) && cause.kind !== 'literal'),
  );
  const related = new Set<string>();
  for (const cause of causes) {
    const whole = conditionAround(cause);
    const apart = conditionsAt(cause).filter(({ test }) => !own.some((condition) => condition.test === test));
    const branches = [...apart.map(({ test }) => test), ...(isNullTested(cause) ? [whole] : [])];
    for (const test of branches) {
      ownNamesIn(model, test).forEach((name) => related.add(name));
      if (test.parent) namesWrittenIn(model, test.parent).forEach((name) => related.add(name));
    }
    const holder = whole.parent?.kind === 'conditional' ? whole.parent.parent : whole.parent;
    if (holder?.kind === 'variable') related.add(holder.name);
  }
  related.delete(value.name);
  const first = Math.min(...causes.map(({ start }) => start));
  return own.some(
    ({ test }) =>
      (test.start > first || ancestor(value, 'for', 'foreach', 'while')) &&
      [...namesBehind(model, test)].some((name) => related.has(name)),
  );
}

function isNeverNull(model: Model, operand: Expression): boolean {
  const { guard, status } = stateAt(model, operand);
  return guard !== undefined && status !== 'null';
}

/** Whether anything but the test says that the value can be null. */
function hasNullSource(model: Model, value: Expression): boolean {
  return originsOf(model, value).some((origin) => {
    if (nullIn(model, origin)) return true;
    const symbol = model.symbolOf(origin);
    if (symbol?.kind === 'parameter') return !!symbol.declaration?.defaultValue;
    return (
      isStore(symbol) &&
      ['reset', 'given', 'annotated', 'sometimes'].includes(nullOriginOf(model, storeBehind(model, symbol))?.kind ?? '')
    );
  });
}

function beforeItsTest(
  model: Model,
  value: Mention,
  tests: readonly Expression[],
  mentions: readonly Expression[],
): Contradiction | undefined {
  const path = pathOf(model, value)!;
  const test = tests.find(
    (other) => other.start > value.start && allowsForNull(other) && pathOf(model, other) === path,
  );
  if (!test || !alwaysPrecedes(value, test)) return undefined;
  const isBetween = ({ start }: Node): boolean => value.start < start && start < test.start;
  const roots = prefixesOf(path).flatMap(({ symbol }) => mentionsIn(bodyAround(value)!).get(symbol?.name ?? '') ?? []);
  if (
    [...mentions, ...roots].some(
      (other) => isWritten(other) && (isBetween(other) || !canReach(value, test, [other.parent!])),
    )
  )
    return undefined;
  let hasTimePassed = false;
  walk(bodyAround(value)!, (node) => {
    const isOtherCall = node.kind === 'invocation' && !contains(node, value) && !isLogging(node);
    hasTimePassed ||= isBetween(node) && (isSuspension(node) || (isOtherCall && 'container' in path.symbol!));
    return node.start < test.start && node.end > value.start;
  });
  if (hasTimePassed) return undefined;
  const condition = conditionAround(test);
  // An early exit on null is there to protect just such uses; any other test may be only a habit.
  const isExit =
    condition.parent?.kind === 'if' && leaves(condition.parent.then) && claimsOf(condition, false).length > 0;
  const isLookedUp = originsOf(model, value).some(
    (origin) => origin.parent?.kind === 'as' || lookupOf(model, origin)?.findsMany === false,
  );
  const isShown = hasNullSource(model, value) || (isLookedUp && isExit);
  const isWorthALook = isLookedUp || (isExit && !('container' in path.symbol!)) || contains(condition, value);
  return {
    kind: 'testedLater',
    value,
    cause: test,
    lowerIf: { 'no-null-source': !isShown },
    dropIf: { 'check-may-be-habit': !isShown && !isWorthALook },
  };
}
