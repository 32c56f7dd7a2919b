// Inspector slots that the code treats as optional, and that an asset does leave empty.
import { lineOf, placementsOf } from '../../assets/placements.js';
import { scriptFamilyOf } from '../../assets/scripts.js';
import { memoized } from '../../semantics/model.js';
import type { Store } from '../null-flow/index.js';
import { referenceNeedsOf } from '../script-needs/index.js';
import type { Origin } from './hazard.js';

/** It reads assets, so ask it last. A slot that the code demands is for `unassigned-serialized-field`. */
export const emptyFieldOf = memoized((model, store: Store): Origin | undefined => {
  const need = referenceNeedsOf(model, store.container).find(
    ({ member, name }) => member === store && name === store.name,
  );
  if (!need || need.demand()) return undefined;
  const placements = scriptFamilyOf(model, store.container).flatMap((script) => placementsOf(model, script));
  const empty = placements.filter((placement) => need.slotAt(placement)?.isEmpty);
  // A prefab may be completed by its instances.
  const placement = empty.find(({ asset }) => asset.kind !== 'prefab' || empty.length === placements.length);
  if (!placement) return undefined;
  const line = need.slotAt(placement)?.place?.line ?? lineOf(placement);
  return { kind: 'slot', asset: { path: placement.asset.path, line } };
});
