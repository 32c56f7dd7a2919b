// The components that share a GameObject with a script, through prefabs, variants, additions and removals.
import type { Model } from '../semantics/model.js';
import { prefabOf, prefabsIn } from './catalogue.js';
import { inheritedId, maxNesting, mixIds, type Placement } from './placements.js';
import type { Asset } from './store.js';
import type { Component, Instance } from './summary.js';

export interface Siblings {
  /** By their ids in the asset. */
  readonly components: ReadonlyMap<bigint, Component>;
  /** False when the GameObject comes from a model or an unreadable prefab, and so may have more. */
  readonly areComplete: boolean;
}

const unknown: Siblings = { components: new Map(), areComplete: false };

export function siblingsOf(model: Model, { asset, from, owner }: Placement): Siblings {
  if (!from) return componentsOn(model, asset, owner, 0);
  return inherited(asset, from.instance, from.source.owner, siblingsOf(model, from.source));
}

function componentsOn(model: Model, asset: Asset, id: bigint, depth: number): Siblings {
  const object = asset.summary.objects.get(id);
  const own = ownComponents(asset, id);
  if (object) return { components: own, areComplete: own.size >= object.componentCount };

  const origin = depth < maxNesting ? originOf(model, asset, id) : undefined;
  if (!origin) return { components: own, areComplete: false };
  const prefab = prefabOf(model, asset, origin.instance);
  const inPrefab = prefab ? componentsOn(model, prefab, origin.source, depth + 1) : unknown;
  return inherited(asset, origin.instance, origin.source, inPrefab);
}

function ownComponents({ summary }: Asset, owner: bigint | undefined): Map<bigint, Component> {
  const components = owner === undefined ? undefined : summary.componentsByOwner.get(owner);
  return new Map(components?.map((component) => [component.id, component]));
}

function inherited(asset: Asset, instance: Instance, sourceOwner: bigint, inPrefab: Siblings): Siblings {
  // An added component belongs to the stand-in for the prefab's GameObject.
  const components = ownComponents(asset, asset.summary.standInIds.get(instance.id)?.get(sourceOwner));
  for (const [id, component] of inPrefab.components) {
    if (!instance.removedComponents.includes(id)) components.set(inheritedId(asset, instance, id), component);
  }
  return { components, areComplete: inPrefab.areComplete };
}

/** The instance that brings an object into an asset, and the object's id in the prefab. */
function originOf(model: Model, asset: Asset, id: bigint): { instance: Instance; source: bigint } | undefined {
  const standIn = asset.summary.standIns.get(id);
  if (standIn) {
    const instance = asset.summary.instances.get(standIn.instance);
    return instance && { instance, source: standIn.source };
  }
  // An object that its own asset never refers to has no stand-in there.
  for (const [{ summary }, instances] of prefabsIn(model, asset)) {
    for (const instance of instances) {
      const source = mixIds(id, instance.id);
      if (summary.objects.has(source) || summary.standIns.has(source)) return { instance, source };
    }
  }
  return undefined;
}
