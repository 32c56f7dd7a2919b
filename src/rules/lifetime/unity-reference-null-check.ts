import { stateAt } from '../../analysis/null-flow/index.js';
import {
  callTestOf,
  castTestOf,
  describeBlindTest,
  isPairedWithUnityCheck,
  labelOf,
  type ReferenceTest,
  sequelOfTest,
  suspectOf,
} from '../../analysis/null-tests/index.js';
import { hasComment, isRepeatable, replace } from '../../fixes/edits.js';
import { asOperand, fitted } from '../../fixes/precedence.js';
import type { Model } from '../../semantics/model.js';
import { precedesElse } from '../../semantics/statements.js';
import { qualifiedNameAt } from '../../semantics/type-names.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { code, defineRule, type RuleContext, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'unity-reference-null-check',
  family: 'lifetime',
  summary: '`ReferenceEquals`, a cast to `object` or an NUnit assert used as a null test on a Unity object',
  // An assert that is blind to destruction can pass for the wrong reason.
  hurts: 'anyone',
  guidance: {
    why: `Only Unity's \`==\`, \`!=\` and \`bool\` conversion know that an object was destroyed. \`ReferenceEquals\`, \`(object)x == null\`, \`object.Equals\`, \`EqualityComparer<T>.Default\`, \`ArgumentNullException.ThrowIfNull\` and NUnit's null asserts all look at the reference, which outlives the object. A guard written with them lets a destroyed object through, and a test written with them passes or fails for the wrong reason.`,
    bad: `using UnityEngine;

public class Compass : MonoBehaviour
{
    [SerializeField] Transform goal;

    void Update()
    {
        if (ReferenceEquals(goal, null)) return;
        transform.LookAt(goal.position);
    }
}
`,
    good: `using UnityEngine;

public class Compass : MonoBehaviour
{
    [SerializeField] Transform goal;

    void Update()
    {
        if (goal == null) return;
        transform.LookAt(goal.position);
    }
}
`,
    silence: `It is a warning when the test guards a use of the engine or follows a \`Destroy\`. Other uses are reported only if you name the rule. A reference test beside Unity's own test of the same value is left alone, since that is how to tell "destroyed" from "never set". So is \`UnityEngine.Assertions.Assert\`, which does see destruction.`,
    links: [{ title: 'Object.operator ==', url: 'https://docs.unity3d.com/ScriptReference/Object-operator_eq.html' }],
  },
  visit: {
    binary: (node, context) => check(castTestOf(node), context),
    invocation: (node, context) => check(callTestOf(context.model, node), context),
  },
});

function check(test: ReferenceTest | undefined, { model, report }: RuleContext): void {
  const found = test && suspectOf(model, test.value, () => sequelOfTest(model, test.node, [test.value]));
  if (!test || !found || isPairedWithUnityCheck(model, test.node, [test.value])) return;

  const destroy = destroyBefore(model, test);
  // These forms are often chosen on purpose, so only a use that throws counts against them.
  const suspect = destroy
    ? { ...found, risks: [{ kind: 'held' as const }], isHazard: true }
    : { ...found, isHazard: found.isHazard && found.sequel.kind === 'throws' };
  const edits = hasComment(test.node) ? undefined : fix(model, test);
  const said = describeBlindTest(model, suspect, {
    name: test.name,
    consequence: 'still takes it for a live object',
    edits,
  });
  const isSafe = test.form === 'test' && found.sequel.kind === 'throws';
  const label = code(labelOf(test.value));
  report({
    at: test.node,
    ...said,
    adviceIf: { ...said.adviceIf, 'no-engine-use': found.sequel.kind !== 'throws' },
    fix: said.fix && { ...said.fix, safety: isSafe ? 'safe' : 'review' },
    ...(destroy && {
      kind: 'after-destroy',
      adviceIf: undefined,
      title: `${code(test.name)} does not see that ${label} was destroyed`,
      evidence: [{ node: destroy, note: `${label} is destroyed here` }],
    }),
  });
}

function destroyBefore(model: Model, { value }: ReferenceTest): Node | undefined {
  const { status, cause } = stateAt(model, value);
  return status === 'destroyed' || status === 'destroyPending' ? cause : undefined;
}

function fix(model: Model, { node, form, value, wantsNull, rest }: ReferenceTest): TextEdit[] | undefined {
  const operand = asOperand(unwrap(value));
  const comparison = (isNull: boolean): string => `${operand} ${isNull ? '==' : '!='} null`;
  const { parent } = node;
  if (form === 'test') {
    const negation = parent?.kind === 'unary' && parent.operator === '!' ? parent : undefined;
    if (parent?.kind === 'expressionStatement') return undefined;
    return [replace(negation ?? node, fitted(negation ?? node, '==', comparison(wantsNull === !negation)))];
  }
  if (form === 'assertion' && node.kind === 'invocation' && node.callee.kind === 'member') {
    const method = node.callee.name === 'That' ? 'That' : 'IsTrue';
    const args = [comparison(wantsNull), ...rest.map(textOf)].join(', ');
    return [replace({ start: node.callee.nameSpan.start, end: node.end }, `${method}(${args})`)];
  }
  const isNamedValue = value.kind === 'name' && isRepeatable(model, value);
  if (form !== 'throwIfNull' || parent?.kind !== 'expressionStatement' || precedesElse(parent) || !isNamedValue)
    return undefined;
  const exception = qualifiedNameAt(model, 'System.ArgumentNullException', node);
  const name = rest[0] ? textOf(rest[0]) : `nameof(${operand})`;
  return [replace(node, `if (${comparison(true)}) throw new ${exception}(${name})`)];
}
