// Makes the objects of a run from a scene graph, and copies them for `Instantiate`.
import {
  classOf,
  SceneComponent,
  type SceneGraph,
  type SceneNode,
  type SceneObject,
} from '../../../assets/scene-graph/index.js';
import { remember } from '../../../semantics/collections.js';
import { selfType } from '../../../semantics/generics.js';
import type { Type } from '../../../semantics/symbols.js';

import { runMessage } from '../language/skipping.js';
import { register } from '../language/storage.js';
import { Unknown, type Value } from '../language/values.js';
import { Component, EngineObject, GameObject, isScript } from './objects.js';
import { copyFields, deserialize, type Resolver } from './serialization.js';
import type { World } from './world.js';

/** The scripts of uGUI and TextMesh Pro, which are in no repository. */
const packageScripts = new Map([
  ['4e29b1a8efbd4b44bb3f3716e73f07ff', 'UnityEngine.UI.Button'],
  ['fe87c0e1cc204ed48ad3b37840f39efc', 'UnityEngine.UI.Image'],
  ['1344c3c82d62a2a41a3576d8abb8e3ea', 'UnityEngine.UI.RawImage'],
  ['5f7201a12d95ffc409449d95f23cf332', 'UnityEngine.UI.Text'],
  ['67db9e8f0e2ae9c40bc1e2b64352a6b4', 'UnityEngine.UI.Slider'],
  ['9085046f02f69544eb97fd06b6048fe2', 'UnityEngine.UI.Toggle'],
  ['0cd44c1031e13a943bb63640046fad76', 'UnityEngine.UI.CanvasScaler'],
  ['dc42784cf147c0c48a680349fa168899', 'UnityEngine.UI.GraphicRaycaster'],
  ['f4688fdb7df04437aeb418b961361dc5', 'TMPro.TextMeshProUGUI'],
  ['9541d86e2fd84c1d9990edf0852d74ab', 'TMPro.TextMeshPro'],
]);

function typeOfNode({ m }: World, node: SceneComponent): Type {
  const known = packageScripts.get(node.scriptGuid ?? '');
  const symbol = classOf(node) ?? (known === undefined ? undefined : m.model.findType(known));
  // Unity does not load a script whose class is abstract or is no Unity object.
  if (symbol && !symbol.modifiers.includes('abstract') && m.model.isUnityObject(selfType(symbol)) !== false)
    return selfType(symbol);
  return {
    kind: 'unknown',
    ...(node.className === 'MonoBehaviour' && { provenBase: m.typeNamed('UnityEngine.MonoBehaviour') }),
  };
}

export function newGameObject(world: World, name: string | Unknown): GameObject {
  const object = new GameObject(world.m.typeNamed('UnityEngine.GameObject'), world.m.clock);
  object.name = name;
  world.count(1);
  return object;
}

export function addTransform({ m }: World, object: GameObject): void {
  // It may be a `RectTransform`, or become one when a control is added.
  const type: Type = { kind: 'unknown', provenBase: m.typeNamed('UnityEngine.Transform') };
  object.components.unshift(new Component(type, object.born, object));
}

/** The objects of one loaded scene, prefab or `.asset` file. */
export class LoadedGraph {
  readonly roots: GameObject[];
  private readonly objects = new Map<SceneNode, EngineObject>();

  /** An asset dates from the start of the run, whenever it is first asked for. */
  constructor(
    private readonly world: World,
    graph: SceneGraph,
    private readonly born: number,
  ) {
    this.roots = graph.roots.flatMap((node) => this.objectOf(node, undefined) ?? []);
    for (const node of graph.componentsOfClass('MonoBehaviour')) {
      if (node.object && classOf(node)?.declarations.length) this.resolve(node);
    }
  }

  /** Runs the constructors of the scripts, which may refer to any of the objects. */
  deserializeScripts(): void {
    for (const object of [...this.objects.values()]) {
      if (isScript(object)) runMessage(this.world.m, () => this.fill(object));
    }
  }

  readonly resolve: Resolver = (node) => {
    const owner = node instanceof SceneComponent ? node.object : node;
    for (const above of owner?.lineage.slice(1).reverse() ?? [])
      (this.objects.get(above) as GameObject | undefined)?.loadChildren?.();
    if (owner && owner !== node) (this.objects.get(owner) as GameObject | undefined)?.loadComponents?.();
    const known = this.objects.get(node);
    if (known || owner || !(node instanceof SceneComponent))
      return known ?? new Unknown('an object that is not loaded');
    const asset = Object.assign(new EngineObject(typeOfNode(this.world, node), this.born), { node, name: node.name });
    this.objects.set(node, asset);
    this.fill(asset);
    this.world.wakeAsset(asset);
    return asset;
  };

