// The GameObjects and components of a scene graph. Each exists once in its graph, so they can be compared with `===`.
import { remember } from '../../semantics/collections.js';
import type { Component, Extent, GameObject, Override, Script } from '../summary.js';
import { parseField, referenceIn, writtenFieldsOf } from './fields.js';
import type { SceneGraph } from './graph.js';
import type { PrefabInstance } from './instance.js';
import { applyOverrides, inheritValue } from './overrides.js';
import { type Place, type SceneValue, stepsOf, topKeyOf, unknownAt, valueAt } from './values.js';

export type SceneNode = SceneObject | SceneComponent;

abstract class Node<Self extends SceneNode, Document extends Extent> {
  private values: Map<string, SceneValue | undefined> | undefined;

  constructor(
    readonly graph: SceneGraph,
    /** Its file id in the graph's file. */
    readonly id: bigint,
    /** What defines it, here or in a prefab. Undefined for a placeholder. */
    readonly document: Document | undefined,
    /** The prefab instance of this graph that brings it in. */
    readonly instance?: PrefabInstance,
    /** Its file id in that instance's prefab. */
    readonly sourceId: bigint = 0n,
    /** The same object in the graph of that prefab. */
    readonly source?: Self,
  ) {}

  /** A part of a model file or of an unreadable prefab. Only what instances override on it is known. */
  get isPlaceholder(): boolean {
    return this.document === undefined;
  }

  /** The same object in the graph of the file that defines it. */
  get original(): Self {
    return (this.source?.original ?? this) as Self;
  }

  /** The document that defines it. */
  get place(): Place {
    const { graph, line } = this.original;
    return { path: graph.path, line };
  }

  /** Where the graph's own file has it: the line of its document, or of the instance that brings it in. */
  get line(): number {
    return this.instance?.line ?? this.document?.line ?? 1;
  }

  /** The prefab instances that it came through, the outermost first. */
  get instances(): PrefabInstance[] {
    return this.instance ? [this.instance, ...(this.source?.instances ?? [])] : [];
  }

  /** Whether a script's field, an event or an override in this graph refers to it. A script's references to itself and its own GameObject do not count. */
  get isReferenced(): boolean {
    return this.graph.asset.summary.referencedIds.has(this.id) || this.source?.isReferenced === true;
  }

  /** What the graph's own file overrides on it, apart from positions, rotations and sizes. */
  get overrides(): readonly Override[] {
    return this.instance?.document.overrides.get(this.sourceId) ?? [];
  }

  /** The names of its stored fields, the engine's own included. */
  get fieldNames(): string[] {
    const own = this.document && !this.source ? writtenFieldsOf(this.graph, this.document)?.keys() : undefined;
    const overridden = this.instance?.allOverridesOf(this.sourceId).map(({ path }) => topKeyOf(path)) ?? [];
    return [...new Set([...(this.source?.fieldNames ?? own ?? []), ...overridden])];
  }

  /** The field that a line of its document is in. Empty above the first, and undefined past the last. */
  fieldNameAt(line: number): string | undefined {
    const fields = [...((this.document && writtenFieldsOf(this.original.graph, this.document)) ?? [])];
    const [name = '', field] = fields.findLast(([, written]) => written.line <= line) ?? [];
    return field && line >= field.line + field.text.trimEnd().split('\n').length ? undefined : name;
  }

  /** A field after all overrides. Further names are its `[FormerlySerializedAs]` names. */
  field(...names: string[]): SceneValue | undefined {
    return remember((this.values ??= new Map()), names.join(), () => {
      const { instance, source } = this;
      if (!instance) return this.ownField(names);
      const inherited = source ? source.field(...names) : unknownAt(this.place);
      const overrides = instance.overridesOfField(this.sourceId, names);
      return applyOverrides(this.graph, inherited && inheritValue(instance, inherited), overrides);
    });
  }

  /** The value at a property path, such as `waves.Array.data[0].count`. */
  value(path: string): SceneValue | undefined {
    const [name, ...steps] = stepsOf(path);
    return valueAt(this.field(`${name}`), ...steps);
  }

  protected ownField(names: readonly string[]): SceneValue | undefined {
    const fields = this.document && writtenFieldsOf(this.graph, this.document);
    if (!fields) return unknownAt(this.place);
    const written = names.map((name) => fields.get(name)).find((field) => field !== undefined);
    return written && parseField(this.graph, written);
  }

  /** The outermost override of a simple field. It reads no file. */
  protected overridden(path: string): string | undefined {
    const own = this.overrides.findLast((override) => override.path === path);
    return own ? own.value : (this.source as Node<Self, Document> | undefined)?.overridden(path);
  }
}

export class SceneObject extends Node<SceneObject, GameObject> {
  readonly className = 'GameObject';
  private isActiveInHierarchy: boolean | undefined;

