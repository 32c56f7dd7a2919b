import { basename } from 'node:path/posix';
import {
  memberNameAround,
  newShortfalls,
  type ReferenceNeed,
  referenceNeedsOf,
  type Shortfall,
  shortfallsIn,
  slotAt,
} from '../../analysis/script-needs/index.js';
import { declarationOf, keysOf, storedMembersOf } from '../../analysis/stored-data/index.js';
import { isReachableFromCode } from '../../assets/catalogue.js';
import { assetSuffixes } from '../../assets/formats.js';
import { nameOf } from '../../assets/names.js';
import { lineOf, type Placement, startsEnabled } from '../../assets/placements.js';
import type { Model } from '../../semantics/model.js';
import { countAssets, listAssets, maxEvidence, objectLabel, placeOf } from '../../wording/assets.js';
import { exampleComponent, exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type ChangeContext, code, defineRule, type Level, type ReportedEvidence, type RuleContext } from '../rule.js';

const example = (id: number): Record<string, string> => ({
  'Torch.cs': exampleScript('Torch', '[SerializeField] Light flame;\n\nvoid Start()\n{\n    flame.enabled = true;\n}'),
  'Torch.cs.meta': exampleMeta(),
  'Torch.prefab': examplePrefab('Torch', [`flame: {fileID: ${id}}`], exampleComponent(108, 'Light')),
});

export default defineRule({
  id: 'unassigned-serialized-field',
  family: 'serialization',
  summary: 'A reference that the script needs is left empty in a scene, a prefab or an asset',
  levels: ['error', 'warning'],
  guidance: {
    why: `An Inspector slot that is left at None compiles, and throws when the script first uses it: \`UnassignedReferenceException\` or
\`NullReferenceException\`. Assign it in the asset, or test it in the script if it is optional.

It is an error when the field is marked as required (\`[NotNull]\`, \`[Required]\`, \`= null!\` or an attribute from the
\`required-attributes\` setting), or when the use runs as soon as an object that is placed or spawned is enabled. Otherwise it
is a warning.`,
    bad: example(0),
    good: example(3),
    silence: `Fields that code sets or tests, uses that depend on another Inspector setting, and a prefab that an instance or a variant
fills in are left alone. So is a use that only other scripts reach, while some object does fill the field, and a prefab that an
unreadable scene may fill in, unless code can spawn it and that reference is its only empty one. Where reflection fills the field, switch the rule off for those assets in the settings.`,
    links: [
      {
        title: 'Null references',
        url: 'https://docs.unity3d.com/6000.0/Documentation/Manual/null-reference-exception.html',
      },
      { title: 'Serialization rules', url: 'https://docs.unity3d.com/Manual/script-serialization-rules.html' },
    ],
  },
  assets: {
    suffixes: assetSuffixes,
    check(paths, context) {
      for (const shortfall of shortfallsIn(context.model, paths, referenceNeedsOf)) {
        for (const placement of shortfall.placements) reportAtAsset(context, shortfall, placement);
      }
    },
  },
  compare(context) {
    for (const shortfall of newShortfalls(context, referenceNeedsOf)) reportAtField(context, shortfall);
  },
});

type EmptyField = Shortfall<ReferenceNeed>;

function reportAtAsset({ model, report }: RuleContext, shortfall: EmptyField, placement: Placement): void {
  const { script, need } = shortfall;
  const [field, object] = [code(need.member.name), objectLabel(nameOf(model, placement))];
  const slot = slotAt(placement, need.keys);
  const place = { ...placeOf(placement, need.keys[0]!), ...slot?.place };
  const state = slot ? 'is empty' : 'has never been saved, so it is empty';
  const origin =
    placement.from && !slot?.place ? `, an instance of ${code(basename(placement.from.source.asset.path))}` : '';
  report({
    at: place,
    level: levelAt(model, shortfall, placement),
    title: `${field} is not assigned on ${object}`,
    message: `${code(`${script.type.name}.${need.member.name}`)} ${state} on ${object}${origin}. ${consequenceOf(shortfall)}`,
    symbol: need.member.name,
    evidence: [demandEvidence(shortfall)],
  });
}

function reportAtField({ model, report }: ChangeContext, shortfall: EmptyField): void {
  const { script, need } = shortfall;
  // A key that no field reads may be this one's old name, which `serialized-field-renamed` reports with the cure.
  const known = storedMembersOf(model, script.type).flatMap(keysOf);
  const mayBeRenamed = (placement: Placement): boolean =>
    !slotAt(placement, need.keys) && placement.script.keys.some((key) => !known.includes(key));
  const placements = shortfall.placements.filter((placement) => !mayBeRenamed(placement));
  if (placements.length === 0) return;

  const places = placements.map((placement) => ({
    path: placement.asset.path,
    line: slotAt(placement, need.keys)?.place?.line ?? lineOf(placement),
    label: objectLabel(nameOf(model, placement)),
  }));
  const field = code(need.member.name);
  const leave = countAssets(places, 'leaves', 'leave');
  report({
    at: declarationOf(need.member),
    level: placements.some((placement) => levelAt(model, shortfall, placement) === 'error') ? 'error' : 'warning',
    title: `${field} is now needed, but ${leave} it empty`,
    message: `${leave} ${field} empty: ${listAssets(places, ({ label }) => label)}. ${consequenceOf(shortfall)}`,
    symbol: need.member.name,
    evidence: [
      demandEvidence(shortfall),
      ...places.slice(0, maxEvidence).map(({ path, line, label }) => ({ path, line, note: `Empty on ${label}` })),
    ],
  });
}

function levelAt(model: Model, { need, demand }: EmptyField, placement: Placement): Level {
  if (!slotAt(placement, need.keys)) return 'warning';
  if (demand.kind === 'required') return 'error';
  // A prefab that nothing spawns may be a template to fill in.
  const isInUse = placement.asset.kind !== 'prefab' || isReachableFromCode(model, placement.asset);
  return demand.kind === 'certain' && isInUse && startsEnabled(placement) ? 'error' : 'warning';
}

function consequenceOf({ demand }: EmptyField): string {
  if (demand.kind === 'required') return 'The script marks it as required.';
  return `${code(memberNameAround(demand.node))} relies on it without a check, and fails when it gets there.`;
}

function demandEvidence({ need, demand }: EmptyField): ReportedEvidence {
  return {
    node: demand.node,
    note: `${code(need.member.name)} is ${demand.kind === 'required' ? 'marked as required' : 'used'} here`,
  };
}
