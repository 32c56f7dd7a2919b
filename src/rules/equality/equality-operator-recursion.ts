import {
  FIRST,
  isEqualityTest,
  isSelf,
  isWritten,
  NULL,
  profileAround,
  profileOf,
  provenEndings,
  runAll,
  SECOND,
  term,
  type Value,
  type WrittenMethod,
} from '../../analysis/equality/index.js';
import { hasComment, replace } from '../../fixes/edits.js';
import { plainNullTest } from '../../fixes/equality-guard.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Binary, MethodDeclaration, Node } from '../../syntax/tree.js';
import { ancestor, contains, descendants } from '../../syntax/walk.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule, type ProposedFix } from '../rule.js';

export default defineRule({
  id: 'equality-operator-recursion',
  family: 'equality',
  summary: '`==`, `!=` or `Equals` calls itself without end',
  aliases: ['S2190', 'FunctionRecursiveOnAllPaths'],
  guidance: {
    why: `Inside \`operator ==\`, \`a == null\` is not a plain null test: it calls the same operator again, and so on until the stack is
full. The same happens when \`==\`, \`!=\` and \`Equals\` are each written in terms of another. A stack overflow cannot be caught,
and ends the process. \`a is null\`, \`ReferenceEquals\` and a cast to \`object\` never call an operator.`,
    bad: `public sealed class Colour
{
    public readonly int Rgb;

    public Colour(int rgb) { Rgb = rgb; }

    public static bool operator ==(Colour a, Colour b) => a == null ? b == null : a.Equals(b);
    public static bool operator !=(Colour a, Colour b) => !(a == b);
    public override bool Equals(object obj) => obj is Colour other && Rgb == other.Rgb;
    public override int GetHashCode() => Rgb;
}
`,
    good: `public sealed class Colour
{
    public readonly int Rgb;

    public Colour(int rgb) { Rgb = rgb; }

    public static bool operator ==(Colour a, Colour b) => a is null ? b is null : a.Equals(b);
    public static bool operator !=(Colour a, Colour b) => !(a == b);
    public override bool Equals(object obj) => obj is Colour other && Rgb == other.Rgb;
    public override int GetHashCode() => Rgb;
}
`,
    silence: `The rule traces each member for nulls and for two instances, and reports only a call that comes back with the very same
arguments. Recursion that ends, such as comparing the parents of two nodes or a null test that an earlier one settles, is left alone.`,
    links: [links.valueEquality, links.operators],
  },
  visit: {
    method(node, { model, report }) {
      const profile = profileAround(model, node, '==', '!=', 'Equals');
      const cycle = profile?.isComplete
        ? cyclesOf(model, profile.type).find(([site]) => contains(node, site!))
        : undefined;
      if (!profile || !cycle) return;

      const site = cycle[0]!;
      const rest = [...new Set(cycle)].slice(1);
      const route =
        rest.length === 0
          ? 'calls'
          : `goes through ${rest.map((step) => nameOf(ancestor(step, 'method'))).join(' and ')} back to`;
      report({
        at: site,
        kind: 'endless-cycle',
        title: `${nameOf(node)} of ${code(profile.type.name)} calls itself without end`,
        message: `${code(textOf(site))} ${route} ${nameOf(node)} again and again with the same values. The stack overflows, which ends the process.`,
        symbol: profile.type.name,
        group: groupOf(profile.type, 'equality-operator-recursion'),
        evidence: rest.map((step) => ({ node: step, note: `${code(textOf(step))} continues the cycle` })),
        fix: isNullTest(site) ? fixOf(model, node, profile.type) : undefined,
      });
    },
  },
});

function nameOf(method: MethodDeclaration | undefined): string {
  return code(method?.form === 'operator' ? `operator ${method.name}` : (method?.name ?? ''));
}

function isNullTest(node: Node): node is Binary {
  return isEqualityTest(node) && (isNullLiteral(node.left) || isNullLiteral(node.right));
}

/** Each endless cycle of calls, starting from the call that is to blame: a null test, or else the first. */
const cyclesOf = memoized((model: Model, type: TypeSymbol): Node[][] => {
  const { operators, equalsObject, typedEquals } = profileOf(model, type);
  const methods = [...operators, equalsObject, typedEquals].filter(isWritten);
  const runs = methods.flatMap((method) => inputsOf(type, method).map((inputs) => runAll(model, type, method, inputs)));
  return runs
    .flatMap((run) => provenEndings(run, 'recurses'))
    .map(({ cycle }) => {
      const inMembers = cycle.filter((site) => methods.some(({ declaration }) => contains(declaration, site)));
      const blamed = inMembers.find(isNullTest) ?? inMembers.toSorted((a, b) => a.start - b.start)[0] ?? cycle[0]!;
      const index = cycle.indexOf(blamed);
      return [...cycle.slice(index), ...cycle.slice(0, index)];
    });
});

function inputsOf(type: TypeSymbol, { isStatic, parameters }: WrittenMethod): Value[][] {
  const choices = (instance: Value): Value[] => (type.keyword === 'class' ? [instance, NULL] : [instance]);
  if (!isStatic) return choices(SECOND).map((value) => [value]);
  const [lefts, rights] = parameters.map((parameter, index) =>
    isSelf(parameter.type, type) ? choices(index === 0 ? FIRST : SECOND) : [term(`operand ${index}`)],
  );
  return (lefts ?? []).flatMap((left) => (rights ?? []).map((right) => [left, right]));
}

function fixOf(model: Model, method: MethodDeclaration, type: TypeSymbol): ProposedFix | undefined {
  const tests = descendants(method, 'binary').filter(
    (test) => isNullTest(test) && model.operatorOf(test)?.container === type,
  );
  if (tests.some((test) => hasComment(test))) return undefined;
  const edits = tests.map((test) => {
    const operand = isNullLiteral(test.left) ? test.right : test.left;
    return replace(test, plainNullTest(model, test, textOf(operand), test.operator === '=='));
  });
  return { safety: 'safe', description: 'Test for null without the operator', edits };
}
