// Tells what differs between two versions of one document. For an instance, that is what its objects come to hold.
import type { AssetDocument } from '../../assets/documents.js';
import { mixIds } from '../../assets/placements.js';
import { referenceAt } from '../../assets/scalars.js';
import type { AssetChange } from './changes.js';
import { classIds, isBakedClass, isTransform } from './engine.js';
import { type FieldChange, FieldComparison, type Versions } from './fields.js';
import {
  instanceIn,
  locate,
  type Located,
  locateThrough,
  type Modification,
  ownerIdOf,
  parentIdOf,
  pathOf,
  prefabGuidOf,
} from './hierarchy.js';
import { assetNameOf, classNameOf, objectNameOf, scriptReferenceOf } from './names.js';
import type { Story } from './story.js';
import { topKeyOf, valuesOf } from './values.js';

/** A parsed document takes some twenty times its size. */
const largestCompared = 4 * 2 ** 20;
const mostValuesTold = 8;

export class Edit {
  private readonly ids: readonly bigint[];

  constructor(
    private readonly story: Story,
    private readonly versions: Versions,
    private readonly before: AssetDocument,
    private readonly after: AssetDocument,
  ) {
    this.ids = [before.id, after.id];
  }

  tell(): void {
    const { story, before, after, ids } = this;
    const { base, head } = this.versions;
    if (after.isStripped) return story.settle(...ids);
    const [old, fresh] = [locate(base, before.id)!, locate(head, after.id)!];
    if (isBakedClass(head.classOf(after))) story.fold('baked', `${after.id}`, ...ids);
    else if (Math.max(before.end - before.start, after.end - after.start) > largestCompared) {
      this.say(fresh, { subject: classNameOf(fresh), note: 'changed, and too large to compare' });
    } else if (after.classId === classIds.instance) this.tellInstance(fresh);
    else {
      if (isTransform(after)) this.tellParent(fresh);
      else this.tellOwner(old, fresh);
      this.tellClass(old, fresh);
      this.tellValues(old, fresh, after.id);
    }
    story.settle(...ids);
  }

  private say(
    located: Located,
    change: Partial<AssetChange>,
    topic: 'behaviour' | 'looks' | 'structure' = 'behaviour',
  ): void {
    const place = { side: 'head', line: this.after.line } as const;
    this.story.tell(topic, { kind: 'value', object: objectNameOf(located), ...place, ...change }, ...this.ids);
  }

  private tellParent(located: Located): void {
    const { base, head, newIds } = this.versions;
    const [oldId, newId] = [parentIdOf(base, this.before), parentIdOf(head, this.after)];
    if ((newIds.get(oldId) ?? oldId) === newId) return;
    const [before, after] = [pathOf(locate(base, oldId)) || 'the root', pathOf(locate(head, newId)) || 'the root'];
    if (before === after) this.story.fold('reordered', `${this.after.id}`, ...this.ids);
    else this.say(located, { kind: 'reparented', subject: 'parent', before, after }, 'structure');
  }

  /** A component keeps its id when it is dragged to another object. */
  private tellOwner(old: Located, fresh: Located): void {
    const { base, head, newIds } = this.versions;
    const oldId = ownerIdOf(base, this.before);
    if ((newIds.get(oldId) ?? oldId) === ownerIdOf(head, this.after)) return;
    this.say(fresh, { kind: 'component-added', subject: classNameOf(fresh), note: `taken from ${objectNameOf(old)}` });
  }

  private tellClass(old: Located, fresh: Located): void {
    const { base, head } = this.versions;
    const [was, is] = [scriptReferenceOf(base, this.before), scriptReferenceOf(head, this.after)];
    if (this.before.classId === this.after.classId && was?.guid === is?.guid && was?.id === is?.id) return;
    const [before, after] = [classNameOf(old), classNameOf(fresh)];
    this.say(
      fresh,
      before === after
        ? { subject: after, note: 'now refers to another script' }
        : { subject: 'component', before, after },
    );
  }

