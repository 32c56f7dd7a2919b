import { dereferenceOf, engineUseThrough, nullSuspectsIn, type State, stateAt } from '../../analysis/lifetime/index.js';
import { flippedTest } from '../../fixes/flipped-test.js';
import type { Model } from '../../semantics/model.js';
import { isReferenceType, nullableUnderlying } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { code, defineRule, type Level, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'null-dereference',
  family: 'lifetime',
  summary: 'A value is used where it is proven to be null',
  levels: ['error', 'warning'],
  aliases: ['S2259', 'S1697', 'CS8602', 'PossibleNullReferenceException'],
  guidance: {
    why: `On every path that reaches this line the value is null, so the line throws \`NullReferenceException\` whenever it
runs. The usual causes are a test that is the wrong way round, \`||\` in place of \`&&\`, and an error message that reads
from the very object that it reports as missing. Such lines lie on rare paths, so they tend to survive testing.`,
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
    silence: `A value that is null on only some paths is left alone, as is one that was reassigned or that a call in between
may have set. So are extension methods, \`nameof\`, and code after a call that never returns.

Unity's \`== null\` is also true of a destroyed object, whose plain C# members still work. Using one of those draws a
warning, not an error, and nothing at all once a reference test has shown that the object is there.`,
    links: [
      {
        title: 'NullReferenceException',
        url: 'https://learn.microsoft.com/en-us/dotnet/api/system.nullreferenceexception',
      },
      {
        title: 'Null references',
        url: 'https://docs.unity3d.com/6000.0/Documentation/Manual/null-reference-exception.html',
      },
    ],
  },
  visit: { method: check, accessor: check, field: check, unit: ({ body }, context) => body && check(body, context) },
});

function check(member: Node, { model, report }: RuleContext): void {
  if (!/null|default|!|\bif\b/.test(textOf(member))) return;
  for (const value of nullSuspectsIn(member)) {
    const use = dereferenceOf(model, value);
    const type = use && model.typeOf(value);
    if (!type || !(isReferenceType(type) || nullableUnderlying(type))) continue;
    const state = stateAt(model, value);
    const level = state.status === 'null' && !isExpected(use) ? levelOf(model, value, use, state) : undefined;
    if (!level || !state.cause) continue;

    const name = code(textOf(value));
    const isAssigned = state.cause.kind === 'assignment' || state.cause.kind === 'variable';
    const what = state.mayBeDestroyed ? 'null or destroyed' : 'null';
    const outcome = level === 'error' ? 'whenever it runs' : 'unless the object was only destroyed';
    report({
      at: use.kind === 'member' || use.kind === 'element' ? use : value,
      level,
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

/** Code that catches the exception by name, as a test does, means to throw it. */
function isExpected(use: Node): boolean {
  const statement = ancestor(use, 'try');
  if (!statement || !contains(statement.block, use)) return false;
  return statement.catches.some(({ type }) => type && /(Null|Missing)ReferenceException$/.test(textOf(type)));
}

function levelOf(model: Model, value: Expression, use: Node, { mayBeDestroyed, guard }: State): Level | undefined {
  if (!mayBeDestroyed || use.kind !== 'member') return 'error';
  if (engineUseThrough(model, value)) return 'error';
  // The id of a destroyed object is how code finds it in its own tables.
  return guard || /^Get(InstanceID|EntityId|HashCode)$/.test(use.name) ? undefined : 'warning';
}
