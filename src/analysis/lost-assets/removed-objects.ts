// The objects that a change takes out of prefabs that stay.
import { metasOf } from '../../assets/meta.js';
import { objectsOf, type PrefabObject } from '../../assets/prefab-objects.js';
import { storeOf } from '../../assets/store.js';
import type { ChangeContext } from '../../diagnostics/context.js';

export interface Removal {
  readonly guid: string;
  readonly path: string;
  readonly objects: ReadonlyMap<bigint, PrefabObject>;
}

export function removalsIn({ base, model, changes }: ChangeContext): Removal[] {
  const edited = changes.flatMap(({ basePath, headPath }) => {
    if (!basePath || !headPath?.endsWith('.prefab')) return [];
    return base.snapshot.entry(basePath)!.id === model.snapshot.entry(headPath)?.id ? [] : { basePath, headPath };
  });
  if (edited.length === 0) return [];
  const headPaths = edited.map(({ headPath }) => headPath);
  storeOf(base).load(edited.map(({ basePath }) => basePath));
  storeOf(model).load(headPaths);
  const metas = metasOf(model.snapshot, headPaths);

  return edited.flatMap(({ basePath, headPath }) => {
    const [before, after, guid] = [
      storeOf(base).get(basePath),
      storeOf(model).get(headPath),
      metas.get(headPath)?.guid,
    ];
    if (!before || !after || !guid) return [];
    const [was, is] = [objectsOf(base, before), objectsOf(model, after)];
    // An inherited object may still be there, in a nested prefab that can no longer be read.
    const isGone = (id: bigint, { isInherited }: PrefabObject): boolean =>
      !is.byId.has(id) && !after.summary.standIns.has(id) && (is.isComplete || !isInherited);
    const objects = new Map([...was.byId].filter(([id, object]) => isGone(id, object)));
    return objects.size === 0 ? [] : { guid, path: headPath, objects };
  });
}
