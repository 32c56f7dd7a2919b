// The outcome. It is plain data, and all its text is plain text.

export interface HierarchyStep {
  readonly name: string;
  readonly id: string;
}

export interface AssetChange {
  readonly kind:
    'added' | 'removed' | 'renamed' | 'reparented' | 'switched' | 'component-added' | 'component-removed' | 'value';
  /** The path in the Hierarchy. Empty for the asset itself. */
  readonly object: string;
  /** The objects from the root down, with their file ids. What is removed hangs under its parent as the head has it. */
  readonly hierarchy: readonly HierarchyStep[];
  /** A component, or a field such as `PlayerMover.speed`. */
  readonly subject?: string | undefined;
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  readonly note?: string | undefined;
  /** How many more objects have the very same change. */
  readonly alike?: number | undefined;
  /** Set for a change that is only counted unless the file is shown in full. */
  readonly fold?: Fold | undefined;
  /** The line is in the base for what is gone. */
  readonly side: 'base' | 'head';
  readonly line: number;
}

/** Kinds of change that are only counted. The last two change nothing that anyone could notice. */
export type Fold = 'moved' | 'scaled' | 'layout' | 'reordered' | 'baked' | 'newFields' | 'rounding' | 'resaved';

export interface Reach {
  /** The instances of a prefab in scenes, those inside other prefabs included. */
  readonly placed: number;
  readonly scenes: number;
  /** The prefabs that nest it or are its variants. */
  readonly prefabs: number;
  /** The assets that refer to it in another way. */
  readonly referrers: number;
  /** The paths of the first few of each of those three kinds. */
  readonly examples: Readonly<Record<'scenes' | 'prefabs' | 'referrers', readonly string[]>>;
  /** For each changed field, the instances that set a value of their own and so do not follow. */
  readonly overrides: readonly { readonly field: string; readonly instances: number }[];
  /** The scenes and prefabs that could not be searched. */
  readonly unreadable: number;
}

export interface ChangedAsset {
  readonly path: string;
  readonly status: 'added' | 'deleted' | 'modified' | 'moved';
  /** Set when the file was moved. */
  readonly basePath?: string | undefined;
  /** What an added or deleted asset is. */
  readonly note?: string | undefined;
  /** Why it could not be compared. */
  readonly unreadable?: string | undefined;
  /** Behaviour comes first. */
  readonly changes: readonly AssetChange[];
  /** The changes past the limit. */
  readonly omitted: number;
  /** How many objects each fold holds. */
  readonly folded: Readonly<Partial<Record<Fold, number>>>;
  readonly reach?: Reach | undefined;
  /** On request: the file id of each changed document of a modified asset, by what became of it. */
  readonly documents?: Readonly<Partial<Record<Fold | 'told', readonly string[]>>> | undefined;
}

export interface AssetDiff {
  readonly assets: readonly ChangedAsset[];
  /** The changed clips, controllers and other Unity files, which are only counted. */
  readonly others: readonly string[];
}
