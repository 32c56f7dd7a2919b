// Collects the changes of one asset that are listed and those that are only counted, and what became of each changed document.
import type { SceneNode, SceneObject } from '../../assets/scene-graph/index.js';
import { addTo } from '../../semantics/collections.js';
import { groupBy } from '../../source/group.js';
import type { AssetChange, ChangedAsset, Fold } from './changes.js';
import { documentIdOf } from './documents.js';
import { hierarchyOf, objectNameOf } from './names.js';

/** A changed field of the asset's own, which an instance may override. */
export interface ChangedField {
  readonly node: SceneNode;
  readonly key: string;
  readonly name: string;
}

/** What comes and goes, what scripts and events do, and how things look. */
export type Topic = 'structure' | 'behaviour' | 'looks';

/** More objects than this that come or go would push behaviour out of sight. */
const mostLeadingObjects = 10;
const fewestAlike = 3;

export class ChangeLog {
  readonly fields: ChangedField[] = [];
  private readonly listed: { change: AssetChange; topic: Topic }[] = [];
  private readonly objects = new Map<Fold, Set<unknown>>();
  private readonly fates = new Map<bigint, Fold | 'told'>();

  constructor(
    /** Nothing is summed up, and what is counted is listed too. */
    readonly inFull: boolean,
    private readonly counterpartOf?: (object: SceneObject) => SceneObject | undefined,
  ) {}

  /** `documents` are the ids of the documents that it comes from, besides the node's own. */
  list(topic: Topic, node: SceneNode, change: Partial<AssetChange>, ...documents: bigint[]): void {
    const hierarchy = hierarchyOf(node, change.side === 'base' ? this.counterpartOf : undefined);
    const place = { object: objectNameOf(node), hierarchy, side: 'head', line: node.line } as const;
    this.listed.push({ change: { kind: 'value', ...place, ...change }, topic });
    if (!change.fold) this.cover(documentIdOf(node), ...documents);
  }

  /** The documents are part of something that is listed. */
  cover(...documents: bigint[]): void {
    for (const id of documents) this.fates.set(id, 'told');
  }

  /** `object` tells apart the things that are counted. */
  fold(fold: Fold, object: unknown, ...documents: bigint[]): void {
    this.objects.set(fold, (this.objects.get(fold) ?? new Set()).add(object));
    for (const id of documents) {
      const fate = this.fates.get(id);
      if (!fate || fate === 'resaved' || (fate === 'rounding' && fold !== 'resaved')) this.fates.set(id, fold);
    }
  }

  /** Accounts for documents of which nothing else was said. */
  settle(...documents: bigint[]): void {
    if (documents.some((id) => !this.fates.has(id))) this.fold('resaved', documents.at(-1), ...documents);
  }

  finish(limit: number): Pick<ChangedAsset, 'changes' | 'omitted' | 'folded' | 'documents'> {
    const about = (topic: Topic): AssetChange[] => {
      const changes = this.listed.filter((one) => one.topic === topic).map(({ change }) => change);
      return this.inFull ? changes : grouped(changes);
    };
    const [structure, behaviour, looks] = [about('structure'), about('behaviour'), about('looks')];
    const changes =
      structure.length > mostLeadingObjects
        ? [...behaviour, ...structure, ...looks]
        : [...structure, ...behaviour, ...looks];
    const documents = new Map<Fold | 'told', string[]>();
    for (const [id, fate] of this.fates) addTo(documents, fate, `${id}`);
    return {
      changes: changes.slice(0, limit),
      omitted: Math.max(0, changes.length - limit),
      folded: Object.fromEntries([...this.objects].map(([fold, { size }]) => [fold, size])),
      documents: Object.fromEntries(documents),
    };
  }
}

/** One line for the same change to many objects, and for siblings that come or go under one name. */
function grouped(changes: readonly AssetChange[]): AssetChange[] {
  const keyOf = ({ kind, object, subject, before, after, note }: AssetChange): string => {
    const family = kind === 'added' || kind === 'removed' ? object.replace(/[ _]?\(?\d{1,9}\)?$/, '') : '';
    return JSON.stringify([kind, family, subject, before, after, note]);
  };
  const lines = [...groupBy(changes, keyOf).values()].flatMap((group) =>
    group.length < fewestAlike ? group : { ...group[0]!, alike: group.length - 1 },
  );
  const rankOf = ({ kind }: AssetChange): number => ['removed', 'added'].indexOf(kind);
  return lines.sort(
    (one, other) =>
      rankOf(other) - rankOf(one) || Number(one.object > other.object) - Number(one.object < other.object),
  );
}
