// Passes over the statements that cannot change what is known of a local, so that many long-lived locals cost no more
// than the length of their method.
import { graphOf, bodyAround, mentionsOf, type LiveRange, type Step } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { LocalSymbol } from '../../semantics/symbols.js';
import { textOf } from '../../syntax/expressions.js';
import type { Block, Node, Statement } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';

/** From the first step of a statement to that of the next one that matters. */
export type Shortcut = (step: Step) => Step | undefined;

/** Below this many statements, going through them is as quick. */
const shortestBlock = 100;

/** A branch may test the local under another name, and the rest act on values that they do not name. */
const eventful = /\?|&&|\|\||\b(?:await|throw|switch)\b|LoadScene|Assert/;

function isQuiet(statement: Statement): boolean {
  if (statement.kind !== 'expressionStatement' && statement.kind !== 'localDeclaration') return false;
  return !eventful.test(textOf(statement)) && descendants(statement, 'unknownExpression').length === 0;
}

const layoutOf = memoized((_model, block: Block) => {
  const { statements } = block;
  const body = statements.length >= shortestBlock ? bodyAround(statements[0]!) : undefined;
  const member = body && (bodyAround(body) ? undefined : body);
  // A local function can touch any local. A `finally` block has its steps twice.
  if (!member || descendants(member, 'localFunction').length > 0) return undefined;
  const steps = statements.map((statement) => graphOf(member).stepsOf(statement));
  if (steps.some(({ length }) => length !== 1)) return undefined;
  const nextEventful = statements.map(() => statements.length - 1);
  for (let index = statements.length - 2; index >= 0; index--) {
    nextEventful[index] = isQuiet(statements[index]!) ? nextEventful[index + 1]! : index;
  }
  const places = new Map<Node | Step, number>();
  statements.forEach((statement, index) => places.set(statement, index).set(steps[index]![0]!, index));
  return { steps, places, nextEventful };
});

/** For a question at `node`, which lies in the local's range. It holds for a value that is alive or unchecked. */
export function shortcutFor(model: Model, local: LocalSymbol, range: LiveRange, node: Node): Shortcut | undefined {
  const block = range.declaration.parent as Block;
  const layout = layoutOf(model, block);
  if (!layout || node === block) return undefined;
  const { steps, places, nextEventful } = layout;
  const placeOf = (inner: Node): number => (inner.parent === block ? places.get(inner)! : placeOf(inner.parent!));
  const stops = [range.declaration, ...mentionsOf(model, local)].map(placeOf).sort((a, b) => a - b);
  if (!stops.includes(placeOf(node))) return undefined;
  return (step) => {
    const from = places.get(step);
    const to =
      from === undefined ? undefined : Math.min(nextEventful[from]!, stops.find((stop) => stop >= from) ?? from);
    return to === undefined || to === from ? undefined : steps[to]![0];
  };
}
