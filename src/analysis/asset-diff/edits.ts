// Lists what differs between two versions of an object, a component or a prefab instance.
import {
  classOf,
  type PrefabInstance,
  SceneComponent,
  type SceneNode,
  SceneObject,
  topKeyOf,
} from '../../assets/scene-graph/index.js';
import type { Override } from '../../assets/summary.js';
import type { ChangeLog, Topic } from './change-log.js';
import type { AssetChange } from './changes.js';
import { documentIdOf, isTransform } from './documents.js';
import { isBakedClass } from './engine.js';
import { type FieldChange, FieldComparison } from './fields.js';
import type { Versions } from './likeness.js';
import { classNameOf, objectNameOf, prefabNameOf, scriptReferenceOf } from './names.js';
import type { Pairing } from './pairing.js';
import { valuesOf } from './values.js';

/** A parsed document takes some twenty times its size. */
const largestCompared = 4 * 2 ** 20;
const maxListedValues = 8;

export class Edits {
  private readonly versions: Versions;

  constructor(
    private readonly log: ChangeLog,
    private readonly pairing: Pairing,
  ) {
    const { base, head, added, removed } = pairing;
    const counterpartOf = (node: SceneNode): SceneNode | undefined => pairing.counterpartOf(node);
    this.versions = {
      base,
      head,
      counterpartOf,
      haveSameObjects: added.length + removed.length === 0,
      inFull: log.inFull,
    };
  }

  /** `edited` are the ids of the documents that both versions have. */
  compareAll(edited: readonly bigint[]): void {
    const { base, head, recreated, recreatedInstances } = this.pairing;
    for (const id of edited) {
      if (head.instances.has(id)) this.compareInstances(base.instances.get(id)!, head.instances.get(id)!);
      else if (!head.asset.summary.standIns.has(id)) this.compareNodes(base.find(id)!, head.find(id)!);
    }
    for (const [before, after] of recreatedInstances) this.compareInstances(before, after);
    for (const [before, after] of recreated) {
      this.compareOrigins(before, after);
      this.compareNodes(before, after);
    }
  }

  private compareNodes(old: SceneNode, fresh: SceneNode): void {
    const { log } = this;
    const ids = [documentIdOf(old), documentIdOf(fresh)];
    const sizeOf = ({ document }: SceneNode): number => (document ? document.end - document.start : 0);
    if (isBakedClass(fresh.className)) return countBaked(log, fresh, 'changed', ...ids);
    if (Math.max(sizeOf(old), sizeOf(fresh)) > largestCompared) {
      return log.list(
        'behaviour',
        fresh,
        { subject: classNameOf(fresh), note: 'changed, and too large to compare' },
        ...ids,
      );
    }
    if (old.isPlaceholder || fresh.isPlaceholder || fresh.className === 'Prefab') return;
    if (old instanceof SceneComponent && fresh instanceof SceneComponent) {
      if (isTransform(fresh) && old.object && fresh.object)
        this.compareParents(old.object, fresh.object, fresh.line, ids);
      else if (old.object && this.pairing.counterpartOf(old.object) !== fresh.object) {
        // A component keeps its id when it is dragged to another object.
        const note = `taken from ${objectNameOf(old)}`;
        log.list('behaviour', fresh, { kind: 'component-added', subject: classNameOf(fresh), note }, ...ids);
      }
      this.compareClasses(old, fresh, ids);
    }
    listValues(log, this.versions, old, fresh, ids);
    log.settle(...ids);
  }

  /** An object that was unpacked from its prefab or replaced by an instance, or a part that was applied to the prefab. */
  private compareOrigins(old: SceneNode, fresh: SceneNode): void {
    const [before, after] = [old, fresh].map((node) =>
      node.instance?.root === node ? prefabNameOf(node.instance) : 'none',
    );
    const holder = fresh instanceof SceneObject ? fresh.parent : fresh.object;
    const isApplied = !old.instance && fresh.instance && holder && this.pairing.counterpartOf(holder)?.instance;
    if (isApplied && fresh.instance!.root !== fresh) {
      const subject = fresh instanceof SceneObject ? undefined : classNameOf(fresh);
      this.log.list('behaviour', fresh, { subject, note: 'now comes from the prefab' }, old.id);
    } else if (
      before !== after &&
      (old.instance?.root === old || !old.instance) &&
      (fresh.instance?.root === fresh || !fresh.instance)
    ) {
      this.log.list('structure', fresh, { subject: 'prefab', before, after }, documentIdOf(old));
    }
  }

