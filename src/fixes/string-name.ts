import type { NameUse } from '../analysis/string-names/index.js';
import { code } from '../diagnostics/quote.js';
import type { ProposedFix } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import type { Node } from '../syntax/tree.js';
import { walk } from '../syntax/walk.js';
import { replace } from './edits.js';

/**
 * Puts the nearest name in the place of every use of the wrong one, since correcting only `SetBool("Swim", true)` leaves
 * the flag on for good. Undefined if a use is in another file, or is a constant, which may have other uses.
 */
export function useNearestName<Fault extends NameUse>(
  model: Model,
  fault: Fault,
  faultsAt: (model: Model, at: Node) => readonly Fault[],
  spell: (use: Fault) => string = ({ nearest }) => JSON.stringify(nearest),
): ProposedFix | undefined {
  const { node, name, nearest } = fault;
  if (nearest === undefined || node.kind !== 'literal') return undefined;
  const uses = new Map<Node, Fault>([[node, fault]]);
  const words = name.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const paths = words.length > 0 ? model.pathsMentioning(...words) : [];
  const others = paths.filter((path) => path !== node.file.path && model.textOf(path).includes(`"${name}"`));
  for (const file of [node.file, ...others.flatMap((path) => model.file(path) ?? [])]) {
    walk(file.root, (at) => {
      const found = at.kind === 'invocation' || at.kind === 'name' || at.kind === 'member' ? faultsAt(model, at) : [];
      for (const use of found) if (use.name === name && use.nearest === nearest) uses.set(use.node, use);
      return true;
    });
  }
  if ([...uses.keys()].some(({ kind, file }) => kind !== 'literal' || file !== node.file)) return undefined;
  const edits = [...uses.values()].map((use) => replace(use.node, spell(use)));
  return { safety: 'review', description: `Use ${code(spell(fault))}`, edits };
}
