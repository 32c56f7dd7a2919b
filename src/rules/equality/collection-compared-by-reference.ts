import {
  isEqualityTest,
  isNewArray,
  isPlainCollection,
  isWritten,
  operandsOf,
  type Profile,
  profileAround,
  stateOf,
} from '../../analysis/equality/index.js';
import { hasComment, isRepeatable, replace } from '../../fixes/edits.js';
import { enumerableAt } from '../../fixes/linq.js';
import { asOperand, fitted } from '../../fixes/precedence.js';
import type { Model } from '../../semantics/model.js';
import type { Type, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom, elementTypeOf, isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Binary, Expression, Invocation, MethodDeclaration } from '../../syntax/tree.js';
import { contains, walk } from '../../syntax/walk.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule, type ProposedFix, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'collection-compared-by-reference',
  family: 'equality',
  summary: 'An array or a list is compared by reference where its elements are meant',
  guidance: {
    why: `Arrays, lists, sets and dictionaries have no value equality: \`==\`, \`Equals\` and \`EqualityComparer<T>.Default\` all ask whether
two are the same object. An \`Equals\` that compares one this way calls a copy, or the same data loaded twice, different. Compare
the elements with \`SequenceEqual\`, and keep the collection's own hash code out of \`GetHashCode\`.`,
    bad: `public sealed class Digest
{
    readonly byte[] bytes;

    public Digest(byte[] bytes) { this.bytes = bytes; }

    public override bool Equals(object obj) => obj is Digest other && bytes == other.bytes;
    public override int GetHashCode() => bytes.Length;
}
`,
    good: `using System.Linq;

public sealed class Digest
{
    readonly byte[] bytes;

    public Digest(byte[] bytes) { this.bytes = bytes; }

    public override bool Equals(object obj) => obj is Digest other && bytes.SequenceEqual(other.bytes);
    public override int GetHashCode() => bytes.Length;
}
`,
    silence: `A reference test that is a shortcut before a full comparison is left alone. So is a view into a shared buffer, which also
compares an offset or an index. Outside \`Equals\`, only a comparison with an array that was just made is reported. Where identity is what you mean, write \`ReferenceEquals\`.`,
    links: [links.sequenceEqual, links.operators],
  },
  visit: {
    binary: checkNewArray,
    invocation: checkNewArray,
    method(node, { model, report }) {
      const profile = profileAround(model, node, 'Equals', '==');
      if (!profile || node.parameters.length !== (node.modifiers.includes('static') ? 2 : 1)) return;
      const comparisons = memberComparisons(model, node);
      if (comparisons.some(({ member }) => /^(?:m?_)?(?:offset|index|start|position)/i.test(member.name))) return;

      for (const comparison of comparisons) {
        const { test, member } = comparison;
        if (!isPlainCollection(member.type) || isExaminedElsewhere(model, node, comparison)) continue;
        const name = code(member.name);
        report({
          at: test,
          kind: 'member-in-equals',
          title: `${name} is compared by reference`,
          message: `${name} is a collection, so this asks whether both sides are the same object. Two ${code(profile.type.name)} values with equal elements count as different.`,
          symbol: `${profile.type.name}.${member.name}`,
          group: groupOf(profile.type, 'collection-compared-by-reference'),
          fix: isHashed(model, profile, member) ? undefined : fixOf(model, comparison),
        });
      }
    },
  },
});

