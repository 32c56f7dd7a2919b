import { basename } from 'node:path/posix';
import {
  type Dormancy,
  dormancyOf,
  emptyUseAt,
  emptyUses,
  isSavedFromScene,
  isUnbuiltScene,
  memberNameAround,
  newShortfalls,
  type ReferenceNeed,
  referenceNeedsOf,
  type Shortfall,
  shortfallsIn,
} from '../../analysis/script-needs/index.js';
import { declarationOf, keysOf, storedMembersOf } from '../../analysis/stored-data/index.js';
import { assetSuffixes } from '../../assets/formats.js';
import { nameOf } from '../../assets/names.js';
import { lineOf, type Placement } from '../../assets/placements.js';
import { remember } from '../../semantics/collections.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { countAssets, listAssets, maxEvidence, objectLabel, pathsOf, placeOf } from '../../wording/assets.js';
import { exampleComponent, exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type Cause, type ChangeContext, code, defineRule, type ReportedEvidence, type RuleContext } from '../rule.js';

const example = (id: number): Record<string, string> => ({
  'Torch.cs': exampleScript('Torch', '[SerializeField] Light flame;\n\nvoid Start()\n{\n    flame.enabled = true;\n}'),
  'Torch.cs.meta': exampleMeta(),
  'Torch.prefab': examplePrefab('Torch', [`flame: {fileID: ${id}}`], exampleComponent(108, 'Light')),
});

