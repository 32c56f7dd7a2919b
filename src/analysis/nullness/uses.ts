// What becomes of a value: whether it is tested, and where it would throw if it were null.
import {
  bodiesOf,
  isWritten,
  mentionsOf,
  originsOf,
  overridesOf,
  isOverridable,
  assignmentsTo,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { ParameterSymbol } from '../../semantics/symbols.js';
import { hasAttribute } from '../../semantics/types.js';
import { isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node, ObjectCreation } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { dereferenceOf, isGuarded, isTested } from '../lifetime/index.js';
import { conditionsAt, isPlainlyGuarded } from './conditions.js';
import { libraryRejectsNull } from './library.js';
import { allowsForNull, isNullTested, lastNameOf, memberAround, mentionsIn, spellingOf } from './mentions.js';

export interface Use {
  /** The expression that must not be null. */
  readonly value: Expression;
  /** The calls that pass it on, outermost first. */
  readonly calls: readonly (Invocation | ObjectCreation)[];
  /** What throws. */
  readonly failure: Node;
  /** Whether a `catch` or some of the callers guard it, so that less harm is shown. */
  readonly isPartlyGuarded?: boolean;
}

/** How the value throws if it is null: where it stands, or in a callee that it is passed to. */
export function useOf(model: Model, value: Expression): Use | undefined {
  // `x!` is the author's word that it is not null.
  if (value.parent?.kind === 'postfix' || isInNameof(value)) return undefined;
  const failure = dereferenceOf(model, value);
  if (failure) return { value, calls: [], failure };

  const outer = withWrappers(value);
  const { parent } = outer;
  const isPassed = parent?.kind === 'argument' ? !parent.modifier : parent?.kind === 'member' && !parent.conditional;
  const call = isPassed ? parent!.parent : undefined;
  if (call?.kind !== 'invocation' && call?.kind !== 'new') return undefined;
  const bound = model.callOf(call);
  const index = bound?.args.findIndex(({ expression }) => expression === outer) ?? -1;
  const parameter = bound?.args[index]?.parameter;
  if (!bound || !parameter || parameter.modifier) return undefined;
  const { method } = bound;
  const isRejected = method.declaration
    ? hasAttribute(parameter, 'NotNull', 'DisallowNull')
    : libraryRejectsNull(method, parameter);
  if (isRejected) return { value, calls: [call], failure: call };

  const isAbstract = bodiesOf(method).length === 0 && method.declaration && isOverridable(method);
  const position = method.parameters.indexOf(parameter);
  const receivers = (isAbstract ? overridesOf(model, method) : [method]).flatMap((callee) =>
    callee.kind === 'method' ? (callee.parameters[position] ?? []) : [],
  );
  const inner = receivers.map((receiver) => demandOn(model, receiver));
  const [first] = inner;
  return first && inner.every(Boolean) ? { value, calls: [call, ...first.calls], failure: first.failure } : undefined;
}

const following = new Set<ParameterSymbol>();
const deepestCall = 4;

/** The use that a method makes of a parameter that it never tests, under no condition on its other parameters. */
const demandOn = memoized((model, parameter: ParameterSymbol): Use | undefined => {
  const owner = parameter.declaration?.parent;
  if (!owner || !('parameters' in owner) || following.has(parameter) || following.size >= deepestCall) return undefined;
  const mentions = mentionsOf(model, parameter);
  if (assignmentsTo(model, parameter).length > 0 || mentions.some((mention) => isTested(model, mention)))
    return undefined;
  following.add(parameter);
  try {
    const isSure = (mention: Expression): boolean =>
      conditionsAt(mention).length === 0 && !ancestor(mention, 'lambda') && !isCaught(mention);
    return firstUnguarded(model, mentions.filter(isSure));
  } finally {
    following.delete(parameter);
  }
});

function firstUnguarded(model: Model, values: readonly Expression[]): Use | undefined {
  for (const value of values) {
    const use = useOf(model, value);
    if (!use || isCaught(value, /^NullReferenceException$/) || isPlainlyGuarded(value)) continue;
    // A handler of every exception keeps the game running, but the work is lost.
    if (!(mayBeGuarded(value) && isGuarded(model, value))) return { ...use, isPartlyGuarded: isCaught(value) };
  }
  return undefined;
}

const longestLookBack = 2000;

/** Spares the flow analysis where nothing before could be a guard: no condition, checking helper or mention of the name. */
export function mayBeGuarded(value: Expression, name = lastNameOf(value) ?? ''): boolean {
  const member = memberAround(value);
  if (
    mentionsIn(member)
      .get(name)
      ?.some((other) => other.end <= value.start)
  )
    return true;
  const before = member.file.text.slice(Math.max(member.start, value.start - longestLookBack), value.start);
  return conditionsAt(value).length > 0 || /\b(Ensure|Require|Assert|Verify|Validate|Check|Throw)\w*\(/.test(before);
}

export function isCaught(node: Node, exceptions = /^(System|NullReference)?Exception$/): boolean {
  const attempt = ancestor(node, 'try');
  if (!attempt) return false;
  const catchesIt = attempt.catches.some(({ type }) =>
    exceptions.test(type?.kind === 'namedType' ? type.name : 'Exception'),
  );
  return (catchesIt && contains(attempt.block, node)) || isCaught(attempt, exceptions);
}

/** The value with the casts around it. */
export function withCasts(value: Expression): Expression {
  const outer = withWrappers(value);
  const isCast = outer.parent?.kind === 'cast' || outer.parent?.kind === 'as';
  return isCast ? withCasts(outer.parent) : outer;
}

/** The name of the variable that the value is put straight into. */
export function holderOf(value: Expression): string | undefined {
  const outer = withCasts(value);
  const { parent } = outer;
  if (parent?.kind === 'variable') return parent.name;
  const isStored = parent?.kind === 'assignment' && parent.operator === '=' && parent.right === outer;
  return isStored && parent.left.kind !== 'element' ? lastNameOf(parent.left) : undefined;
}

/** How many later mentions of a variable are looked at for the value that was put into it. */
const mostReads = 24;

/** The places that read the value: itself, or the later reads of the variable that it is put into. */
const readsOf = memoized((model, value: Expression): readonly Expression[] => {
  const outer = withCasts(value);
  if (outer.kind === 'postfix') return [];
  const holder = isNullTested(outer) ? undefined : holderOf(value);
  if (!holder) return [outer.kind === 'parenthesized' ? value : outer];

  const later = (mentionsIn(memberAround(value)).get(holder) ?? []).filter(({ start }) => start >= value.end);
  const origins = later.length > 0 ? originsOf(model, value) : [];
  const holdsIt = (read: Expression): boolean =>
    !isWritten(read) && originsOf(model, read).some((origin) => origins.includes(origin));
  return later.slice(0, mostReads).filter(holdsIt);
});

/** A test that allows for null, of the value or of the variable that holds it. */
export function testOf(model: Model, value: Expression): Expression | undefined {
  const holder = holderOf(value);
  if (allowsForNull(withCasts(value))) return value;
  const isHolderTested = holder && mentionsIn(memberAround(value)).get(holder)?.some(isNullTested);
  return isHolderTested ? readsOf(model, value).find(allowsForNull) : undefined;
}

/** The first use of the value, or of the variable that holds it, that nothing in its body guards. */
export const firstUseOf = memoized((model, value: Expression): Use | undefined =>
  isPlainlyGuarded(value) || isRepeated(value) ? undefined : firstUseAmong(model, readsOf(model, value)),
);

/** Whether `firstUseOf` can find anything, as far as that shows without flow analysis. */
export function mayBeUsed(model: Model, value: Expression): boolean {
  return !isPlainlyGuarded(value) && !isRepeated(value) && readsOf(model, value).some((read) => useOf(model, read));
}

/** The same as `firstUseOf`, given the places that read a variable. One that is tested anywhere is a matter of paths. */
export function firstUseAmong(model: Model, reads: readonly Expression[]): Use | undefined {
  if (reads.some((read) => isTested(model, read))) return undefined;
  return firstUnguarded(
    model,
    reads.filter((read) => !isPassedToCondition(read, reads)),
  );
}

/** `if (IsUsable(x)) x.Run()`, where the predicate is one that the flow analysis cannot see through. */
function isPassedToCondition(read: Expression, reads: readonly Expression[]): boolean {
  const passed = reads.filter(({ parent, start }) => parent?.kind === 'argument' && start < read.start);
  return passed.length > 0 && conditionsAt(read).some(({ test }) => passed.some((other) => contains(test, other)));
}

/** How far back an equal expression is looked for. */
const mostRepeats = 64;

/** Whether an equal expression was tested or assigned earlier in the member. What follows from that is a matter of paths. */
function isRepeated(value: Expression): boolean {
  const name = lastNameOf(value);
  const spelling = spellingOf(value);
  return (mentionsIn(memberAround(value)).get(name ?? '') ?? []).slice(0, mostRepeats).some((mention) => {
    const other =
      mention.parent?.kind === value.kind && value.kind !== 'member' ? (mention.parent as Expression) : mention;
    if (other.start >= value.start || spellingOf(other) !== spelling) return false;
    if (isNullTested(other) || other.parent?.kind === 'is' || isWritten(other)) return true;
    const copies = mentionsIn(memberAround(value)).get(holderOf(other) ?? '') ?? [];
    return copies.some((copy) => copy.start < value.start && isNullTested(copy));
  });
}
