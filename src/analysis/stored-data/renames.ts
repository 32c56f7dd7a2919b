// Tells a renamed field from one that was removed while another was added.
import { basename } from 'node:path/posix';
import { distance } from 'fastest-levenshtein';
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Type } from '../../semantics/symbols.js';
import { displayType } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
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
import { inheritsUses } from './uses.js';

export interface MemberChange {
  readonly before: StoredMember;
  readonly after: StoredMember;
}

/** The members that Unity still loads, by their names or through `[FormerlySerializedAs]`. */
export function keptMembers({ base, model }: ChangeContext, type: TypeChange): MemberChange[] {
  const olds = ownStoredMembersOf(base, type.before);
  const present = olds.length > 0 ? storedMembersOf(model, type.after) : [];
  return olds.flatMap((before) => {
    const key = storedNameOf(before);
    const after =
      present.find((member) => storedNameOf(member) === key) ?? present.find((member) => keysOf(member).includes(key));
    return after ? { before, after } : [];
  });
}

/** The members that go on under a name that Unity does not connect with the old one, perhaps as another type. */
export function renamedMembers(context: ChangeContext, type: TypeChange): MemberChange[] {
  const kept = keptMembers(context, type);
  const olds = ownStoredMembersOf(context.base, type.before);
  if (kept.length === olds.length) return [];

  const inheritedKeys = storedMembersOf(context.base, type.before).map(storedNameOf);
  const isNew = (member: StoredMember): boolean =>
    !keysOf(member).some((key) => inheritedKeys.includes(key)) && !formerNamesOf(member).includes(undefined);
  const removed = slotsOf(olds, (member) => !kept.some(({ before }) => before === member), storedNameOf);
  const formerKey = (member: StoredMember): string =>
    storedNameOf(kept.find(({ after }) => after === member)?.before ?? member);
  const added = slotsOf(ownStoredMembersOf(context.model, type.after), isNew, formerKey);

  const unsettled = new Set([...removed.keys(), ...added.keys()].map(({ name }) => name));
  const candidates = [...removed].flatMap(([before, oldSlots]) =>
    [...added].map(([after, newSlots]) => ({
      before,
      after,
      score: likeness(
        context,
        { before, after },
        oldSlots.some((slot) => newSlots.includes(slot)),
        unsettled,
      ),
    })),
  );
  const renames: MemberChange[] = [];
  for (const { before, after, score } of candidates.sort((one, other) => other.score - one.score)) {
    const isFree = !renames.some((rename) => rename.before === before || rename.after === after);
    if (score > 0 && isFree) renames.push({ before, after });
  }
  return renames;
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
  const slotsIn = ({ after, members }: (typeof gaps)[number], member: StoredMember): string[] => {
    const type = displayType(member.type);
    const ofItsType = members.filter((other) => displayType(other.type) === type);
    const place = (among: readonly StoredMember[]): string => `${after} ${among.indexOf(member)}/${among.length}`;
    return [place(members), `${place(ofItsType)} ${type}`];
  };
  return new Map(gaps.flatMap((gap) => gap.members.map((member) => [member, slotsIn(gap, member)])));
}

/** Above 0 when `after` is `before` under another name. */
function likeness(
  context: ChangeContext,
  { before, after }: MemberChange,
  isSameSlot: boolean,
  unsettled: ReadonlySet<string>,
): number {
  const slotBonus = isSameSlot ? 1 : 0;
  const [oldWords, newWords] = [wordsOf(before.name), wordsOf(after.name)];
  if (oldWords.join('') === newWords.join('')) return 8 + slotBonus;
  const isSameType =
    displayType(before.type) === displayType(after.type) || isRenamedClass(context, before.type, after.type);
  if (!isSameType && isLostBetween(context, before.type, after.type) !== false) return 0;

  const isAlike = areAlike(oldWords, newWords);
  const takesOverUses = inheritsUses(context, before, after, unsettled);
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

function wordsOf(name: string): string[] {
  const words = name.replace(/^[mks]?_+/, '').split(/_+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})/u);
  return words.filter((word) => word !== '').map((word) => word.toLowerCase());
}

/** One name adds words to the other, or mends its spelling. */
function areAlike(one: readonly string[], other: readonly string[]): boolean {
  if (one.every((word) => other.includes(word)) || other.every((word) => one.includes(word))) return true;
  const [first, second] = [one.join(''), other.join('')];
  return Math.min(first.length, second.length) > 5 && distance(first, second) <= 2;
}
