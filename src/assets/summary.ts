// What is kept of an asset once its bytes are gone. It depends on the content alone, so it is cached by blob id.
import type { Damage } from './damage.js';

/** Where a document is in its file. `start` and `end` are byte offsets. */
export interface Extent {
  readonly id: bigint;
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

/** A GameObject or a prefab instance, as the Hierarchy window lists it. */
export interface HierarchyEntry extends Extent {
  /** The transform that it hangs under, or 0. */
  parent: bigint;
  /** Sorts it among its siblings. */
  order: number;
}

export interface GameObject extends HierarchyEntry {
  readonly name: string;
  readonly tag: string;
  readonly layer: number;
  readonly isActive: boolean;
  /** How many components it lists. Fewer are found in a damaged file. */
  readonly componentCount: number;
}

/** Any other document: a component, a `ScriptableObject`, a material, a scene's settings. */
export interface Component extends Extent {
  /** The engine's name for it, such as `BoxCollider`. Every script is a `MonoBehaviour`. */
  readonly className: string;
  /** Its GameObject; 0 for a `ScriptableObject`. */
  readonly owner: bigint;
  readonly isEnabled: boolean;
  /** Whether a `UnityEvent` in it has a call. */
  readonly hasCalls: boolean;
  /** The guid of its script, unless it is built in, compiled into a DLL or unresolved. */
  readonly guid?: string | undefined;
}

export interface Script extends Component {
  readonly guid: string;
  /** The line of `m_Script`. */
  readonly scriptLine: number;
  /** The name of a `ScriptableObject`. */
  readonly name: string;
  /** Its top-level keys. Scripts of the same shape share one array. */
  readonly keys: readonly string[];
  readonly emptyReferences: readonly { readonly key: string; readonly line: number }[];
  /** The keys of the lists and inline objects that hold an empty reference. */
  readonly keysWithEmptyEntries: readonly string[];
}

/** A value that an instance or a variant sets on an object of its prefab. */
export interface Override {
  /** Such as `waves.Array.data[0].count`. */
  readonly path: string;
  readonly value: string;
  /** The id of the object that it refers to, or 0. */
  readonly reference: bigint;
  readonly guid: string | undefined;
  /** The line of `propertyPath`. */
  readonly line: number;
}

/** A prefab placed in a scene or in another prefab. A variant is a prefab that holds one as its root. */
export interface Instance extends HierarchyEntry {
  readonly prefabGuid: string;
  /** By the id that the object has in the prefab. Positions, rotations and sizes are left out. */
  readonly overrides: ReadonlyMap<bigint, readonly Override[]>;
  /** Removed components and GameObjects, by their ids in the prefab. */
  readonly removedComponents: readonly bigint[];
  readonly removedObjects: readonly bigint[];
}

/** What a stripped document stands for. */
export interface StandIn extends Extent {
  readonly className: string;
  readonly instance: bigint;
  readonly source: bigint;
}

export interface Summary {
  /** The length of the file that the offsets were taken from. */
  readonly size: number;
  readonly components: ReadonlyMap<bigint, Component>;
  readonly objects: ReadonlyMap<bigint, GameObject>;
  readonly componentsByOwner: ReadonlyMap<bigint, readonly Component[]>;
  readonly scriptsByGuid: ReadonlyMap<string, readonly Script[]>;
  readonly instances: ReadonlyMap<bigint, Instance>;
  readonly standIns: ReadonlyMap<bigint, StandIn>;
  /** The other way round: the ids of the stand-ins, by instance and then by source. */
  readonly standInIds: ReadonlyMap<bigint, ReadonlyMap<bigint, bigint>>;
  /** The guids of the assets that its scripts' fields refer to. */
  readonly referencedGuids: ReadonlySet<string>;
  /** The ids of its own objects that its scripts' fields, events and overrides refer to. A script does not count for itself or its GameObject. */
  readonly referencedIds: ReadonlySet<bigint>;
  readonly damage: readonly Damage[];
  /** How many records it holds, as a measure of its memory. */
  readonly weight: number;
}
