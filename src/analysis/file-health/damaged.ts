// The doubled and dangling ids of scenes and prefabs.
import type { Damage } from '../../assets/damage.js';
import { SceneObject, sceneGraphsOf } from '../../assets/scene-graph/index.js';
import { storeOf } from '../../assets/store.js';
import type { Model } from '../../semantics/model.js';

export interface Before {
  readonly base: Model;
  pathOf(path: string): string | undefined;
}

export interface NamedDamage extends Damage {
  /** Set if the document is a GameObject or its transform. */
  readonly objectName: string | undefined;
}

/** By path. Given the files' old versions, only what is new. */
export function damageAmong(model: Model, paths: readonly string[], before?: Before): [string, NamedDamage[]][] {
  return sceneGraphsOf(model, paths).map((graph) => {
    const { damage } = graph.asset.summary;
    const basePath = damage.length > 0 ? before?.pathOf(graph.path) : undefined;
    const named = (basePath === undefined ? damage : newSince(before!.base, basePath, damage)).map((one) => {
      const node = graph.find(one.document.id);
      const object =
        node instanceof SceneObject ? node : node?.className.endsWith('Transform') ? node.object : undefined;
      return { ...one, objectName: object?.isPlaceholder ? undefined : object?.name };
    });
    return [graph.path, named];
  });
}

function newSince(base: Model, path: string, damage: readonly Damage[]): readonly Damage[] {
  const old = storeOf(base).get(path)?.summary.damage;
  // A resolved conflict is new work. Where the old version is otherwise unknown, nothing is proven new.
  if (!old) return storeOf(base).unreadable.get(path)?.cause === 'conflict' ? damage : [];
  return damage.filter(({ kind, id }) => !old.some((known) => known.kind === kind && known.id === id));
}
