// A scene, prefab or `.asset` file as Unity would load it. Objects are made when they are first asked for.
import { addTo, remember } from '../../semantics/collections.js';
import { memoized, type Model } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';
import { prefabsIn } from '../catalogue.js';
import type { AssetDocument } from '../documents.js';
import { kindOf } from '../formats.js';
import { scanAsset } from '../scan.js';
import { type Asset, storeOf } from '../store.js';
import type { Component, Instance, Override } from '../summary.js';
import { mixIds, PrefabInstance } from './instance.js';
import { SceneComponent, type SceneNode, SceneObject } from './nodes.js';

/** Prefabs nested in each other multiply. An instance that would pass one of these limits is a gap. */
const maxNesting = 32;
const maxInheritedNodes = { scene: 2_000_000, prefab: 200_000, data: 200_000 };

/** Undefined for a file that is absent or cannot be read. It reads the file and the prefabs that it places. */
export const sceneGraphOf = memoized((model, path: string): SceneGraph | undefined => {
  const asset = storeOf(model).get(path);
  return asset && new SceneGraph(model, asset);
});

/** The graph of only some of a file's documents. */
export function excerptGraphOf(
  model: Model,
  path: string,
  bytes: Buffer,
  documents: readonly AssetDocument[],
): SceneGraph {
  return new SceneGraph(model, { path, kind: kindOf(path), summary: scanAsset(bytes, documents) });
}

export class SceneGraph {
  readonly path: string;
  /** The prefab instances that the file itself has, by their file ids. */
  readonly instances = new Map<bigint, PrefabInstance>();
  /** The instances whose content is unknown, here or in the graphs of its prefabs. */
  readonly gaps: readonly PrefabInstance[];
  /** Whether one of its own instances is a gap only because of the limits. */
  readonly isCut: boolean;
  private readonly inheritedNodes: number = 0;
  private readonly own = new Map<bigint, SceneNode>();
  private readonly found = new Map<bigint, SceneNode | undefined>();
  private readonly selections = new Map<string, readonly SceneComponent[]>();
  private index: Map<SceneObject | undefined, SceneObject[]> | undefined;
  private placeholders: readonly SceneNode[] | undefined;
  private allObjects: readonly SceneObject[] | undefined;

  constructor(
    readonly model: Model,
    readonly asset: Asset,
  ) {
    this.path = asset.path;
    const prefabs = new Map<Instance, SceneGraph>();
    const gaps = new Set<PrefabInstance>();
    for (const [prefab, documents] of prefabsIn(model, asset)) {
      const graph = isNestedTooDeeply(model, prefab) ? undefined : sceneGraphOf(model, prefab.path);
      if (!graph) continue;
      const nodes =
        documents.length * (graph.inheritedNodes + prefab.summary.objects.size + prefab.summary.components.size + 1);
      if (this.inheritedNodes + nodes > maxInheritedNodes[asset.kind]) continue;
      this.inheritedNodes += nodes;
      for (const document of documents) prefabs.set(document, graph);
      for (const gap of graph.gaps) gaps.add(gap);
    }
    for (const [id, document] of asset.summary.instances) {
      const instance = new PrefabInstance(this, document, prefabs.get(document));
      this.instances.set(id, instance);
      if (!instance.prefab) gaps.add(instance);
    }
    this.gaps = [...gaps];
    this.isCut = [...prefabsIn(model, asset).values()].some(([first]) => !prefabs.has(first!));
  }

  get kind(): Asset['kind'] {
    return this.asset.kind;
  }

  get isComplete(): boolean {
    return this.gaps.length === 0;
  }

  get roots(): readonly SceneObject[] {
    return this.ownChildrenOf(undefined);
  }

  /** As the Hierarchy window lists them: each object is followed by those below it. */
  get objects(): readonly SceneObject[] {
    if (this.allObjects) return this.allObjects;
    const objects: SceneObject[] = [];
    for (const pending = this.roots.toReversed(); pending.length > 0;) {
      objects.push(pending.pop()!);
      for (const child of objects.at(-1)!.children.toReversed()) pending.push(child);
    }
    return (this.allObjects = objects);
  }

