import { insertAfter, insertBefore, replace } from '../../fixes/edits.js';
import type { Model } from '../../semantics/model.js';
import { projectFilesOf } from '../../semantics/projects/build-properties.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { qualifiedNameAt } from '../../semantics/type-names.js';
import { isValueType } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import type { Invocation, MemberAccess } from '../../syntax/tree.js';
import { code, defineRule, type TextEdit } from '../rule.js';

const nunit = 'NUnit.Framework';
const msTest = 'Microsoft.VisualStudio.TestTools.UnitTesting';

export default defineRule({
  id: 'assert-equals',
  family: 'equality',
  summary: '`Assert.Equals` or `Assert.ReferenceEquals` is not an assertion',
  hurts: 'anyone',
  guidance: {
    why: `In NUnit and MSTest, \`Assert.Equals\` and \`Assert.ReferenceEquals\` are there only because every class inherits those names from
\`object\`. They compare nothing for the test: NUnit's always throw, so the test fails whatever the values are, and MSTest's either
fail too or return a \`bool\` that nobody reads. The assertions are \`AreEqual\` and \`AreSame\`, or \`Assert.That\` in NUnit 4.`,
    bad: `using NUnit.Framework;

public class SumTests
{
    [Test]
    public void AddsUp()
    {
        Assert.Equals(4, 2 + 2);
    }
}
`,
    good: `using NUnit.Framework;

public class SumTests
{
    [Test]
    public void AddsUp()
    {
        Assert.AreEqual(4, 2 + 2);
    }
}
`,
    silence: `A call of \`Equals\` on a value, an \`Assert\` class of your own, and a call inside \`Assert.Throws\` are left alone.`,
    links: [
      {
        title: 'NUnit: Assert.AreEqual',
        url: 'https://docs.nunit.org/articles/nunit/writing-tests/assertions/classic-assertions/Assert.AreEqual.html',
      },
      {
        title: 'NUnit: Equal constraint',
        url: 'https://docs.nunit.org/articles/nunit/writing-tests/constraints/EqualConstraint.html',
      },
    ],
  },
  visit: {
    invocation(call, { model, report }) {
      const { callee, args, parent } = call;
      if (callee.kind !== 'member' || (callee.name !== 'Equals' && callee.name !== 'ReferenceEquals')) return;
      if (args.length !== 2 || !textOf(callee.target).endsWith('Assert') || isExpectedToThrow(call)) return;
      const owner = model.symbolOf(callee.target);
      if (owner?.kind !== 'type' || !(owner.namespace.startsWith(nunit) || owner.namespace === msTest)) return;
      const isStatement = parent?.kind === 'expressionStatement' || parent?.kind === 'method';
      if (owner.namespace === msTest && !isStatement) return;

      const name = code(`${owner.name}.${callee.name}`);
      const edits = isStatement ? assertionEdits(model, call, callee, owner) : undefined;
      report({
        at: call,
        kind: 'not-an-assertion',
        title: `${name} is not an assertion`,
        message: `${name} is only a name inherited from \`object\`. ${owner.namespace === msTest ? "The test's outcome does not depend on the two values" : 'It always throws, so the test fails whatever the values are'}.`,
        symbol: textOf(callee),
        fix: edits && { safety: 'safe', description: 'Use the assertion', edits },
      });
    },
  },
});

function isExpectedToThrow({ parent }: Invocation): boolean {
  const outer = parent?.kind === 'lambda' ? parent.parent?.parent : undefined;
  return outer?.kind === 'invocation' && /Throws|Catch/.test(textOf(outer));
}

function assertionEdits(
  model: Model,
  call: Invocation,
  callee: MemberAccess,
  owner: TypeSymbol,
): TextEdit[] | undefined {
  if (owner.name !== 'Assert' && owner.name !== 'ClassicAssert') return undefined;
  if (call.args.some(({ name }) => name !== undefined)) return undefined;
  const hasValue = call.args.some(({ expression }) => isValueType(model.typeOf(expression)));
  const isIdentity = callee.name === 'ReferenceEquals' && !hasValue;
  if (owner.fullName !== `${nunit}.Assert` || !lacksClassicAsserts(model, call.file.path)) {
    return [replace(callee.nameSpan, isIdentity ? 'AreSame' : 'AreEqual')];
  }
  const constraint = `${qualifiedNameAt(model, `${nunit}.Is`, call)}.${isIdentity ? 'SameAs' : 'EqualTo'}(`;
  return [replace(callee.nameSpan, 'That'), insertBefore(call.args[1]!, constraint), insertAfter(call.args[1]!, ')')];
}

/** NUnit 4 moved `AreEqual` out of `Assert`. `Assert.That` compiles in every version. */
function lacksClassicAsserts(model: Model, path: string): boolean {
  const references = projectFilesOf(model, path).flatMap(
    (text) => text.match(/<Package\w+\s+Include="NUnit"[^>]*>/gi) ?? [],
  );
  return references.length > 0 && !references.some((reference) => /Version="[23]\./.test(reference));
}
