// Whether a prefab can come into the game as it was saved, and not only where a scene places it.
import { chainOf, overridesOf, placementsOf } from '../../assets/placements.js';
import { type Model } from '../../semantics/model.js';
import { reachabilityOf } from '../reachability/index.js';
import type { Route, Site } from '../stored-data/index.js';

/** Whether a prefab's value never counts, since the prefab is only placed and each instance sets one of the keys. */
export function isOverriddenWhereUsed(
  model: Model,
  routes: readonly Route[],
  site: Site,
  keys: readonly string[],
): boolean {
  if (site.override || !site.path.endsWith('.prefab')) return false;
  const copies = routes
    .flatMap(({ script, steps, managedClass }) => (steps.length > 0 || managedClass ? [] : placementsOf(model, script)))
    .filter((placement) => chainOf(placement).at(-1)!.asset.path === site.path);
  const unset = copies.filter(
    (copy) =>
      !chainOf(copy)
        .flatMap(overridesOf)
        .some(({ path }) => keys.includes(path)),
  );
  return (
    unset.length < copies.length &&
    unset.every(({ asset }) => asset.kind === 'prefab' && !reachabilityOf(model).maySpawn(asset.path))
  );
}