  private tellInstance(located: Located): void {
    const { base, head } = this.versions;
    const [oldGuid, newGuid] = [prefabGuidOf(base, this.before), prefabGuidOf(head, this.after)];
    if (oldGuid !== newGuid) {
      this.say(located, { subject: 'prefab', before: assetNameOf(base, oldGuid), after: assetNameOf(head, newGuid) });
    }
    this.tellParent(located);

    const [old, fresh] = [instanceIn(base, this.before), instanceIn(head, this.after)];
    const find = (source: bigint): (Located | undefined)[] => [
      locateThrough({ file: base, instance: this.before, source }),
      locateThrough({ file: head, instance: this.after, source }),
    ];
    for (const source of new Set([...fresh.modifications.keys(), ...old.modifications.keys()])) {
      const [olds = [], news = []] = [old.modifications.get(source), fresh.modifications.get(source)];
      const keys = this.changedKeys(olds, news);
      const [was, is] = keys.size > 0 ? find(source) : [];
      // An override of an object that the prefab no longer has does nothing.
      if (!is) continue;
      // What the prefab has only now is compared with what the prefab gives.
      this.tellValues(was ?? { via: is.via.slice(1), home: is.home }, is, mixIds(source, this.after.id), {
        keys,
        news,
      });
    }
    for (const source of new Set([...fresh.removed.keys(), ...old.removed.keys()])) {
      const line = fresh.removed.get(source);
      const [, target] = old.removed.has(source) === (line !== undefined) ? [] : find(source);
      if (!target) continue;
      const subject = classNameOf(target);
      const kind = line === undefined ? 'added' : 'removed';
      const note = line === undefined ? 'restored from the prefab' : 'in this instance only';
      const what =
        subject === 'GameObject'
          ? ({ kind } as const)
          : ({ kind: `component-${kind}`, subject: subject || 'a part of the model' } as const);
      this.say(target, { ...what, note, line: line ?? this.after.line });
    }
  }

  private changedKeys(olds: readonly Modification[], news: readonly Modification[]): Set<string> {
    const written = ({ path, value, reference }: Modification, isOld: boolean): string => {
      const { id = 0n, guid } = referenceAt(reference) ?? {};
      return `${path}\n${value}\n${guid} ${(isOld && !guid && this.versions.newIds.get(id)) || id}`;
    };
    const [oldSet, newSet] = [
      new Set(olds.map((one) => written(one, true))),
      new Set(news.map((one) => written(one, false))),
    ];
    const changed = [
      ...olds.filter((one) => !newSet.has(written(one, true))),
      ...news.filter((one) => !oldSet.has(written(one, false))),
    ];
    return new Set(changed.map(({ path }) => topKeyOf(path)));
  }

  private tellValues(
    old: Located,
    fresh: Located,
    id: bigint,
    overrides?: { keys: ReadonlySet<string>; news: readonly Modification[] },
  ): void {
    const className = classNameOf(fresh);
    const [before, after] = [valuesOf(old, overrides?.keys), valuesOf(fresh, overrides?.keys)];
    // The parent is told by itself.
    for (const { fields } of [before, after]) fields.delete('m_Father');
    const { changes, folds } = new FieldComparison(this.versions, className, overrides !== undefined).run(
      before,
      after,
    );
    for (const fold of folds) this.story.fold(fold, `${id}`, ...this.ids);

    const topic =
      after.symbol || changes.some(({ isEvent }) => isEvent) || !looks.test(className) ? 'behaviour' : 'looks';
    const told = changes.length > mostValuesTold + 1 ? changes.slice(0, mostValuesTold) : changes;
    for (const change of told) {
      const lines = overrides?.news.filter(({ path }) => topKeyOf(path) === change.key).map(({ line }) => line);
      const line = lines && !lines.includes(change.line!) ? lines[0] : change.line;
      const origin = lines && change.key !== 'm_Name' && (lines.length > 0 ? 'override' : 'override removed');
      const note = [change.note, origin].filter(Boolean).join('; ') || undefined;
      const phrased = phrase(
        change,
        className,
        objectNameOf(fresh) === '' && !this.versions.head.path.endsWith('.unity'),
      );
      this.say(
        fresh,
        { ...phrased, note, line: line ?? this.after.line },
        phrased.kind === 'switched' ? 'behaviour' : phrased.kind === 'renamed' ? 'structure' : topic,
      );
    }
    if (told !== changes)
      this.say(fresh, { subject: className, note: `${changes.length - told.length} more values changed` }, topic);
    for (const { key, field } of changes) this.story.fields.push({ id, key, name: field.split(/[.[]/, 1)[0]! });
  }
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
