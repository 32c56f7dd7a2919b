import {
  acceptingRuns,
  explore,
  FIRST,
  isAboutMember,
  isSelf,
  NULL,
  type Path,
  type Profile,
  profileAround,
  provenEndings,
  runAll,
  runOnce,
  SECOND,
  term,
  type Value,
  type WrittenMethod,
} from '../../analysis/equality/index.js';
import { hasComment, insertFirstStatement, replace } from '../../fixes/edits.js';
import { plainNullTest, soleResultOf } from '../../fixes/equality-guard.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { sameType } from '../../semantics/types.js';
import type { Node } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule, type ProposedFix, type Report } from '../rule.js';

export default defineRule({
  id: 'inconsistent-equality-operators',
  family: 'equality',
  summary: '`==` and `!=` contradict each other or mishandle null',
  guidance: {
    why: `Every caller assumes that \`a != b\` means \`!(a == b)\`, and that \`x == null\` is a safe null test. Hand-written operators break
this in three ways: \`!=\` joins its comparisons with \`&&\` where it needs \`||\`, so that two values are neither equal nor unequal;
a null operand is dereferenced, so that the null test itself throws; or two nulls count as unequal, so that it is never true.
Handle null once, in \`==\`, and write \`!=\` as its negation.`,
    bad: `public struct Cell
{
    public int X, Y;

    public static bool operator ==(Cell a, Cell b) => a.X == b.X && a.Y == b.Y;
    public static bool operator !=(Cell a, Cell b) => a.X != b.X && a.Y != b.Y;
    public override bool Equals(object obj) => obj is Cell other && this == other;
    public override int GetHashCode() => X * 31 + Y;
}
`,
    good: `public struct Cell
{
    public int X, Y;

    public static bool operator ==(Cell a, Cell b) => a.X == b.X && a.Y == b.Y;
    public static bool operator !=(Cell a, Cell b) => !(a == b);
    public override bool Equals(object obj) => obj is Cell other && this == other;
    public override int GetHashCode() => X * 31 + Y;
}
`,
    silence: `The rule traces both operators on the same inputs, and reports only where it can name inputs for which they go wrong.
Operators that reach their answers by different calculations, such as a tolerance and its opposite, are left alone.`,
    links: [links.operators, links.valueEquality],
  },
  visit: {
    method(node, { model, report }) {
      const profile = profileAround(model, node, '==', '!=');
      const fault = profile && faultOf(model, profile);
      if (fault?.at !== node) return;
      report({
        ...fault,
        symbol: profile!.type.name,
        group: groupOf(profile!.type, 'inconsistent-equality-operators'),
      });
    },
  },
});

type Fault = Omit<Report, 'symbol'>;

interface Pair {
  readonly type: TypeSymbol;
  readonly equal: WrittenMethod;
  readonly unequal: WrittenMethod;
}

/** The type's most serious fault: mending it usually mends the others. */
function faultOf(model: Model, { type, operators }: Profile): Fault | undefined {
  const pairs = operators.flatMap((equal): Pair[] => {
    const matches = ({ name, parameters }: WrittenMethod): boolean =>
      name === '!=' && parameters.every((parameter, index) => sameType(parameter.type, equal.parameters[index]!.type));
    const unequal = equal.name === '==' && equal.parameters.length === 2 && operators.find(matches);
    return unequal ? [{ type, equal, unequal }] : [];
  });
  const withNulls = type.keyword === 'class' ? pairs.filter(isHomogeneous) : [];
  return [
    ...pairs.map((pair) => contradiction(model, pair)),
    ...withNulls.flatMap((pair) => [nullFault(model, pair, pair.equal), nullFault(model, pair, pair.unequal)]),
  ].find(Boolean);
}

function isHomogeneous({ type, equal }: Pair): boolean {
  return equal.parameters.every((parameter) => isSelf(parameter.type, type));
}

const nullInputs: readonly (readonly Value[])[] = [
  [FIRST, NULL],
  [NULL, SECOND],
  [NULL, NULL],
];

