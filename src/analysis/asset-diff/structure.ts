// Lists the objects and components that only one version has.
import {
  classOf,
  type PrefabInstance,
  SceneComponent,
  type SceneGraph,
  type SceneNode,
  SceneObject,
  topKeyOf,
} from '../../assets/scene-graph/index.js';
import { remember } from '../../semantics/collections.js';
import type { ChangeLog } from './change-log.js';
import { documentIdOf, isTransform } from './documents.js';
import { countBaked, listRemoval, listValues } from './edits.js';
import { foldOf, isBakedClass, isBookkeeping } from './engine.js';
import type { Versions } from './likeness.js';
import { classNameOf, fieldNameOf, prefabNameOf } from './names.js';

type Side = 'base' | 'head';

const maxNamed = 3;

/** Unless the log is in full, only the topmost of them are listed. */
export function listUnpaired(log: ChangeLog, nodes: readonly SceneNode[], side: Side): void {
  const tops = topmostAmong(nodes);
  const below = new Map<SceneNode, number>();
  for (const [node, top] of tops)
    if (top !== node && node instanceof SceneObject) below.set(top, (below.get(top) ?? 0) + 1);

  const kind = side === 'head' ? 'added' : 'removed';
  for (const node of nodes) {
    const isTop = tops.get(node) === node;
    if (!isTop) log.cover(documentIdOf(node));
    if (!isTop && !log.inFull) continue;
    if (node instanceof SceneObject) {
      const count = log.inFull ? 0 : below.get(node);
      const note = [
        contentsOf(node, side, log.inFull),
        count && `${count} ${count === 1 ? 'object' : 'objects'} below it`,
      ];
      log.list('structure', node, { kind, note: note.filter(Boolean).join('; ') || undefined, side });
    } else if (isBakedClass(node.className)) countBaked(log, node, kind, node.id);
    else if (isTop && !isSavedByEditor(node)) {
      log.list('behaviour', node, { kind: `component-${kind}`, subject: classNameOf(node), side });
    }
    if (log.inFull && side === 'head') listNewValues(log, node);
  }
}

/** The content of an asset that is added or deleted. */
export function listWholeAsset(log: ChangeLog, graph: SceneGraph, side: Side): void {
  const objects = graph.objects.filter((object) => !object.instance || object.instance.root === object);
  const components = graph.components.filter(({ instance }) => !instance);
  listUnpaired(log, [...objects, ...components], side);
}

/** What a new script holds that is not its default, and how a new instance differs from its prefab. */
function listNewValues(log: ChangeLog, node: SceneNode): void {
  const { graph, instance } = node;
  const versions: Versions = {
    base: graph,
    head: graph,
    counterpartOf: () => undefined,
    haveSameObjects: false,
    inFull: false,
  };
  if (instance?.root === node) {
    for (const id of instance.document.overrides.keys()) {
      const part = instance.nodeOf(id);
      if (part) listValues(log, versions, part.source, part, [], new Set(overriddenKeysOf(instance, [id])));
    }
    for (const id of [...instance.document.removedComponents, ...instance.document.removedObjects]) {
      const part = instance.nodeOf(id);
      if (part) listRemoval(log, part, true);
    }
  } else if (node.className === 'MonoBehaviour' && classOf(node)) listValues(log, versions, undefined, node, []);
}

/** The list of a scene's roots, an old prefab's account of itself, and a render pipeline's mark on a material. */
function isSavedByEditor({ className, graph }: SceneComponent): boolean {
  return (
    /^(?:SceneRoots|Prefab(?:Instance)?)$/.test(className) ||
    (graph.path.endsWith('.mat') && className === 'MonoBehaviour')
  );
}

/** For each node, the highest of them that it is part of. */
function topmostAmong(nodes: readonly SceneNode[]): Map<SceneNode, SceneNode> {
  const among = new Set(nodes);
  const holderOf = (node: SceneNode): SceneNode | undefined => {
    const holder = node instanceof SceneObject ? node.parent : node.object;
    // What hangs on a part of an instance belongs to the instance.
    return holder?.instance && !among.has(holder) && among.has(holder.instance.root) ? holder.instance.root : holder;
  };
  const tops = new Map<SceneNode, SceneNode>();
  for (const node of nodes) {
    const way = [node];
    for (let next = holderOf(node); next && among.has(next) && !tops.has(way.at(-1)!); next = holderOf(next))
      way.push(next);
    const top = remember(tops, way.at(-1)!, () => way.at(-1)!);
    for (const passed of way) tops.set(passed, top);
  }
  return tops;
}

function overriddenKeysOf({ document }: PrefabInstance, ids: Iterable<bigint>): string[] {
  const keys = new Set([...ids].flatMap((id) => document.overrides.get(id)!.map(({ path }) => topKeyOf(path))));
  return [...keys].filter((key) => key !== 'm_Name' && !isBookkeeping(key) && !foldOf('', key));
}

function contentsOf(object: SceneObject, side: Side, inFull: boolean): string | false {
  const { instance } = object;
  if (instance?.root === object) {
    const keys = side === 'head' && !inFull ? overriddenKeysOf(instance, instance.document.overrides.keys()) : [];
    return `an instance of ${prefabNameOf(instance)}${keys.length > 0 ? `, overriding ${someOf(keys.map(fieldNameOf))}` : ''}`;
  }
  const isOwnScript = (component: SceneComponent): number => Number(!!component.scriptGuid && !!classOf(component));
  const components = object.components.filter((one) => !isTransform(one) && one.className !== 'CanvasRenderer');
  const names = components.sort((one, other) => isOwnScript(other) - isOwnScript(one)).map(classNameOf);
  return names.length > 0 && `with ${inFull ? names.join(', ') : someOf(names)}`;
}

function someOf(names: readonly string[]): string {
  return names.slice(0, maxNamed).join(', ') + (names.length > maxNamed ? ` and ${names.length - maxNamed} more` : '');
}

/** What a whole asset is, for one that comes or goes. */
export function describeAsset(graph: SceneGraph): string | undefined {
  const root = graph.kind === 'prefab' ? graph.roots[0] : undefined;
  if (root?.instance) return `a variant of ${prefabNameOf(root.instance)}`;
  const { objects, instances, components } = graph.asset.summary;
  const count = objects.size + instances.size;
  if (count > 0)
    return (
      [root && contentsOf(root, 'head', false), count > 1 && `${count} objects`].filter(Boolean).join('; ') || undefined
    );
  const main = graph.path.endsWith('.asset')
    ? (graph.find(11400000n) ?? graph.find([...components.keys()][0] ?? 0n))
    : undefined;
  return main && classNameOf(main);
}
