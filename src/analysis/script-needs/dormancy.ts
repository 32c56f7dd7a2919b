// Why an object that lacks something may never run the code that needs it.
import { ancestryOf } from '../../assets/ancestry.js';
import { chainOf, type Placement, placementsOf } from '../../assets/placements.js';
import type { ScriptFile } from '../../assets/scripts.js';
import { addTo } from '../../semantics/collections.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import { reachabilityOf } from '../reachability/index.js';
import { waitsForCaller } from './certainty.js';
import type { Need, Shortfall } from './needs.js';

export type Dormancy = 'inactive' | 'template' | 'uncalled';

/** Undefined when it may run. A prefab runs where it is spawned, and where an instance with the same lack does. */
export function dormancyOf(model: Model, shortfall: Shortfall<Need>, placement: Placement): Dormancy | undefined {
  const { script, need, demand } = shortfall;
  const isUncalled =
    demand.kind === 'selective' && waitsForCaller(model, demand.node) && !mayBeLookedUp(model, script.type);
  const reasonAt = (at: Placement): Dormancy | undefined => {
    if (at.owner === 0n) return undefined;
    const isPrefab = at.asset.kind === 'prefab';
    if (isPrefab && !reachabilityOf(model).maySpawn(at.asset.path)) return 'template';
    // Whoever spawns a prefab holds its root.
    const ancestry = ancestryOf(model, at).slice(0, isPrefab ? -1 : undefined);
    const isHeld = chainOf(at).some(({ asset, id }) => asset.summary.referencedIds.has(id));
    if (isHeld || ancestry.length === 0) return undefined;
    if (ancestry.some((object) => !object.isActive && !object.isHeld)) return 'inactive';
    return isUncalled ? 'uncalled' : undefined;
  };
  const reason = reasonAt(placement);
  if (!reason || placement.asset.kind !== 'prefab') return reason;
  const instances = instancesBySource(model, script).get(placement) ?? [];
  return instances.some((instance) => need.isUnmetAt(instance) && !reasonAt(instance)) ? undefined : reason;
}

/** For each placement in a prefab, those that come from it, at any depth. */
const instancesBySource = memoized((model, script: ScriptFile): ReadonlyMap<Placement, readonly Placement[]> => {
  const instances = new Map<Placement, Placement[]>();
  for (const placement of placementsOf(model, script)) {
    for (const source of chainOf(placement).slice(1)) addTo(instances, source, placement);
  }
  return instances;
});

/** Whether code can get hold of such a script without a stored reference to it. */
const mayBeLookedUp = memoized((model, script: TypeSymbol): boolean =>
  baseChain(script).some(({ name, declarations, interfaces }) => {
    if (declarations.length === 0) return false;
    if (interfaces.length > 0 || declarations.some((part) => /\bthis\b(?!\.)/.test(textOf(part)))) return true;
    const lookup = new RegExp(`(?:<|typeof\\(|out |"|\\bas |\\bis )(?:\\w+\\.)*${name}\\b`);
    return model.pathsMentioning(name).some((path) => lookup.test(model.file(path)?.text ?? ''));
  }),
);
