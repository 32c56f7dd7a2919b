import {
  type MemberFault,
  memberFaultsAt,
  namesBrokenBy,
  pathsNamingLostMembers,
} from '../../analysis/string-names/index.js';
import { useNearestName } from '../../fixes/string-name.js';
import type { Model } from '../../semantics/model.js';
import { exampleScript } from '../../wording/example-assets.js';
import { code, defineRule, type Report } from '../rule.js';

const example = (name: string): string =>
  exampleScript('Bomb', `void Start() => Invoke(${name}, 3f);\n\nvoid Explode() => Destroy(gameObject);`);

export default defineRule({
  id: 'unknown-member-name',
  family: 'wiring',
  summary: 'A name in `Invoke`, `StartCoroutine`, `SendMessage` or `FindProperty` that no member has',
  guidance: {
    why: `The compiler does not check a name in a string, and a rename does not update it. \`Invoke\`, \`StartCoroutine\` and \`SendMessage\` then
log a line and run nothing. \`FindProperty\` returns null, and the custom Inspector throws when it draws that property;
\`[FormerlySerializedAs]\` keeps the stored value, not the name. Write \`nameof\` wherever the member is in reach.`,
    bad: example('"Explde"'),
    good: example('nameof(Explode)'),
    silence: `A message with \`DontRequireReceiver\`, a property that is tested for null, a member that some subclass has, and a class whose base is
outside the repository are left alone. Silence it for a message whose receiver comes from a package or a DLL.`,
    links: [
      { title: 'MonoBehaviour.Invoke', url: 'https://docs.unity3d.com/ScriptReference/MonoBehaviour.Invoke.html' },
      {
        title: 'SerializedObject.FindProperty',
        url: 'https://docs.unity3d.com/ScriptReference/SerializedObject.FindProperty.html',
      },
    ],
  },
  visit: {
    invocation(node, { model, report }) {
      for (const fault of memberFaultsAt(model, node)) report(reportOn(model, fault));
    },
  },
  compare(context) {
    const { paths, ownerOf } = pathsNamingLostMembers(context);
    for (const fault of namesBrokenBy(context, paths, memberFaultsAt)) {
      const known = reportOn(context.model, fault);
      const owner = ownerOf.get(fault.name.split('.')[0]!);
      const at = typeof owner === 'string' ? { path: owner } : (fault.unfit?.declaration ?? owner?.declarations[0]);
      context.report({ ...known, cause: { ...known.cause!, at } });
    }
  },
});

function kindOf(api: string): string {
  if (api === 'FindProperty') return 'property-not-found';
  return /^(?:Cancel|Stop|IsInvoking)/.test(api) ? 'stop-or-query-misses' : 'call-runs-nothing';
}

function outcomeOf(api: string): string {
  if (api === 'FindProperty') return '`FindProperty` returns null, and the Inspector throws where the property is used';
  if (/^(Cancel|Stop)/.test(api)) return `${code(api)} stops nothing`;
  return api === 'IsInvoking' ? '`IsInvoking` is always false' : `${code(api)} logs a line and runs nothing`;
}

function reportOn(model: Model, fault: MemberFault): Report {
  const { node, name, api, owner, unfit, nearest } = fault;
  const noun = api === 'FindProperty' ? 'serialized field' : 'method';
  const lack = unfit
    ? `${code(name)} ${unfit.kind === 'method' ? 'takes parameters' : 'is not serialized'}`
    : `${owner ? `${code(owner.name)} has no` : 'No script has a'} ${noun} ${code(name)}`;
  const cited = unfit?.declaration ?? owner?.declarations[0];
  return {
    at: node,
    kind: kindOf(api),
    title: unfit ? `${code(api)} cannot reach ${code(name)}` : lack,
    message: `${lack}, so ${outcomeOf(api)}.${nearest === undefined ? '' : ` Was ${code(nearest)} meant?`}`,
    symbol: name,
    evidence: cited ? [{ node: cited, note: lack }] : [],
    cause: { key: `member:${owner?.name ?? ''}.${name}` },
    fix: useNearestName(model, fault, memberFaultsAt, (use) => spellingFor(model, use)),
  };
}

function spellingFor(model: Model, { node, nearest, owner }: MemberFault): string {
  const meant = nearest === undefined ? undefined : model.lookup(nearest, node);
  const isInReach = meant?.kind === 'method' && model.enclosingType(node) === owner;
  const hasNameof = model.assemblyOf(node.file.path).languageVersion >= 6;
  return isInReach && hasNameof ? `nameof(${nearest})` : JSON.stringify(nearest);
}
