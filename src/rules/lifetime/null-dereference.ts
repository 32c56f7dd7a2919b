import { dereferenceOf, engineUseThrough, nullSuspectsIn, type State, stateAt } from '../../analysis/lifetime/index.js';
import { contradictionsIn, type Contradiction } from '../../analysis/nullness/index.js';
import { flippedTest } from '../../fixes/flipped-test.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { isReferenceType, nullableUnderlying } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { nullLinks, useGroup } from '../../wording/null-paths.js';
import { code, defineRule, type Report, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'null-dereference',
  family: 'lifetime',
  summary: 'A value is used where it is null, on every path or on one that its own method shows',
  aliases: ['S2259', 'S1697', 'CS8602', 'PossibleNullReferenceException'],
  guidance: {
    why: `On every path that reaches this line the value is null, so the line throws \`NullReferenceException\` whenever it
runs. The usual causes are a test that is the wrong way round, \`||\` in place of \`&&\`, and an error message that reads
from the very object that it reports as missing. Such lines lie on rare paths, so they tend to survive testing.

It is a warning when the value is null on one path only: a local that one branch leaves null, a use after the \`if\` that
tested it, or a use just before its own test.`,
    bad: `using System.Collections.Generic;

public static class Inventory
{
    public static bool HasItems(List<string> items)
    {
        return items == null && items.Count > 0;
    }
}
`,
    good: `using System.Collections.Generic;

public static class Inventory
{
    public static bool HasItems(List<string> items)
    {
        return items != null && items.Count > 0;
    }
}
`,
    silence: `A value that was reassigned, or that a call in between may have set, is left alone. So are extension methods,
\`nameof\`, code after a call that never returns, and a use under the condition or the flag that came with the value. A null on
one path is a notice after a search or a list of cases that may cover everything, after a test that only logs, and where nothing
but the test says that the value can be null.

Unity's \`== null\` is also true of a destroyed object, whose plain C# members still work. Using one of those draws a
warning, not an error, and nothing at all once a reference test has shown that the object is there.`,
    links: nullLinks,
  },
  visit: { method: check, accessor: check, field: check, unit: ({ body }, context) => body && check(body, context) },
});

function check(member: Node, { model, report }: RuleContext): void {
  if (!/null|default|!|\?\.|\bif\b/.test(textOf(member))) return;
  if (!isTestCode(model, member)) contradictionsIn(model, member).map(contradictionReport).forEach(report);
  for (const value of nullSuspectsIn(member)) {
    const use = dereferenceOf(model, value);
    const type = use && model.typeOf(value);
    if (!type || !(isReferenceType(type) || nullableUnderlying(type))) continue;
    const state = stateAt(model, value);
    const kind = state.status === 'null' && !isExpected(use) ? kindOf(model, value, use, state) : undefined;
    if (!kind || !state.cause) continue;

    const name = code(textOf(value));
    const isAssigned = state.cause.kind === 'assignment' || state.cause.kind === 'variable';
    const what = state.mayBeDestroyed ? 'null or destroyed' : 'null';
    const outcome = kind === 'always-null' ? 'whenever it runs' : 'unless the object was only destroyed';
    report({
      at: use.kind === 'member' || use.kind === 'element' ? use : value,
      kind,
      title: `${name} is ${what} here`,
      message: `${name} is used on a path where it was ${isAssigned ? 'set to' : 'found to be'} ${what}. This throws ${outcome}.`,
      symbol: textOf(value),
      evidence: [
        { node: state.cause, note: isAssigned ? `${name} is set to null here` : `This test finds ${name} ${what}` },
      ],
      fix: flippedTest(state.cause, value),
    });
  }
}

function contradictionReport({ kind, value, cause, lowerIf, dropIf }: Contradiction): Report {
  const name = code(textOf(value));
  const [title, message, note] = {
    assigned: [
      `${name} is null on one path to this use`,
      `${name} is set to null, and not every path gives it a value before this line. On the others, this throws.`,
      `${name} is set to null here`,
    ],
    tested: [
      `${name} is used where its test does not protect it`,
      `${name} is tested for null, but this use is also reached when the test finds it null. Then it throws.`,
      `This test allows for a null ${name}`,
    ],
    testedLater: [
      `${name} is used before it is tested for null`,
      `${name} is tested for null only after this use. If it is null, this throws before the test is reached.`,
      `${name} is tested here`,
    ],
  }[kind] as [string, string, string];
  const kinds = { assigned: 'null-on-one-path', tested: 'unprotected-by-check', testedLater: 'used-before-check' };
  const evidence = [{ node: cause, note }];
  return {
    at: value,
    kind: kinds[kind],
    lowerIf,
    dropIf,
    title,
    message,
    symbol: textOf(value),
    evidence,
    group: useGroup(value, 1),
  };
}

/** Code that catches the exception by name, as a test does, means to throw it. */
function isExpected(use: Node): boolean {
  const statement = ancestor(use, 'try');
  if (!statement || !contains(statement.block, use)) return false;
  return statement.catches.some(({ type }) => type && /(Null|Missing)ReferenceException$/.test(textOf(type)));
}

function kindOf(model: Model, value: Expression, use: Node, { mayBeDestroyed, guard }: State): string | undefined {
  if (!mayBeDestroyed || use.kind !== 'member') return 'always-null';
  if (engineUseThrough(model, value)) return 'always-null';
  // The id of a destroyed object is how code finds it in its own tables.
  return guard || /^Get(InstanceID|EntityId|HashCode)$/.test(use.name) ? undefined : 'null-or-destroyed';
}
