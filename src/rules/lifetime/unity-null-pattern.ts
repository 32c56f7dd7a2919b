import { destroySitesOf } from '../../analysis/null-flow/index.js';
import {
  describeBlindTest,
  isPairedWithUnityCheck,
  nullTestOf,
  type PatternTest,
  sequelOfReads,
  sequelOfTest,
  type Suspect,
  suspectOf,
  testedPartsOf,
} from '../../analysis/null-tests/index.js';
import { hasComment } from '../../fixes/edits.js';
import { testBeforeSwitch, withUnityTest } from '../../fixes/null-patterns.js';
import { usesOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { textOf } from '../../syntax/expressions.js';
import type { Expression, IsExpression, Pattern, SwitchArm, SwitchLabel } from '../../syntax/tree.js';
import { defineRule, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'unity-null-pattern',
  family: 'lifetime',
  summary: '`is null` or another pattern used as a null test on a Unity object',
  aliases: ['UNT0029', 'Unity.NoNullPatternMatching'],
  guidance: {
    why: `Patterns are defined never to call an overloaded operator. That is why they are recommended in plain C#, and why they are wrong for a Unity object, whose \`==\` is what reports that it was destroyed. \`is null\`, \`is not null\`, \`is { }\`, \`is object\`, property and tuple patterns, and a \`null\` arm of a \`switch\` all take a destroyed object for a live one.`,
    bad: `using UnityEngine;

public class Leash : MonoBehaviour
{
    [SerializeField] Transform post;

    public Vector3 End()
    {
        if (post is null) return Vector3.zero;
        return post.position;
    }
}
`,
    good: `using UnityEngine;

public class Leash : MonoBehaviour
{
    [SerializeField] Transform post;

    public Vector3 End()
    {
        if (post == null) return Vector3.zero;
        return post.position;
    }
}
`,
    silence: `It is a warning where a value that is kept over time, or can be the editor's fake null, is then acted on. A value that is shown to be live, a read of plain state, clean-up that works on a destroyed object, a comparer and a worker thread are reported only if you name the rule. A test for a narrower type is left alone unless the value is seen to be destroyed and the engine is then used through it. So is a pattern beside Unity's own test of the same value. Silence the rule where you mean "was never set" rather than "is gone".`,
    links: [
      {
        title: 'UNT0029 Pattern matching with null on Unity objects',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0029.md',
      },
      { title: 'Object.operator ==', url: 'https://docs.unity3d.com/ScriptReference/Object-operator_eq.html' },
    ],
  },
  visit: {
    is: (node, context) => check(node.operand, [node], context),
    switchExpression: ({ operand, arms }, context) => check(operand, arms, context),
    switch: ({ operand, sections }, context) =>
      check(
        operand,
        sections.flatMap(({ labels }) => labels),
        context,
      ),
  },
});

type Host = IsExpression | SwitchArm | SwitchLabel;

interface Candidate {
  readonly host: Host;
  readonly pattern: Pattern;
  readonly test: PatternTest;
  readonly suspect: Suspect;
}

/** An `is` or a whole `switch` gets one finding, at its `null` case if it has one. */
function check(operand: Expression, hosts: readonly Host[], { model, report }: RuleContext): void {
  const candidates = hosts.flatMap((host) =>
    testedPartsOf(operand, host.pattern).flatMap(([value, pattern]) => candidateOf(model, host, value, pattern) ?? []),
  );
  const hazards = candidates.filter(({ suspect }) => suspect.isHazard);
  const choice = hazards.length > 0 ? hazards : candidates;
  const chosen = choice.find(({ test }) => test.matchesNull) ?? choice[0];
  if (!chosen) return;

  const { host, pattern, test, suspect } = chosen;
  const isRewritable = pattern === host.pattern && !hasComment(host);
  const rewrite = (): ReturnType<typeof withUnityTest> =>
    host.kind === 'is'
      ? withUnityTest(model, host, test)
      : test.matchesNull
        ? testBeforeSwitch(model, host)
        : undefined;
  report({
    at: host.kind === 'is' ? host : host.pattern!,
    ...describeBlindTest(model, suspect, {
      name: `${host.kind === 'is' ? 'is' : 'case'} ${textOf(pattern)}`,
      consequence: 'still takes it for a live object',
      edits: isRewritable ? rewrite() : undefined,
    }),
  });
}

function candidateOf(model: Model, host: Host, value: Expression, pattern: Pattern): Candidate | undefined {
  const test = nullTestOf(model, value, pattern);
  if (!test) return undefined;
  const alias = test.variable && model.declaredSymbol(test.variable);
  const values = [value, ...(alias?.kind === 'local' ? usesOf(model, alias) : [])];
  const suspect = suspectOf(model, value, () => {
    const read = sequelOfReads(model, value, test.reads, pattern);
    if (read.kind === 'throws') return read;
    return sequelOfTest(model, host.pattern!, values) ?? (test.reads.length > 0 ? read : undefined);
  });
  if (!suspect || isPairedWithUnityCheck(model, host, values)) return undefined;
  const isSeenToGo = (): boolean =>
    suspect.risks.some(({ holder }) => holder && destroySitesOf(model, holder).length > 0);
  return test.narrows && !(suspect.sequel.kind === 'throws' && isSeenToGo())
    ? undefined
    : { host, pattern, test, suspect };
}
