// How far a change to an asset carries. The first question searches every scene, prefab and data file for guids.
import { guidsIn } from '../../assets/guids.js';
import { kindOf } from '../../assets/formats.js';
import { canSee } from '../../assets/roots.js';
import { linksOf } from '../../assets/links.js';
import { metaOf } from '../../assets/meta.js';
import { sceneGraphsOf, topKeyOf } from '../../assets/scene-graph/index.js';
import { addTo } from '../../semantics/collections.js';
import { type Model, perModel } from '../../semantics/model.js';
import type { Reach } from './changes.js';
import type { ChangedField } from './change-log.js';

/** Prefabs nested in each other multiply. Past this many instances nothing is said. */
const maxVisits = 200_000;
const maxFields = 20;
const maxExamples = 3;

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
    for (const graph of sceneGraphsOf(
      model,
      referrersOf(prefab).filter((other) => kindOf(other) !== 'data'),
    )) {
      for (const instance of graph.instancesOf(prefab)) {
        if (++visits > maxVisits) return undefined;
        holders.add(graph.path);
        const copies = inherited.map((field) => ({ ...field, node: instance.inherit(field.node) }));
        for (const { node, key, name } of copies) {
          const isOverridden = key !== 'm_Name' && node.overrides.some((override) => topKeyOf(override.path) === key);
          if (isOverridden) overriders.set(name, (overriders.get(name) ?? new Set()).add(instance));
        }
        if (graph.kind === 'scene') placed++;
        else pending.push({ prefab: graph.path, fields: copies });
      }
    }
  }
  const [scenes, prefabs] = ['scene', 'prefab'].map((kind) => [...holders].filter((holder) => kindOf(holder) === kind));
  const others = referrersOf(path).filter((other) => !holders.has(other));
  return {
    placed,
    scenes: scenes!.length,
    prefabs: prefabs!.length,
    referrers: others.length,
    examples: {
      scenes: scenes!.slice(0, maxExamples),
      prefabs: prefabs!.slice(0, maxExamples),
      referrers: others.slice(0, maxExamples),
    },
    overrides: [...overriders].map(([field, { size }]) => ({ field, instances: size })),
    unreadable: unreadable.filter((other) => canSee(model, other, path)).length,
  };
}