/** A new array is the same object as no other, so only its elements can be meant. */
function checkNewArray(test: Binary | Invocation, { model, report }: RuleContext): void {
  const operands = operandsOf(test);
  if (!operands || operands.some(({ kind }) => kind === 'literal' || kind === 'unary' || kind === 'binary')) return;
  if (!operands.every((operand) => model.typeOf(operand).kind === 'array')) return;
  const made = operands.find((operand) => isNewArray(model, operand));
  if (!made || (test.kind === 'invocation' && !isNamed(model.callOf(test)?.method.container, 'System.Object'))) return;
  const other = operands[made === operands[0] ? 1 : 0];
  const isNegated = test.kind === 'binary' && test.operator === '!=';
  const elements = elementComparison(model, test, model.typeOf(made), asOperand(made), textOf(other));
  // `SequenceEqual` rejects null, and the operands must still be evaluated once and in their order.
  const isPlain = isRepeatable(model, other) && !hasComment(test);
  const equal = isPlain && elements && `${textOf(other)} != null && ${elements}`;
  const text = equal && (isNegated ? `${textOf(other)} == null || !${elements}` : equal);
  report({
    at: test,
    kind: 'new-array',
    title: `${code(textOf(made))} is compared by reference`,
    message: `${code(textOf(made))} is a new array, so it is never the same object as ${code(textOf(other))}. The test is always ${isNegated}, whatever the elements are.`,
    symbol: textOf(made),
    fix: text
      ? {
          safety: 'review',
          description: 'Compare the elements',
          edits: [replace(test, fitted(test, isNegated ? '||' : '&&', text))],
        }
      : undefined,
  });
}

/** Equal elements must give equal hashes, which a change to `Equals` alone would break. */
function isHashed(model: Model, { type, hash, inheritedHash }: Profile, member: VariableSymbol): boolean {
  const used = [hash, inheritedHash].find(isWritten);
  const state = used && stateOf(model, type, used);
  return !!state && (state.isOpaque || !!state.defaultCall || [...state.reads.keys()].some((each) => each === member));
}

interface Comparison {
  readonly test: Expression;
  readonly operands: readonly [Expression, Expression];
  readonly member: VariableSymbol;
}

/** The comparisons of one member of one object with the same member of another. */
function memberComparisons(model: Model, method: MethodDeclaration): Comparison[] {
  const comparisons: Comparison[] = [];
  walk(method, (node) => {
    const operands = operandsOf(node);
    const member = operands && variableOf(model, operands[0]);
    if (
      !operands ||
      (member?.kind !== 'field' && member?.kind !== 'property') ||
      variableOf(model, operands[1]) !== member
    )
      return;
    const owner = node.kind === 'invocation' ? model.callOf(node)?.method.container.name : 'Object';
    if (owner === 'Object' || owner === 'EqualityComparer' || !isPlainCollection(member.type)) {
      comparisons.push({ test: node as Expression, operands, member });
    }
  });
  return comparisons;
}

function isExaminedElsewhere(model: Model, method: MethodDeclaration, { test, member }: Comparison): boolean {
  let isExamined = false;
  walk(method, (node) => {
    if (node === test || (isEqualityTest(node) && isNullLiteral(node.right))) return false;
    const isMention = (node.kind === 'name' || node.kind === 'member') && node.name === member.name;
    if (isMention && !contains(test, node) && variableOf(model, node) === member) isExamined = true;
  });
  return isExamined;
}

function fixOf(model: Model, { test, operands, member }: Comparison): ProposedFix | undefined {
  const [left, right] = operands.map(textOf) as [string, string];
  const elements = elementComparison(model, test, member.type, left, right);
  if (!elements || hasComment(test) || !operands.every((operand) => isRepeatable(model, operand))) return undefined;
  const equal = `${left} == ${right} || (${left} != null && ${right} != null && ${elements})`;
  const text = isEqualityTest(test) && test.operator === '!=' ? `!(${equal})` : fitted(test, '||', equal);
  return {
    safety: 'review',
    description: 'Compare the elements',
    edits: [replace(test, text)],
  };
}

function elementComparison(model: Model, at: Expression, type: Type, left: string, right: string): string | undefined {
  if (derivesFrom(type, 'System.Collections.Generic.ISet')) return `${left}.SetEquals(${right})`;
  const element = elementTypeOf(type);
  const isSequence =
    type.kind === 'array' ? type.rank === 1 : type.kind === 'named' && !type.symbol.name.includes('Dictionary');
  if (!element || !isSequence || isPlainCollection(element)) return undefined;
  const enumerable = enumerableAt(model, at);
  return enumerable === 'Enumerable'
    ? `${left}.SequenceEqual(${right})`
    : `${enumerable}.SequenceEqual(${left}, ${right})`;
}
