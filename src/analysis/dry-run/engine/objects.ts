// Unity's objects, as a run holds them.
import type { SceneNode } from '../../../assets/scene-graph/index.js';
import type { Type } from '../../../semantics/symbols.js';
import type { Node } from '../../../syntax/tree.js';
import { Instance, type Unknown } from '../language/values.js';

/** A `UnityEngine.Object`: an asset, a GameObject or a component. */
export class EngineObject extends Instance {
  name: string | Unknown = '';
  /** Where an asset defines it, or the object that it was copied from. */
  node: SceneNode | undefined;
  /** `Destroy` has been called, and takes effect at the end of the frame. */
  isDoomed = false;
  /** The call of `Destroy`, or the scene that took it along when it was unloaded. */
  destroyedBy: Node | LoadedScene | undefined;
}

/** A `Scene`. The objects that outlive scenes are in one without a path. */
export class LoadedScene extends Instance {
  roots: GameObject[] = [];

  constructor(
    type: Type,
    readonly path: string,
  ) {
    super(type, 0);
  }
}

export class GameObject extends EngineObject {
  tag: string | Unknown = 'Untagged';
  activeSelf = true;
  parent: GameObject | undefined;
  /** Most objects of a scene have no script and are never asked for, so they are made when they are first needed. */
  loadedChildren: GameObject[] = [];
  loadedComponents: Component[] = [];
  loadChildren: (() => void) | undefined;
  loadComponents: (() => void) | undefined;
  /** Set on a root. A prefab is in no scene. */
  scene: LoadedScene | undefined;
  /** It may have children, and components of the engine, that are not listed: it is a model, for example. */
  hasHiddenParts = false;
  /** It may have been given anything as a child, or been put under any parent. */
  hasUnknownChildren = false;
  hasUnknownParent = false;

  get children(): GameObject[] {
    this.loadChildren?.();
    return this.loadedChildren;
  }

  get components(): Component[] {
    this.loadComponents?.();
    return this.loadedComponents;
  }

  /** Itself and what has been loaded below it, which includes every script. */
  get loadedSubtree(): GameObject[] {
    return this.subtree(undefined, 'loadedChildren');
  }

  get transform(): Component {
    return this.components[0]!;
  }

  get lineage(): GameObject[] {
    const lineage: GameObject[] = [this];
    for (let above = this.parent; above; above = above.parent) lineage.push(above);
    return lineage;
  }

  get root(): GameObject {
    return this.parent ? this.lineage.at(-1)! : this;
  }

  get isActive(): boolean {
    let object = this as GameObject;
    while (object.activeSelf && object.parent) object = object.parent;
    return object.activeSelf && object.scene !== undefined && !this.isDestroyed;
  }

  /** Itself and all below it, as the Hierarchy window lists them. */
  subtree(
    enters: (child: GameObject) => boolean = () => true,
    along: 'children' | 'loadedChildren' = 'children',
  ): GameObject[] {
    const objects: GameObject[] = [];
    for (const pending: GameObject[] = [this]; pending.length > 0;) {
      objects.push(pending.pop()!);
      for (const child of objects.at(-1)![along].toReversed()) if (enters(child)) pending.push(child);
    }
    return objects;
  }
}

export class Component extends EngineObject {
  enabled = true;
  isAwake = false;
  hasStarted = false;
  hasRoutines = false;
  /** When it got its `Awake`, `OnEnable` and `Start`. */
  times: Readonly<Record<string, number>> = {};
  /** It has had `OnEnable`, and no `OnDisable` since. */
  isRunning = false;
  /** Skipped code may have switched it off, so it gets no more messages. */
  isInDoubt = false;

  constructor(
    type: Type,
    born: number,
    readonly object: GameObject,
  ) {
    super(type, born);
  }
}

/** Whether the repository declares its class. */
export function isScript({ type }: Instance): boolean {
  return type.kind === 'named' && type.symbol.declarations.length > 0;
}

export function gameObjectOf(value: unknown): GameObject | undefined {
  return value instanceof Component ? value.object : value instanceof GameObject ? value : undefined;
}