  private compareParents(old: SceneObject, fresh: SceneObject, line: number, ids: readonly bigint[]): void {
    if (old.parent ? this.pairing.counterpartOf(old.parent) === fresh.parent && fresh.parent : !fresh.parent) return;
    const [before, after] = [old, fresh].map(({ parent }) => (parent ? objectNameOf(parent) : 'the root'));
    if (before === after) this.log.fold('reordered', fresh, ...ids);
    else this.log.list('structure', fresh, { kind: 'reparented', subject: 'parent', before, after, line }, ...ids);
  }

  private compareClasses(old: SceneNode, fresh: SceneNode, ids: readonly bigint[]): void {
    const [was, is] = [scriptReferenceOf(old), scriptReferenceOf(fresh)];
    if (old.className === fresh.className && was?.guid === is?.guid && was?.id === is?.id) return;
    const [before, after] = [classNameOf(old), classNameOf(fresh)];
    const change =
      before === after
        ? { subject: after, note: 'now refers to another script' }
        : { subject: 'component', before, after };
    this.log.list('behaviour', fresh, change, ...ids);
  }

  private compareInstances(old: PrefabInstance, fresh: PrefabInstance): void {
    const { log } = this;
    const ids = [old.document.id, fresh.document.id];
    if (old.document.prefabGuid !== fresh.document.prefabGuid) {
      log.list(
        'behaviour',
        fresh.root,
        { subject: 'prefab', before: prefabNameOf(old), after: prefabNameOf(fresh) },
        ...ids,
      );
    }
    this.compareParents(old.root, fresh.root, fresh.line, ids);
    for (const id of new Set([...fresh.overriddenIds, ...old.overriddenIds])) {
      const keys = this.changedKeys(old, fresh, id);
      // An override of an object that the prefab no longer has does nothing.
      const node = keys.size > 0 ? fresh.nodeOf(id) : undefined;
      // What the prefab has only now is compared with what the prefab gives.
      if (node) listValues(log, this.versions, old.nodeOf(id) ?? node.source, node, ids, keys);
    }
    const [wasRemoved, isRemoved] = [old, fresh].map(
      ({ document }) => new Set([...document.removedComponents, ...document.removedObjects]),
    );
    for (const id of new Set([...isRemoved!, ...wasRemoved!])) {
      const node = wasRemoved!.has(id) === isRemoved!.has(id) ? undefined : fresh.nodeOf(id);
      if (node) listRemoval(log, node, isRemoved!.has(id), ...ids);
    }
    log.settle(...ids);
  }

  private changedKeys(old: PrefabInstance, fresh: PrefabInstance, id: bigint): Set<string> {
    const written = ({ graph }: PrefabInstance, { path, value, reference, guid }: Override): string => {
      const target = graph === this.pairing.base && reference !== 0n && !guid ? graph.find(reference) : undefined;
      return `${path}\n${value}\n${guid} ${(target && this.pairing.counterpartOf(target)?.id) ?? reference}`;
    };
    const [olds, news] = [old, fresh].map(
      (instance) => new Map(instance.allOverridesOf(id).map((one) => [written(instance, one), one.path])),
    );
    const changed = [...olds!, ...news!].filter(([text]) => olds!.has(text) !== news!.has(text));
    return new Set(changed.map(([, path]) => topKeyOf(path)));
  }
}

export function countBaked(log: ChangeLog, node: SceneNode, what: string, ...ids: bigint[]): void {
  log.fold('baked', node, ...ids);
  if (log.inFull)
    log.list('looks', node, {
      subject: node.className,
      note: `baked data ${what}`,
      fold: 'baked',
      side: what === 'removed' ? 'base' : 'head',
    });
}

