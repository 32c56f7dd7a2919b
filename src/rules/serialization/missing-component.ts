import {
  type ComponentNeed,
  componentNeedsOf,
  memberNameAround,
  newShortfalls,
  type Shortfall,
  shortfallsIn,
  waitsForCaller,
} from '../../analysis/script-needs/index.js';
import { assetSuffixes } from '../../assets/formats.js';
import { nameOf } from '../../assets/names.js';
import { lineOf, type Placement } from '../../assets/placements.js';
import type { Model } from '../../semantics/model.js';
import { ancestor } from '../../syntax/walk.js';
import { countAssets, listAssets, maxEvidence, objectLabel, pathsOf, placeOf } from '../../wording/assets.js';
import { exampleComponent, exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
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
inherited method that only other scripts call.`,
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
      for (const shortfall of shortfallsIn(context.model, paths, componentNeedsOf)) {
        for (const placement of shortfall.placements) reportAtAsset(context, shortfall, placement);
      }
    },
  },
  compare(context) {
    for (const shortfall of newShortfalls(context, componentNeedsOf)) reportAtCode(context, shortfall);
  },
});

type Lack = Shortfall<ComponentNeed>;

function reportAtAsset({ model, report }: RuleContext, lack: Lack, placement: Placement): void {
  const { name } = lack.need.component;
  const object = objectLabel(nameOf(model, placement));
  report({
    at: placeOf(placement, name),
    ...weigh(model, lack),
    cause: causeOf(lack),
    title: `${object} has no ${code(name)}`,
    message: `${object} has ${code(lack.script.type.name)} but no ${code(name)}. ${consequenceOf(lack)}`,
    symbol: name,
    evidence: [demandEvidence(lack)],
    group: { key: `missing-component:${placement.asset.path}:${placement.owner}`, rank: 0 },
  });
}

function reportAtCode({ model, report }: ChangeContext, lack: Lack): void {
  const { name } = lack.need.component;
  const places = lack.placements.map((placement) => ({
    path: placement.asset.path,
    line: lineOf(placement),
    label: objectLabel(nameOf(model, placement)),
  }));
  const have = countAssets(places, 'has', 'have');
  report({
    at: lack.demand.node,
    ...weigh(model, lack),
    cause: causeOf(lack),
    title: `${code(lack.script.type.name)} now needs a ${code(name)} that some objects lack`,
    message:
      `${have} ${code(lack.script.type.name)} without ${code(name)}: ${listAssets(places, ({ label }) => label)}. ` +
      consequenceOf(lack),
    symbol: name,
    about: pathsOf(places),
    evidence: places
      .slice(0, maxEvidence)
      .map(({ path, line, label }) => ({ path, line, note: `${label} has no ${code(name)}` })),
  });
}

function weigh(model: Model, { script, demand, dropIf }: Lack): Pick<Report, 'kind' | 'dropIf' | 'lowerIf'> {
  if (demand.kind === 'declared') return { kind: 'only-required-by-attribute', dropIf };
  if (demand.kind !== 'selective')
    return { kind: demand.kind === 'certain' ? 'used-once-enabled' : 'used-after-event', dropIf };
  // Those who call a method of the base class may never do so on this subclass.
  const isInherited = model.enclosingType(demand.node) !== script.type && waitsForCaller(model, demand.node);
  return { kind: 'used-when-called', dropIf, lowerIf: { 'inherited-method': isInherited } };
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
