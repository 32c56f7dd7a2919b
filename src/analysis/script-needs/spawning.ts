// Whether a prefab can come into the game as it was saved, and not only where a scene places it.
import { allAssets, isReachableFromCode, prefabsIn, unreadableBeside } from '../../assets/catalogue.js';
import { metaOf } from '../../assets/meta.js';
import { chainOf, overridesOf, placementsOf } from '../../assets/placements.js';
import { canSee, homeOf } from '../../assets/roots.js';
import { type Asset, storeOf } from '../../assets/store.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { referrersOf, wayTo } from '../asset-graph/index.js';
import type { Route, Site } from '../stored-data/index.js';

/** Also true where that cannot be told: in a package, without scenes, and beside unreadable assets. */
export const mayBeSpawned = memoized((model, prefab: Asset): boolean => {
  const { path } = prefab;
  if (homeOf(model, path).package !== undefined || unreadableBeside(model, path).length > 0) return true;
  if (!allAssets(model).some((other) => other.kind === 'scene' && canSee(model, other.path, path))) return true;
  if (mayBeLoaded(model, path) || isReachableFromCode(model, prefab, { byName: false })) return true;

  const guid = metaOf(model, path)?.guid;
  const holdsIt = (referrer: string): boolean => {
    if (!/\.(?:unity|prefab)$/.test(referrer)) return referrer !== `${path}.meta`;
    const asset = storeOf(model).get(referrer);
    return asset !== prefab && !(asset && prefabsIn(model, asset).has(prefab));
  };
  if (guid && [...referrersOf(model, new Set([guid])).keys()].some(holdsIt)) return true;
  const root = wayTo(model, path)?.root.kind;
  return root === 'addressables' || root === 'bundle';
});

/** How the path of each `Resources.Load` starts. One that is computed starts with anything. */
const loadedPrefixes = perModel((model) =>
  model.pathsMentioning('Resources').flatMap((path) => {
    const loads = model
      .file(path)
      ?.text.matchAll(/\bResources\s*\.Load\w*(?:<[^(]{0,200}>)?\(\s*(?:[$@]*"([^"{\\]*))?/g);
    return Array.from(loads ?? [], ([, prefix = '']) => prefix.toLowerCase());
  }),
);

function mayBeLoaded(model: Model, path: string): boolean {
  const name = /^(?:.*\/)?Resources\/(.*)\.prefab$/.exec(path)?.[1];
  if (name === undefined) return false;
  if (loadedPrefixes(model).some((prefix) => name.toLowerCase().startsWith(prefix))) return true;
  // A library, such as one for networking, may load it by its name.
  const word = /(\w+)\W*$/.exec(name)?.[1];
  const quotesIt = (source: string): boolean => !!model.file(source)?.text.includes(`${name}"`);
  return word === undefined || model.pathsMentioning(word).some(quotesIt);
}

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
    unset.length < copies.length && unset.every(({ asset }) => asset.kind === 'prefab' && !mayBeSpawned(model, asset))
  );
}
