// A prefab's own value is never loaded where it is only placed, and each instance sets another.
import { isReachableFromCode, prefabsIn } from '../../assets/catalogue.js';
import { metasOf } from '../../assets/meta.js';
import { inheritedId, maxNesting } from '../../assets/placements.js';
import { type Asset, storeOf } from '../../assets/store.js';
import type { Instance } from '../../assets/summary.js';
import type { Model } from '../../semantics/model.js';
import { referrersOf } from '../asset-graph/index.js';
import type { Hole } from './holes.js';

/** Whether an instance in `outer` sets the value on the component with this id. */
type Sets = (outer: Asset, instance: Instance, id: bigint) => boolean;

/** Of the entries of lists, only the targets of events can be told apart. It searches every asset. */
export function isOverriddenEverywhere(model: Model, { path, guid, document, keys, target }: Hole): boolean {
  const prefab = path.endsWith('.prefab') && !target ? storeOf(model).get(path) : undefined;
  if (!prefab) return false;
  const setsField: Sets = (_outer, { overrides }, id) =>
    !!overrides.get(id)?.some((one) => one.path === keys.join('.'));
  const setsTargets = prefab.summary.events
    .filter(({ instance, holder }) => keys.at(-1) === 'm_Target' && instance === 0n && holder === document)
    .flatMap((event) =>
      [...event.calls].filter(([, call]) => call.target?.guid === guid).map(([index]) => setsTarget(event.path, index)),
    );
  return (setsTargets.length > 0 ? setsTargets : [setsField]).every((sets) =>
    isAlwaysSet(model, prefab, document, sets, 0),
  );
}

function setsTarget(path: string, index: number): Sets {
  return ({ summary }, instance, id) =>
    summary.events.some(
      (event) =>
        event.instance === instance.id &&
        event.holder === id &&
        event.path === path &&
        !!event.calls.get(index)?.target,
    );
}

function isAlwaysSet(model: Model, prefab: Asset, id: bigint, sets: Sets, depth: number): boolean {
  if (prefab.kind !== 'prefab' || depth > maxNesting || isReachableFromCode(model, prefab)) return false;
  const guid = metasOf(model.snapshot, [prefab.path]).get(prefab.path)?.guid;
  const users = guid ? [...referrersOf(model, new Set([guid])).keys()] : [];
  const isSetIn = (path: string): boolean => {
    const outer = storeOf(model).get(path);
    const placed = outer && [...prefabsIn(model, outer)].find(([inner]) => inner === prefab)?.[1];
    return !!placed?.every(
      (instance) =>
        sets(outer!, instance, id) || isAlwaysSet(model, outer!, inheritedId(outer!, instance, id), sets, depth + 1),
    );
  };
  return users.length > 0 && users.every(isSetIn);
}
