import { destinationOf, type FormatSite, localReadersOf, mayParse, parseSiteOf } from '../analysis/text-flow/index.js';
import type { TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { calleeName } from '../syntax/expressions.js';
import type { Node } from '../syntax/tree.js';
import { ancestor, descendants } from '../syntax/walk.js';
import { invariantFormatEdits } from './invariant-format.js';
import { invariantParseEdits } from './invariant-parse.js';

/** The edits for one place, or undefined if it has none. */
export type EditsByPlace = readonly (readonly [Node, readonly TextEdit[] | undefined])[];

/**
 * Makes the writers invariant together with all their readers, and with the `others`. Undefined unless all are in the
 * file of `at` and can be changed: half of a pair would no longer read what the other half writes.
 */
export function invariantRoundTripEdits(
  model: Model,
  at: Node,
  writers: readonly FormatSite[],
  others: EditsByPlace = [],
): TextEdit[] | undefined {
  const readers = writers.flatMap(({ text }) => localReadersOf(model, destinationOf(model, text)));
  if (readers.length === 0 && others.length === 0 && writers.some((site) => mayBeReadBack(model, site)))
    return undefined;
  const places = new Map<Node, readonly TextEdit[] | undefined>([
    ...writers.map((site) => [site.node, invariantFormatEdits(model, site)] as const),
    ...readers.map((site) => [site.call, invariantParseEdits(model, site)] as const),
    ...others,
  ]);
  const isWhole = [...places].every(([node, edits]) => edits && node.file === at.file);
  return isWhole ? [...places.values()].flatMap((edits) => edits!) : undefined;
}

/** Text is not followed through a file, so a class that also parses in the device's culture may be its own reader. */
function mayBeReadBack(model: Model, { node, text }: FormatSite): boolean {
  const type = ancestor(node, 'type');
  if (!type || destinationOf(model, text).kind !== 'stored') return false;
  const calls = descendants(type, 'invocation');
  const readsFile = calls.some((call) => /^Read(All\w+|Lines?|ToEnd)(Async)?$/.test(calleeName(call) ?? ''));
  return (
    readsFile &&
    calls.some((call) => {
      const site = mayParse(calleeName(call) ?? '') ? parseSiteOf(model, call) : undefined;
      return site?.usesCurrentCulture;
    })
  );
}
