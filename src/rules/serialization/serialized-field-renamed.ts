import {
  changedPaths,
  declarationOf,
  formerNamesOf,
  hasFieldAttribute,
  isBlank,
  isLostBetween,
  keptMembers,
  keysOf,
  type MemberChange,
  renamedMembers,
  routesTo,
  type Site,
  sitesOf,
  type StoredMember,
  storedNameOf,
  typesWithChangedFields,
} from '../../analysis/stored-data/index.js';
import { assetProblems } from '../../assets/problems.js';
import { describeValue } from '../../assets/values.js';
import { addAttribute } from '../../fixes/edits.js';
import { selfType } from '../../semantics/generics.js';
import type { Model } from '../../semantics/model.js';
import { qualifiedNameAt } from '../../semantics/type-names.js';
import { initializerOf } from '../../semantics/variables.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Member } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { countAssets, listAssets, siteEvidence, valueLabel } from '../../wording/assets.js';
import { exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type ChangeContext, code, defineRule, type ProposedFix } from '../rule.js';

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
  levels: ['error', 'warning'],
  guidance: {
    why: `Scenes, prefabs and assets store a field under its name. After a rename Unity finds nothing under the new name, gives the
field its default without a message, and drops the old value the next time the asset is saved. \`[FormerlySerializedAs]\` tells
it where to look. An auto-property is stored as \`<Name>k__BackingField\`, so its attribute needs that name and the \`field:\` target.

It is an error when assets in the repository hold values under the old name, and a warning when none is found, since open
branches, unreadable assets and a package's users may.`,
    bad: example('[SerializeField] float moveSpeed = 1f;'),
    good: example(
      '[FormerlySerializedAs("speed")]\n[SerializeField] float moveSpeed = 1f;',
      'using UnityEngine.Serialization;\n',
    ),
    silence: `A change that saves the assets with the new name is left alone, and so is a field that is removed while an unrelated one is
added. Silence the rule when the old values are meant to be dropped.`,
    links: [
      {
        title: 'FormerlySerializedAsAttribute',
        url: 'https://docs.unity3d.com/ScriptReference/Serialization.FormerlySerializedAsAttribute.html',
      },
    ],
  },
  compare(context) {
    for (const type of typesWithChangedFields(context)) {
      for (const change of renamedMembers(context, type)) {
        // No alias helps a type that cannot read the values: `serialized-field-retyped` reports that.
        if (!isLostBetween(context, change.before.type, change.after.type)) checkKeys(context, change, true);
      }
      for (const change of keptMembers(context, type)) checkKeys(context, change, false);
    }
  },
});

/** Reports the keys that the member was loaded from and no longer is: its old name, or an alias that was dropped. */
function checkKeys(context: ChangeContext, { before, after }: MemberChange, isRenamed: boolean): void {
  const { model, report } = context;
  const keys = keysOf(after);
  const dropped = keysOf(before).filter((key) => !keys.includes(key));
  if (dropped.length === 0 || formerNamesOf(after).includes(undefined)) return;

  const routes = routesTo(model, after.container);
  const sites = routes.length > 0 ? sitesOf(model, routes, [...keys, ...dropped]) : [];
  const isMigrated = ({ neighbours }: Site): boolean => neighbours.some((key) => keys.includes(key));
  const lost = sites.filter((site) => !isMigrated(site) && (site.override || !isDefault(site, after)));
  if (lost.length === 0) {
    const isStored = sites.length > 0 || mayBeStoredElsewhere(model, after, routes.length > 0);
    if (!isRenamed || !isStored || sites.some(isMigrated)) return;
    if (routes.length > 0 && savesUnreadableAsset(context)) return;
  }

  const [oldName, newName] = [code(before.name), code(after.name)];
  const aliases = [...new Set([...(isRenamed ? [storedNameOf(before)] : []), ...lost.map(({ key }) => key)])];
  const whatChanged = before.name === after.name ? `is now stored as ${code(keys[0]!)}` : `was renamed to ${newName}`;
  const cause = isRenamed ? `${oldName} ${whatChanged}` : `${newName} lost its alias ${code(aliases[0]!)}`;
  const stores = countAssets(lost, 'still stores', 'still store');
  report({
    at: declarationOf(after),
    level: lost.length > 0 ? 'error' : 'warning',
    title: isRenamed
      ? `Renaming ${oldName} drops its stored values`
      : `Removing the alias of ${newName} drops stored values`,
    message:
      lost.length > 0
        ? `${cause}, and ${stores} the old name: ${listAssets(lost, valueLabel)}. ` +
          `Unity matches fields by name, so ${newName} gets its default there.`
        : `${cause} without \`[FormerlySerializedAs]\`. No readable asset here loses a value, ` +
          'but any that sets it on another branch or in another project will.',
    symbol: after.name,
    evidence: siteEvidence(lost),
    fix: addAliases(model, after, aliases),
  });
}

/** The values may have been migrated where we cannot see. */
function savesUnreadableAsset({ model, changes }: ChangeContext): boolean {
  const saved = new Set(changedPaths(changes, 'headPath'));
  return assetProblems(model).some(({ path }) => saved.has(path));
}

function mayBeStoredElsewhere(model: Model, member: StoredMember, hasRoutes: boolean): boolean {
  const { isEditor, isTest } = model.assemblyOf(declarationOf(member).file.path);
  if (isEditor || isTest) return false;
  const isUnityObject = model.isUnityObject(selfType(member.container));
  return isUnityObject === undefined ? hasFieldAttribute(member, 'SerializeField') : isUnityObject || hasRoutes;
}

/** Whether the field gets this very value when nothing is loaded. */
function isDefault({ value }: Site, member: StoredMember): boolean {
  const initializer = initializerOf(member);
  const initial = initializer && unwrap(initializer);
  if (!initial || (initial.kind === 'typeOperator' && initial.operator === 'default')) return isBlank(value);
  if (initial.kind !== 'literal') return value.text === '[]' && initial.kind === 'new' && !initial.initializer;
  if (initial.literal === 'null') return isBlank(value);
  if (initial.literal === 'string') return describeValue(value) === initial.value;
  const number = initial.literal === 'bool' ? Number(initial.value === 'true') : parseFloat(initial.value);
  return value.text !== '' && Number(value.text) === number;
}

function addAliases(model: Model, member: StoredMember, aliases: readonly string[]): ProposedFix | undefined {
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
    safety: 'safe',
    description: 'Add `[FormerlySerializedAs]`',
    edits: [addAttribute(declaration, member.kind === 'property' ? `field: ${attributes}` : attributes)],
  };
}
