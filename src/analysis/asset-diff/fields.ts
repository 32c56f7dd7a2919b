// Compares the values of two versions of one component.
import { type SceneGraph, type SceneNode } from '../../assets/scene-graph/index.js';
import { groupBy } from '../../source/group.js';
import { areFieldsKnown, holdsDefault, keysOf } from '../stored-data/index.js';
import type { Fold } from './changes.js';
import { foldOf, isBookkeeping } from './engine.js';
import { classNameOf, fieldNameOf, pathWithGuid, propertyNamesOf, unknownScript } from './names.js';
import { at, type Fields, holdsLink, isBlank, type Link, type List, partsOf, textAt, type Value } from './values.js';
import { callsOf, describe, isEvent } from './words.js';

export interface FieldChange {
  /** The component's own key, and the whole way to the value, such as `waves[2].count`. */
  readonly key: string;
  readonly field: string;
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  readonly note?: string | undefined;
  readonly isEvent?: boolean;
  /** Set for a change that is otherwise only counted. */
  readonly fold?: Fold;
  /** Undefined when the value is gone. */
  readonly line: number | undefined;
}

export interface Versions {
  readonly base: SceneGraph;
  readonly head: SceneGraph;
  /** What an object of the base is in the head. */
  readonly counterpartOf: (node: SceneNode) => SceneNode | undefined;
  readonly haveSameObjects: boolean;
  readonly inFull: boolean;
}

type Likeness = 'same' | 'rounding' | 'different';
interface Place {
  readonly top: string;
  readonly key: string;
  readonly field: string;
}

/** The groups in which a material keeps its properties, which the Inspector does not show. */
const silentKeys = /^m_(?:SavedProperties|TexEnvs|Floats|Ints|Colors|Texture|FontData)$/;
const maxEntriesTold = 3;
const longestValue = 100;

export class FieldComparison {
  readonly changes: FieldChange[] = [];
  readonly folds = new Set<Fold>();
  private readonly newProperties: { name: string; line: number }[] = [];
  private readonly className: string;

  /** `isOverride` says that an absent value is one that is inherited and not known. */
  constructor(
    private readonly versions: Versions,
    private readonly node: SceneNode,
    private readonly isOverride: boolean,
  ) {
    this.className = classNameOf(node);
  }

  run(before: Fields, after: Fields): this {
    this.compareFields(before, after, undefined);
    const [first] = this.newProperties;
    if (first) {
      const names = this.newProperties.map(({ name }) => name);
      const more = names.length > maxEntriesTold ? ` and ${names.length - maxEntriesTold} more` : '';
      this.changes.push({
        key: '',
        field: '',
        note: `now saves ${names.slice(0, maxEntriesTold).join(', ')}${more}`,
        line: first.line,
      });
    }
    return this;
  }

  private compareFields(before: Fields, after: Fields, outer: Place | undefined): void {
    const olds = underPresentNames(before, after);
    for (const key of new Set([...after.fields.keys(), ...olds.keys()])) {
      const [old, fresh] = [olds.get(key), after.fields.get(key)];
      const member = fresh?.member ?? old?.member;
      if (!member && isBookkeeping(key)) continue;
      const fold = outer || member ? undefined : foldOf(this.className, key);
      if (fold) {
        this.count(fold, old, fresh, { top: key, key, field: fieldNameOf(key) });
        continue;
      }
      const isSilent = !member && silentKeys.test(key) && (this.className === 'Material' || key === 'm_FontData');
      const name = member?.name ?? (outer && propertyNamesOf(this.node)?.get(key)) ?? fieldNameOf(key);
      const field = [outer?.field, !isSilent && name].filter(Boolean).join('.');
      const place = { top: outer?.top ?? key, key, field };
      if (old && fresh) this.compare(old, fresh, place);
      else if (fresh) this.appear(fresh, place, after);
      else this.vanish(old!, place, before, after);
    }
  }

  private count(fold: Fold, old: Value | undefined, fresh: Value | undefined, place: Place): void {
    const likeness = old && fresh ? this.likeness(old, fresh) : this.isOverride ? 'different' : 'same';
    if (fold === 'reordered' ? !old || !fresh || !this.isReordered(old, fresh) : likeness === 'same') return;
    this.folds.add(likeness === 'rounding' ? likeness : fold);
    if (!this.versions.inFull || likeness === 'rounding') return;
    if (fold === 'baked') this.add(place, fresh, { note: 'baked data changed' });
    else if (fold === 'reordered' && old?.kind === 'list') this.add(place, fresh, { note: 'reordered' });
    else this.tell(old, fresh, place);
    this.changes.push({ ...this.changes.pop()!, fold });
  }

