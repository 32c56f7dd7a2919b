// Passes over the statements that cannot change what is known of a local, so that many long-lived locals cost no more
// than the length of their method.
import { calleeName } from '../../syntax/expressions.js';
import type { Block, Node } from '../../syntax/tree.js';
import { ancestor, descendants, walk } from '../../syntax/walk.js';
import { memoized, type Model } from '../model.js';
import type { LocalSymbol } from '../symbols.js';
import { bodyAround, graphOf } from './graph.js';
import type { Step } from './steps.js';
import { isSuspension } from './suspension.js';
import { mentionsOf } from './variables.js';

/** Below this many statements, going through them is as quick. */
const minStatements = 40;

const layoutOf = memoized((_model, block: Block) => {
  const { statements } = block;
  const body = statements.length >= minStatements ? bodyAround(statements[0]!) : undefined;
  // A local function can touch any local. A `finally` block has its steps twice.
  if (!body || descendants(ancestor(block, 'method', 'accessor') ?? body, 'localFunction').length > 0) return undefined;
  // A `yield return` also has a step at which it waits.
  const steps = statements.map((statement) =>
    graphOf(body)
      .stepsOf(statement)
      .filter(({ kind }) => kind === 'join'),
  );
  if (steps.some(({ length }) => length !== 1)) return undefined;

  const places = new Map<Node | Step, number>();
  /** For each statement, the last one before it that acts on values which it does not name. */
  const lastEvents = [-1];
  statements.forEach((statement, index) => {
    places.set(statement, index).set(steps[index]![0]!, index);
    lastEvents.push(lastEvents[index]!);
    walk(statement, (node) => {
      const isUnread = node.kind === 'unknownStatement' || node.kind === 'unknownExpression';
      if (isUnread || isSuspension(node) || (node.kind === 'invocation' && calleeName(node) === 'LoadScene'))
        lastEvents[index + 1] = index;
    });
  });
  const placeOf = (node: Node): number =>
    node.parent === block ? places.get(node)! : node.parent ? placeOf(node.parent) : -1;
  return { steps, places, lastEvents, placeOf };
});

/** The mentions of the local, and of those that are made from it, as `has` is in `var has = x != null;`. */
function mentionsThrough(model: Model, local: LocalSymbol, copies = 2): readonly Node[] {
  return mentionsOf(model, local).flatMap((mention) => {
    const variable = copies > 0 ? ancestor(mention, 'variable') : undefined;
    const copy = variable && model.declaredSymbol(variable);
    return copy?.kind === 'local' ? [mention, ...mentionsThrough(model, copy, copies - 1)] : mention;
  });
}

export interface Shortcuts {
  /** Whether the node gets a state. */
  covers(node: Node): boolean;
  /** From the first step of a statement to that of the next one that matters: a mention, or one of the `waits` before it. */
  from(step: Step, waits: 'each' | 'last' | 'none'): Step | undefined;
}

export function shortcutsOf(model: Model, local: LocalSymbol, block: Block): Shortcuts | undefined {
  const layout = layoutOf(model, block);
  if (!layout) return undefined;
  const { steps, places, lastEvents, placeOf } = layout;
  const stops = new Set([local.declaration, ...mentionsThrough(model, local)].map(placeOf));
  const ordered = [...stops].sort((a, b) => a - b);
  return {
    covers: (node) => stops.has(placeOf(node)),
    from(step, waits) {
      const place = places.get(step);
      const stop = place === undefined || stops.has(place) ? undefined : ordered.find((other) => other > place);
      if (place === undefined || stop === undefined) return undefined;
      const event = lastEvents[stop]!;
      if (waits === 'none' || event < place) return steps[stop]![0];
      return waits === 'last' && event > place ? steps[event]![0] : undefined;
    },
  };
}
