import {
  acceptingRuns,
  isPlainCollection,
  isWritten,
  profileAround,
  readOnlyBy,
  runAll,
  SECOND,
  type State,
  type StateMember,
  stateOf,
} from '../../analysis/equality/index.js';
import { assignmentsTo, mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, textOf, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { ancestor, descendants, enclosingFunction } from '../../syntax/walk.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'hash-code-mismatch',
  family: 'equality',
  summary: '`GetHashCode` uses something that `Equals` ignores',
  aliases: ['S3249', 'BaseObjectGetHashCodeCallInGetHashCode'],
  guidance: {
    why: `Equal objects must have equal hash codes, or a \`Dictionary\` or \`HashSet\` looks for a key in the wrong place. That breaks when
the hash uses a member that \`Equals\` does not compare, the object's identity (\`base.GetHashCode()\`), the case of a string that is
compared without case, or a collection's identity where its elements are compared. Hash only what \`Equals\` compares, in the way
that it compares it. Hashing fewer members is always correct.`,
    bad: `public sealed class Product
{
    public readonly int Id;
    public readonly string Label;

    public Product(int id, string label) { Id = id; Label = label; }

    public override bool Equals(object obj) => obj is Product other && Id == other.Id;
    public override int GetHashCode() => (Id, Label).GetHashCode();
}
`,
    good: `public sealed class Product
{
    public readonly int Id;
    public readonly string Label;

    public Product(int id, string label) { Id = id; Label = label; }

    public override bool Equals(object obj) => obj is Product other && Id == other.Id;
    public override int GetHashCode() => Id;
}
`,
    silence: `A cached hash and other members that are computed from the rest are left alone, and so is an \`Equals\` that hands the object to
code outside the repository. Silence the rule where one member always follows from another, as a name from an id.`,
    links: [links.hashCode, links.valueEquality],
  },
  visit: {
    method(node, { model, report }) {
      const profile = profileAround(model, node, 'GetHashCode');
      if (!profile?.isComplete || !isWritten(profile.hash) || profile.hash.declaration !== node) return;
      const { type } = profile;
      const equals = [profile.equalsObject, profile.typedEquals, profile.inheritedEquals].find(isWritten);
      if (!equals || acceptingRuns(runAll(model, type, equals, [SECOND])).length === 0) return;
      const [hashed, compared] = [stateOf(model, type, profile.hash), stateOf(model, type, equals)];
      if (compared.defaultCall) return;
      const fault =
        identity(type, hashed, compared) ??
        ignoredMember(model, hashed, compared) ??
        looserComparison(model, hashed, compared);
      if (!fault) return;

      report({
        at: node,
        kind: fault.kind,
        title: `Equal ${code(type.name)} values can have different hash codes`,
        message: `\`GetHashCode\` uses ${fault.what}. A \`Dictionary\` or \`HashSet\` then does not find a key that is equal to the one it holds.`,
        symbol: type.name,
        group: groupOf(type, 'hash-code-mismatch'),
        evidence: [
          { node: fault.use, note: 'It is hashed here' },
          { node: equals.declaration, note: '`Equals` is defined here' },
        ],
      });
    },
  },
});

interface Fault {
  readonly kind: string;
  readonly what: string;
  readonly use: Node;
}

function identity(type: TypeSymbol, { defaultCall }: State, compared: State): Fault | undefined {
  const [member] = compared.reads.keys();
  if (!defaultCall || !member) return undefined;
  if (type.keyword === 'class')
    return {
      kind: 'identity-hashed',
      what: `the object's identity, while \`Equals\` compares ${code(member.name)}`,
      use: defaultCall,
    };
  // A struct's default hash always uses its first field.
  const first = type.members.find((each) => each.kind === 'field' && !each.isStatic);
  if (first?.kind !== 'field' || compared.isOpaque || compared.reads.has(first)) return undefined;
  return {
    kind: 'default-hash',
    what: `the default hash of its fields, while \`Equals\` ignores ${code(first.name)}`,
    use: defaultCall,
  };
}

function ignoredMember(model: Model, hashed: State, compared: State): Fault | undefined {
  const extra = compared.isOpaque
    ? undefined
    : readOnlyBy(hashed, compared).find((member) => !isDerived(model, member));
  if (!extra || readOnlyBy(compared, hashed).some((member) => isDerived(model, member))) return undefined;
  return {
    kind: 'ignored-member',
    what: `${code(extra.name)}, which \`Equals\` ignores`,
    use: hashed.reads.get(extra)!,
  };
}

/** Whether the member may be a function of the others: it is abstract, or only ever set to the result of a calculation. */
function isDerived(model: Model, member: StateMember): boolean {
  const isAbstract = member.kind !== 'parameter' && member.modifiers.includes('abstract');
  if (!member.declaration || isAbstract || /hash/i.test(member.name)) return true;
  // A parameter that also fills a field or a property may be compared under that name.
  if (member.kind === 'parameter') return mentionsOf(model, member).some((mention) => !enclosingFunction(mention));
  const values = assignmentsTo(model, member).map(({ value }) => value);
  const isCalculated = (value: Expression | undefined): boolean =>
    !!value &&
    ['invocation', 'binary', 'interpolatedString'].includes(value.kind) &&
    descendants(value, 'name').some((name) => variableOf(model, name));
  return values.length > 0 && values.every(isCalculated);
}

function looserComparison(model: Model, hashed: State, compared: State): Fault | undefined {
  for (const [member, use] of hashed.reads) {
    const comparing = compared.reads.get(member);
    if (!comparing || !isHashedAsItIs(use)) continue;
    const calls = callsUsing(model, member, comparing);
    const name = code(member.name);
    if (
      isNamed(member.type, 'System.String') &&
      calls.some((call) => /IgnoreCase|\.To(?:Lower|Upper)/.test(textOf(call)))
    ) {
      return { kind: 'string-case', what: `the case of ${name}, which \`Equals\` ignores`, use };
    }
    if (
      isPlainCollection(member.type) &&
      calls.some((call) => /^(?:SequenceEqual|SetEquals)$/.test(calleeName(call) ?? ''))
    ) {
      return {
        kind: 'collection-identity',
        what: `the identity of ${name}, while \`Equals\` compares its elements`,
        use,
      };
    }
  }
  return undefined;
}

/** The calls on the member, or with it as an argument, in the method that first compares it. */
function callsUsing(model: Model, member: StateMember, firstUse: Node): Invocation[] {
  const owner = ancestor(firstUse, 'method');
  return (owner ? descendants(owner, 'invocation') : []).filter(({ callee, args }) => {
    const operands = [
      ...(callee.kind === 'member' ? [callee.target] : []),
      ...args.map(({ expression }) => expression),
    ];
    return operands.some((operand) => variableOf(model, operand) === member);
  });
}

/** `x.GetHashCode()`, `HashCode.Combine(x, …)` or `(x, …).GetHashCode()`. */
function isHashedAsItIs(use: Expression): boolean {
  const { parent } = withWrappers(use);
  if (parent?.kind === 'member')
    return parent.name === 'GetHashCode' && parent.parent?.kind === 'invocation' && parent.parent.args.length === 0;
  const holder = parent?.kind === 'argument' ? parent.parent : undefined;
  return holder?.kind === 'tuple' || (holder?.kind === 'invocation' && calleeName(holder) === 'Combine');
}
