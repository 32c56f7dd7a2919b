// Which objects of an asset hang under one root, and so stay or go together when the scene changes.
import type { Asset } from './store.js';
import type { Placement } from './placements.js';

const maxHierarchyDepth = 256;

/**
 * The root above a GameObject, a transform or a stand-in: the id of a GameObject, or of a prefab instance that is
 * itself a root. Undefined when the asset has no such object.
 */
export function rootOf({ summary }: Asset, id: bigint): bigint | undefined {
  for (let depth = 0, current = id; depth < maxHierarchyDepth; depth++) {
    const instance = summary.instances.get(summary.standIns.get(current)?.instance ?? current);
    const transformId = summary.componentsByOwner.get(current)?.find((part) => summary.transforms.has(part.id))?.id;
    const transform = summary.transforms.get(transformId ?? current);
    const parent = instance?.parent ?? transform?.parent;
    if (parent === undefined) return undefined;
    if (parent === 0n) return instance?.id ?? transform!.owner;
    current = parent;
  }
  return undefined;
}

/** The same for whatever a reference can name, a component included. */
export function rootOfReferenced(asset: Asset, id: bigint): bigint | undefined {
  const root = rootOf(asset, id);
  if (root !== undefined) return root;
  for (const [owner, components] of asset.summary.componentsByOwner) {
    if (components.some((component) => component.id === id)) return rootOf(asset, owner);
  }
  return undefined;
}

export function rootOfPlacement({ asset, from, owner }: Placement): bigint | undefined {
  return rootOf(asset, from?.instance.id ?? owner);
}
