// How far a change to an asset carries. The first question searches every scene, prefab and data file for guids.
import { guidsIn } from '../../assets/guids.js';
import { kindOf } from '../../assets/formats.js';
import { canSee } from '../../assets/roots.js';
import { linksOf } from '../../assets/links.js';
import { metaOf } from '../../assets/meta.js';
import { inheritedId } from '../../assets/placements.js';
import { type Asset, storeOf } from '../../assets/store.js';
import { addTo } from '../../semantics/collections.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';
import type { Reach } from './changes.js';
import type { ChangedField } from './story.js';
import { topKeyOf } from './values.js';

/** Prefabs nested in each other multiply. Past this many instances nothing is said. */
const maxVisits = 200_000;
const maxFields = 20;

const referrersByGuid = perModel(({ snapshot }) => {
  const referrers = new Map<string, string[]>();
  const unreadable: string[] = [];
  const paths = snapshot.list('.unity', '.prefab', '.asset').map(({ path }) => path);
  for (const [path, links] of linksOf(snapshot, paths)) {
    for (const guid of guidsIn(links.guids)) addTo(referrers, guid, path);
    if (links.unreadable && kindOf(path) !== 'data') unreadable.push(path);
  }
  return { referrers, unreadable };
});

export function reachOf(model: Model, path: string, fields: readonly ChangedField[]): Reach | undefined {
  if (!metaOf(model, path)?.guid) return undefined;
  const { referrers, unreadable } = referrersByGuid(model);
  const referrersOf = (target: string): string[] =>
    (referrers.get(metaOf(model, target)?.guid ?? '') ?? []).filter(
      (other) => other !== target && canSee(model, other, target),
    );

  const holders = new Set<string>();
  const overriders = new Map<string, Set<object>>();
  let [placed, visits] = [0, 0];
  const pending = path.endsWith('.prefab') ? [{ prefab: path, fields: fields.slice(0, maxFields) }] : [];
  for (const { prefab, fields: inherited } of pending) {
    const guid = metaOf(model, prefab)?.guid;
    for (const asset of storeOf(model).load(referrersOf(prefab).filter((other) => kindOf(other) !== 'data'))) {
      for (const instance of instancesByPrefab(model, asset).get(guid ?? '') ?? []) {
        if (++visits > maxVisits) return undefined;
        holders.add(asset.path);
        for (const { id, key, name } of inherited) {
          const overrides = instance.overrides.get(id)?.some((override) => topKeyOf(override.path) === key);
          if (overrides && key !== 'm_Name') overriders.set(name, (overriders.get(name) ?? new Set()).add(instance));
        }
        if (asset.kind === 'scene') placed++;
        else
          pending.push({
            prefab: asset.path,
            fields: inherited.map((one) => ({ ...one, id: inheritedId(asset, instance, one.id) })),
          });
      }
    }
  }
  const scenes = [...holders].filter((holder) => kindOf(holder) === 'scene').length;
  return {
    placed,
    scenes,
    prefabs: holders.size - scenes,
    referrers: referrersOf(path).filter((other) => !holders.has(other)).length,
    overrides: [...overriders].map(([field, { size }]) => ({ field, instances: size })),
    unreadable: unreadable.filter((other) => canSee(model, other, path)).length,
  };
}

const instancesByPrefab = memoized((_model, { summary }: Asset) =>
  groupBy(summary.instances.values(), ({ prefabGuid }) => prefabGuid),
);
