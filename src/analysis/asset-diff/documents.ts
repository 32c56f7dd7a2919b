// Which documents of a file differ between two versions. Only they are compared further.
import { bytesOf, type SceneGraph, type SceneNode } from '../../assets/scene-graph/index.js';
import type { Extent, Summary } from '../../assets/summary.js';

export interface ChangedDocuments {
  /** The ids of those that both versions have, written differently. */
  readonly edited: readonly bigint[];
  readonly removed: readonly bigint[];
  readonly added: readonly bigint[];
}

const kinds = ['objects', 'components', 'instances', 'standIns'] as const satisfies readonly (keyof Summary)[];

export function changedDocuments(base: SceneGraph, head: SceneGraph): ChangedDocuments {
  const [edited, removed, added]: [bigint[], bigint[], bigint[]] = [[], [], []];
  const textOf = (bytes: Buffer): string => bytes.toString().replaceAll('\r', '').trimEnd();
  for (const kind of kinds) {
    const olds: ReadonlyMap<bigint, Extent> = base.asset.summary[kind];
    const news: ReadonlyMap<bigint, Extent> = head.asset.summary[kind];
    for (const [id, before] of olds) {
      const after = news.get(id);
      if (!after) {
        removed.push(id);
        continue;
      }
      const [old, fresh] = [bytesOf(base, before)!, bytesOf(head, after)!];
      if (old.equals(fresh) || textOf(old) === textOf(fresh)) continue;
      if (kind !== 'components' || mayBeSame(base.find(id)!, head.find(id)!)) edited.push(id);
      else for (const ids of [removed, added]) ids.push(id);
    }
    for (const id of news.keys()) if (!olds.has(id)) added.push(id);
  }
  return { edited, removed, added };
}

export function isTransform({ className }: SceneNode): boolean {
  return className === 'Transform' || className === 'RectTransform';
}

/** Unity can use an id again for another kind of object. A transform keeps its id when it becomes a `RectTransform`. */
export function mayBeSame(one: SceneNode, other: SceneNode): boolean {
  if (one.className === other.className || (isTransform(one) && isTransform(other))) return true;
  return one.isPlaceholder || other.isPlaceholder;
}

/** The document of the graph's own file that holds the node: its own, or that of its prefab instance. */
export function documentIdOf({ instance, id }: SceneNode): bigint {
  return instance?.document.id ?? id;
}
