import { areLeftBehind, reachabilityOf } from '../../analysis/reachability/index.js';
import { isOverwrittenAtStart, isSetByCode } from '../../analysis/script-needs/index.js';
import {
  changedPaths,
  declarationOf,
  formerNamesOf,
  hasFieldAttribute,
  holdsDefault,
  isLostBetween,
  isMigrated,
  isOverriddenWhereUsed,
  losesValue,
  keptMembers,
  keysOf,
  type MemberChange,
  meaningAcross,
  renamedMembers,
  type Route,
  routesTo,
  type Site,
  sitesOf,
  type StoredMember,
  storedNameOf,
  typesWithChangedFields,
  wordsOf,
} from '../../analysis/stored-data/index.js';
import { componentsOfScript } from '../../assets/scene-graph/index.js';
import { kindOf } from '../../assets/formats.js';
import { canSee } from '../../assets/roots.js';
import { assetProblems } from '../../assets/problems.js';
import { addAttributeBeside } from '../../fixes/edits.js';
import { selfType } from '../../semantics/generics.js';
import type { Model } from '../../semantics/model.js';
import { qualifiedNameAt } from '../../semantics/type-names.js';
import { derivesFrom } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import type { Member } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { countAssets, listAssets, pathsOf, siteEvidence, valueLabel } from '../../wording/assets.js';
import { exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type Cause, type ChangeContext, code, type Conditions, defineRule, type ProposedFix } from '../rule.js';

const example = (field: string, preamble = ''): Record<string, string> => ({
  'Goblin.cs.before': exampleScript('Goblin', '[SerializeField] float speed = 1f;'),
  'Goblin.cs': exampleScript('Goblin', field, preamble),
  'Goblin.cs.meta': exampleMeta(),
  'Goblin.prefab': examplePrefab('Goblin', ['speed: 4.5']),
});

export default defineRule({
  id: 'serialized-field-renamed',
  family: 'serialization',
  summary: 'A stored field is renamed without `[FormerlySerializedAs]`',
  guidance: {
    why: `Scenes, prefabs and assets store a field under its name. After a rename Unity finds nothing under the new name, gives the
field its default without a message, and drops the old value the next time the asset is saved. \`[FormerlySerializedAs]\` tells
it where to look. An auto-property is stored as \`<Name>k__BackingField\`, so its attribute needs that name and the \`field:\` target.

It is an error when assets in the repository hold values under the old name. Where none does, it is a warning in a package or
a library, whose users may, and for a script that can only be in scenes that are unreadable. Beside other unreadable assets it is
a notice, and so it is when the change saves scenes with the new name and only scenes in no build list keep the old one.

The fix is \`safe\` when the new name only respells the old one. There is none when the names differ in a unit, when the
field is split into several, or when the change converted a value as it saved an asset. Nor is there one for values that
only unbuilt scenes have kept, or for a hidden field that the code sets. A field whose uses are all replaced by
others is a notice, with no fix.`,
    bad: example('[SerializeField] float moveSpeed = 1f;'),
    good: example(
      '[FormerlySerializedAs("speed")]\n[SerializeField] float moveSpeed = 1f;',
      'using UnityEngine.Serialization;\n',
    ),
    silence: `A rename that loses no value in a game whose assets are all readable is left alone. So are a change that saves the assets with
the new name, an old default that a new initializer replaces, a prefab whose instances all set the new name,
a field that \`Awake\` or \`Start\` overwrites, and a field that is removed while an unrelated one is added.
Silence the rule when the old values are meant to be dropped.`,
    links: [
      {
        title: 'FormerlySerializedAsAttribute',
        url: 'https://docs.unity3d.com/ScriptReference/Serialization.FormerlySerializedAsAttribute.html',
      },
    ],
  },
  compare(context) {
    for (const type of typesWithChangedFields(context)) {
      const reports: Report[] = [];
      const collecting = { ...context, report: (report: Report) => void reports.push(report) };
      for (const change of renamedMembers(context, type)) {
        // No alias helps a type that cannot read the values: `serialized-field-retyped` reports that.
        if (!isLostBetween(context, change.before.type, change.after.type)) checkKeys(collecting, change, true);
      }
      withWholeFixes(reports).forEach((report) => context.report(report));
      for (const change of keptMembers(context, type)) checkKeys(context, change, false);
    }
  },
});

type Report = Parameters<ChangeContext['report']>[0];

