// Whether what a prefab stores still holds anywhere in the game, once its instances and variants have overridden it.
import { copiesOf, type SceneNode } from '../../assets/scene-graph/index.js';
import type { Reachability } from '../reachability/index.js';

/** Whether the game can have the node as its graph has it. A prefab that is only placed counts through its instances. */
export function mayBeLoaded(reachability: Reachability, { graph }: SceneNode): boolean {
  if (graph.kind === 'prefab') return reachability.maySpawn(graph.path);
  const { isReachable, isNew = false } = reachability.ofAsset(graph.path);
  return isReachable || isNew;
}

/** Whether some copies of the node override a value, and the game has none that `keeps` it. It reads all assets. */
export function isOverriddenWhereUsed<Node extends SceneNode>(
  reachability: Reachability,
  node: Node,
  keeps: (copy: Node) => boolean,
): boolean {
  const copies = copiesOf(node);
  const keeping = copies.filter(keeps);
  return keeping.length < copies.length && !keeping.some((copy) => mayBeLoaded(reachability, copy));
}
