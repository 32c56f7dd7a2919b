// A script as it stands in one asset: saved there, or brought in by a prefab instance that may override it.
import { memoized, type Model, perModel } from '../semantics/model.js';
import { assetsHolding, prefabsIn } from './catalogue.js';
import type { ScriptFile } from './scripts.js';
import type { Asset } from './store.js';
import type { Instance, Override, Script } from './summary.js';

export interface Placement {
  readonly asset: Asset;
  /** The document that all placements of this component go back to. */
  readonly script: Script;
  /** Undefined in the asset that holds the document. */
  readonly from: { readonly instance: Instance; readonly source: Placement } | undefined;
  /** Its id and its GameObject's, in `asset`. */
  readonly id: bigint;
  readonly owner: bigint;
}

/** Prefabs nested in each other multiply. Past these limits the rest is unknown. */
export const maxNesting = 32;
const maxInheritedPlacements = 1_000_000;
const maxHierarchyDepth = 256;

const expansionOf = perModel(() => ({
  placements: new Map<string, Map<Asset, readonly Placement[]>>(),
  remaining: maxInheritedPlacements,
  isCut: false,
}));

/** True once a limit has hidden some placements, so that nothing can be said about all of them. */
export function arePlacementsCut(model: Model): boolean {
  return expansionOf(model).isCut;
}

export function placementsIn(model: Model, asset: Asset, guid: string, depth = 0): readonly Placement[] {
  const expansion = expansionOf(model);
  const known = expansion.placements.get(guid) ?? new Map<Asset, readonly Placement[]>();
  expansion.placements.set(guid, known);
  if (known.has(asset)) return known.get(asset)!;
  // A bad merge can leave a prefab that contains itself.
  known.set(asset, []);

  const scripts = asset.summary.scriptsByGuid.get(guid) ?? [];
  const placements = scripts.map((script): Placement => {
    return { asset, script, from: undefined, id: script.id, owner: script.owner };
  });
  for (const [prefab, instances] of prefabsIn(model, asset)) {
    const sources = depth < maxNesting ? placementsIn(model, prefab, guid, depth + 1) : undefined;
    if (!sources || sources.length * instances.length > expansion.remaining) {
      expansion.isCut = true;
      continue;
    }
    expansion.remaining -= sources.length * instances.length;
    for (const source of sources) {
      for (const instance of instances) {
        if (!isRemoved(source, instance)) placements.push(inherit(asset, instance, source));
      }
    }
  }
  known.set(asset, placements);
  return placements;
}

function inherit(asset: Asset, instance: Instance, source: Placement): Placement {
  return {
    asset,
    script: source.script,
    from: { instance, source },
    id: inheritedId(asset, instance, source.id),
    owner: inheritedId(asset, instance, source.owner),
  };
}

/** The id that an object of a prefab has in the asset that places it. */
export function inheritedId(asset: Asset, instance: Instance, sourceId: bigint): bigint {
  return asset.summary.standInIds.get(instance.id)?.get(sourceId) ?? mixIds(sourceId, instance.id);
}

export function mixIds(one: bigint, other: bigint): bigint {
  return BigInt.asUintN(63, one ^ other);
}

function isRemoved(source: Placement, { removedComponents, removedObjects }: Instance): boolean {
  if (removedComponents.includes(source.id)) return true;
  return removedObjects.length > 0 && lineageOf(source).some((id) => removedObjects.includes(id));
}

/** The ids of its GameObject and of those above it, as far as they are known. */
function lineageOf({ asset, from, owner }: Placement): bigint[] {
  if (!from) return [owner, ...objectsAbove(asset, parentOf(asset, owner))];
  const withinPrefab = lineageOf(from.source).map((id) => inheritedId(asset, from.instance, id));
  return [...withinPrefab, ...objectsAbove(asset, from.instance.parent)];
}

function parentOf({ summary }: Asset, object: bigint): bigint {
  const transform = summary.componentsByOwner.get(object)?.find(({ id }) => summary.transforms.has(id));
  return transform ? summary.transforms.get(transform.id)!.parent : 0n;
}

function objectsAbove({ summary }: Asset, transformId: bigint): bigint[] {
  const objects: bigint[] = [];
  let transform = summary.transforms.get(transformId);
  for (; transform && objects.length < maxHierarchyDepth; transform = summary.transforms.get(transform.parent)) {
    objects.push(transform.owner);
  }
  return objects;
}

/** The placement, then the one that it comes from, and so on down to the document. */
export function chainOf(placement: Placement): Placement[] {
  const chain = [placement];
  for (let link = placement.from; link; link = link.source.from) chain.push(link.source);
  return chain;
}

/** What the asset of this placement itself sets on the script. */
export function overridesOf({ from }: Placement): readonly Override[] {
  return from?.instance.overrides.get(from.source.id) ?? [];
}

export function lineOf({ script, from }: Placement): number {
  return from?.instance.line ?? script.line;
}

/** Whether nothing that was saved switches the script or its GameObject off. */
export function startsEnabled(placement: Placement): boolean {
  return chainOf(placement).every((link) => {
    const overrides = [...(link.from?.instance.overrides.values() ?? [])].flat();
    const switchesOff = overrides.some(({ path, value }) => value === '0' && /^m_(?:IsActive|Enabled)$/.test(path));
    const { objects } = link.asset.summary;
    return link.script.isEnabled && !switchesOff && lineageOf(link).every((id) => objects.get(id)?.isActive !== false);
  });
}

/** Every placement of a script in the project. It reads all assets. */
export function placementsOf(model: Model, script: Omit<ScriptFile, 'type'>): Placement[] {
  return assetsHolding(model, script).flatMap((asset) => placementsIn(model, asset, script.guid));
}

/** The guids of the scripts that an asset holds, those of its prefabs included. */
export const scriptGuidsIn = memoized((model, asset: Asset): ReadonlySet<string> => {
  const guids = new Set<string>();
  const reached = new Set([asset]);
  for (const holder of reached) {
    for (const guid of holder.summary.scriptsByGuid.keys()) guids.add(guid);
    for (const prefab of prefabsIn(model, holder).keys()) reached.add(prefab);
  }
  return guids;
});
