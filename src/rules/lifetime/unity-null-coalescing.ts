import { describeBlindTest, sequelOfUse, suspectOf } from '../../analysis/null-tests/index.js';
import { hasComment, insertAfter, isRepeatable, replace } from '../../fixes/edits.js';
import { underIf } from '../../fixes/if-statement.js';
import { wrapped } from '../../fixes/precedence.js';
import { guardFor } from '../../fixes/unity-guard.js';
import { returnsValue } from '../../semantics/functions.js';
import type { Model } from '../../semantics/model.js';
import { sameType } from '../../semantics/types.js';
import { isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Assignment, Binary } from '../../syntax/tree.js';
import { isFunction } from '../../syntax/walk.js';
import { defineRule, type RuleContext, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'unity-null-coalescing',
  family: 'lifetime',
  summary: '`??` or `??=` on a Unity object, which keeps a destroyed object',
  aliases: ['UNT0007', 'UNT0023', 'Unity.NoNullCoalescing'],
  guidance: {
    why: `A destroyed Unity object equals null only through Unity's overloaded \`==\`. \`??\` and \`??=\` test the reference itself, so they keep the destroyed object and never reach the fallback. A cache filled with \`??=\` is then never filled again.

In the editor, \`GetComponent\` of a missing built-in component gives a placeholder rather than null, so \`GetComponent<T>() ?? AddComponent<T>()\` adds nothing there, though it does in a build.`,
    bad: `using UnityEngine;

public class Follower : MonoBehaviour
{
    [SerializeField] Transform leader;

    public Transform Anchor() => leader ?? transform;
}
`,
    good: `using UnityEngine;

public class Follower : MonoBehaviour
{
    [SerializeField] Transform leader;

    public Transform Anchor() => leader != null ? leader : transform;
}
`,
    silence: `Plain classes are left alone, and so is a value that Unity's own test has passed. It is a warning where a value that is kept over time, or can be the editor's fake null, is then acted on. It is a notice where no code or change of scene is seen to destroy the object first. A value that is shown to be live, a read of plain state, clean-up that works on a destroyed object, a comparer and a worker thread are reported only if you name the rule. If an object is never destroyed, mark it \`[NotDestroyed]\` or list its type in the settings.`,
    links: [
      {
        title: 'UNT0007 Null coalescing on Unity objects',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0007.md',
      },
      {
        title: 'UNT0023 Coalescing assignment on Unity objects',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0023.md',
      },
    ],
  },
  visit: {
    binary(node, context) {
      if (node.operator === '??') check(node, context);
    },
    assignment(node, context) {
      if (node.operator === '??=') check(node, context);
    },
  },
});

function check(node: Binary | Assignment, { model, report }: RuleContext): void {
  const suspect = suspectOf(model, node.left, () => sequelOfUse(model, node));
  if (!suspect) return;
  const operatorEnd = node.operatorStart + node.operator.length;
  const isClear = !hasComment(node, { start: node.start, end: operatorEnd });
  const edits = isClear ? (node.kind === 'binary' ? asConditional(model, node) : asAssignment(model, node)) : undefined;
  report({
    at: node,
    span: { start: node.start, end: operatorEnd },
    ...describeBlindTest(model, suspect, {
      name: node.operator,
      consequence: `keeps it ${consequenceOf(node)}`,
      edits,
    }),
  });
}

function consequenceOf({ kind, right }: Binary | Assignment): string {
  if (kind === 'assignment') return 'and assigns no new one';
  if (right.kind === 'throwExpression') return 'and does not throw';
  return isNullLiteral(right) ? 'rather than give a real null' : 'and skips the fallback';
}

function asConditional(model: Model, node: Binary): TextEdit[] | undefined {
  const { parent, left } = node;
  // `x = x ?? y` is `x ??= y` from before C# 8.
  const refills = parent?.kind === 'assignment' && parent.operator === '=' && textOf(parent.left) === textOf(left);
  if (refills && parent.parent?.kind === 'expressionStatement' && isRepeatable(model, left)) {
    return underIf(
      model,
      parent.parent,
      `${textOf(left)} == null`,
      replace({ start: parent.start, end: node.right.start }, `${textOf(left)} = `),
    );
  }
  const guard = guardFor(model, left);
  const result = model.typeOf(node);
  const isKnown = [node.left, node.right].some((side) => sameType(result, model.typeOf(side)));
  if (!guard || !isKnown) return undefined;
  const gap = node.file.text.slice(node.left.end, node.operatorStart) || ' ';
  const head = replace({ start: node.start, end: node.operatorStart + 2 }, `${guard.test} ? ${guard.value}${gap}:`);
  return [...guard.preparation, ...wrapped(node, '?:', head)];
}

function asAssignment(model: Model, node: Assignment): TextEdit[] | undefined {
  const { left, parent } = node;
  // A property is read once and written at most once either way, so only what leads to it must be repeatable.
  const isStatement = parent?.kind === 'expressionStatement';
  const repeated = isStatement && left.kind === 'member' ? left.target : left;
  if (!(isStatement && left.kind === 'name') && !isRepeatable(model, repeated)) return undefined;

  const target = textOf(left);
  const head = { start: node.start, end: node.operatorStart + 3 };
  if (isStatement) return underIf(model, parent, `${target} == null`, replace(head, `${target} =`));
  const isValue = parent?.kind !== 'for' && (!parent || !isFunction(parent) || returnsValue(model, parent));
  if (!isValue) return undefined;
  return wrapped(node, '?:', replace(head, `${target} != null ? ${target} : (${target} =`), insertAfter(node, ')'));
}
