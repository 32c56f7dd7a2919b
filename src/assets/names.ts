// What the Hierarchy window calls an object. A name can be empty.
import type { Model } from '../semantics/model.js';
import { prefabOf } from './catalogue.js';
import { maxNesting, type Placement } from './placements.js';
import type { Asset } from './store.js';
import type { Instance, Script } from './summary.js';

/** The name of the script's GameObject, or of the `ScriptableObject`. */
export function nameOf(model: Model, { asset, script, from }: Placement): string {
  if (!from) return ownerNameOf(model, asset, script);
  return givenName(from.instance, from.source.owner) ?? nameOf(model, from.source);
}

/** The same, in the asset that holds the script's document. */
export function ownerNameOf(model: Model, asset: Asset, script: Pick<Script, 'owner' | 'name'>): string {
  return objectName(model, asset, script.owner, 0) ?? script.name;
}

function objectName(model: Model, asset: Asset, id: bigint, depth: number): string | undefined {
  const { objects, standIns, instances } = asset.summary;
  const standIn = standIns.get(id);
  const instance = standIn && instances.get(standIn.instance);
  if (!instance || depth > maxNesting) return objects.get(id)?.name;
  const given = givenName(instance, standIn.source);
  const prefab = given === undefined ? prefabOf(model, asset, instance) : undefined;
  return prefab ? objectName(model, prefab, standIn.source, depth + 1) : given;
}

function givenName({ overrides }: Instance, source: bigint): string | undefined {
  return overrides.get(source)?.find(({ path }) => path === 'm_Name')?.value;
}