function contradiction(model: Model, pair: Pair): Fault | undefined {
  const { type, equal, unequal } = pair;
  const instances = equal.parameters.map((each, index) =>
    isSelf(each.type, type) ? [FIRST, SECOND][index]! : term('operand'),
  );
  for (const inputs of [instances, ...(type.keyword === 'class' && isHomogeneous(pair) ? nullInputs : [])]) {
    const clash = explore((path) => sharedAnswer(model, pair, inputs, path)).runs.find(
      ({ result }) => result !== undefined,
    );
    if (!clash) continue;
    return {
      at: unequal.declaration,
      kind: 'operators-contradict',
      title: `\`!=\` of ${code(type.name)} is not the opposite of \`==\``,
      message: `${describe(inputs, clash.path)}, \`==\` and \`!=\` are both ${clash.result}. Code takes a different branch depending on which of the two it uses.`,
      evidence: [{ node: equal.declaration, note: '`==` is defined here' }],
      fix: negationFix(model, pair),
    };
  }
  return undefined;
}

/** The answer that both operators give on this path, if it is proven that they give the same. */
function sharedAnswer(
  model: Model,
  { type, equal, unequal }: Pair,
  inputs: readonly Value[],
  path: Path,
): boolean | undefined {
  const [first, second] = [equal, unequal].map((operator) => {
    path.asked.clear();
    const ending = runOnce(model, type, operator, inputs, path);
    const guesses = [...path.asked].filter((question) => !isAboutMember(question));
    return { answer: ending.is === 'returns' ? ending.value : undefined, guesses: guesses.sort().join('\n') };
  });
  // Different questions may have related answers, so they prove nothing.
  return first!.guesses === second!.guesses && first!.answer === second!.answer ? first!.answer : undefined;
}

function describe(inputs: readonly Value[], { answers }: Path): string {
  if (inputs.includes(NULL))
    return inputs.every((input) => input === NULL) ? 'For two nulls' : 'When one operand is null';
  const differing = [...answers].filter(([question, answer]) => isAboutMember(question) && !answer);
  const names = differing.map(([question]) => question.replace(/^[^.]*\./, ''));
  return names.length > 0 ? `For two values that differ in ${names.map(code).join(' and ')}` : 'For some values';
}

function nullFault(model: Model, pair: Pair, operator: WrittenMethod): Fault | undefined {
  const { type, equal } = pair;
  const runs = nullInputs.map((inputs) => runAll(model, type, operator, inputs));
  const [thrown] = runs.flatMap((run) => provenEndings(run, 'throws'));
  const separatesNulls = operator === equal && provenEndings(runs.at(-1)!, 'returns').some(({ value }) => !value);
  if (!thrown && !separatesNulls) return undefined;

  const name = `${code(operator.name)} of ${code(type.name)}`;
  const test = code(`x ${operator.name} null`);
  // A guard would overrule an operator that takes some values, such as empty ones, for null.
  const equatesWithNull = runs.slice(0, 2).some((run) => acceptingRuns(run).length > 0);
  const place: Node | undefined = thrown?.trail.at(-1);
  return {
    at: operator.declaration,
    kind: thrown ? 'throws-on-null' : 'nulls-differ',
    title: thrown ? `${name} throws when an operand is null` : `${name} says that two nulls differ`,
    message: thrown
      ? `The operator uses its operands without testing them for null. So a null test such as ${test} can itself throw.`
      : `The operator returns false when both operands are null. So ${test} is false even when \`x\` is null.`,
    evidence: place ? [{ node: place, note: 'It throws here' }] : [],
    fix: operator !== equal ? negationFix(model, pair) : equatesWithNull ? undefined : nullGuardFix(model, equal),
  };
}

function nullGuardFix(model: Model, { declaration, parameters }: WrittenMethod): ProposedFix | undefined {
  const names = parameters.map(({ name }) => name);
  const tests = names.map((name) => plainNullTest(model, declaration, name, true));
  const edits = insertFirstStatement(
    model,
    declaration,
    `if (${tests.join(' || ')}) return ReferenceEquals(${names.join(', ')});`,
  );
  return edits && { safety: 'safe', description: 'Handle null operands first', edits };
}

function negationFix(model: Model, { equal, unequal }: Pair): ProposedFix | undefined {
  const { declaration, parameters } = unequal;
  const isCircular = descendants(equal.declaration, 'binary').some((test) => model.operatorOf(test) === unequal);
  const result = soleResultOf(declaration);
  if (isCircular || hasComment(result ?? declaration.body!)) return undefined;
  const negation = `!(${parameters.map(({ name }) => name).join(' == ')})`;
  const { statements } = declaration.body!.kind === 'block' ? declaration.body! : { statements: [] };
  const edit = result
    ? replace(result, negation)
    : replace({ start: statements[0]!.start, end: statements.at(-1)!.end }, `return ${negation};`);
  return { safety: 'review', description: 'Write != as the negation of ==', edits: [edit] };
}