  /** Children that come and go are told where they are, and they shift the numbers of their siblings. */
  private isReordered(old: Value, fresh: Value): boolean {
    if (old.kind === 'text' && fresh.kind === 'text') {
      return this.versions.haveSameObjects && old.text !== fresh.text && ![old.text, fresh.text].includes('-1');
    }
    const nodesIn = (list: Value): SceneNode[] =>
      linksIn(list).items.flatMap((item) => (item?.kind === 'link' && nodeOf(item)) || []);
    const [olds, news] = [
      nodesIn(old).flatMap((node) => this.versions.counterpartOf(node)?.id ?? []),
      nodesIn(fresh).map(({ id }) => id),
    ];
    const [oldSet, newSet] = [new Set(olds), new Set(news)];
    return olds.filter((id) => newSet.has(id)).join() !== news.filter((id) => oldSet.has(id)).join();
  }

  /** Unity writes every field, so a new key comes from a new version of the class. */
  private appear(value: Value, place: Place, owner: Fields): void {
    if (this.isOverride && isKnownToBeUnread(value, owner)) return;
    if (value.member ? isInitial(value) : !this.isOverride && isBlank(value)) return;
    if (this.isOverride && !value.member) this.tell(undefined, value, place);
    else if (value.member || holdsLink(value))
      this.add(place, value, { after: this.words(value, 'head', place), note: 'newly saved' });
    else if (this.className === 'Material' && place.top === 'm_SavedProperties') this.noteProperty(value, place);
    else if (this.className === unknownScript || owner.symbol) {
      this.folds.add('newFields');
      if (this.versions.inFull)
        this.add(place, value, { after: this.words(value, 'head', place), note: 'newly saved', fold: 'newFields' });
    }
  }

  private noteProperty(value: Value, { key, field }: Place): void {
    // An empty slot for a texture has a scale of 1.
    if (value.kind === 'fields' && !value.isInline) return;
    this.newProperties.push({ name: field || key, line: value.line });
  }

  private vanish(value: Value, place: Place, owner: Fields, newOwner: Fields): void {
    if (this.isOverride && isKnownToBeUnread(value, owner)) return;
    if (value.member ? isInitial(value) : !this.isOverride && (owner.symbol || !holdsLink(value))) return;
    const isCarriedOver = (other: Value, key: string): boolean =>
      !owner.fields.has(key) && holdsLink(value) && this.likeness(value, other) === 'same';
    if (this.isOverride && !value.member) this.tell(value, undefined, place);
    else if (![...newOwner.fields].some(([key, other]) => isCarriedOver(other, key))) {
      this.add(place, undefined, { before: this.words(value, 'base', place), note: 'no longer saved' });
    }
  }

  private compare(old: Value | undefined, fresh: Value | undefined, place: Place): void {
    const likeness = this.likeness(old, fresh);
    if (likeness === 'rounding') this.folds.add(likeness);
    if (likeness !== 'different') return;
    if (isEvent(old) || isEvent(fresh)) this.compareEvents(old, fresh, place);
    else if (old?.kind === 'list' && fresh?.kind === 'list') this.compareLists(old, fresh, place);
    else if (old?.kind === 'fields' && fresh?.kind === 'fields' && !isOneValue(old, fresh))
      this.compareFields(old, fresh, place);
    // A field that changes its type is written out anew.
    else if (this.isOverride || !isBlank(old) || !isBlank(fresh)) this.tell(old, fresh, place);
  }

  private compareEvents(old: Value | undefined, fresh: Value | undefined, place: Place): void {
    const calls = (inFull: boolean): string[][] =>
      (
        [
          [old, 'base'],
          [fresh, 'head'],
        ] as const
      ).map(([event, side]) =>
        callsOf(event, { graph: this.versions[side], className: this.className, key: place.key, inFull }),
      );
    let [before = [], after = []] = calls(false);
    if (before.join() === after.join()) {
      // A target that was only renamed or moved is the same target.
      if (this.likeness(linksIn(old), linksIn(fresh)) === 'same' && modesOf(old) === modesOf(fresh)) return;
      [before = [], after = []] = calls(true);
    }
    const [gone, added] = [without(before, after), without(after, before)];
    const isPartly = before.length + after.length > 3 && gone.length + added.length > 0;
    const [was, is] = (isPartly ? [gone, added] : [before, after]).map((list) => clip(list.join(', ') || 'none', 200));
    const kept = before.length - gone.length;
    const note =
      was === is ? 'another target of the same name' : isPartly && kept > 0 ? `${kept} more as before` : undefined;
    this.add(place, fresh, { before: was, after: is, note, isEvent: true });
  }

