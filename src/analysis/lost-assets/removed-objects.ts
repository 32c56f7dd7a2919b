// The objects that a change takes out of prefabs that stay.
import { metasOf } from '../../assets/meta.js';
import { type SceneGraph, sceneGraphOf, sceneGraphsOf, type SceneNode } from '../../assets/scene-graph/index.js';
import type { ChangeContext } from '../../diagnostics/context.js';

export interface Removal {
  readonly guid: string;
  readonly path: string;
  readonly objects: ReadonlyMap<bigint, SceneNode>;
}

const nodesOf = ({ objects, components }: SceneGraph): SceneNode[] => [...objects, ...components];

export function removalsIn({ base, model, changes }: ChangeContext): Removal[] {
  const edited = changes.flatMap(({ basePath, headPath }) => {
    if (!basePath || !headPath?.endsWith('.prefab')) return [];
    return base.snapshot.entry(basePath)!.id === model.snapshot.entry(headPath)?.id ? [] : { basePath, headPath };
  });
  if (edited.length === 0) return [];
  const headPaths = edited.map(({ headPath }) => headPath);
  sceneGraphsOf(
    base,
    edited.map(({ basePath }) => basePath),
  );
  sceneGraphsOf(model, headPaths);
  const metas = metasOf(model.snapshot, headPaths);

  return edited.flatMap(({ basePath, headPath }) => {
    const [before, after, guid] = [
      sceneGraphOf(base, basePath),
      sceneGraphOf(model, headPath),
      metas.get(headPath)?.guid,
    ];
    if (!before || !after || !guid) return [];
    const kept = new Set(nodesOf(after).map(({ id }) => id));
    // An inherited object may still be there, in a nested prefab that can no longer be read.
    const gone = nodesOf(before).filter(
      ({ id, instance, isPlaceholder }) => !kept.has(id) && !isPlaceholder && (!instance || after.isComplete),
    );
    const objects = new Map(gone.map((node) => [node.id, node]));
    return objects.size === 0 ? [] : { guid, path: headPath, objects };
  });
}
