import { engineUseBehind, stateAt, stateOfPath } from '../../analysis/lifetime/index.js';
import {
  callTestOf,
  castTestOf,
  evidenceFor,
  isPairedWithUnityCheck,
  messageFor,
  type ReferenceTest,
  suspectOf,
  titleFor,
} from '../../analysis/null-tests/index.js';
import { hasComment, isRepeatable, replace } from '../../fixes/edits.js';
import { asOperand, fitted } from '../../fixes/precedence.js';
import { pathOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { precedesElse } from '../../semantics/statements.js';
import { qualifiedNameAt } from '../../semantics/type-names.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { enclosingFunction, walkOwnCode } from '../../syntax/walk.js';
import { code, defineRule, type RuleContext, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'unity-reference-null-check',
  family: 'lifetime',
  summary: '`ReferenceEquals`, a cast to `object` or an NUnit assert used as a null test on a Unity object',
  levels: ['warning', 'notice'],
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
    silence: `It is a warning only when the test guards a use of the engine or follows a \`Destroy\`. A reference test beside Unity's own test of the same value is left alone, since that is how to tell "destroyed" from "never set". So is \`UnityEngine.Assertions.Assert\`, which does see destruction.`,
    links: [{ title: 'Object.operator ==', url: 'https://docs.unity3d.com/ScriptReference/Object-operator_eq.html' }],
  },
  visit: {
    binary: (node, context) => check(castTestOf(node), context),
    invocation: (node, context) => check(callTestOf(context.model, node), context),
  },
});

function check(test: ReferenceTest | undefined, { model, report }: RuleContext): void {
  const found = test && suspectOf(model, test.value);
  if (!test || !found || isPairedWithUnityCheck(model, test.node, [test.value])) return;

  const destroy = destroyBefore(model, test);
  const use = found.level === 'warning' ? useAfter(model, test) : undefined;
  const suspect = destroy ? { ...found, exposure: { kind: 'held' as const } } : found;
  const edits = hasComment(test.node) ? undefined : fix(model, test);
  report({
    at: test.node,
    level: destroy || use ? 'warning' : 'notice',
    title: titleFor(test.name, suspect),
    message: messageFor(suspect, `${code(test.name)} still takes it for a live object`),
    symbol: textOf(test.value),
    evidence: () => [
      ...(destroy ? [{ node: destroy, note: `${code(found.label)} is destroyed here` }] : evidenceFor(model, suspect)),
      ...(use ? [{ node: use, note: 'the test guards this use' }] : []),
    ],
    fix: edits && { safety: test.form === 'test' ? 'safe' : 'review', description: "Use Unity's null test", edits },
  });
}

function destroyBefore(model: Model, { value }: ReferenceTest): Node | undefined {
  const { status, cause } = stateAt(model, value);
  return status === 'destroyed' || status === 'destroyPending' ? cause : undefined;
}

/** The first later use that throws if the object was destroyed. */
function useAfter(model: Model, { node: test, value }: ReferenceTest): Node | undefined {
  const owner = enclosingFunction(test);
  const path = pathOf(model, value);
  if (!owner || !path) return undefined;
  let first: Node | undefined;
  walkOwnCode(owner, (node) => {
    if ((node.kind !== 'member' && node.kind !== 'invocation') || node.start < test.end || first) return;
    if (engineUseBehind(model, node, path) && stateOfPath(model, path, node).guard !== 'unity') first = node;
  });
  return first;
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
