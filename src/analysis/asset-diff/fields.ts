// Compares the values of two versions of one component.
import type { SceneNode } from '../../assets/scene-graph/index.js';
import { areFieldsKnown, holdsDefault, keysOf } from '../stored-data/index.js';
import type { Fold } from './changes.js';
import { foldOf, isBookkeeping } from './engine.js';
import { eventChange } from './events.js';
import { isReordered, likenessOf, type Versions } from './likeness.js';
import { classNameOf, fieldNameOf, propertyNamesOf, unknownScript } from './names.js';
import { type Fields, holdsLink, isBlank, type List, textAt, type Value } from './values.js';
import { aroundDifference, clip, describe, isEvent } from './words.js';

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

interface Place {
  readonly top: string;
  readonly key: string;
  readonly field: string;
}

/** The groups in which a material keeps its properties, which the Inspector does not show. */
const silentKeys = /^m_(?:SavedProperties|TexEnvs|Floats|Ints|Colors|Texture|FontData)$/;
const maxListedEntries = 3;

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
      const more = names.length > maxListedEntries ? ` and ${names.length - maxListedEntries} more` : '';
      this.changes.push({
        key: '',
        field: '',
        note: `now saves ${names.slice(0, maxListedEntries).join(', ')}${more}`,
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
    const likeness = old && fresh ? likenessOf(this.versions, old, fresh) : this.isOverride ? 'different' : 'same';
    if (fold === 'reordered' ? !old || !fresh || !isReordered(this.versions, old, fresh) : likeness === 'same') return;
    this.folds.add(likeness === 'rounding' ? likeness : fold);
    if (!this.versions.inFull || likeness === 'rounding') return;
    if (fold === 'baked') this.add(place, fresh, { note: 'baked data changed' });
    else if (fold === 'reordered' && old?.kind === 'list') this.add(place, fresh, { note: 'reordered' });
    else this.addBoth(old, fresh, place);
    this.changes.push({ ...this.changes.pop()!, fold });
  }

  /** Unity writes every field, so a new key comes from a new version of the class. */
  private appear(value: Value, place: Place, owner: Fields): void {
    if (this.isOverride && isKnownToBeUnread(value, owner)) return;
    if (value.member ? isInitial(value) : !this.isOverride && isBlank(value)) return;
    if (this.isOverride && !value.member) this.addBoth(undefined, value, place);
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
      !owner.fields.has(key) && holdsLink(value) && likenessOf(this.versions, value, other) === 'same';
    if (this.isOverride && !value.member) this.addBoth(value, undefined, place);
    else if (![...newOwner.fields].some(([key, other]) => isCarriedOver(other, key))) {
      this.add(place, undefined, { before: this.words(value, 'base', place), note: 'no longer saved' });
    }
  }

  private compare(old: Value | undefined, fresh: Value | undefined, place: Place): void {
    const likeness = likenessOf(this.versions, old, fresh);
    if (likeness === 'rounding') this.folds.add(likeness);
    if (likeness !== 'different') return;
    if (isEvent(old) || isEvent(fresh)) {
      const change = eventChange(this.versions, old, fresh, { className: this.className, key: place.key });
      if (change) this.add(place, fresh, { ...change, isEvent: true });
    } else if (old?.kind === 'list' && fresh?.kind === 'list') this.compareLists(old, fresh, place);
    else if (old?.kind === 'fields' && fresh?.kind === 'fields' && !isOneValue(old, fresh))
      this.compareFields(old, fresh, place);
    // A field that changes its type is written out anew.
    else if (this.isOverride || !isBlank(old) || !isBlank(fresh)) this.addBoth(old, fresh, place);
  }

  private compareLists(old: List, fresh: List, place: Place): void {
    const isKept = (one: Value | undefined, other: Value | undefined): boolean =>
      likenessOf(this.versions, one, other) !== 'different';
    let [start, oldEnd, newEnd] = [0, old.items.length, fresh.items.length];
    while (start < oldEnd && start < newEnd && isKept(old.items[start], fresh.items[start])) start++;
    while (start < oldEnd && start < newEnd && isKept(old.items[oldEnd - 1], fresh.items[newEnd - 1]))
      [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];

    const entryAt = (index: number): Place => ({ ...place, field: `${place.field}[${index}]` });
    const { inFull } = this.versions;
    const shared = Math.min(oldEnd, newEnd);
    const isFew = shared === start && Math.max(oldEnd, newEnd) - start <= maxListedEntries;
    if (this.className === 'Tilemap' || !(inFull || isFew || oldEnd === newEnd)) return this.addBoth(old, fresh, place);

    const first = this.changes.length;
    for (let index = start; index < shared; index++) this.compare(old.items[index], fresh.items[index], entryAt(index));
    if (!inFull && this.changes.length - first > 2 * maxListedEntries)
      this.sumUp(this.changes.splice(first), fresh, place);
    for (let index = shared; index < newEnd; index++) {
      const added = fresh.items[index];
      this.add(entryAt(index), added ?? fresh, { after: this.words(added, 'head', place), note: 'a new entry' });
    }
    for (let index = shared; index < oldEnd; index++) {
      this.add(entryAt(index), fresh, { before: this.words(old.items[index], 'base', place), note: 'entry removed' });
    }
  }

  private sumUp(changes: readonly FieldChange[], list: List, place: Place): void {
    const general = changes.map((change) => ({ ...change, field: change.field.replace(/\[\d+\]/g, '[]') }));
    const isOneChange = new Set(general.map(({ field, before, after }) => `${field} ${before} ${after}`)).size === 1;
    if (isOneChange) this.changes.push({ ...general[0]!, note: `${changes.length} times` });
    else this.add(place, list, { note: `${changes.length} values changed among ${list.items.length} entries` });
  }

  private addBoth(old: Value | undefined, fresh: Value | undefined, place: Place): void {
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
    const [before, after] = [words.before, words.after].map((text) => text && (words.isEvent ? text : clip(text)));
    this.changes.push({ ...words, before, after, key: top, field, line: value?.line });
  }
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
