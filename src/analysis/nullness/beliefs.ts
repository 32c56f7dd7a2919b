// What the rest of the code believes about a value: how many members allow for null, and how many rely on there being none.
import { remember } from '../../semantics/collections.js';
import { mentionsOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { usesIn } from '../../semantics/references.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import type { Expression, Node, SourceFile } from '../../syntax/tree.js';
import { isCheapToTrace } from '../call-graph/index.js';
import { memberAround, spellingOf, type Use } from '../null-flow/index.js';
import type { Origin } from './hazard.js';

export interface Belief {
  /** The checks, without those that a member repeats. */
  readonly checks: readonly Expression[];
  /** Whether more members than this use the value unguarded. Flow analysis runs only until that is known. */
  isTrustedByMoreThan(count: number): boolean;
}

export function beliefOf(
  values: readonly Expression[],
  checkOf: (value: Expression) => Expression | undefined,
  useOf: (value: Expression) => Use | undefined,
): Belief {
  const checks = new Map<string, Expression>();
  for (const test of values.flatMap((value) => checkOf(value) ?? [])) {
    remember(checks, `${test.file.path} ${memberAround(test).start} ${spellingOf(test)}`, () => test);
  }
  const trusting = new Set<Node>();
  const pending = [...values];
  const isTrustedByMoreThan = (count: number): boolean => {
    while (trusting.size <= count && pending.length > 0) {
      const value = pending.pop()!;
      if (!trusting.has(memberAround(value)) && useOf(value)) trusting.add(memberAround(value));
    }
    return trusting.size > count;
  };
  return { checks: [...checks.values()], isTrustedByMoreThan };
}

/** Whether the checks clearly outweigh the uses that trust the value. An annotation counts as one test. */
export function isOutvoted(belief: Belief, { kind }: Origin): boolean {
  const votes = belief.checks.length + (kind === 'annotated' ? 1 : 0);
  return votes >= 2 && !belief.isTrustedByMoreThan(votes / 2);
}

/** Whether there are at least `least` checks, and `ratio` times as many as members that trust the value. */
export function isMostlyChecked(belief: Belief, least: number, ratio: number): boolean {
  return belief.checks.length >= least && !belief.isTrustedByMoreThan(belief.checks.length / ratio);
}

const mentionsByFile = memoized((_model, _symbol: MemberSymbol) => new Map<SourceFile, Expression[]>());

export function mentionsInFile(model: Model, symbol: MemberSymbol, file: SourceFile): readonly Expression[] {
  return remember(mentionsByFile(model, symbol), file, () =>
    usesIn(file.root, symbol.name).filter((mention) => model.symbolOf(mention) === symbol),
  );
}

/** The mentions outside tests: all of them if that is cheap, or else those in the file and beside the declaration. */
export function mentionsNear(model: Model, symbol: MemberSymbol, file: SourceFile): readonly Expression[] {
  if (!symbol.declaration || !isCheapToTrace(model, symbol)) {
    const files = new Set([file, symbol.declaration?.file ?? file]);
    return [...files].flatMap((near) => mentionsInFile(model, symbol, near));
  }
  return allMentionsOf(model, symbol);
}

export const allMentionsOf = memoized((model, symbol: MemberSymbol): readonly Expression[] => {
  const all = symbol.kind === 'method' ? model.referencesTo(symbol) : mentionsOf(model, symbol);
  return all.filter((mention) => !isTestCode(model, mention));
});

/** Like `perFile`, for what is computed from `mentionsNear`, which is mostly the same for all files. */
export function perNeighbourhood<Value>(
  compute: (model: Model, symbol: MemberSymbol, file: SourceFile) => Value,
): (model: Model, symbol: MemberSymbol, file: SourceFile) => Value {
  const cached = perFile(compute);
  return (model, symbol, file) =>
    cached(model, symbol, (isCheapToTrace(model, symbol) && symbol.declaration?.file) || file);
}

/** Wraps `compute` so that it runs once for each model, symbol and file. */
export function perFile<Value>(
  compute: (model: Model, symbol: MemberSymbol, file: SourceFile) => Value,
): (model: Model, symbol: MemberSymbol, file: SourceFile) => Value {
  const cacheOf = memoized((_model, _symbol: MemberSymbol) => new Map<SourceFile, Value>());
  return (model, symbol, file) => remember(cacheOf(model, symbol), file, () => compute(model, symbol, file));
}
