import { basename } from 'node:path/posix';
import {
  demandOf,
  emptyUseAt,
  emptyUses,
  isFilledElsewhere,
  isSavedFromScene,
  memberNameAround,
  newShortfalls,
  outlookOf,
  type ReferenceNeed,
  referenceNeedsOf,
  type Shortfall,
  shortfallsIn,
} from '../../analysis/script-needs/index.js';
import { declarationOf, keysOf, storedMembersOf } from '../../analysis/stored-data/index.js';
import { assetSuffixes } from '../../assets/formats.js';
import { type SceneComponent } from '../../assets/scene-graph/index.js';
import { callEvidence } from '../../diagnostics/call-paths.js';
import { remember } from '../../semantics/collections.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { ancestor } from '../../syntax/walk.js';
import { countAssets, listAssets, maxEvidence, objectLabel, pathsOf, placeOf } from '../../wording/assets.js';
import { exampleComponent, exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { obstacleSentence } from '../../wording/ways.js';
import {
  type Cause,
  type ChangeContext,
  code,
  type Conditions,
  defineRule,
  type ReportedEvidence,
  type RuleContext,
} from '../rule.js';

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
    why: `An Inspector field that is left at None compiles, and throws when the script first uses it: \`UnassignedReferenceException\` or
\`NullReferenceException\`. Assign it in the asset, or check it for null in the script if it is optional. The same goes for an entry of an
array or a list that the script loops over or picks from at random, and for a field of a \`[Serializable]\` class.

It is an error when the field is marked as required (\`[NotNull]\`, \`[Required]\`, \`= null!\` or an attribute from the
\`required-attributes\` setting), or when the use runs as soon as an object that is placed or spawned is enabled. It is a warning when
the use waits for a condition, an event or a call, in a data asset, and in a prefab that code spawns although only its instances fill the field. A use counts
through a getter, a helper or a base class too.

It is a notice where nothing is seen to run the use: on an object or a script that starts switched off, in a prefab that nothing spawns
or places, and in a method that nothing calls. So is a prefab whose namesake in a scene has the field assigned.
So is a scene that the build list leaves out, even if the change edits it, and a use after an event or under a condition while another
object does fill the field.`,
    bad: example(0),
    good: example(3),
    silence: `Ignore it where reflection or a build step fills the field: switch the rule off for those assets in the settings.

These are not reported: fields that code sets or checks for null, uses that depend on another Inspector setting, the handlers of a control
that is never interactable, and a prefab that is only placed and that an instance or a variant fills in. Nor is a use that only other
scripts reach, while they may mean an object that does fill the field, or a prefab that an unreadable scene may fill in, unless code can spawn it and that reference is its only
empty one.`,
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
      for (const shortfall of shortfallsIn(context, paths, referenceNeedsOf)) {
        for (const component of shortfall.components) reportAtAsset(context, shortfall, component);
      }
    },
  },
  compare(context) {
    for (const shortfall of newShortfalls(context, referenceNeedsOf)) reportAtField(context, shortfall);
  },
});

type EmptyField = Shortfall<ReferenceNeed>;

function reportAtAsset(context: RuleContext, shortfall: EmptyField, component: SceneComponent): void {
  const { script, need } = shortfall;
  const reference = need.referenceAt(component);
  const [name, object] = [reference?.entry ?? need.name, objectLabel(component.name)];
  const state = reference ? 'is empty' : 'has never been saved, so it is empty';
  const { kind, lowerIf, excuse, shownAt } = weigh(context, shortfall, component, false);
  context.report({
    at: { ...placeOf(component, need.keys[0]!), ...reference?.place },
    kind,
    dropIf: shortfall.dropIf,
    lowerIf,
    title: `${code(name)} is not assigned on ${object}`,
    message: `${code(`${script.type.name}.${name}`)} ${state} on ${labelOf(shortfall, component)}. ${consequenceOf(shortfall)}${excuse}`,
    symbol: need.name,
    evidence: demandEvidence(shortfall),
    about: [shownAt.graph.path, component.graph.path],
    cause: causeOf(context.model, shortfall, component),
  });
}