export default defineRule({
  id: 'unassigned-serialized-field',
  family: 'serialization',
  summary: 'A reference that the script needs is left empty in a scene, a prefab or an asset',
  guidance: {
    why: `An Inspector slot that is left at None compiles, and throws when the script first uses it: \`UnassignedReferenceException\` or
\`NullReferenceException\`. Assign it in the asset, or test it in the script if it is optional. The same goes for an entry of an
array or a list that the script loops over or draws from, and for a field of a \`[Serializable]\` class.

It is an error when the field is marked as required (\`[NotNull]\`, \`[Required]\`, \`= null!\` or an attribute from the
\`required-attributes\` setting), or when the use runs as soon as an object that is placed or spawned is enabled. It is a warning
in a data asset, and when a change makes \`Awake\`, \`OnEnable\`, \`Start\` or an update method need a field that existing assets leave empty.
In a scene that the build list leaves out it is at most a warning, and a notice unless the change edits that scene.

The rest are notices: a use that waits for a condition or a call, a prefab whose namesake in a scene has the slot filled, and
a use that nothing is seen to run: on an inactive object that no field or event refers to, in a prefab that
nothing spawns and that no active object comes from, and in a method that waits for a call while nothing holds or looks up the script.`,
    bad: example(0),
    good: example(3),
    silence: `Fields that code sets or tests, uses that depend on another Inspector setting, the handlers of a control that is never
interactable, and a prefab that an instance or a variant
fills in are left alone. So is a use that only other scripts reach or switch on, while some object does fill the field, and a prefab that an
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
  const slot = need.slotAt(placement);
  const [name, object] = [slot?.entry ?? need.name, objectLabel(nameOf(model, placement))];
  const place = { ...placeOf(placement, need.keys[0]!), ...slot?.place };
  const state = slot ? 'is empty' : 'has never been saved, so it is empty';
  const origin =
    placement.from && !slot?.place ? `, an instance of ${code(basename(placement.from.source.asset.path))}` : '';
  report({
    at: place,
    kind: emptyUseAt(model, shortfall, placement, false),
    dropIf: shortfall.dropIf,
    lowerIf: mitigationsAt(model, shortfall, placement),
    title: `${code(name)} is not assigned on ${object}`,
    message: `${code(`${script.type.name}.${name}`)} ${state} on ${object}${origin}. ${consequenceOf(shortfall)}${excuseAt(model, shortfall, placement)}`,
    symbol: need.name,
    evidence: [demandEvidence(shortfall)],
    cause: causeOf(model, shortfall, placement),
  });
}

function reportAtField({ model, changes, report }: ChangeContext, shortfall: EmptyField): void {
  const { script, need } = shortfall;
  // A key that no field reads may be this one's old name, which `serialized-field-renamed` reports with the cure.
  const mayBeRenamed = (placement: Placement): boolean =>
    !need.slotAt(placement) && placement.script.keys.some((key) => !knownKeysOf(model, script.type).has(key));
  const unrenamed = shortfall.placements.filter((placement) => !mayBeRenamed(placement));
  const empty = unrenamed.length > 0 ? unrenamed : shortfall.placements;
  const live = empty.filter((placement) => !dormancyOf(model, shortfall, placement));
  const placements = live.length > 0 ? live : empty;

  const places = placements.map((placement) => ({
    path: placement.asset.path,
    line: need.slotAt(placement)?.place?.line ?? lineOf(placement),
    label: objectLabel(nameOf(model, placement)),
  }));
  const field = code(need.slotAt(placements[0]!)?.entry ?? need.name);
  const leave = countAssets(places, 'leaves', 'leave');
  const weighed = placements.map((placement) => {
    const { path } = placement.asset;
    const isPassedOver = isUnbuiltScene(model, path) && !changes.some(({ headPath }) => headPath === path);
    const lowerIf = { ...mitigationsAt(model, shortfall, placement), 'unbuilt-scene-not-edited': isPassedOver };
    const kind = emptyUseAt(model, shortfall, placement, true);
    return { kind, lowerIf, isLowered: Object.values(lowerIf).includes(true) };
  });
  const { kind, lowerIf } = weighed.toSorted(
    (a, b) => Number(a.isLowered) - Number(b.isLowered) || emptyUses.indexOf(a.kind) - emptyUses.indexOf(b.kind),
  )[0]!;
  report({
    at: declarationOf(need.member),
    kind,
    dropIf: { ...shortfall.dropIf, 'may-be-renamed': unrenamed.length === 0 },
    lowerIf,
    title: `${field} is now needed, but ${leave} it empty`,
    message: `${leave} ${field} empty: ${listAssets(places, ({ label }) => label)}. ${consequenceOf(shortfall)}${excuseAt(model, shortfall, placements[0]!)}`,
    symbol: need.name,
    evidence: [
      demandEvidence(shortfall),
      ...places.slice(0, maxEvidence).map(({ path, line, label }) => ({ path, line, note: `Empty on ${label}` })),
    ],
    about: pathsOf(places),
    cause: causeOf(model, shortfall, placements[0]!),
  });
}

const knownKeysOf = memoized((model, script: TypeSymbol) => new Set(storedMembersOf(model, script).flatMap(keysOf)));

const lackedAt = memoized((_model, _script: TypeSymbol) => new Map<Placement, readonly ReferenceNeed[]>());

/** The empty fields of one object are one job of wiring, and so are the objects that lack the same fields. */
function causeOf(model: Model, { script, need: own, demand }: EmptyField, placement: Placement): Cause {
  const lacked = demand.doubt
    ? [own]
    : remember(lackedAt(model, script.type), placement, () =>
        referenceNeedsOf(model, script.type).filter((need) => need.isUnmetAt(placement) && need.demand()),
      );
  const { member } = lacked[0]!;
  const names = lacked.slice(0, maxEvidence).map(({ name }) => name);
  return {
    key: `unassigned:${member.container.fullName} ${names.join()}`,
    at: declarationOf(member),
    isMendedAtEachPlace: true,
  };
}

const excuses: Record<Dormancy, string> = {
  inactive: 'The object is inactive, and no field or event refers to it to switch it on.',
  template: 'Nothing is seen to spawn this prefab, or to run an instance of it.',
  uncalled: 'That waits for a call, and nothing refers to this component or looks it up.',
};

function excuseAt(model: Model, shortfall: EmptyField, placement: Placement): string {
  const dormancy = dormancyOf(model, shortfall, placement);
  return dormancy ? ` ${excuses[dormancy]}` : '';
}

function mitigationsAt(model: Model, shortfall: EmptyField, placement: Placement): Record<string, boolean> {
  const dormancy = dormancyOf(model, shortfall, placement);
  return {
    'inactive-and-unreferenced': dormancy === 'inactive',
    'prefab-never-spawned': dormancy === 'template',
    'nothing-can-call-it': dormancy === 'uncalled',
    'filled-on-scene-namesake': shortfall.demand.kind !== 'required' && isSavedFromScene(model, shortfall, placement),
  };
}

function consequenceOf({ demand }: EmptyField): string {
  if (demand.kind === 'required') return 'The script marks it as required.';
  return `${code(memberNameAround(demand.node))} relies on it without a check, and fails when it gets there.`;
}

function demandEvidence({ need, demand }: EmptyField): ReportedEvidence {
  return {
    node: demand.node,
    note: `${code(need.name)} is ${demand.kind === 'required' ? 'marked as required' : 'used'} here`,
  };
}