  /** It can be empty. The root of a model is named after its file. */
  get name(): string {
    const { instance } = this.original;
    return (
      this.overridden('m_Name') ?? this.document?.name ?? (instance?.root === this.original ? instance.prefabName : '')
    );
  }

  get tag(): string {
    return this.overridden('m_TagString') ?? this.document?.tag ?? 'Untagged';
  }

  get layer(): number {
    return Number(this.overridden('m_Layer') ?? this.document?.layer ?? 0);
  }

  get activeSelf(): boolean {
    const override = this.overridden('m_IsActive');
    return override === undefined ? this.document?.isActive !== false : override !== '0';
  }

  get activeInHierarchy(): boolean {
    // It climbs in a loop, since a rope can be thousands of objects deep.
    const open: SceneObject[] = [];
    let above = this as SceneObject | undefined;
    for (; above && above.isActiveInHierarchy === undefined; above = above.parent) open.push(above);
    let isActive = above?.isActiveInHierarchy ?? true;
    for (const object of open.reverse()) object.isActiveInHierarchy = isActive &&= object.activeSelf;
    return isActive;
  }

  /** A placeholder hangs directly under the root of its instance, since its real parent is unknown. */
  get parent(): SceneObject | undefined {
    const { graph, instance, source } = this;
    if (!instance) return graph.objectAt(this.document?.parent ?? 0n);
    if (source?.parent) return instance.inherit(source.parent);
    return source || instance.root === this ? graph.objectAt(instance.document.parent) : instance.root;
  }

  /** Itself, its parent, and so on up to its root. */
  get lineage(): SceneObject[] {
    const lineage: SceneObject[] = [this];
    for (let above = this.parent; above; above = above.parent) lineage.push(above);
    return lineage;
  }

  get root(): SceneObject {
    return this.lineage.at(-1)!;
  }

  /** What an instance adds comes after what its prefab has. */
  get children(): readonly SceneObject[] {
    return this.withInherited(this.source?.children, this.graph.ownChildrenOf(this));
  }

  get components(): readonly SceneComponent[] {
    return this.withInherited(this.source?.components, this.graph.ownComponentsOf(this));
  }

  /** False for a placeholder, and in a damaged file that lacks a listed component. */
  get hasAllComponents(): boolean {
    return this.document !== undefined && this.original.components.length >= this.document.componentCount;
  }

  get hasAllChildren(): boolean {
    return !this.isPlaceholder;
  }

  private withInherited<Part extends SceneNode>(
    sources: readonly Part[] | undefined,
    own: readonly Part[],
  ): readonly Part[] {
    return sources ? [...new Set([...this.instance!.inheritAll(sources), ...own])] : own;
  }
}

/** A component, or an object that has no GameObject: a `ScriptableObject`, a material, a scene's settings. */
export class SceneComponent extends Node<SceneComponent, Component> {
  /** The engine's name for it, such as `BoxCollider`. Every script is a `MonoBehaviour`. It can be empty for a placeholder. */
  get className(): string {
    return (
      this.document?.className ??
      this.graph.asset.summary.standIns.get(this.id)?.className ??
      this.source?.className ??
      ''
    );
  }

  /** Undefined for the engine's components, and for a script in a DLL. */
  get scriptGuid(): string | undefined {
    return this.document?.guid;
  }

  get object(): SceneObject | undefined {
    const { graph, instance, source } = this;
    if (!instance) return graph.ownerOf(this.document!);
    return source ? source.object && instance.inherit(source.object) : instance.ownerOfPlaceholder(this.sourceId);
  }

  /** The name of its GameObject, or of the `ScriptableObject`. */
  get name(): string {
    return this.object?.name ?? this.script?.name ?? '';
  }

  get enabled(): boolean {
    const override = this.overridden('m_Enabled');
    return override === undefined ? this.document?.isEnabled !== false : override !== '0';
  }

  get isActiveAndEnabled(): boolean {
    return this.enabled && this.object?.activeInHierarchy !== false;
  }

  /** What the scan kept of a script's document. */
  get script(): Script | undefined {
    return this.scriptGuid === undefined ? undefined : (this.document as Script);
  }

  /** The scan knows which of a script's fields are absent or empty, which spares reading the file again. */
  protected override ownField(names: readonly string[]): SceneValue | undefined {
    const { script } = this;
    if (!script || names[0]?.startsWith('m_')) return super.ownField(names);
    const name = names.find((one) => script.keys.includes(one));
    if (name === undefined) return undefined;
    const empty = script.emptyReferences.find(({ key }) => key === name);
    return empty ? referenceIn(this.graph, empty.line, { id: 0n, guid: undefined }) : super.ownField(names);
  }
}
