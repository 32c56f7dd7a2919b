// Tells a renamed field from one that was removed while another was added.
import { basename } from 'node:path/posix';
import { distance } from 'fastest-levenshtein';
import type { ChangeContext } from '../../diagnostics/context.js';
import { addTo } from '../../semantics/collections.js';
import type { Type } from '../../semantics/symbols.js';
import { displayType } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import { groupBy } from '../../source/group.js';
import { textOf } from '../../syntax/expressions.js';
import type { TypeChange } from './changes.js';
import {
  formerNamesOf,
  keysOf,
  ownStoredMembersOf,
  type StoredMember,
  storedMembersOf,
  storedNameOf,
} from './members.js';
import { isLostBetween } from './retyping.js';
import { ChangedUses } from './uses.js';

export interface MemberChange {
  readonly before: StoredMember;
  readonly after: StoredMember;
}

/** The members that Unity still loads, by their names or through `[FormerlySerializedAs]`. */
export function keptMembers({ base, model }: ChangeContext, type: TypeChange): MemberChange[] {
  const olds = ownStoredMembersOf(base, type.before);
  const present = olds.length > 0 ? storedMembersOf(model, type.after).toReversed() : [];
  // Later entries win: a name over an alias, and a subclass over its base.
  const byKey = new Map([
    ...present.flatMap((member) => keysOf(member).map((key) => [key, member] as const)),
    ...present.map((member) => [storedNameOf(member), member] as const),
  ]);
  return olds.flatMap((before) => {
    const after = byKey.get(storedNameOf(before));
    return after ? { before, after } : [];
  });
}

/** The members that go on under a name that Unity does not connect with the old one, perhaps as another type. */
export function renamedMembers(context: ChangeContext, type: TypeChange): MemberChange[] {
  const kept = keptMembers(context, type);
  const olds = ownStoredMembersOf(context.base, type.before);
  if (kept.length === olds.length) return [];

  const inheritedKeys = new Set(storedMembersOf(context.base, type.before).map(storedNameOf));
  const isNew = (member: StoredMember): boolean =>
    !keysOf(member).some((key) => inheritedKeys.has(key)) && !formerNamesOf(member).includes(undefined);
  const keptOlds = new Set(kept.map(({ before }) => before));
  const formers = new Map(kept.map(({ before, after }) => [after, before]));
  const removed = slotsOf(olds, (member) => !keptOlds.has(member), storedNameOf);
  const formerKey = (member: StoredMember): string => storedNameOf(formers.get(member) ?? member);
  const added = slotsOf(ownStoredMembersOf(context.model, type.after), isNew, formerKey);

  const uses = new ChangedUses(context, new Set([...removed.keys(), ...added.keys()].map(({ name }) => name)));
  const candidates = candidatePairs(removed, added, uses).map((pair) => {
    const isSameSlot = removed.get(pair.before)!.some((slot) => added.get(pair.after)!.includes(slot));
    return { pair, score: likeness(context, pair, isSameSlot, uses) };
  });
  const paired = new Set<StoredMember>();
  return candidates
    .sort((one, other) => other.score - one.score)
    .flatMap(({ pair, score }) => {
      if (score === 0 || paired.has(pair.before) || paired.has(pair.after)) return [];
      paired.add(pair.before).add(pair.after);
      return pair;
    });
}

type Slots = ReadonlyMap<StoredMember, readonly string[]>;

/** A mark that more new members share than this tells none of them apart. */
const maxSharers = 16;

