// Tells a renamed field from one that was removed while another was added.
import { distance } from 'fastest-levenshtein';
import type { Model } from '../../../semantics/model.js';
import { displayType } from '../../../semantics/types.js';
import { linesOf } from '../../../syntax/lines.js';
import {
  formerNamesOf,
  keysOf,
  ownStoredMembersOf,
  type StoredMember,
  storedMembersOf,
  storedNameOf,
} from '../../../unity/serialization/members.js';
import type { ChangeContext } from '../../rule.js';
import { changedPaths, declarationOf, linesWith, type TypeChange, wordPattern } from './changes.js';
import { isLostBetween } from './retyping.js';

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

/** The members that go on under a name that Unity does not connect with the old one. */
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

  const candidates = [...removed].flatMap(([before, oldSlot]) =>
    [...added].map(([after, newSlot]) => ({
      before,
      after,
      score: likeness(context, before, after, oldSlot === newSlot),
    })),
  );
  const renames: MemberChange[] = [];
  for (const { before, after, score } of candidates.sort((one, other) => other.score - one.score)) {
    const isFree = !renames.some((rename) => rename.before === before || rename.after === after);
    if (score > 0 && isFree) renames.push({ before, after });
  }
  return renames;
}

/** Where each chosen member stands: after which other member, and as which of how many in that gap. */
function slotsOf(
  members: readonly StoredMember[],
  isChosen: (member: StoredMember) => boolean,
  keyOf: (member: StoredMember) => string,
): Map<StoredMember, string> {
  const gaps = [{ after: '', members: [] as StoredMember[] }];
  for (const member of members) {
    if (isChosen(member)) gaps.at(-1)!.members.push(member);
    else gaps.push({ after: keyOf(member), members: [] });
  }
  return new Map(
    gaps.flatMap((gap) => gap.members.map((member, index) => [member, `${gap.after} ${index}/${gap.members.length}`])),
  );
}

/** Above 0 when `after` is `before` under another name. */
function likeness(context: ChangeContext, before: StoredMember, after: StoredMember, isSameSlot: boolean): number {
  const isSameType = displayType(before.type) === displayType(after.type);
  if (!isSameType && isLostBetween(context, before.type, after.type) !== false) return 0;

  const slotBonus = isSameSlot ? 1 : 0;
  const [oldWords, newWords] = [wordsOf(before.name), wordsOf(after.name)];
  if (oldWords.join('') === newWords.join('')) return 8 + slotBonus;
  const isAlike = areAlike(oldWords, newWords);
  const takesOverUses = inheritsUses(context, before, after);
  if (takesOverUses) return (isAlike ? 6 : 4) + slotBonus;
  if (!isSameType) return 0;
  if (isAlike && (isSameSlot || takesOverUses === undefined)) return 2 + slotBonus;
  return takesOverUses === undefined ? slotBonus : 0;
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

/** Whether half of the changed lines that used the old name now use the new one. Undefined when neither is used. */
function inheritsUses(
  { base, model, changes }: ChangeContext,
  before: StoredMember,
  after: StoredMember,
): boolean | undefined {
  const oldUses = usesIn(base, changedPaths(changes, 'basePath', '.cs'), before);
  const newUses = usesIn(model, changedPaths(changes, 'headPath', '.cs'), after);
  const surviving = new Set(linesWith(before.name, textsOf(model, changedPaths(changes, 'headPath', '.cs'))));
  const vanished = oldUses.filter((line) => !surviving.has(line));
  if (vanished.length === 0) return newUses.length === 0 ? undefined : false;

  // Other names on the line may have been renamed too, so only the word's neighbours are compared.
  const newContexts = new Set(newUses.flatMap((line) => contextsOf(after.name, line)));
  const carried = vanished.filter((line) => contextsOf(before.name, line).some((around) => newContexts.has(around)));
  return carried.length * 2 >= vanished.length;
}

function textsOf(model: Model, paths: readonly string[]): string[] {
  return paths.flatMap((path) => model.file(path)?.text ?? []);
}

function usesIn(model: Model, paths: readonly string[], member: StoredMember): string[] {
  const declaration = declarationOf(member);
  const lines = linesOf(declaration.file);
  const nameStart = 'nameSpan' in declaration ? declaration.nameSpan.start : declaration.start;
  const [declaringLine] = linesWith(member.name, [lines.lineText(lines.positionAt(nameStart).line)]);
  return linesWith(member.name, textsOf(model, paths)).filter(
    (line) => line !== declaringLine && !line.startsWith('//'),
  );
}

const contextLength = 12;

function contextsOf(word: string, line: string): string[] {
  return Array.from(line.matchAll(wordPattern(word)), ({ index }) => {
    const end = index + word.length;
    return `${line.slice(Math.max(0, index - contextLength), index)}\n${line.slice(end, end + contextLength)}`;
  });
}
