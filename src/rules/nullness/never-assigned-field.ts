import { unassignedUsesIn } from '../../analysis/nullness/index.js';
import { stepName } from '../../diagnostics/call-paths.js';
import { isTestCode } from '../../semantics/test-code.js';
import { failureEvidence, nullLinks, placeName } from '../../wording/null-paths.js';
import { code, defineRule } from '../rule.js';

const example = (field: string): string => `using System.Collections.Generic;

public class Guestbook
{
    ${field}

    public void Sign(string name) => names.Add(name);
}
`;

export default defineRule({
  id: 'never-assigned-field',
  family: 'nullness',
  summary: 'A field that nothing can set is used',
  aliases: ['CS0649', 'S3459'],
  guidance: {
    why: `No code gives the field a value, and Unity does not store it, so it is null for ever and each use throws. The usual
causes are a forgotten \`new\`, a constructor that skips one parameter, and a missing \`[SerializeField]\`. The compiler's own
warning is often switched off in Unity projects, because it is also given for fields that the Inspector sets.`,
    bad: example('readonly List<string> names;'),
    good: example('readonly List<string> names = new List<string>();'),
    silence: `Fields that are serialized, carry an attribute that an injector may read, are named in a string or in \`nameof\`, or
belong to a partial class are left alone. So are those that some code tests for null, and uses in private methods that nothing
calls. It is a notice where the field is only passed to a method that may accept null. Initialize a field with \`null!\` if reflection sets it in another way.`,
    links: [
      { title: 'Compiler warning CS0649', url: 'https://learn.microsoft.com/en-us/dotnet/csharp/misc/cs0649' },
      ...nullLinks,
    ],
  },
  visit: {
    unit(unit, { model, report }) {
      if (isTestCode(model, unit)) return;
      for (const { member, use, throws } of unassignedUsesIn(model, unit.file)) {
        const [name, call] = [code(member.name), use.calls[0]];
        const failure = call
          ? `passes it to ${code(stepName(call))}${throws ? ', which throws' : ''}`
          : 'throws when it gets here';
        report({
          at: use.value,
          kind: throws ? 'dereferenced' : 'passed-on',
          title: `${name} is never assigned`,
          message: `No code sets ${name}, and it is not serialized, so it is always null. ${placeName(use.value)} ${failure}.`,
          symbol: member.name,
          evidence: [{ node: member.declaration!, note: `${name} is declared here` }, ...failureEvidence(use)],
          // A class with several such fields lacks one piece of set-up.
          cause: { key: `unset:${member.container.fullName}`, part: member.name },
        });
      }
    },
  },
});