  private compareLists(old: List, fresh: List, place: Place): void {
    const isKept = (one: Value | undefined, other: Value | undefined): boolean =>
      this.likeness(one, other) !== 'different';
    let [start, oldEnd, newEnd] = [0, old.items.length, fresh.items.length];
    while (start < oldEnd && start < newEnd && isKept(old.items[start], fresh.items[start])) start++;
    while (start < oldEnd && start < newEnd && isKept(old.items[oldEnd - 1], fresh.items[newEnd - 1]))
      [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];

    const entryAt = (index: number): Place => ({ ...place, field: `${place.field}[${index}]` });
    const isFew = this.versions.inFull || Math.max(oldEnd, newEnd) - start <= maxEntriesTold;
    if (this.className === 'Tilemap') {
      this.tell(old, fresh, place);
    } else if (oldEnd === newEnd) {
      const first = this.changes.length;
      for (let index = start; index < oldEnd; index++)
        this.compare(old.items[index], fresh.items[index], entryAt(index));
      if (this.versions.inFull || this.changes.length - first <= 2 * maxEntriesTold) return;
      this.sumUp(this.changes.splice(first), fresh, place);
    } else if (isFew && (oldEnd === start || newEnd === start)) {
      for (let index = start; index < Math.max(oldEnd, newEnd); index++) {
        const [gone, added] = [old.items[index], fresh.items[index]];
        if (newEnd > oldEnd)
          this.add(entryAt(index), added ?? fresh, { after: this.words(added, 'head', place), note: 'a new entry' });
        else this.add(entryAt(index), fresh, { before: this.words(gone, 'base', place), note: 'entry removed' });
      }
    } else if (this.versions.inFull) {
      const shared = Math.min(oldEnd, newEnd);
      for (let index = start; index < shared; index++)
        this.compare(old.items[index], fresh.items[index], entryAt(index));
      // The entries up to here are accounted for, so that only additions or removals are left.
      const items = [...fresh.items.slice(0, shared), ...old.items.slice(shared)];
      this.compareLists({ ...old, items }, fresh, place);
    } else {
      this.tell(old, fresh, place);
    }
  }

  private sumUp(changes: readonly FieldChange[], list: List, place: Place): void {
    const general = changes.map((change) => ({ ...change, field: change.field.replace(/\[\d+\]/g, '[]') }));
    const isOneChange = new Set(general.map(({ field, before, after }) => `${field} ${before} ${after}`)).size === 1;
    if (isOneChange) this.changes.push({ ...general[0]!, note: `${changes.length} times` });
    else this.add(place, list, { note: `${changes.length} values changed among ${list.items.length} entries` });
  }

  private tell(old: Value | undefined, fresh: Value | undefined, place: Place): void {
    const both = (inFull: boolean): string[] => [
      this.words(old, 'base', place, inFull),
      this.words(fresh, 'head', place, inFull),
    ];
    const short = both(false);
    const full = short[0] === short[1] ? both(true) : short;
    if (full[0] === full[1]) {
      const note = old?.kind === 'link' ? 'replaced by another that reads the same' : 'changed';
      return this.add(place, fresh, { after: old?.kind === 'link' ? short[1] : undefined, note });
    }
    const [before, after] = aroundDifference(full[0]!, full[1]!);
    this.add(place, fresh, { before, after });
  }

  private words(value: Value | undefined, side: 'base' | 'head', { key }: Place, inFull = false): string {
    return describe(value, { graph: this.versions[side], className: this.className, key, inFull });
  }

  private add({ top, field }: Place, value: Value | undefined, words: Partial<FieldChange>): void {
    const [before, after] = [words.before, words.after].map(
      (text) => text && clip(text, words.isEvent ? Infinity : longestValue),
    );
    this.changes.push({ ...words, before, after, key: top, field, line: value?.line });
  }