function reportAtField(context: ChangeContext, shortfall: EmptyField): void {
  const { model } = context;
  const { script, need } = shortfall;
  // A key that no field reads may be this one's old name, which `serialized-field-renamed` reports with the cure.
  const mayBeRenamed = (component: SceneComponent): boolean =>
    !need.referenceAt(component) && component.script!.keys.some((key) => !knownKeysOf(model, script.type).has(key));
  const unrenamed = shortfall.components.filter((component) => !mayBeRenamed(component));
  const all = (unrenamed.length > 0 ? unrenamed : shortfall.components).map((component) => ({
    component,
    ...weigh(context, shortfall, component, true),
  }));
  const live = all.filter(({ excuse, isLoaded }) => isLoaded && !excuse);
  const rankOf = ({ lowerIf, kind }: (typeof all)[number]): number =>
    (Object.values(lowerIf).includes(true) ? emptyUses.length : 0) + emptyUses.indexOf(kind);
  const shown = live.length > 0 ? live : all;
  const worstFirst = shown.toSorted((one, other) => rankOf(one) - rankOf(other));
  const { component: worst, kind, lowerIf, excuse } = worstFirst[0]!;

  const places = worstFirst.map(({ component }) => ({
    path: component.graph.path,
    line: need.referenceAt(component)?.place?.line ?? component.line,
    label: labelOf(shortfall, component),
  }));
  const field = code(need.referenceAt(worst)?.entry ?? need.name);
  const leave = countAssets(places, 'leaves', 'leave');
  context.report({
    at: declarationOf(need.member),
    kind,
    dropIf: { ...shortfall.dropIf, 'may-be-renamed': unrenamed.length === 0 },
    lowerIf,
    title: `${field} is now needed, but ${leave} it empty`,
    message: `${leave} ${field} empty: ${listAssets(places, ({ label }) => label)}. ${consequenceOf(shortfall)}${excuse}`,
    symbol: need.name,
    evidence: [
      ...demandEvidence(shortfall),
      ...places.slice(0, maxEvidence).map(({ path, line, label }) => ({ path, line, note: `Empty on ${label}` })),
    ],
    about: pathsOf(places),
    cause: causeOf(model, shortfall, shown[0]!.component),
  });
}

/** An instance names its prefab, where one edit assigns the field for all. */
function labelOf({ need }: EmptyField, component: SceneComponent): string {
  const prefab = need.referenceAt(component)?.place ? undefined : component.source?.graph.path;
  return objectLabel(component.name) + (prefab ? `, an instance of ${code(basename(prefab))}` : '');
}

interface Weight {
  readonly kind: (typeof emptyUses)[number];
  readonly lowerIf: Conditions;
  readonly excuse: string;
  readonly shownAt: SceneComponent;
  readonly isLoaded: boolean;
}

function weigh(context: RuleContext, shortfall: EmptyField, component: SceneComponent, isNewNeed: boolean): Weight {
  const { model } = context;
  const { component: shownAt, obstacle, isLoaded } = outlookOf(context, shortfall, component);
  const isSaved = shortfall.demand.kind !== 'required' && isSavedFromScene(model, shortfall, component);
  const kind = emptyUseAt(model, shortfall, shownAt, isNewNeed);
  return {
    kind,
    isLoaded,
    lowerIf: {
      ...(obstacle && { [obstacle]: true }),
      'filled-on-scene-namesake': isSaved,
      'filled-on-another-object': isFilledElsewhere(model, shortfall, kind),
    },
    excuse: obstacleSentence(obstacle),
    shownAt,
  };
}

const knownKeysOf = memoized((model, script: TypeSymbol) => new Set(storedMembersOf(model, script).flatMap(keysOf)));

const lackedAt = memoized((_model, _script: TypeSymbol) => new Map<SceneComponent, readonly ReferenceNeed[]>());

/** The empty fields of one object are one job of wiring, and so are the objects that lack the same fields. */
function causeOf(model: Model, { script, need: own, demand }: EmptyField, component: SceneComponent): Cause {
  const isUsedByScript = (need: ReferenceNeed): boolean => !!demandOf(need) && !demandOf(need)!.isInOtherScript;
  const lacked =
    demand.doubt || !isUsedByScript(own)
      ? [own]
      : remember(lackedAt(model, script.type), component, () =>
          referenceNeedsOf(model, script.type).filter((need) => need.isUnmetAt(component) && isUsedByScript(need)),
        );
  const { member } = lacked[0]!;
  const names = lacked.slice(0, maxEvidence).map(({ name }) => name);
  return {
    key: `unassigned:${member.container.fullName} ${names.join()}`,
    at: declarationOf(member),
    isMendedAtEachPlace: true,
  };
}

function consequenceOf({ demand }: EmptyField): string {
  if (demand.kind === 'required') return 'The script marks it as required.';
  const owner = demand.isInOtherScript ? `${ancestor(demand.node, 'type')?.name}.` : '';
  const user = code(owner + memberNameAround(demand.node));
  return `${ancestor(demand.node, 'lambda') ? `A lambda in ${user}` : user} relies on it without a check, and fails when it gets there.`;
}

function demandEvidence({ need, demand }: EmptyField): ReportedEvidence[] {
  const note = `${code(need.name)} is ${demand.kind === 'required' ? 'marked as required' : 'used'} here`;
  return [{ node: demand.node, note }, ...callEvidence(demand.calls?.toReversed() ?? [])];
}
