import {
  type ComponentNeed,
  componentNeedsOf,
  isInUnbuiltScene,
  memberNameAround,
  newShortfalls,
  type Outlook,
  outlookOf,
  type Shortfall,
  shortfallsIn,
  startsSwitchedOff,
  waitsForCaller,
} from '../../analysis/script-needs/index.js';
import { assetSuffixes } from '../../assets/formats.js';
import { type SceneComponent } from '../../assets/scene-graph/index.js';
import type { Model } from '../../semantics/model.js';
import { ancestor } from '../../syntax/walk.js';
import { countAssets, listAssets, maxEvidence, objectLabel, pathsOf, placeOf } from '../../wording/assets.js';
import { exampleComponent, exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { obstacleSentence } from '../../wording/ways.js';
import {
  type Cause,
  type ChangeContext,
  code,
  defineRule,
  type Report,
  type ReportedEvidence,
  type RuleContext,
} from '../rule.js';

const example = (component: string): Record<string, string> => ({
  'Barrel.cs': exampleScript('Barrel', 'void Start()\n{\n    GetComponent<Rigidbody>().mass = 40f;\n}'),
  'Barrel.cs.meta': exampleMeta(),
  'Barrel.prefab': examplePrefab('Barrel', [], component),
});

export default defineRule({
  id: 'missing-component',
  family: 'serialization',
  summary: 'A GameObject lacks a component that its script requires or uses unchecked',
  guidance: {
    why: `\`GetComponent<T>()\` finds nothing on an object without a \`T\`, and the first use of its result throws.
\`[RequireComponent]\` is no guarantee: it acts only when the script is added, and does not repair the objects that already have
the script. Add the component to the asset, or use \`TryGetComponent\` if it is optional.

It is an error when the script uses the component without a check, and a warning when only other scripts reach that use. For
\`[RequireComponent]\` alone it is a notice: recent editors add the component as they load the object. So is a use in an
inherited method that only other scripts call, and one on an object that starts switched off, that nothing spawns, or whose scene
the build list leaves out.`,
    bad: example(''),
    good: example(exampleComponent(54, 'Rigidbody')),
    silence: `Results that are tested, components that code may add, a prefab that an instance or a variant completes, and objects that
come from a model file or have a script from outside the repository are left alone.`,
    links: [
      { title: 'RequireComponent', url: 'https://docs.unity3d.com/ScriptReference/RequireComponent.html' },
      { title: 'Component.GetComponent', url: 'https://docs.unity3d.com/ScriptReference/Component.GetComponent.html' },
    ],
  },
  assets: {
    suffixes: assetSuffixes.filter((suffix) => suffix === '.unity' || suffix === '.prefab'),
    check(paths, context) {
      for (const shortfall of shortfallsIn(context, paths, componentNeedsOf)) {
        for (const component of shortfall.components) reportAtAsset(context, shortfall, component);
      }
    },
  },
  compare(context) {
    for (const shortfall of newShortfalls(context, componentNeedsOf)) reportAtCode(context, shortfall);
  },
});

type Lack = Shortfall<ComponentNeed>;

function reportAtAsset(context: RuleContext, lack: Lack, component: SceneComponent): void {
  const { name } = lack.need.component;
  const object = objectLabel(component.name);
  const outlook = outlookOf(context, lack, component);
  context.report({
    at: placeOf(component, name),
    ...weigh(context.model, lack, outlook),
    cause: causeOf(lack),
    title: `${object} has no ${code(name)}`,
    message: `${object} has ${code(lack.script.type.name)} but no ${code(name)}. ${consequenceOf(lack)}${obstacleSentence(outlook.obstacle)}`,
    symbol: name,
    evidence: [demandEvidence(lack)],
    group: { key: `missing-component:${component.graph.path}:${component.object?.id}`, rank: 0 },
  });
}

function reportAtCode(context: ChangeContext, lack: Lack): void {
  const { name } = lack.need.component;
  const all = lack.components.map((component) => ({ component, outlook: outlookOf(context, lack, component) }));
  const isLive = ({ outlook }: (typeof all)[number]): boolean =>
    outlook.isLoaded && !Object.values(weigh(context.model, lack, outlook).lowerIf!).includes(true);
  const shown = all.some(isLive) ? all.filter(isLive) : all;
  const { outlook } = shown[0]!;
  const places = shown.map(({ component }) => ({
    path: component.graph.path,
    line: component.line,
    label: objectLabel(component.name),
  }));
  const have = countAssets(places, 'has', 'have');
  context.report({
    at: lack.demand.node,
    ...weigh(context.model, lack, outlook),
    cause: causeOf(lack),
    title: `${code(lack.script.type.name)} now needs a ${code(name)} that some objects lack`,
    message:
      `${have} ${code(lack.script.type.name)} without ${code(name)}: ${listAssets(places, ({ label }) => label)}. ` +
      consequenceOf(lack) +
      obstacleSentence(outlook.obstacle),
    symbol: name,
    about: pathsOf(places),
    evidence: places
      .slice(0, maxEvidence)
      .map(({ path, line, label }) => ({ path, line, note: `${label} has no ${code(name)}` })),
  });
}

function weigh(
  model: Model,
  lack: Lack,
  { obstacle, component }: Outlook,
): Pick<Report, 'kind' | 'dropIf' | 'lowerIf'> {
  const { script, demand, dropIf } = lack;
  const lowerIf = {
    ...(obstacle && { [obstacle]: true }),
    'unbuilt-scene': isInUnbuiltScene(component),
    'starts-disabled': startsSwitchedOff(component, demand),
  };
  if (demand.kind === 'declared') return { kind: 'only-required-by-attribute', dropIf, lowerIf };
  if (demand.kind !== 'selective')
    return { kind: demand.kind === 'certain' ? 'used-once-enabled' : 'used-after-event', dropIf, lowerIf };
  // Those who call a method of the base class may never do so on this subclass.
  const isInherited = model.enclosingType(demand.node) !== script.type && waitsForCaller(model, demand.node);
  return { kind: 'used-when-called', dropIf, lowerIf: { ...lowerIf, 'inherited-method': isInherited } };
}

/** Subclasses share the attribute or the lookup of their base. */
function causeOf({ need, demand }: Lack): Cause {
  const owner = ancestor(demand.node, 'type')?.name;
  return {
    key: `component:${owner} ${need.component.fullName}`,
    at: demand.node,
    isMendedAtEachPlace: demand.kind !== 'declared',
  };
}

function consequenceOf({ demand }: Lack): string {
  if (demand.kind === 'declared')
    return 'The script requires one. An older editor does not add it to existing objects, and a newer one changes the asset to do so.';
  return `${code(memberNameAround(demand.node))} uses the result of \`GetComponent\` without a check, and throws when it gets there.`;
}

function demandEvidence({ need, demand }: Lack): ReportedEvidence {
  return {
    node: demand.node,
    note: `The ${code(need.component.name)} is ${demand.kind === 'declared' ? 'required' : 'used'} here`,
  };
}