/** The pairs that share a mark: a slot, a name, a word, the code around a use, or just being among a few. */
function candidatePairs(removed: Slots, added: Slots, uses: ChangedUses): MemberChange[] {
  const marksOf = (member: StoredMember, slots: readonly string[], contexts: Iterable<string>): Set<string> => {
    const words = wordsOf(member.name);
    return new Set(['', ...slots, `=${words.join('')}`, ...words, ...contexts]);
  };
  const sharers = new Map<string, StoredMember[]>();
  for (const [after, slots] of added) {
    for (const mark of marksOf(after, slots, uses.of(after))) addTo(sharers, mark, after);
  }
  return [...removed].flatMap(([before, slots]) => {
    const groups = [...marksOf(before, slots, uses.lostBy(before).flat())].map((mark) => sharers.get(mark) ?? []);
    const afters = new Set(groups.filter(({ length }) => length <= maxSharers).flat());
    return Array.from(afters, (after) => ({ before, after }));
  });
}

/** Where each chosen member stands: after which other member, and as which of how many in that gap, or of its type there. */
function slotsOf(
  members: readonly StoredMember[],
  isChosen: (member: StoredMember) => boolean,
  keyOf: (member: StoredMember) => string,
): Map<StoredMember, string[]> {
  const gaps = [{ after: '', members: [] as StoredMember[] }];
  for (const member of members) {
    if (isChosen(member)) gaps.at(-1)!.members.push(member);
    else gaps.push({ after: keyOf(member), members: [] });
  }
  const slots = new Map<StoredMember, string[]>();
  for (const { after, members } of gaps) {
    for (const [type, among] of [['', members] as const, ...groupBy(members, ({ type }) => displayType(type))]) {
      among.forEach((member, index) => addTo(slots, member, `${after} ${index}/${among.length} ${type}`));
    }
  }
  return slots;
}

/** Above 0 when `after` is `before` under another name. */
function likeness(
  context: ChangeContext,
  { before, after }: MemberChange,
  isSameSlot: boolean,
  uses: ChangedUses,
): number {
  const slotBonus = isSameSlot ? 1 : 0;
  const [oldWords, newWords] = [wordsOf(before.name), wordsOf(after.name)];
  if (oldWords.join('') === newWords.join('')) return 8 + slotBonus;
  const isSameType =
    displayType(before.type) === displayType(after.type) || isRenamedClass(context, before.type, after.type);
  if (!isSameType && isLostBetween(context, before.type, after.type) !== false) return 0;

  const isAlike = areAlike(oldWords, newWords);
  const takesOverUses = uses.areInherited(before, after);
  if (takesOverUses) return (isAlike ? 6 : 4) + slotBonus;
  if (!isSameType) return 0;
  if (isAlike && (isSameSlot || takesOverUses === undefined)) return 2 + slotBonus;
  const isRelated = oldWords.some((word) => newWords.includes(word)) && startAlike(before, after);
  return takesOverUses === undefined || isRelated ? slotBonus : 0;
}

/** A script keeps its guid when it is renamed with its file, so references to it survive. */
function isRenamedClass({ changes }: ChangeContext, before: Type, after: Type): boolean {
  const [from, to] = [before, after].map((type) => {
    const path = type.kind === 'named' ? type.symbol.declarations[0]?.file.path : undefined;
    return type.kind === 'named' && path && basename(path, '.cs') === type.symbol.name ? path : undefined;
  });
  return !!from && !!to && changes.some(({ basePath, headPath }) => basePath === from && headPath === to);
}

function startAlike(one: StoredMember, other: StoredMember): boolean {
  const [first, second] = [initializerOf(one), initializerOf(other)];
  return first !== undefined && second !== undefined && textOf(first) === textOf(second);
}

export function wordsOf(name: string): string[] {
  const words = name.replace(/^[mks]?_+/, '').split(/_+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})/u);
  return words.filter((word) => word !== '').map((word) => word.toLowerCase());
}

/** One name adds words to the other, or mends its spelling. */
export function areAlike(one: readonly string[], other: readonly string[]): boolean {
  if (one.every((word) => other.includes(word)) || other.every((word) => one.includes(word))) return true;
  const [first, second] = [one.join(''), other.join('')];
  return Math.min(first.length, second.length) > 5 && distance(first, second) <= 2;
}
