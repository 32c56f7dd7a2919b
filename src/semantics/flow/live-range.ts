// The part of a body in which a local matters, so that following each of many locals does not cost the whole body.
import type { Block, LocalDeclaration, Node, Span, Statement } from '../../syntax/tree.js';
import { memoized, type Model } from '../model.js';
import type { LocalSymbol } from '../symbols.js';
import { bodyAround } from './graph.js';
import { type AccessPath, prefixesOf } from './paths.js';
import { type Shortcuts, shortcutsOf } from './shortcuts.js';
import type { Step } from './steps.js';
import { mentionsOf } from './variables.js';

/** From a local's declaration to the end of the statement, of the same block, that last mentions it. */
export interface LiveRange extends Span {
  readonly declaration: LocalDeclaration;
  readonly shortcuts: Shortcuts | undefined;
}

/** Undefined unless the declaration is the only way into the range. */
const rangeOfLocal = memoized((model: Model, local: LocalSymbol): LiveRange | undefined => {
  const declaration = local.declaration.parent;
  const block = declaration?.parent;
  if (declaration?.kind !== 'localDeclaration' || block?.kind !== 'block') return undefined;
  const last = mentionsOf(model, local).reduce((end, mention) => Math.max(end, mention.end), declaration.end);
  return hasLabel(model, block)
    ? undefined
    : {
        declaration,
        start: declaration.start,
        end: statementAt(block, last).end,
        shortcuts: shortcutsOf(model, local, block),
      };
});

/** The range of the local that the path starts with. Given a node, only if solving that range gives it a state. */
export function liveRangeOf(model: Model, path: AccessPath, node?: Node): LiveRange | undefined {
  const { symbol } = prefixesOf(path).at(-1)!;
  const range = symbol?.kind === 'local' ? rangeOfLocal(model, symbol) : undefined;
  if (!range || !node) return range;
  const isWithin = range.declaration.end <= node.start && node.end <= range.end;
  return isWithin && bodyAround(range.declaration) === bodyAround(node) && range.shortcuts?.covers(node) !== false
    ? range
    : undefined;
}

export function isOutside(range: LiveRange | undefined, step: Step): boolean {
  return !!range && step.kind !== 'join' && (step.node.end <= range.start || range.end <= step.node.start);
}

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
