// The part of a body in which a local matters, so that following each of many locals does not cost the whole body.
import type { Block, LocalDeclaration, Span, Statement } from '../../syntax/tree.js';
import { memoized, type Model } from '../model.js';
import type { LocalSymbol } from '../symbols.js';
import { mentionsOf } from './variables.js';

/** From a local's declaration to the end of the statement, of the same block, that last mentions it. */
export interface LiveRange extends Span {
  readonly declaration: LocalDeclaration;
}

/** Undefined unless the declaration gives the local a value, and is the only way into the range. */
export const liveRangeOf = memoized((model: Model, local: LocalSymbol): LiveRange | undefined => {
  const declaration = local.declaration.parent;
  const block = declaration?.parent;
  if (declaration?.kind !== 'localDeclaration' || block?.kind !== 'block' || !local.declaration.initializer)
    return undefined;
  const last = mentionsOf(model, local).reduce((end, mention) => Math.max(end, mention.end), declaration.end);
  return hasLabel(model, block)
    ? undefined
    : { declaration, start: declaration.start, end: statementAt(block, last).end };
});

const hasLabel = memoized((_model, { statements }: Block) => statements.some(({ kind }) => kind === 'labeled'));

/** The first statement that ends at the offset or after it. */
function statementAt({ statements }: Block, offset: number): Statement {
  let [low, high] = [0, statements.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (statements[middle]!.end < offset) low = middle + 1;
    else high = middle;
  }
  return statements[low]!;
}