  /** The components of all objects, and the `ScriptableObject`s. Asking for a class or a script costs far less. */
  get components(): readonly SceneComponent[] {
    return this.select('', ({ owner, className }) => owner !== 0n || className === 'MonoBehaviour');
  }

  /** By the engine's name, such as `Animator` or `MonoBehaviour`. */
  componentsOfClass(className: string): readonly SceneComponent[] {
    return this.select(className, (document) => document.className === className);
  }

  componentsWithScript(guid: string): readonly SceneComponent[] {
    return remember(this.selections, guid, () =>
      this.withInherited(this.asset.summary.scriptsByGuid.get(guid) ?? [], (prefab) =>
        prefab.componentsWithScript(guid),
      ),
    );
  }

  /** Those that may have a `UnityEvent` with a call. */
  get componentsWithCalls(): readonly SceneComponent[] {
    return remember(this.selections, '(calls)', () => {
      const documents = [...this.asset.summary.components.values()].filter(({ hasCalls }) => hasCalls);
      const overridden = this.overriddenWhere(({ path }) => path.includes('.m_PersistentCalls.'));
      return [...new Set([...this.withInherited(documents, (prefab) => prefab.componentsWithCalls), ...overridden])];
    });
  }

  /** The components on which the file itself has such an override. */
  overriddenWhere(isWanted: (override: Override) => boolean): SceneComponent[] {
    return [...this.instances.values()].flatMap((instance) =>
      [...instance.document.overrides].flatMap(([id, overrides]) => {
        const node = overrides.some(isWanted) && this.loaded(instance.nodeOf(id));
        return node instanceof SceneComponent ? node : [];
      }),
    );
  }

  /** The guids of its scripts and of those in its prefabs. An instance may have removed some. */
  get scriptGuids(): ReadonlySet<string> {
    return scriptGuidsIn(this.model, this);
  }

  /** Its own instances of a readable prefab. */
  instancesOf(prefab: string): readonly PrefabInstance[] {
    return instancesByPrefab(this.model, this).get(prefab) ?? [];
  }

  /** What has the file id. Undefined if nothing that is loaded has it, or if only a gap may have it. */
  find(id: bigint): SceneNode | undefined {
    return this.own.get(id) ?? remember(this.found, id, () => this.search(id));
  }

  /** The GameObject of a transform. An object whose parent has left its prefab hangs under the instance's root. */
  objectAt(transform: bigint): SceneObject | undefined {
    if (transform === 0n) return undefined;
    const node = this.find(transform);
    if (node) return node instanceof SceneObject ? node : node.object;
    return this.instances.get(this.asset.summary.standIns.get(transform)?.instance ?? 0n)?.root;
  }

  /** Undefined for a component that was added to an object which its prefab no longer has. */
  ownerOf({ owner }: Component): SceneObject | undefined {
    if (owner === 0n) return undefined;
    const node = this.find(owner);
    if (node || this.instances.has(this.asset.summary.standIns.get(owner)?.instance ?? 0n)) {
      return node instanceof SceneObject ? node : undefined;
    }
    // A damaged file can lack the GameObject.
    return remember(this.own, owner, () => new SceneObject(this, owner, undefined)) as SceneObject;
  }

  /** The children that this file gives an object, or its roots. */
  ownChildrenOf(parent: SceneObject | undefined): readonly SceneObject[] {
    return (this.index ??= this.indexChildren()).get(parent) ?? [];
  }

  /** The components that this file gives an object. */
  ownComponentsOf(object: SceneObject): readonly SceneComponent[] {
    const added = this.asset.summary.componentsByOwner.get(object.id) ?? [];
    const referenced = object.isPlaceholder ? placeholdersByObject(this.model, this).get(object) : undefined;
    return [...(referenced ?? []), ...added.map((document) => this.ownComponent(document))];
  }

  /** The parts of gaps that the file refers to. */
  get referencedPlaceholders(): readonly SceneNode[] {
    return (this.placeholders ??= (this.isComplete ? [] : [...this.asset.summary.standIns.keys()]).flatMap((id) => {
      const node = this.find(id);
      return node?.isPlaceholder ? node : [];
    }));
  }

