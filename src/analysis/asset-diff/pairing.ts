// Which object of the base is which of the head: the one with its id, or else the one in its place.
import {
  bytesOf,
  type PrefabInstance,
  SceneComponent,
  type SceneGraph,
  type SceneNode,
  SceneObject,
} from '../../assets/scene-graph/index.js';
import { addTo, highest, remember } from '../../semantics/collections.js';
import { groupBy } from '../../source/group.js';
import { type ChangedDocuments, isTransform, mayBeSame } from './documents.js';
import { scriptReferenceOf } from './names.js';

const maxNamesakesCompared = 8;

export class Pairing {
  /** What was deleted and made again, unpacked from a prefab, or replaced by one. */
  readonly recreated: [before: SceneNode, after: SceneNode][] = [];
  readonly recreatedInstances: [before: PrefabInstance, after: PrefabInstance][] = [];
  readonly removed: readonly SceneNode[];
  readonly added: readonly SceneNode[];
  private readonly nodes = new Map<SceneNode, SceneNode>();
  private readonly instances = new Map<PrefabInstance, PrefabInstance>();
  private readonly contents = new Map<SceneNode, string>();
  private readonly lost: Set<SceneNode>;
  private readonly gained: Set<SceneNode>;

  constructor(
    readonly base: SceneGraph,
    readonly head: SceneGraph,
    { removed, added }: ChangedDocuments,
  ) {
    [this.lost, this.gained] = [new Set(nodesOf(base, removed)), new Set(nodesOf(head, added))];
    this.pairObjects();
    this.pairComponents();
    const isUnpaired = (node: SceneNode): boolean => !this.counterpartOf(node);
    [this.removed, this.added] = [[...this.lost].filter(isUnpaired), [...this.gained].filter(isUnpaired)];
  }

  /** The same object or component in the other version. */
  counterpartOf<Node extends SceneNode>(node: Node): Node | undefined {
    const other = node.graph === this.base ? this.head : this.base;
    const { instance, sourceId, id } = node;
    const placed = instance && (this.instances.get(instance) ?? other.instances.get(instance.document.id));
    const found =
      this.nodes.get(node) ??
      (placed && (instance.root === node ? placed.root : placed.nodeOf(sourceId))) ??
      other.find(id);
    const fits = found && found.constructor === node.constructor && mayBeSame(node, found);
    return fits && (this.nodes.get(found) ?? node) === node ? (found as Node) : undefined;
  }

  /** From the top down, since an object is sought among the children of its parent's counterpart. */
  private pairObjects(): void {
    const levels: SceneObject[][] = [];
    const enqueue = (node: SceneNode): void => {
      if (node instanceof SceneObject) (levels[node.lineage.length] ??= []).push(node);
    };
    this.lost.forEach(enqueue);
    for (const level of levels) {
      const sought = groupBy(new Set(level), (object) => object.parent);
      for (const [oldParent, objects] of sought) {
        const parent = oldParent && this.counterpartOf(oldParent);
        const places =
          objects.some((object) => this.isNew(object)) && (parent || !oldParent)
            ? (parent?.children ?? this.head.roots)
            : [];
        for (const [before, after] of this.matches(objects, places, ({ name }) => name)) {
          if (!this.pairInstances(before, after)) this.pairParts(before, after).forEach(enqueue);
        }
      }
    }
  }

  /** Two instances of one prefab differ only in their overrides. */
  private pairInstances(before: SceneObject, after: SceneObject): boolean {
    const [old, fresh] = [before.instance, after.instance];
    if (old?.root !== before || fresh?.root !== after || old.document.prefabGuid !== fresh.document.prefabGuid)
      return false;
    this.instances.set(old, fresh).set(fresh, old);
    this.recreatedInstances.push([old, fresh]);
    return true;
  }

  /** What the two objects inherit has no document that could come or go. It returns those parts of the old one. */
  private pairParts(before: SceneObject, after: SceneObject): SceneNode[] {
    this.pair(before, after);
    const inheritedBy = ({ instance, components, children }: SceneObject, other: SceneObject): SceneNode[] =>
      [...components, ...children].filter(
        (part) => instance && part.instance === instance && !part.isPlaceholder && !other.isPlaceholder,
      );
    for (const part of inheritedBy(after, before)) this.gained.add(part);
    const parts = inheritedBy(before, after);
    for (const part of parts) this.lost.add(part);
    return parts;
  }

  private pairComponents(): void {
    const [olds, news] = [this.lost, this.gained].map((nodes) =>
      [...nodes].filter((node) => node instanceof SceneComponent),
    );
    const kindOf = (component: SceneComponent): string => {
      const script = scriptReferenceOf(component);
      return `${isTransform(component) || component.className} ${script?.guid} ${script?.id} ${component.object ? '' : component.name}`;
    };
    for (const [object, components] of groupBy(olds!, ({ object }) => object)) {
      const places = object ? (this.counterpartOf(object)?.components ?? []) : news!.filter((one) => !one.object);
      for (const [before, after] of this.matches(components, places, kindOf)) this.pair(before, after);
    }
  }

  private pair(before: SceneNode, after: SceneNode): void {
    this.nodes.set(before, after).set(after, before);
    this.recreated.push([before, after]);
  }

  private isNew(node: SceneNode): boolean {
    return !this.counterpartOf(node);
  }

  /** Those that kept their ids come first. Namesakes are told apart by what they hold. */
  private matches<Node extends SceneNode>(
    olds: readonly Node[],
    news: readonly Node[],
    keyOf: (node: Node) => string,
  ): [Node, Node][] {
    const pairs = olds.flatMap((before): [Node, Node][] => {
      const after = this.counterpartOf(before);
      return after ? [[before, after]] : [];
    });
    const candidates = groupBy(news.filter((node) => this.isNew(node)).reverse(), keyOf);
    for (const [key, namesakes] of groupBy(
      olds.filter((node) => this.isNew(node)),
      keyOf,
    )) {
      const open = new Set(candidates.get(key));
      const byContent = new Map<string, Node[]>();
      for (const after of open) addTo(byContent, this.contentOf(after), after);
      const take = (before: Node, after: Node | undefined): boolean =>
        !!after && open.delete(after) && pairs.push([before, after]) > 0;
      const changed =
        open.size === 0
          ? []
          : namesakes.filter((before) => !take(before, byContent.get(this.contentOf(before))?.pop()));
      for (const before of changed) {
        const lines = new Set(this.contentOf(before).split('\n'));
        const shared = (after: Node): number =>
          this.contentOf(after)
            .split('\n')
            .filter((line) => lines.has(line)).length;
        take(before, highest([...open].slice(-maxNamesakesCompared), shared).at(-1));
      }
    }
    return pairs;
  }

  private contentOf(node: SceneNode): string {
    return remember(this.contents, node, () => {
      const parts = node.instance ? [node.instance] : [node, ...(node instanceof SceneObject ? node.components : [])];
      const texts = parts.map(
        ({ graph, document }) => (document && bytesOf(graph, document)?.toString('utf8', 0, 8192)) ?? '',
      );
      return texts.join('').replace(/&-?\d+|\{fileID: -?\d+\}|\r/g, '');
    });
  }
}

/** A prefab instance stands for its root. Stripped documents stand for nothing of their own. */
function nodesOf(graph: SceneGraph, ids: readonly bigint[]): SceneNode[] {
  return ids.flatMap(
    (id) => graph.instances.get(id)?.root ?? (graph.asset.summary.standIns.has(id) ? [] : (graph.find(id) ?? [])),
  );
}
