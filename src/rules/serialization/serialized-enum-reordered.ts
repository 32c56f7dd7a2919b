import {
  byteWidthOf,
  changedPaths,
  changedTypes,
  enumMembersOf,
  enumNumbersOf,
  keysOf,
  membersHolding,
  routesTo,
  type Site,
  sitesOf,
  storedElementOf,
  storedNumbersOf,
  type TypeChange,
  unmigrated,
} from '../../analysis/stored-data/index.js';
import { insertAfter } from '../../fixes/edits.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { hasAttribute } from '../../semantics/types.js';
import type { TypeDeclaration } from '../../syntax/tree.js';
import { countAssets, listAssets, pathsOf, siteEvidence } from '../../wording/assets.js';
import { exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type ChangeContext, code, defineRule, type ProposedFix } from '../rule.js';

const wand = (members: string): string =>
  exampleScript('Wand', '[SerializeField] Element element;', `\npublic enum Element { ${members} }\n`);

const example = (members: string): Record<string, string> => ({
  'Wand.cs.before': wand('Fire, Ice'),
  'Wand.cs': wand(members),
  'Wand.cs.meta': exampleMeta(),
  'FrostWand.prefab': examplePrefab('FrostWand', ['element: 1']),
});

export default defineRule({
  id: 'serialized-enum-reordered',
  family: 'serialization',
  summary: 'Members of a stored enum change number while assets hold the old ones',
  guidance: {
    why: `Unity stores an enum as its number. Insert, remove or move a member, and every asset that held one of the later members now
means another, without a message. Add new members at the end, or write the numbers out.

It is an error when an asset that the change does not touch holds such a number. It is a warning when the change saves the asset
and leaves the number as it was, which may be meant. There is no fix once the change has saved a value with the new numbers.`,
    bad: example('Fire, Earth, Ice'),
    good: example('Fire = 0, Earth = 2, Ice = 1'),
    silence: `Appending, renaming a member in place, moving members whose numbers are written out, enums that no asset holds, and values
that the same change updates are left alone. Silence the rule when the stored numbers are meant to take their new meaning.`,
    links: [{ title: 'Serialization rules', url: 'https://docs.unity3d.com/Manual/script-serialization-rules.html' }],
  },
  compare(context) {
    for (const type of changedTypes(context)) {
      if (type.before.keyword === 'enum' && type.after.keyword === 'enum') checkEnum(context, type);
    }
  },
});

type Numbers = ReadonlyMap<string, number>;

/** A number that has another meaning than before. */
interface Shift {
  readonly number: number;
  readonly was: string;
  readonly is: string | undefined;
}

function checkEnum(context: ChangeContext, { before, after }: TypeChange): void {
  const { base, model, changes, report } = context;
  const declaration = after.declarations[0]!;
  const [oldNumbers, newNumbers] = [enumNumbersOf(before.declarations[0]!), enumNumbersOf(declaration)];
  const shifts = oldNumbers && newNumbers ? shiftsBetween(oldNumbers, newNumbers) : [];
  if (shifts.length === 0) return;

  const isFlags = hasAttribute(after, 'Flags');
  const shiftAt = new Map<Site, Shift>();
  const stored = storedEnums(model, after);
  for (const [site, numbers] of stored) {
    const holds = ({ number }: Shift): boolean =>
      numbers.some((held) => held === number || (isFlags && number > 0 && held > 0 && (held & number) === number));
    const shift = shifts.find(holds);
    if (shift) shiftAt.set(site, shift);
  }
  const untouched = new Set(unmigrated(context, [...stored.keys()], () => [...storedEnums(base, before).keys()]));
  const sites = [...shiftAt.keys()].filter((site) => untouched.has(site));
  if (sites.length === 0) return;

  // Going back to the old numbers would corrupt a value that the change saved with the new ones.
  const fresh = new Set([...newNumbers!].flatMap(([name, number]) => (oldNumbers!.get(name) === number ? [] : number)));
  const isHalfMigrated = [...stored].some(([site, held]) => !untouched.has(site) && held.some((one) => fresh.has(one)));

  const meaningAt = (site: Site): string => {
    const { was, is } = shiftAt.get(site)!;
    return `${code(was)} becomes ${is === undefined ? 'no member' : code(is)}`;
  };
  const saved = new Set(changedPaths(changes, 'headPath'));
  const stores = countAssets(sites, 'still stores', 'still store');
  report({
    at: declaration,
    kind: sites.every(({ path }) => saved.has(path)) ? 'asset-saved-with-old-number' : 'untouched-asset',
    title: `Renumbering ${code(after.name)} changes what stored values mean`,
    message:
      `Members of ${code(after.name)} changed number, and ${stores} the old numbers: ${listAssets(sites, meaningAt)}. ` +
      'Unity stores an enum by number, not by name.' +
      (isHalfMigrated ? ' The change saves other values with the new numbers, so update these too.' : ''),
    symbol: after.name,
    evidence: siteEvidence(sites, (site) => `, so ${meaningAt(site)}`),
    about: pathsOf(sites),
    fix: isFlags || isHalfMigrated ? undefined : pinNumbers(declaration, oldNumbers!, newNumbers!),
  });
}

function shiftsBetween(before: Numbers, after: Numbers): Shift[] {
  return [...before].flatMap(([was, number]) => {
    const holders = [...after.keys()].filter((name) => after.get(name) === number);
    if (holders.some((name) => before.get(name) === number)) return [];
    // A member that is gone was renamed or retired, unless an older one has slid into its place.
    const hasMoved = after.has(was) || holders.some((name) => before.has(name));
    return hasMoved ? { number, was, is: holders[0] } : [];
  });
}

function storedEnums(model: Model, type: TypeSymbol): Map<Site, number[]> {
  const stored = new Map<Site, number[]>();
  for (const member of membersHolding(model, type)) {
    const hexWidth = storedElementOf(member.type) && byteWidthOf(type.declarations[0]!);
    for (const site of sitesOf(model, routesTo(model, member.container), keysOf(member))) {
      if (site.override?.endsWith('.Array.size')) continue;
      stored.set(site, storedNumbersOf(site.value, site.override ? undefined : hexWidth));
    }
  }
  return stored;
}

/** Gives the old members their old numbers and the new ones unused numbers. Written numbers are the author's. */
function pinNumbers(declaration: TypeDeclaration, before: Numbers, after: Numbers): ProposedFix | undefined {
  const members = enumMembersOf(declaration);
  const contradicts = members.some(
    ({ name, value }) => value && before.has(name) && before.get(name) !== after.get(name),
  );
  const oldNumbers = [...before.values()];
  const takesOldNumber = members.some(
    ({ name, value }) => value && !before.has(name) && oldNumbers.includes(after.get(name)!),
  );
  const isRenamedToo =
    [...before.keys()].some((name) => !after.has(name)) && members.some(({ name }) => !before.has(name));
  if (contradicts || takesOldNumber || isRenamedToo) return undefined;

  let highest = Math.max(...oldNumbers, ...members.flatMap(({ name, value }) => (value ? after.get(name)! : [])));
  const edits = members
    .filter(({ value }) => !value)
    .map(({ name, nameSpan }) => insertAfter(nameSpan, ` = ${before.get(name) ?? ++highest}`));
  const fits = highest < 2 ** (byteWidthOf(declaration) * 8 - 1);
  return fits ? { safety: 'review', description: 'Pin the members to their old numbers', edits } : undefined;
}
