import { engineUseThrough } from '../../analysis/null-flow/index.js';
import { type Contradiction, contradictionsIn, type NullUse, nullUsesIn } from '../../analysis/nullness/index.js';
import { stepName } from '../../diagnostics/call-paths.js';
import { flippedTest } from '../../fixes/flipped-test.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { failureEvidence, nullLinks, useGroup } from '../../wording/null-paths.js';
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
one path is a notice after a search or a list of cases that may cover everything, and where nothing
but a check says that the value can be null.

Unity's \`== null\` is also true of a destroyed object, whose plain C# members still work. Using one of those draws a
warning, not an error, and nothing at all once a reference test has shown that the object is there.`,
    links: nullLinks,
  },
  visit: { method: check, accessor: check, field: check, unit: ({ body }, context) => body && check(body, context) },
});

function check(member: Node, { model, report }: RuleContext): void {
  for (const found of nullUsesIn(model, member)) report(nullUseReport(model, found));
  if (!isTestCode(model, member)) contradictionsIn(model, member).map(contradictionReport).forEach(report);
}

function nullUseReport(model: Model, { value, use, state }: NullUse): Report {
  const { cause, mayBeDestroyed, guard } = state;
  const { failure, calls } = use;
  const access = calls.length === 0 && (failure.kind === 'member' || failure.kind === 'element') ? failure : undefined;
  const worksIfDestroyed = mayBeDestroyed && access?.kind === 'member' && !engineUseThrough(model, value);
  const name = code(textOf(value));
  const isAssigned = cause.kind === 'assignment' || cause.kind === 'variable';
  const what = mayBeDestroyed ? 'null or destroyed' : 'null';
  const used = calls[0] ? `${code(stepName(calls[0]))} uses ${name}, and is called` : `${name} is used`;
  return {
    at: access ?? use.value,
    kind: calls[0] ? 'null-in-callee' : worksIfDestroyed ? 'null-or-destroyed' : 'always-null',
    // The id of a destroyed object is how code finds it in its own tables.
    dropIf: {
      'known-to-be-destroyed': mayBeDestroyed && !!guard && (worksIfDestroyed || calls.length > 0),
      'reads-only-id': worksIfDestroyed && /^Get(InstanceID|EntityId|HashCode)$/.test(access.name),
    },
    title: `${name} is ${what} here`,
    message: `${used} on a path where it was ${isAssigned ? 'set to' : 'found to be'} ${what}. This throws ${worksIfDestroyed ? 'unless the object was only destroyed' : 'whenever it runs'}.`,
    symbol: textOf(value),
    evidence: [
      { node: cause, note: isAssigned ? `${name} is set to null here` : `This check finds ${name} ${what}` },
      ...failureEvidence(use),
    ],
    fix: flippedTest(model, cause, use.value),
  };
}

function contradictionReport({ value, cause, ...weighed }: Contradiction): Report {
  const name = code(textOf(value));
  const [title, message, note] = {
    'null-on-one-path': [
      `${name} is null on one path to this use`,
      `${name} is set to null, and not every path gives it a value before this line. On the others, this throws.`,
      `${name} is set to null here`,
    ],
    'unprotected-by-check': [
      `${name} is used where its null check does not protect it`,
      `${name} is checked for null, but this use is also reached when the check finds it null. Then it throws.`,
      `This check allows for a null ${name}`,
    ],
    'used-before-check': [
      `${name} is used before it is checked for null`,
      `${name} is checked for null only after this use. If it is null, this throws before the check is reached.`,
      `${name} is checked here`,
    ],
  }[weighed.kind === 'checked-only-here' ? 'unprotected-by-check' : weighed.kind] as [string, string, string];
  return {
    ...weighed,
    at: value,
    title,
    message,
    symbol: textOf(value),
    evidence: [{ node: cause, note }],
    group: useGroup(value, 1),
  };
}
