// Which assets hold which scripts. The first question reads every scene, prefab and `.asset` file.
import { addTo } from '../semantics/collections.js';
import { memoized, type Model, perModel } from '../semantics/model.js';
import { assetSuffixes, kindOf } from './formats.js';
import { canSee } from './roots.js';
import { metaOf, pathOfGuid } from './meta.js';
import type { ScriptFile } from './scripts.js';
import { type Asset, storeOf } from './store.js';
import type { Instance } from './summary.js';

/** Every readable scene, prefab and `.asset` file. */
export const allAssets = perModel((model) =>
  storeOf(model).load(model.snapshot.list(...assetSuffixes).map(({ path }) => path)),
);

const catalogueOf = perModel((model) => {
  const byScript = new Map<string, Asset[]>();
  const byPrefab = new Map<string, Asset[]>();
  const referenced = new Set<string>();
  for (const asset of allAssets(model)) {
    const { scriptsByGuid, referencedGuids } = asset.summary;
    for (const guid of scriptsByGuid.keys()) addTo(byScript, guid, asset);
    for (const guid of referencedGuids) referenced.add(guid);
    for (const prefab of prefabsIn(model, asset).keys()) addTo(byPrefab, prefab.path, asset);
  }
  return { byScript, byPrefab, referenced };
});

/** The readable prefabs that an asset places, each with its instances. */
export const prefabsIn = memoized((model, asset: Asset): ReadonlyMap<Asset, readonly Instance[]> => {
  const byGuid = new Map<string, Instance[]>();
  for (const instance of asset.summary.instances.values()) addTo(byGuid, instance.prefabGuid, instance);
  const byPath = new Map<string, Instance[]>();
  for (const [guid, instances] of byGuid) {
    const path = pathOfGuid(model, '.prefab', guid, asset.path);
    if (path !== undefined) byPath.set(path, instances);
  }
  const loaded = storeOf(model).load([...byPath.keys()]);
  return new Map(loaded.map((prefab) => [prefab, byPath.get(prefab.path)!]));
});

/** The assets that have the script, themselves or through a prefab at any depth. */
export function assetsHolding(model: Model, { guid, path }: Omit<ScriptFile, 'type'>): Asset[] {
  const holders = new Set(
    catalogueOf(model)
      .byScript.get(guid)
      ?.filter((asset) => canSee(model, asset.path, path)),
  );
  for (const holder of holders) for (const user of assetsPlacing(model, holder.path)) holders.add(user);
  return [...holders];
}

/** The assets that have an instance of the prefab. */
export function assetsPlacing(model: Model, prefab: string): readonly Asset[] {
  return catalogueOf(model).byPrefab.get(prefab) ?? [];
}

/** Whether code can get hold of the prefab itself, to instantiate it as it was saved. */
export function isReachableFromCode(model: Model, { path }: Pick<Asset, 'path'>): boolean {
  if (`/${path}`.includes('/Resources/')) return true;
  const guid = metaOf(model, path)?.guid;
  return guid !== undefined && catalogueOf(model).referenced.has(guid);
}

const unreadableHierarchies = perModel((model) => {
  catalogueOf(model);
  return [...storeOf(model).unreadable.keys()].filter((path) => kindOf(path) !== 'data');
});

/** The scenes and prefabs, in the project of the file at `path`, whose content is unknown. */
export function unreadableBeside(model: Model, path: string): string[] {
  return unreadableHierarchies(model).filter((other) => canSee(model, other, path));
}
