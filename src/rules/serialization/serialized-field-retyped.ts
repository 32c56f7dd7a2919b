import { memberNameAround } from '../../analysis/script-needs/index.js';
import {
  declarationOf,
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
  storedMembersOf,
  typesWithChangedFields,
  unmigrated,
} from '../../analysis/stored-data/index.js';
import { textAt, valueAt } from '../../assets/scene-graph/index.js';
import { assignmentsTo } from '../../semantics/flow/index.js';
import { displayType, keywordOf } from '../../semantics/types.js';
import { countAssets, listAssets, pathsOf, siteEvidence, valueLabel } from '../../wording/assets.js';
import { exampleComponent, exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type ChangeContext, code, defineRule } from '../rule.js';

const example = (type: string): Record<string, string> => ({
  'Gate.cs.before': exampleScript('Gate', '[SerializeField] BoxCollider barrier;'),
  'Gate.cs': exampleScript('Gate', `[SerializeField] ${type} barrier;`),
  'Gate.cs.meta': exampleMeta(),
  'Gate.prefab': examplePrefab('Gate', ['barrier: {fileID: 3}'], exampleComponent(65, 'BoxCollider')),
});

export default defineRule({
  id: 'serialized-field-retyped',
  family: 'serialization',
  summary: 'The new type of a stored field cannot read the values that assets hold',
  guidance: {
    why: `Unity loads a stored value into a field of another type only where the two are alike. A reference to a \`GameObject\` does not
become one to its component, a single value does not become a list, and a number does not become a struct. The field is then
empty, or shows "Type mismatch" in the Inspector. Set the values again in the same change, or keep the old field until a script
has copied them over. It is a notice for a reference that \`Awake\`, \`OnEnable\` or \`Start\` can fill.`,
    bad: example('GameObject'),
    good: example('Collider'),
    silence: `Changes between numbers and enums, between an array and a list, to a base class or a subclass, and between structs that share
field names are left alone. So are fields that no asset sets, and assets that the same change saves with new values. An engine type that Unity has renamed, or that gives
way to another in a change of the Unity version, is left alone too.`,
    links: [{ title: 'Serialization rules', url: 'https://docs.unity3d.com/Manual/script-serialization-rules.html' }],
  },
  compare(context) {
    for (const type of typesWithChangedFields(context)) {
      for (const change of [...keptMembers(context, type), ...renamedMembers(context, type)])
        checkType(context, change);
    }
  },
});

function checkType(context: ChangeContext, { before, after }: MemberChange): void {
  const { base, model, report } = context;
  const [oldType, newType] = [displayType(before.type), displayType(after.type)];
  if (oldType === newType || hasFieldAttribute(before, 'SerializeReference')) return;
  if (!isLostBetween(context, before.type, after.type)) return;

  const wasText = keywordOf(before.type) === 'string' && keywordOf(after.type) !== undefined;
  const isReference = model.isUnityObject(after.type);
  const newKeys =
    after.type.kind === 'named' && !isReference ? storedMembersOf(model, after.type.symbol).flatMap(keysOf) : [];
  const isLost = ({ value }: Site): boolean =>
    !isBlank(value) &&
    !newKeys.some((key) => valueAt(value, key)) &&
    !(wasText && Number.isFinite(Number(textAt(value))));
  const keys = [...keysOf(after), ...keysOf(before)];
  const held = sitesOf(model, routesTo(model, after.container), keys).filter(isLost);
  const sites = unmigrated(context, held, () => sitesOf(base, routesTo(base, before.container), keysOf(before)));
  if (sites.length === 0) return;

  const newName = before.name === after.name ? '' : ` as ${code(after.name)}`;
  const stores = countAssets(sites, 'still stores', 'still store');
  const hasFallBack =
    isReference &&
    assignmentsTo(model, after).some(({ at }) => /^(?:Awake|OnEnable|Start)$/.test(memberNameAround(at)));
  report({
    at: declarationOf(after),
    kind: isReference ? 'reference-lost' : 'value-lost',
    lowerIf: { 'assigned-at-start': hasFallBack },
    title: `${code(after.name)} cannot read its stored values as ${code(newType)}`,
    message:
      `${code(before.name)} changed from ${code(oldType)} to ${code(newType)}${newName}, and ${stores} the old kind of value: ` +
      `${listAssets(sites, valueLabel)}. Unity does not convert between the two, so the field loses its value there.`,
    symbol: after.name,
    evidence: siteEvidence(sites),
    about: pathsOf(sites),
  });
}