  private likeness(old: Value | undefined, fresh: Value | undefined): Likeness {
    if (!old || !fresh) return old === fresh ? 'same' : 'different';
    if (old.kind === 'text' && fresh.kind === 'text') return likenessOfTexts(old.text, fresh.text);
    if (old.kind === 'link' && fresh.kind === 'link') return this.isSameTarget(old, fresh) ? 'same' : 'different';
    let pairs: (readonly [Value | undefined, Value | undefined])[];
    if (old.kind === 'list' && fresh.kind === 'list' && old.items.length === fresh.items.length) {
      pairs = Array.from(old.items, (item, index) => [item, fresh.items[index]]);
    } else if (old.kind === 'fields' && fresh.kind === 'fields') {
      const keys = [...new Set([...old.fields.keys(), ...fresh.fields.keys()])].filter((key) => !isBookkeeping(key));
      pairs = keys.map((key) => [old.fields.get(key), fresh.fields.get(key)]);
    } else {
      return 'different';
    }
    let worst: Likeness = 'same';
    for (const [one, other] of pairs) {
      const likeness = this.likeness(one, other);
      if (likeness === 'different') return likeness;
      if (likeness === 'rounding') worst = likeness;
    }
    return worst;
  }

  private isSameTarget(old: Link, fresh: Link): boolean {
    const [was, is] = [old.reference, fresh.reference];
    if (was.id === 0n || is.id === 0n) return was.id === is.id;
    if (was.guid && is.guid && was.guid !== is.guid) {
      // The file has a new guid, and the reference follows it.
      const path = was.id === is.id && pathWithGuid(old.graph, was.guid);
      return !!path && path === pathWithGuid(fresh.graph, is.guid);
    }
    if (was.guid || is.guid) return was.guid === is.guid && was.id === is.id;
    const [before, after] = [nodeOf(old), nodeOf(fresh)];
    if (!before || !after) return was.id === is.id;
    return (
      before === after.source || (before.graph === this.versions.base && this.versions.counterpartOf(before) === after)
    );
  }
}

function nodeOf({ reference }: Link): SceneNode | undefined {
  const target = reference.guid ? undefined : reference.resolve();
  return target?.kind === 'node' ? target.node : undefined;
}

/** A float has seven digits, and the editor often changes the last. */
function likenessOfTexts(old: string, fresh: string): Likeness {
  if (old === fresh) return 'same';
  const [one, other] = [old, fresh].map((text) =>
    /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN,
  ) as [number, number];
  if (!/[.e]|-0/i.test(old + fresh)) return 'different';
  return Math.abs(one - other) <= 1e-6 * Math.max(0.5, Math.abs(one), Math.abs(other)) ? 'rounding' : 'different';
}

/** Follows a `[FormerlySerializedAs]` that the same change adds. */
function underPresentNames(before: Fields, after: Fields): ReadonlyMap<string, Value> {
  const olds = new Map(before.fields);
  for (const [key, { member }] of after.fields) {
    const former = member && !olds.has(key) && keysOf(member).find((name) => olds.has(name) && !after.fields.has(name));
    if (former) olds.set(key, olds.get(former)!).delete(former);
  }
  return olds;
}

function isOneValue(old: Fields, fresh: Fields): boolean {
  return (
    [old, fresh].some(({ isInline, fields }) => isInline || fields.has('m_Bits') || fields.has('rgba')) ||
    textAt(old, '(type)') !== textAt(fresh, '(type)')
  );
}

/** An override of a field that the script no longer has. */
function isKnownToBeUnread({ member }: Value, { symbol }: Fields): boolean {
  return !member && !!symbol && areFieldsKnown(symbol);
}

/** Whether the field has this value when nothing is saved for it. */
function isInitial(value: Value): boolean {
  if (value.kind !== 'text') return isBlank(value);
  return holdsDefault({ kind: 'scalar', path: '', line: value.line, text: value.text }, value.member!);
}

function linksIn(value: Value | undefined): List {
  const within = (part: Value | undefined): Value[] =>
    part?.kind === 'link' ? [part] : part ? partsOf(part).flatMap(within) : [];
  return { kind: 'list', line: 0, items: within(value).filter((link) => !isBlank(link)) };
}

function modesOf(event: Value | undefined): string {
  const calls = at(event, 'm_PersistentCalls', 'm_Calls');
  return (calls ? partsOf(calls) : []).map((call) => textAt(call, 'm_Mode')).join();
}

function without(all: readonly string[], some: readonly string[]): string[] {
  const left = groupBy(some, (text) => text);
  return all.filter((text) => left.get(text)?.pop() === undefined);
}

function clip(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

/** Long texts start shortly before the place where they part. */
function aroundDifference(one: string, other: string): [string, string] {
  let shared = 0;
  while (shared < one.length && one[shared] === other[shared]) shared++;
  const start = shared - longestValue / 4;
  return Math.max(one.length, other.length) > longestValue && start > 0
    ? [`…${one.slice(start)}`, `…${other.slice(start)}`]
    : [one, other];
}