/** Renames with one cause get one comment, so its fix has to mend them all. */
function withWholeFixes(reports: readonly Report[]): Report[] {
  const together = reports.filter(({ cause, dropIf = {} }) => cause && !Object.values(dropIf).includes(true));
  const fixes = together.flatMap(({ fix }) => fix ?? []);
  const isInOneFile = new Set(together.map(({ at }) => ('kind' in at ? at.file.path : at.path))).size === 1;
  if (together.length < 2 || !isInOneFile) return [...reports];
  const whole: ProposedFix | undefined =
    fixes.length < together.length
      ? undefined
      : {
          ...fixes[0]!,
          safety: fixes.every(({ safety }) => safety === 'safe') ? 'safe' : 'review',
          edits: fixes.flatMap(({ edits }) => edits),
        };
  return reports.map((report) => (report.cause ? { ...report, fix: whole } : report));
}

/** Reports the keys that the member was loaded from and no longer is: its old name, or an alias that was dropped. */
function checkKeys(context: ChangeContext, change: MemberChange, isRenamed: boolean): void {
  const { before, after } = change;
  const { model, report } = context;
  const keys = keysOf(after);
  const dropped = keysOf(before).filter((key) => !keys.includes(key));
  if (dropped.length === 0 || formerNamesOf(after).includes(undefined)) return;

  const routes = routesTo(model, after.container);
  const sites = routes.length > 0 ? sitesOf(model, routes, [...keys, ...dropped]) : [];
  const migrated = sites.filter((site) => isMigrated(site, after));
  // A new initializer is meant to replace the old default.
  const isOldDefault = (site: Site): boolean =>
    !site.override && isRenamed && !!initializerOf(after) && holdsDefault(site.value, before);
  const stale = sites.filter((site) => !isMigrated(site, after) && losesValue(site, after));
  const isOverridden = ({ component, beside, key, path }: Site): boolean =>
    isOverriddenWhereUsed(
      reachabilityOf(model, context),
      component,
      (copy) => beside(key, copy)?.path === path && keys.every((present) => !beside(present, copy)),
    );
  const missed = stale.filter((site) => !isOldDefault(site) && (site.override || !isOverridden(site)));
  const mayBeUnseen = missed.length === 0 && isRenamed && migrated.length === 0;
  const unseen = mayBeUnseen ? unseenHolders(context, after, routes) : undefined;
  const isExcused = missed.length === 0 && !unseen;
  const lost = isExcused ? stale : missed;
  if (isExcused && lost.length === 0) return;
  const dropIf = {
    ...unseen?.dropIf,
    'old-default-replaced': isExcused && lost.some(isOldDefault),
    'overridden-by-every-instance': isExcused && !lost.every(isOldDefault),
    'overwritten-at-start': isOverwrittenAtStart(model, after),
  };

  const [oldName, newName] = [code(before.name), code(after.name)];
  const aliases = [...new Set([...(isRenamed ? [storedNameOf(before)] : []), ...lost.map(({ key }) => key)])];
  const whatChanged = before.name === after.name ? `is now stored as ${code(keys[0]!)}` : `was renamed to ${newName}`;
  const cause = isRenamed ? `${oldName} ${whatChanged}` : `${newName} lost its alias ${code(aliases[0]!)}`;
  const meaning = meaningAcross(context, change, sites);
  const isLeftBehind = !unseen && areLeftBehind(context, pathsOf(lost), () => pathsOf(migrated));
  // Old values that nobody can see in the Inspector would seed what is only the code's own state.
  const isHiddenState = hasFieldAttribute(after, 'HideInInspector') && isSetByCode(model, after);
  const areValuesWanted = !isLeftBehind && !isHiddenState && !dropIf['overwritten-at-start'];
  const fix =
    areValuesWanted && (meaning === 'same' || meaning === 'unknown')
      ? addAliases(model, after, aliases, meaning === 'same' && isRenamed)
      : undefined;
  const common = { at: declarationOf(after), symbol: after.name, fix, cause: causeOf(change), dropIf };
  if (unseen) {
    report({
      ...common,
      kind: unseen.kind,
      title: `${oldName} is renamed without \`[FormerlySerializedAs]\``,
      message: `${cause}, and Unity matches fields by name. ${unseen.risk}`,
    });
    return;
  }
  const loss = model.isUnityObject(after.type) ? 'reference-lost' : 'value-lost';
  const stores = countAssets(lost, 'still stores', 'still store');
  report({
    ...common,
    kind: !isRenamed ? 'alias-removed' : meaning === 'changed' ? 'meaning-changed' : loss,
    lowerIf: {
      repurposed: meaning === 'repurposed',
      'left-behind-in-unbuilt-scenes': isLeftBehind,
    },
    title: isRenamed
      ? `Renaming ${oldName} drops its stored values`
      : `Removing the alias of ${newName} drops stored values`,
    message:
      `${cause}, and ${stores} the old name: ${listAssets(lost, valueLabel)}. ` +
      `Unity matches fields by name, so ${newName} gets its default there.` +
      (meaning === 'changed' ? ' Its meaning seems to have changed too, so convert the values.' : '') +
      (meaning === 'repurposed' ? ' The code now uses it for something else, so that may be meant.' : ''),
    evidence: siteEvidence(lost),
    about: pathsOf(lost),
  });
}

