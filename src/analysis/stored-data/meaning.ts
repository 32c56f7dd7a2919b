// Whether a renamed field still means what it did, so that its old values are the right ones.
import type { ChangeContext } from '../../diagnostics/context.js';
import { remember } from '../../semantics/collections.js';
import { perModel } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { displayType } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import { textOf } from '../../syntax/expressions.js';
import { basePathsOf } from './changes.js';
import { keysOf, ownStoredMembersOf, type StoredMember } from './members.js';
import { areAlike, type MemberChange, wordsOf } from './renames.js';
import { routesTo } from './routes.js';
import { holdsDefault, type Site, sitesOf, writtenValueOf } from './sites.js';
import { ChangedUses } from './uses.js';

/** The spellings of one unit share a line. */
const units =
  `s sec secs second seconds|ms millis milliseconds|minutes mins|hours|frames|ticks|beats|hz fps|bpm|deg degrees
|rad radians|percent percentage pct|fraction normalized ratio|px pixels|meters metres|cm|km|kph kmh|mph|db decibels|radius|diameter
|rate frequency|interval period delay cooldown|enable enabled|disable disabled|show visible|hide hidden|min minimum|max maximum`
    .split('|')
    .map((spellings) => spellings.trim().split(' '));

function unitsOf({ name }: StoredMember): number[] {
  return wordsOf(name).flatMap((word) => units.flatMap((spellings, unit) => (spellings.includes(word) ? unit : [])));
}

/**
 * `changed` when the names differ in a unit or are opposites, or when the change converted a value as it saved an asset.
 * `repurposed` when the code uses it for something else, and `split` when several new fields take after its name.
 * `same` when only the spelling differs. `sites` are those of the new version.
 */
export function meaningAcross(
  context: ChangeContext,
  change: MemberChange,
  sites: readonly Site[],
): 'same' | 'unknown' | 'changed' | 'repurposed' | 'split' {
  const { before, after } = change;
  const [oldUnits, newUnits] = [unitsOf(before), unitsOf(after)];
  const [losesUnit, gainsUnit] = [
    oldUnits.some((unit) => !newUnits.includes(unit)),
    newUnits.some((unit) => !oldUnits.includes(unit)),
  ];
  if ((losesUnit && gainsUnit) || convertsValues(context, change, sites)) return 'changed';
  const { added, uses } = fieldChangesOf(context, change);
  const words = wordsOf(before.name);
  const extendsName = (name: string): boolean =>
    wordsOf(name).length > words.length && words.every((word) => wordsOf(name).includes(word));
  if (extendsName(after.name) && added.filter(extendsName).length > 1) return 'split';
  if (added.includes(after.name) && uses.areReplaced(before, after)) return 'repurposed';

  const startOf = (member: StoredMember): string => {
    const initializer = initializerOf(member);
    return `${displayType(member.type)} ${initializer && textOf(initializer)}`;
  };
  const isRespelt = areAlike(wordsOf(before.name), wordsOf(after.name)) && !losesUnit && !gainsUnit;
  return isRespelt && startOf(before) === startOf(after) ? 'same' : 'unknown';
}

const changesByType = perModel(() => new Map<TypeSymbol, { added: string[]; uses: ChangedUses }>());

function fieldChangesOf(
  context: ChangeContext,
  { before, after }: MemberChange,
): { added: string[]; uses: ChangedUses } {
  return remember(changesByType(context.model), after.container, () => {
    const olds = new Set(ownStoredMembersOf(context.base, before.container).map(({ name }) => name));
    const news = ownStoredMembersOf(context.model, after.container).map(({ name }) => name);
    return {
      added: news.filter((name) => !olds.has(name)),
      uses: new ChangedUses(context, new Set([...olds, ...news])),
    };
  });
}

function convertsValues(
  { base, changes }: ChangeContext,
  { before, after }: MemberChange,
  sites: readonly Site[],
): boolean {
  const [oldKeys, basePaths] = [keysOf(before), basePathsOf(changes)];
  const setAnew = sites.filter(
    (site) =>
      !oldKeys.includes(site.key) && !site.override && basePaths.get(site.path) && !holdsDefault(site.value, after),
  );
  if (setAnew.length === 0) return false;
  const olds = sitesOf(base, routesTo(base, before.container), oldKeys).filter(
    (site) => !holdsDefault(site.value, before),
  );
  const oldValues = new Map(olds.map((site) => [`${site.path} ${site.identity}`, writtenValueOf(site.value)]));
  return setAnew.some((site) => {
    const old = oldValues.get(`${basePaths.get(site.path)} ${site.identity}`);
    // Another object in a slot says nothing about the slot's meaning.
    return old !== undefined && old !== writtenValueOf(site.value) && !old.includes('{fileID:');
  });
}
