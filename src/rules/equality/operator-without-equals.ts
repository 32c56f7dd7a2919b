import {
  acceptingRuns,
  FIRST,
  isByIdentity,
  isSelf,
  isWritten,
  type Profile,
  profileAround,
  readOnlyBy,
  runAll,
  SECOND,
  stateOf,
  type WrittenMethod,
} from '../../analysis/equality/index.js';
import { equalsFix } from '../../fixes/equality-members.js';
import { isPlainStorage } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { calleeName } from '../../syntax/expressions.js';
import { descendants } from '../../syntax/walk.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'operator-without-equals',
  family: 'equality',
  summary: 'A type defines `==` but not `Equals(object)`',
  aliases: ['CS0660', 'CS0661', 'S4050', 'CA2224'],
  guidance: {
    why: `Only code that names the type uses its \`==\`. \`List.Contains\`, \`Dictionary\`, LINQ and test assertions all call \`Equals\`. Without
an override, a class is compared by reference there, and a struct field by field through reflection, so two values can be
\`==\` and yet be missing from a list. Override \`Equals\` and \`GetHashCode\` to agree with the operator.`,
    bad: `public sealed class Seat
{
    public readonly int Number;

    public Seat(int number) { Number = number; }

    public static bool operator ==(Seat a, Seat b) => a?.Number == b?.Number;
    public static bool operator !=(Seat a, Seat b) => !(a == b);
}
`,
    good: `public sealed class Seat
{
    public readonly int Number;

    public Seat(int number) { Number = number; }

    public static bool operator ==(Seat a, Seat b) => a?.Number == b?.Number;
    public static bool operator !=(Seat a, Seat b) => !(a == b);

    public override bool Equals(object obj) => obj is Seat other && this == other;

    public override int GetHashCode() => Number.GetHashCode();
}
`,
    silence: `CS0660 fires whenever the override is missing. This rule is silent where the two cannot disagree: a \`ref struct\`, which is
never boxed, an operator that only calls \`Equals(object)\` or compares identity, and an inherited \`Equals\` that compares the same
members. It is also silent on an \`==\` that does not give a \`bool\`, and when a base class is not in the repository or in a known library.
A struct whose operator compares each field, as the default \`Equals\` does, draws only a notice.`,
    links: [links.valueEquality, links.operators],
  },
  visit: {
    method(node, { model, report }) {
      const profile = profileAround(model, node, '==');
      if (!profile?.isComplete || profile.equalsObject) return;
      const { type } = profile;
      const operators = profile.operators.filter(({ name }) => name === '==');
      const homogeneous = operators.find(({ parameters }) => parameters.every((each) => isSelf(each.type, type)));
      const operator = homogeneous ?? operators[0];
      if (operator?.declaration !== node || type.isRecord || type.modifiers.includes('ref')) return;
      if (agreesWithEquals(model, profile, operator, operator === homogeneous)) return;

      const isAlike = operator === homogeneous && comparesEveryField(model, profile, operator);
      const name = code(type.name);
      const fallback = type.keyword === 'struct' ? 'compares every field by reflection' : 'does not use the operator';
      report({
        at: node,
        kind: isAlike ? 'slow-default' : type.keyword === 'struct' ? 'struct-operator' : 'class-operator',
        title: `${name} defines \`==\` but not \`Equals\``,
        message: `${name} has its own \`==\` and does not override \`Equals(object)\`. Collections and LINQ call \`Equals\`, which ${fallback}, ${isAlike ? 'and is far slower than' : 'so they can disagree with'} \`==\`.`,
        symbol: type.name,
        group: groupOf(type, 'operator-without-equals'),
        fix: homogeneous && !callsEqualsObject(model, homogeneous) ? equalsFix(model, profile, homogeneous) : undefined,
      });
    },
  },
});

function agreesWithEquals(
  model: Model,
  { type, inheritedEquals }: Profile,
  operator: WrittenMethod,
  isHomogeneous: boolean,
): boolean {
  if (isHomogeneous && acceptingRuns(runAll(model, type, operator, [FIRST, SECOND])).length === 0) return true;
  const compared = stateOf(model, type, operator);
  if (compared.reads.size === 0 && callsEqualsObject(model, operator)) return true;
  if (!inheritedEquals || isByIdentity(inheritedEquals)) return false;
  if (!isWritten(inheritedEquals)) return true;
  const inherited = stateOf(model, type, inheritedEquals);
  return inherited.isOpaque || readOnlyBy(compared, inherited).length === 0;
}

/** Whether a struct's operator does what its default `Equals` does. */
function comparesEveryField(model: Model, { type }: Profile, operator: WrittenMethod): boolean {
  if (type.keyword !== 'struct') return false;
  const tests = descendants(operator.declaration, 'binary');
  const isPlain = tests.every(
    ({ operator: sign, left, right }) =>
      sign === '&&' || (sign === '==' && left.kind === 'member' && right.kind === 'member' && left.name === right.name),
  );
  if (!isPlain || descendants(operator.declaration, 'invocation').length > 0) return false;
  const { reads } = stateOf(model, type, operator);
  return type.members.every(
    (member) =>
      member.isStatic ||
      (member.kind !== 'field' && member.kind !== 'property') ||
      !isPlainStorage(member) ||
      reads.has(member),
  );
}

/** Whether the operator hands its operands to `Equals(object)`. An override that used the operator would then recurse. */
function callsEqualsObject(model: Model, { declaration, container }: WrittenMethod): boolean {
  return descendants(declaration, 'invocation').some((call) => {
    if (calleeName(call) !== 'Equals' || model.callOf(call)?.method.container === container) return false;
    return call.args.some(({ expression }) => isSelf(model.typeOf(expression), container));
  });
}