  private fill(object: EngineObject): void {
    const { node } = object;
    if (!(node instanceof SceneComponent) || node.className !== 'MonoBehaviour') return;
    deserialize(
      this.world,
      register(this.world.m, object),
      { place: node.place, field: (...keys) => node.field(...keys) },
      this.resolve,
    );
  }

  private objectOf(node: SceneObject, parent: GameObject | undefined): GameObject | undefined {
    const { m } = this.world;
    // A build leaves these out.
    if (node.tag === 'EditorOnly') return undefined;
    m.steps += 4;
    if (this.objects.has(node)) return this.objects.get(node) as GameObject;
    const object = new GameObject(m.typeNamed('UnityEngine.GameObject'), this.born);
    const { isPlaceholder, original } = node;
    object.name = isPlaceholder && node.name === '' ? new Unknown('a part of a model') : node.name;
    object.node = node;
    object.parent = parent;
    object.tag = node.tag;
    object.activeSelf = node.activeSelf;
    object.hasHiddenParts = isPlaceholder;
    object.hasUnknownChildren = isPlaceholder && !!original.instance?.prefabPath?.endsWith('.prefab');
    object.hasUnknownParent = isPlaceholder && original.instance?.root !== original;
    object.loadChildren = () => {
      m.changing(object).loadChildren = undefined;
      object.loadedChildren = node.children.flatMap((child) => this.objectOf(child, object) ?? []);
      this.shareFate(object, object.loadedChildren);
    };
    object.loadComponents = () => {
      m.changing(object).loadComponents = undefined;
      object.hasHiddenParts ||= !node.hasAllComponents;
      const parts = object.loadedComponents;
      for (const part of node.components)
        parts[part.className.endsWith('Transform') ? 'unshift' : 'push'](this.componentOf(part, object));
      if (!parts[0]?.node?.className.endsWith('Transform')) addTransform(this.world, object);
      this.shareFate(object, parts);
    };
    this.objects.set(node, object);
    return object;
  }

  private componentOf(node: SceneComponent, object: GameObject): Component {
    return remember(this.objects, node, () => {
      const component = new Component(typeOfNode(this.world, node), this.born, object);
      component.node = node;
      component.enabled = node.enabled;
      this.world.m.steps += 4;
      if (!isScript(component)) this.fill(component);
      return component;
    }) as Component;
  }

  private shareFate({ isDoomed, isDestroyed, destroyedBy }: GameObject, parts: readonly EngineObject[]): void {
    if (isDoomed)
      for (const part of parts) Object.assign(this.world.m.changing(part), { isDoomed, isDestroyed, destroyedBy });
  }
}

/** A copy that is in no scene yet. References within the original lead to their copies. */
export function clone<Original extends EngineObject>(
  world: World,
  original: Original,
  root: GameObject | undefined,
): Original {
  const { m } = world;
  const copies = new Map<Value, EngineObject>();
  for (const object of root?.subtree() ?? []) {
    const { name, node, tag, activeSelf, hasHiddenParts, hasUnknownChildren } = object;
    const parent = object === root ? undefined : (copies.get(object.parent!) as GameObject);
    const copy = Object.assign(newGameObject(world, name), {
      node,
      tag,
      activeSelf,
      hasHiddenParts,
      hasUnknownChildren,
      parent,
    });
    copy.hasUnknownParent = object !== root && object.hasUnknownParent;
    parent?.children.push(copy);
    copies.set(object, copy);
    for (const component of object.components) {
      const { type, node, enabled } = component;
      copy.components.push(Object.assign(new Component(type, m.clock, copy), { node, enabled }));
      copies.set(component, copy.components.at(-1)!);
    }
    m.spend(20 * (1 + object.components.length));
  }
  if (!root) copies.set(original, Object.assign(new EngineObject(original.type, m.clock), { node: original.node }));
  const { name } = root ?? original;
  copies.get(root ?? original)!.name = typeof name === 'string' ? `${name}(Clone)` : name;
  const isLive = root?.root.scene !== undefined;
  for (const [from, copy] of copies as Map<EngineObject, EngineObject>) {
    if (isScript(from) || from.stored) copyFields(world, from, register(m, copy), { copies, isLive });
  }
  return copies.get(original) as Original;
}
