// A prefab placed in a scene or in another prefab. Its objects are made when they are first asked for.
import { basename, extname } from 'node:path/posix';
import { addTo, remember } from '../../semantics/collections.js';
import { pathOfGuid } from '../meta.js';
import { isLayoutField, overridesIn } from '../scan-instance.js';
import type { Instance, Override } from '../summary.js';
import { bytesOf } from './fields.js';
import type { SceneGraph } from './graph.js';
import { SceneComponent, type SceneNode, SceneObject } from './nodes.js';
import { topKeyOf } from './values.js';

/** The ids that Unity gives the root of every model and its transform, without their signs. */
const modelRoot = 919132149155446097n;
const modelRootTransform = BigInt.asUintN(63, -8679921383154817045n);
const objectFields = new Set(['m_Name', 'm_IsActive', 'm_Layer', 'm_TagString', 'm_StaticEditorFlags']);

/** An object that a prefab inherits has the XOR of its own id and its instance's. The same call undoes it. */
export function mixIds(one: bigint, other: bigint): bigint {
  return BigInt.asUintN(63, one ^ other);
}

export class PrefabInstance {
  private nodes: Map<SceneNode | bigint, SceneNode> | undefined;
  private layout: Map<bigint, Override[]> | undefined;
  private knownRoot: SceneObject | undefined;

  constructor(
    /** The graph that it is placed in. */
    readonly graph: SceneGraph,
    readonly document: Instance,
    /** Undefined for a model file, and for a prefab that is missing, unreadable, too large or inside itself. */
    readonly prefab: SceneGraph | undefined,
  ) {}

  get line(): number {
    return this.document.line;
  }

  /** The prefab or model file, if the repository has it. */
  get prefabPath(): string | undefined {
    return this.prefab?.path ?? pathOfGuid(this.graph.model, '', this.document.prefabGuid, this.graph.path);
  }

  get prefabName(): string {
    const path = this.prefabPath ?? '';
    return basename(path, extname(path));
  }

  get root(): SceneObject {
    const source = this.prefab?.roots[0];
    return (this.knownRoot ??= source ? this.inherit(source) : this.placeholderObject(this.rootIdInModel()));
  }

  /** This instance's copy of an object of the prefab. */
  inherit<Node extends SceneNode>(source: Node): Node {
    return remember((this.nodes ??= new Map()), source, (): SceneNode => {
      const id = this.idOf(source.id);
      return source instanceof SceneObject
        ? new SceneObject(this.graph, id, source.document, this, source.id, source)
        : new SceneComponent(this.graph, id, source.document, this, source.id, source);
    }) as Node;
  }

  /** The copies of those that it does not remove. */
  inheritAll<Node extends SceneNode>(sources: readonly Node[]): Node[] {
    return sources.filter((source) => !this.removes(source)).map((source) => this.inherit(source));
  }

  removes(source: SceneNode): boolean {
    const { removedComponents, removedObjects } = this.document;
    if (removedComponents.includes(source.id)) return true;
    const object = removedObjects.length === 0 ? undefined : source instanceof SceneObject ? source : source.object;
    return object !== undefined && object.lineage.some(({ id }) => removedObjects.includes(id));
  }

  /** The copy of what the prefab has under an id, even if it is removed here. Undefined if the prefab is known to lack it. */
  nodeOf(sourceId: bigint): SceneNode | undefined {
    const source = this.prefab?.find(sourceId);
    if (source) return this.inherit(source);
    const [gap, another] = this.prefab?.gaps ?? [];
    if (this.prefab && !gap) return undefined;
    const isObject = this.isObjectInModel(sourceId);
    // With one model in the prefab, the id must be one of that model's.
    if (gap?.graph === this.prefab && gap && !another) {
      const inner = mixIds(sourceId, gap.document.id);
      const node = this.inherit(isObject ? gap.placeholderObject(inner) : gap.nodeOf(inner)!);
      if (node.sourceId === sourceId) return node;
    }
    if (isObject) return this.placeholderObject(sourceId);
    return remember((this.nodes ??= new Map()), sourceId, () => {
      return new SceneComponent(this.graph, this.idOf(sourceId), undefined, this, sourceId);
    });
  }

  /** Only the transform of a model's root, and the transforms of older models, can be matched with their GameObjects. */
  ownerOfPlaceholder(sourceId: bigint): SceneObject {
    if (BigInt.asUintN(63, sourceId) === modelRootTransform) return this.root;
    const isOldTransform = sourceId / 100_000n === 4n;
    return this.placeholderObject(isOldTransform ? sourceId - 300_000n : ~sourceId);
  }

  /** The overrides of one field of an object, by the object's id in the prefab. */
  overridesOfField(sourceId: bigint, names: readonly string[]): Override[] {
    const overrides = names.some(isLayoutField) ? this.allOverridesOf(sourceId) : this.document.overrides.get(sourceId);
    // What is saved under the present name wins over what was left under a former one.
    return names.toReversed().flatMap((name) => overrides?.filter(({ path }) => topKeyOf(path) === name) ?? []);
  }

  /** The ids, in the prefab, of all that it overrides. */
  get overriddenIds(): bigint[] {
    return [...new Set([...this.document.overrides.keys(), ...this.layoutOverrides.keys()])];
  }

  allOverridesOf(sourceId: bigint): Override[] {
    return [...(this.document.overrides.get(sourceId) ?? []), ...(this.layoutOverrides.get(sourceId) ?? [])];
  }

  /** Positions, rotations and sizes, which the scan does not keep. */
  private get layoutOverrides(): ReadonlyMap<bigint, readonly Override[]> {
    if (this.layout) return this.layout;
    this.layout = new Map();
    const text = bytesOf(this.graph, this.document)?.toString() ?? '';
    for (const [target, override] of overridesIn(text, this.line, true)) addTo(this.layout, target, override);
    return this.layout;
  }

  /** In a scene, only the id of a stripped document is one that Unity uses. */
  private idOf(sourceId: bigint): bigint {
    return (
      this.graph.asset.summary.standInIds.get(this.document.id)?.get(sourceId) ?? mixIds(sourceId, this.document.id)
    );
  }

  private placeholderObject(sourceId: bigint): SceneObject {
    const node = remember((this.nodes ??= new Map()), sourceId, () => {
      return new SceneObject(this.graph, this.idOf(sourceId), undefined, this, sourceId);
    });
    return node instanceof SceneObject ? node : this.placeholderObject(sourceId + 2n ** 64n);
  }

  private isObjectInModel(sourceId: bigint): boolean {
    const className = this.graph.asset.summary.standIns.get(this.idOf(sourceId))?.className;
    if (className) return className === 'GameObject';
    return (
      sourceId === modelRoot || !!this.document.overrides.get(sourceId)?.some(({ path }) => objectFields.has(path))
    );
  }

  /** Unity saves the name of an instance's root as an override. */
  private rootIdInModel(): bigint {
    const { overrides } = this.document;
    if (overrides.has(modelRoot)) return modelRoot;
    return [...overrides].find(([, all]) => all.some(({ path }) => path === 'm_Name'))?.[0] ?? modelRoot;
  }
}
