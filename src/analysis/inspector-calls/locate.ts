// Follows an id down through prefab instances to the document that it stands for.
import { prefabOf } from '../../assets/catalogue.js';
import { metasOf } from '../../assets/meta.js';
import { canSee } from '../../assets/roots.js';
import { maxNesting, mixIds } from '../../assets/placements.js';
import type { Reference } from '../../assets/scalars.js';
import { type Asset, storeOf } from '../../assets/store.js';
import type { Component, Instance } from '../../assets/summary.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';

export interface Located {
  /** The asset that holds the document. */
  readonly asset: Asset;
  readonly component: Component;
  /** The instances on the way there, outermost first, each with the component's id in its prefab. */
  readonly route: readonly { readonly asset: Asset; readonly instance: Instance; readonly source: bigint }[];
}

/** Prefabs nested in each other multiply. Past this many tries, an id is unknown. */
const maxTries = 20_000;

const componentsById = memoized((_model, { summary }: Asset) => {
  const all = [...summary.componentsByOwner.values(), ...summary.scriptsByGuid.values()].flat();
  return new Map(all.map((component) => [component.id, component]));
});

/** Undefined for a GameObject, a removed component, and what lies in a model or an unreadable prefab. */
export function locate(model: Model, start: Asset, startId: bigint, through?: Instance): Located | undefined {
  let tries = 0;
  const inInstance = (asset: Asset, instance: Instance, source: bigint, depth: number): Located | undefined => {
    if (depth > maxNesting || ++tries > maxTries || instance.removedComponents.includes(source)) return undefined;
    const prefab = prefabOf(model, asset, instance);
    const found = prefab && inAsset(prefab, source, depth + 1);
    return found && { ...found, route: [{ asset, instance, source }, ...found.route] };
  };
  const inAsset = (asset: Asset, id: bigint, depth: number): Located | undefined => {
    const component = componentsById(model, asset).get(id);
    if (component) return { asset, component, route: [] };
    const { standIns, instances, objects } = asset.summary;
    const standIn = standIns.get(id);
    const known = standIn && instances.get(standIn.instance);
    if (known) return inInstance(asset, known, standIn.source, depth);
    if (objects.has(id) || asset.kind !== 'prefab') return undefined;
    // An object that its own prefab never refers to has no stand-in there.
    for (const instance of instances.values()) {
      const found = inInstance(asset, instance, mixIds(id, instance.id), depth);
      if (found) return found;
    }
    return undefined;
  };
  return through ? inInstance(start, through, startId, 0) : inAsset(start, startId, 0);
}

const holdersByGuid = perModel(({ snapshot }) => {
  const paths = snapshot.list('.prefab', '.asset').map(({ path }) => path);
  return groupBy(metasOf(snapshot, paths), ([, { guid }]) => guid);
});

/** The component or `ScriptableObject` that a reference in `asset` means. */
export function locateReference(model: Model, asset: Asset, { id, guid }: Reference): Located | undefined {
  if (id === 0n) return undefined;
  if (guid === undefined) return locate(model, asset, id);
  const [only, other] = (holdersByGuid(model).get(guid) ?? []).filter(([path]) => canSee(model, path, asset.path));
  const holder = only && !other ? storeOf(model).get(only[0]) : undefined;
  return holder && locate(model, holder, id);
}