/** The fields of a class that take a new naming convention are one change. */
function causeOf({ before, after }: MemberChange): Cause | undefined {
  const isRestyled = before.name !== after.name && wordsOf(before.name).join() === wordsOf(after.name).join();
  return isRestyled ? { key: `restyled:${after.container.fullName}` } : undefined;
}

/** Who may hold a value that no readable asset does. In a game whose assets are all readable, nobody. */
function unseenHolders(
  { model, changes }: ChangeContext,
  member: StoredMember,
  routes: readonly Route[],
): { kind: string; risk: string; dropIf: Conditions } | undefined {
  const { path } = declarationOf(member).file;
  const { isEditor, isTest, unityProject } = model.assemblyOf(path);
  const isUnityObject = model.isUnityObject(selfType(member.container));
  const canBeStored = routes.length > 0 || (isUnityObject ?? hasFieldAttribute(member, 'SerializeField'));
  if (isEditor || isTest || !canBeStored) return undefined;

  const unreadable = (routes.length > 0 ? assetProblems(model) : []).map((problem) => problem.path);
  // The values may have been migrated where we cannot see.
  const saved = new Set(changedPaths(changes, 'headPath'));
  const dropIf = { 'unreadable-asset-saved': unreadable.some((other) => saved.has(other)) };
  if (unityProject === undefined || !`/${path}`.includes('/Assets/')) {
    return {
      kind: 'library-field',
      dropIf,
      risk: 'A project that uses this code loses the values that its own assets hold.',
    };
  }

  const canHold = (other: string): boolean =>
    canSee(model, other, path) &&
    routes.some(
      ({ script }) => derivesFrom(script.type, 'UnityEngine.ScriptableObject') === (kindOf(other) === 'data'),
    );
  const hidden = unreadable.filter(canHold).map((other) => ({ path: other }));
  if (hidden.length === 0) return undefined;
  // A script that no readable asset has is likely to be in a scene that cannot be read.
  const isLikely =
    hidden.some((other) => kindOf(other.path) === 'scene') &&
    routes.every(({ script }) => componentsOfScript(model, script).length === 0);
  return {
    kind: isLikely ? 'script-only-in-unreadable-scenes' : 'beside-unreadable-assets',
    dropIf: { ...dropIf, 'set-by-code': isSetByCode(model, member) },
    risk: `${countAssets(hidden, 'cannot', 'cannot')} be read, and may hold values under the old name: ${listAssets(hidden)}.`,
  };
}

function addAliases(
  model: Model,
  member: StoredMember,
  aliases: readonly string[],
  isSafe: boolean,
): ProposedFix | undefined {
  const node = declarationOf(member);
  const declaration: Member | undefined = node.kind === 'property' ? node : ancestor(node, 'field');
  // In `float a, b;` the attribute would reach both.
  if (!declaration || (declaration.kind === 'field' && declaration.variables.length > 1)) return undefined;

  const name = qualifiedNameAt(model, 'UnityEngine.Serialization.FormerlySerializedAsAttribute', declaration).replace(
    /Attribute$/,
    '',
  );
  const attributes = aliases.map((alias) => `${name}(${JSON.stringify(alias)})`).join(', ');
  return {
    safety: isSafe ? 'safe' : 'review',
    description: 'Add `[FormerlySerializedAs]`',
    edits: [addAttributeBeside(declaration, node, member.kind === 'property' ? `field: ${attributes}` : attributes)],
  };
}