  private indexChildren(): Map<SceneObject | undefined, SceneObject[]> {
    const { objects, componentsByOwner } = this.asset.summary;
    const entries = [...objects.values(), ...this.asset.summary.instances.values()].sort((a, b) => a.order - b.order);
    const children = new Set<SceneObject | undefined>();
    for (const { id } of entries) {
      const instance = this.instances.get(id);
      const sources = instance?.prefab?.roots ?? [];
      if (sources.length > 0) for (const root of instance!.inheritAll(sources)) children.add(root);
      else children.add(instance?.root ?? this.objectAt(id));
    }
    for (const [owner, [first]] of componentsByOwner) if (!objects.has(owner)) children.add(this.ownerOf(first!));
    for (const node of this.referencedPlaceholders) children.add(node instanceof SceneObject ? node : node.object);
    const index = new Map<SceneObject | undefined, SceneObject[]>();
    for (const child of children) if (child) addTo(index, child.parent, child);
    return index;
  }

  private search(id: bigint): SceneNode | undefined {
    const { objects, components, standIns } = this.asset.summary;
    // Mixing drops the sign of an id.
    const signed = id >= 0n ? id - 2n ** 63n : id;
    const object = objects.get(id) ?? objects.get(signed);
    if (object) return remember(this.own, object.id, () => new SceneObject(this, object.id, object));
    const component = components.get(id) ?? components.get(signed);
    if (component) return this.ownComponent(component);
    const standIn = standIns.get(id);
    if (standIn) return this.loaded(this.instances.get(standIn.instance)?.nodeOf(standIn.source));
    // An object that its own file never refers to has no stripped document there.
    for (const instance of this.instances.values()) {
      const source = instance.prefab?.search(mixIds(id, instance.document.id));
      if (source) return this.loaded(instance.inherit(source));
    }
    return undefined;
  }

  private loaded(node: SceneNode | undefined): SceneNode | undefined {
    return node?.source && node.instance!.removes(node.source) ? undefined : node;
  }

  private ownComponent(document: Component): SceneComponent {
    const known = remember(this.own, document.id, () => new SceneComponent(this, document.id, document));
    // A bad merge can give two documents one id.
    return known instanceof SceneComponent && known.document === document
      ? known
      : new SceneComponent(this, document.id, document);
  }

  private select(key: string, isWanted: (document: Component) => boolean): readonly SceneComponent[] {
    return remember(this.selections, key, () =>
      this.withInherited([...this.asset.summary.components.values()].filter(isWanted), (prefab) =>
        prefab.select(key, isWanted),
      ),
    );
  }

  private withInherited(
    documents: readonly Component[],
    inPrefab: (prefab: SceneGraph) => readonly SceneComponent[],
  ): SceneComponent[] {
    const { objects } = this.asset.summary;
    const loaded = documents.filter((one) => one.owner === 0n || objects.has(one.owner) || this.ownerOf(one));
    const components = loaded.map((document) => this.ownComponent(document));
    for (const instance of this.instances.values()) {
      const sources = instance.prefab ? inPrefab(instance.prefab) : [];
      if (sources.length > 0) for (const component of instance.inheritAll(sources)) components.push(component);
    }
    return components;
  }
}

const instancesByPrefab = memoized((_model, { instances }: SceneGraph) =>
  groupBy(instances.values(), ({ prefab }) => prefab?.path),
);

const placeholdersByObject = memoized((_model, graph: SceneGraph) => {
  const components = new Map<SceneObject | undefined, SceneComponent[]>();
  for (const node of graph.referencedPlaceholders)
    if (node instanceof SceneComponent) addTo(components, node.object, node);
  return components;
});

const scriptGuidsIn = memoized((_model, graph: SceneGraph): ReadonlySet<string> => {
  const prefabs = new Set(Array.from(graph.instances.values(), ({ prefab }) => prefab));
  return new Set([
    ...graph.asset.summary.scriptsByGuid.keys(),
    ...[...prefabs].flatMap((prefab) => [...(prefab?.scriptGuids ?? [])]),
  ]);
});

/** So is a prefab that contains itself, as a bad merge can leave it. */
const isNestedTooDeeply = memoized((model, prefab: Asset): boolean => {
  let level = new Set([prefab]);
  for (let depth = 0; level.size > 0; depth++) {
    if (depth > maxNesting) return true;
    level = new Set([...level].flatMap((asset) => [...prefabsIn(model, asset).keys()]));
  }
  return false;
});
