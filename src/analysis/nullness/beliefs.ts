// What the rest of the code believes about a value: how many members allow for null, and how many rely on there being none.
import { isCheapToTrace } from '../../semantics/callers.js';
import { remember } from '../../semantics/collections.js';
import { mentionsOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { usesIn } from '../../semantics/references.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import type { Expression, Node, SourceFile } from '../../syntax/tree.js';
import type { Origin } from './hazard.js';
import { memberAround, spellingOf } from './mentions.js';
import type { Fate } from './uses.js';

export interface Belief {
  /** The tests, without those that a member repeats. */
  readonly tests: readonly Expression[];
  /** The number of members that use the value unguarded. */
  readonly trusting: number;
}

export function beliefOf(fates: readonly Fate[]): Belief {
  const tests = new Map<string, Expression>();
  const trusting = new Set<Node>();
  for (const { test, use } of fates) {
    if (test) remember(tests, `${test.file.path} ${memberAround(test).start} ${spellingOf(test)}`, () => test);
    if (use) trusting.add(memberAround(use.value));
  }
  return { tests: [...tests.values()], trusting: trusting.size };
}

/** Whether the tests clearly outweigh the uses that trust the value. An annotation counts as one test. */
export function isOutvoted({ tests, trusting }: Belief, { kind }: Origin): boolean {
  return tests.length + (kind === 'annotated' ? 1 : 0) >= 2 * Math.max(trusting, 1);
}

/** Whether at least `least` members test the value, and `ratio` times as many as trust it. */
export function mostlyTests({ tests, trusting }: Belief, least: number, ratio: number): boolean {
  return tests.length >= least && tests.length >= ratio * trusting;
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

/** Wraps `compute` so that it runs once for each model, symbol and file. */
export function perFile<Value>(
  compute: (model: Model, symbol: MemberSymbol, file: SourceFile) => Value,
): (model: Model, symbol: MemberSymbol, file: SourceFile) => Value {
  const cacheOf = memoized((_model, _symbol: MemberSymbol) => new Map<SourceFile, Value>());
  return (model, symbol, file) => remember(cacheOf(model, symbol), file, () => compute(model, symbol, file));
}
