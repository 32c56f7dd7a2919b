// What is kept of an asset once its bytes are gone. It depends on the content alone, so it is cached by blob id.
import type { Damage } from './damage.js';
import type { Reference } from './scalars.js';

export interface GameObject {
  readonly name: string;
  readonly line: number;
  readonly isActive: boolean;
  /** How many components it lists. Fewer are found in a damaged file. */
  readonly componentCount: number;
}

export interface Component {
  readonly id: bigint;
  /** The engine's name for it, such as `BoxCollider`. Every script is a `MonoBehaviour`. */
  readonly className: string;
  /** Its GameObject; 0 for a `ScriptableObject`. */
  readonly owner: bigint;
  readonly line: number;
  /** The guid of its script, unless it is built in, compiled into a DLL or unresolved. */
  readonly guid?: string | undefined;
}

export interface Script extends Component {
  readonly guid: string;
  /** The line of `m_Script`. */
  readonly scriptLine: number;
  /** The name of a `ScriptableObject`. */
  readonly name: string;
  readonly isEnabled: boolean;
  /** Its top-level keys. Scripts of the same shape share one array. */
  readonly keys: readonly string[];
  readonly emptyReferences: readonly { readonly key: string; readonly line: number }[];
  /** The keys of the lists and inline objects that hold an empty reference. */
  readonly keysWithEmptyEntries: readonly string[];
  /** Where its document lies in the file's bytes. */
  readonly start: number;
  readonly end: number;
}

/** A value that an instance or a variant sets on an object of its prefab. */
export interface Override {
  /** Such as `waves.Array.data[0].count`. */
  readonly path: string;
  /** A long value is cut. */
  readonly value: string;
  /** The id of the object that it refers to, or 0. */
  readonly reference: bigint;
  /** The line of `propertyPath`. */
  readonly line: number;
}

/** A prefab placed in a scene or in another prefab. A variant is a prefab that holds one as its root. */
export interface Instance {
  readonly id: bigint;
  readonly line: number;
  readonly prefabGuid: string;
  /** The transform that it hangs under, or 0. */
  readonly parent: bigint;
  /** By the id that the object has in the prefab. Positions, rotations and sizes are left out. */
  readonly overrides: ReadonlyMap<bigint, readonly Override[]>;
  /** Removed components and GameObjects, by their ids in the prefab. */
  readonly removedComponents: readonly bigint[];
  readonly removedObjects: readonly bigint[];
}

/** What a stripped document stands for. */
export interface StandIn {
  readonly instance: bigint;
  readonly source: bigint;
}

/** One entry of a `UnityEvent`. An override holds any subset of its parts. */
export interface StoredCall {
  target?: Reference;
  targetType?: string;
  method?: string;
  mode?: number;
  argumentType?: string;
  state?: number;
  /** That of the method's name, or else of the first part. */
  line: number;
}

export interface StoredEvent {
  /** The prefab instance that overrides it, or 0 in a document. */
  readonly instance: bigint;
  /** The component that has the field. For an override, its id in the prefab. */
  readonly holder: bigint;
  /** As in an override: `m_OnClick`, `steps.Array.data[2].onDone`. */
  readonly path: string;
  size: number | undefined;
  readonly calls: Map<number, StoredCall>;
}

export interface Summary {
  readonly objects: ReadonlyMap<bigint, GameObject>;
  readonly componentsByOwner: ReadonlyMap<bigint, readonly Component[]>;
  readonly scriptsByGuid: ReadonlyMap<string, readonly Script[]>;
  readonly transforms: ReadonlyMap<bigint, { readonly owner: bigint; readonly parent: bigint }>;
  readonly instances: ReadonlyMap<bigint, Instance>;
  readonly standIns: ReadonlyMap<bigint, StandIn>;
  /** The other way round: the ids of the stand-ins, by instance and then by source. */
  readonly standInIds: ReadonlyMap<bigint, ReadonlyMap<bigint, bigint>>;
  /** The guids of the assets that its scripts' fields refer to. */
  readonly referencedGuids: ReadonlySet<string>;
  /** The ids of its own objects that its scripts' fields, events and overrides refer to. A script does not count for itself or its GameObject. */
  readonly referencedIds: ReadonlySet<bigint>;
  readonly events: readonly StoredEvent[];
  /** Each `Animator` that has a controller, with that file's guid. */
  readonly animators: readonly { readonly owner: bigint; readonly controller: string }[];
  readonly damage: readonly Damage[];
  /** How many records it holds, as a measure of its memory. */
  readonly weight: number;
}
