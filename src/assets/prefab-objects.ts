// The objects that other assets can refer to in a prefab, those of its nested prefabs included.
import { type Model, perModel } from '../semantics/model.js';
import { prefabsIn } from './catalogue.js';
import { maxNesting, mixIds } from './placements.js';
import type { Asset } from './store.js';

export interface PrefabObject {
  readonly className: string;
  /** The name of the GameObject. */
  readonly name: string;
  readonly script: string | undefined;
  readonly isInherited?: boolean;
}

export interface PrefabObjects {
  readonly byId: ReadonlyMap<bigint, PrefabObject>;
  /** False if it places a model, or a prefab that cannot be read, whose objects are unknown. */
  readonly isComplete: boolean;
}

const maxObjects = 100_000;
const unknown: PrefabObjects = { byId: new Map(), isComplete: false };
const knownObjects = perModel(() => new Map<Asset, PrefabObjects>());

function inheritedFrom({ byId }: PrefabObjects): [bigint, PrefabObject][] {
  return Array.from(byId, ([id, object]) => {
    const { className, name, script, isInherited } = object;
    return [id, isInherited ? object : { className, name, script, isInherited: true }];
  });
}

export function objectsOf(model: Model, asset: Asset, depth = 0): PrefabObjects {
  const known = knownObjects(model);
  if (known.has(asset)) return known.get(asset)!;
  if (depth > maxNesting) return unknown;
  // A bad merge can leave a prefab that contains itself.
  known.set(asset, unknown);

  const { objects, componentsByOwner, instances, standInIds } = asset.summary;
  const byId = new Map<bigint, PrefabObject>();
  for (const [id, { name }] of objects) byId.set(id, { className: 'GameObject', name, script: undefined });
  for (const [owner, components] of componentsByOwner) {
    const name = objects.get(owner)?.name ?? '';
    for (const { id, className, guid } of components) byId.set(id, { className, name, script: guid });
  }
  let complete = 0;
  for (const [prefab, placed] of prefabsIn(model, asset)) {
    const inner = objectsOf(model, prefab, depth + 1);
    if (byId.size + inner.byId.size * placed.length > maxObjects) continue;
    if (inner.isComplete) complete += placed.length;
    const sources = inheritedFrom(inner);
    for (const instance of placed) {
      const standIns = standInIds.get(instance.id);
      for (const [id, object] of sources) {
        const standIn = standIns?.get(id);
        if (standIn !== undefined) byId.set(standIn, object);
        byId.set(mixIds(id, instance.id), object);
      }
    }
  }
  const found = { byId, isComplete: complete === instances.size };
  known.set(asset, found);
  return found;
}