/** A part of a prefab that an instance removes, or no longer does. */
export function listRemoval(log: ChangeLog, node: SceneNode, isRemoved: boolean, ...ids: bigint[]): void {
  const kind = isRemoved ? 'removed' : 'added';
  const note = isRemoved ? 'in this instance only' : 'restored from the prefab';
  const subject = classNameOf(node) || 'a part of the model';
  log.list(
    'behaviour',
    node,
    node instanceof SceneObject ? { kind, note } : { kind: `component-${kind}`, subject, note },
    ...ids,
  );
}

/** Without `old`, the node is new. `overridden` limits it to the fields whose overrides have changed. */
export function listValues(
  log: ChangeLog,
  versions: Versions,
  old: SceneNode | undefined,
  fresh: SceneNode,
  ids: readonly bigint[],
  overridden?: ReadonlySet<string>,
): void {
  const className = classNameOf(fresh);
  const after = valuesOf(fresh, overridden);
  const before = old ? valuesOf(old, overridden) : { ...after, fields: new Map() };
  const { changes, folds } = new FieldComparison(versions, fresh, overridden !== undefined).run(before, after);
  for (const fold of old ? folds : []) log.fold(fold, fresh, ...ids);

  const isScript = fresh.className === 'MonoBehaviour' && classOf(fresh) !== undefined;
  const topic: Topic =
    isScript || changes.some(({ isEvent }) => isEvent) || !looks.test(className) ? 'behaviour' : 'looks';
  const listed = !log.inFull && changes.length > maxListedValues + 1 ? changes.slice(0, maxListedValues) : changes;
  const isMain = objectNameOf(fresh) === '' && fresh.graph.kind !== 'scene';
  for (const change of listed) {
    const lines = overridden && fresh.instance!.overridesOfField(fresh.sourceId, [change.key]).map(({ line }) => line);
    const line = lines && !lines.includes(change.line!) ? lines[0] : change.line;
    const origin =
      lines && change.key !== 'm_Name' && !change.fold && (lines.length > 0 ? 'override' : 'override removed');
    const note =
      [(old || change.note !== 'newly saved') && change.note, origin].filter(Boolean).join('; ') || undefined;
    const phrased = phrase(change, className, isMain);
    const ownTopic = change.fold
      ? 'looks'
      : phrased.kind === 'switched'
        ? 'behaviour'
        : phrased.kind === 'renamed'
          ? 'structure'
          : topic;
    log.list(ownTopic, fresh, { ...phrased, note, fold: change.fold, line: line ?? fresh.line }, ...ids);
  }
  if (listed !== changes)
    log.list(topic, fresh, { subject: className, note: `${changes.length - listed.length} more values changed` });
  for (const { key, field, fold } of changes)
    if (!fold) log.fields.push({ node: fresh, key, name: field.split(/[.[]/, 1)[0]! });
}

const looks =
  /Renderer|Particle|Light|^(?:Image|RawImage|Text\w*|MeshFilter|RenderSettings|Canvas\w*|Outline|Shadow|Material)$/;

/** The main object of a file needs no class before its fields. */
function phrase({ key, field, before, after }: FieldChange, className: string, isMain: boolean): Partial<AssetChange> {
  const isObject = className === 'GameObject' || className === '';
  if (key === 'm_Name' && isObject) {
    const bare = (name: string | undefined): string | undefined => name?.replace(/^"(.*)"$/, '$1');
    return { kind: 'renamed', subject: 'name', before: bare(before), after: bare(after) };
  }
  if (key === 'm_IsActive' && isObject) return { kind: 'switched', subject: 'active', before, after };
  const name = key === 'm_TagString' ? 'tag' : field;
  const subject = [!isObject && !isMain && className, name].filter(Boolean).join('.') || undefined;
  return { kind: key === 'm_Enabled' ? 'switched' : 'value', subject, before, after };
}
