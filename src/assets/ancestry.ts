// The GameObjects from a script up to the root of its asset, through prefab instances and their overrides.
import type { Model } from '../semantics/model.js';
import { prefabOf } from './catalogue.js';
import { inheritedId, type Placement } from './placements.js';
import type { Asset } from './store.js';
import type { Instance } from './summary.js';

export interface Ancestor {
  /** Its own id, then those of its scripts. */
  readonly ids: readonly bigint[];
  readonly isActive: boolean;
  /** Whether a field or an event refers to it or to one of its scripts. */
  readonly isHeld: boolean;
}

/** The root of every model file has this id. */
const modelRoot = 919132149155446097n;
const maxSteps = 256;

/** The script's own GameObject comes first. */
export function ancestryOf(model: Model, { asset, from, owner }: Placement): Ancestor[] {
  let steps = 0;
  const placed = (holder: Asset, instance: Instance, inside: readonly Ancestor[]): Ancestor[] => [
    ...inside.map((ancestor) => asPlaced(holder, instance, ancestor)),
    ...upFrom(holder, instance.parent),
  ];
  /** `id` is that of a GameObject or of its transform. */
  const upFrom = (holder: Asset, id: bigint): Ancestor[] => {
    if (id === 0n || steps++ > maxSteps) return [];
    const { standIns, instances, transforms, objects, componentsByOwner } = holder.summary;
    const standIn = standIns.get(id);
    const instance = standIn && instances.get(standIn.instance);
    if (instance) {
      const prefab = prefabOf(model, holder, instance);
      const unseen = [standIn.source, modelRoot].map((source) => ({ ids: [source], isActive: true, isHeld: false }));
      return placed(holder, instance, prefab ? upFrom(prefab, standIn.source) : unseen);
    }
    const object = transforms.get(id)?.owner ?? id;
    const transform = componentsByOwner.get(object)?.find((component) => transforms.has(component.id));
    return [
      seenIn(holder, { ids: [object], isActive: objects.get(object)?.isActive !== false, isHeld: false }),
      ...upFrom(holder, transform ? transforms.get(transform.id)!.parent : 0n),
    ];
  };
  return from ? placed(asset, from.instance, ancestryOf(model, from.source)) : upFrom(asset, owner);
}

function asPlaced(asset: Asset, instance: Instance, { ids, isActive, isHeld }: Ancestor): Ancestor {
  const override = instance.overrides.get(ids[0]!)?.find(({ path }) => path === 'm_IsActive');
  return seenIn(asset, {
    ids: ids.map((id) => inheritedId(asset, instance, id)),
    isActive: override ? override.value !== '0' : isActive,
    isHeld,
  });
}

/** With the scripts and the references that this asset adds. */
function seenIn({ summary }: Asset, { ids, isActive, isHeld }: Ancestor): Ancestor {
  const scripts = summary.componentsByOwner.get(ids[0]!)?.filter(({ guid }) => guid) ?? [];
  const all = [...ids, ...scripts.map(({ id }) => id)];
  return { ids: all, isActive, isHeld: isHeld || all.some((id) => summary.referencedIds.has(id)) };
}
