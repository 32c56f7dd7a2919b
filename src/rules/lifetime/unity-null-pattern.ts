import {
  evidenceFor,
  isPairedWithUnityCheck,
  messageFor,
  suspectOf,
  titleFor,
} from '../../analysis/null-tests/index.js';
import { hasComment, isRepeatable, replace } from '../../fixes/edits.js';
import { asOperand, fitted } from '../../fixes/precedence.js';
import { usesOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { derivesFrom, isNamed, sameType } from '../../semantics/types.js';
import { isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Expression, IsExpression, Pattern, SwitchArm, SwitchLabel, Variable } from '../../syntax/tree.js';
import { code, defineRule, type RuleContext, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'unity-null-pattern',
  family: 'lifetime',
  summary: '`is null` or another pattern used as a null test on a Unity object',
  levels: ['warning', 'notice'],
  aliases: ['UNT0029', 'Unity.NoNullPatternMatching'],
  guidance: {
    why: `Patterns are defined never to call an overloaded operator. That is why they are recommended in plain C#, and why they are wrong for a Unity object, whose \`==\` is what reports that it was destroyed. \`is null\`, \`is not null\`, \`is { }\`, \`is object\` and a \`null\` arm of a \`switch\` all take a destroyed object for a live one.`,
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
    silence: `A pattern that tests for a narrower type is left alone, and so is one that stands beside Unity's own test of the same value. Silence the rule where you mean "was never set" rather than "is gone".`,
    links: [
      {
        title: 'UNT0029 Pattern matching with null on Unity objects',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0029.md',
      },
      { title: 'Object.operator ==', url: 'https://docs.unity3d.com/ScriptReference/Object-operator_eq.html' },
    ],
  },
  visit: {
    is: (node, context) => check(node, node.operand, node.pattern, context),
    switchArm: checkCase,
    switchLabel: checkCase,
  },
});

/** A pattern that asks nothing but whether the value is null. */
interface NullTest {
  readonly matchesNull: boolean;
  readonly variable: Variable | undefined;
}

function checkCase(node: SwitchArm | SwitchLabel, context: RuleContext): void {
  const host = node.kind === 'switchArm' ? node.parent : node.parent?.parent;
  const isNullCase = node.pattern?.kind === 'constantPattern' && isNullLiteral(node.pattern.expression);
  if (isNullCase && (host?.kind === 'switch' || host?.kind === 'switchExpression'))
    check(node, host.operand, node.pattern, context);
}

function check(
  node: IsExpression | SwitchArm | SwitchLabel,
  value: Expression,
  pattern: Pattern,
  { model, report }: RuleContext,
): void {
  const test = nullTestOf(model, value, pattern);
  const suspect = test && suspectOf(model, value);
  if (!test || !suspect) return;
  const alias = test.variable && model.declaredSymbol(test.variable);
  if (isPairedWithUnityCheck(model, node, [value, ...(alias?.kind === 'local' ? usesOf(model, alias) : [])])) return;

  const written = `${node.kind === 'is' ? 'is' : 'case'} ${textOf(pattern)}`;
  const edits = hasComment(node)
    ? undefined
    : node.kind === 'is'
      ? fixTest(model, node, test)
      : fixCase(model, node, value);
  report({
    at: node.kind === 'is' ? node : pattern,
    level: suspect.level,
    title: titleFor(written, suspect),
    message: messageFor(suspect, `${code(written)} still takes it for a live object`),
    symbol: textOf(value),
    evidence: () => evidenceFor(model, suspect),
    fix: edits && { safety: 'safe', description: "Use Unity's null test", edits },
  });
}

function nullTestOf(model: Model, value: Expression, pattern: Pattern): NullTest | undefined {
  if (pattern.kind === 'parenthesizedPattern') return nullTestOf(model, value, pattern.pattern);
  if (pattern.kind === 'notPattern') {
    const inner = nullTestOf(model, value, pattern.pattern);
    return inner && { ...inner, matchesNull: !inner.matchesNull };
  }
  if (pattern.kind === 'constantPattern') {
    return isNullLiteral(pattern.expression) ? { matchesNull: true, variable: undefined } : undefined;
  }
  if (pattern.kind !== 'typePattern' || pattern.positional || pattern.properties?.length) return undefined;
  if (pattern.type) {
    if (textOf(pattern.type) === 'var') return undefined;
    const [tested, actual] = [model.resolveType(pattern.type), model.typeOf(value)];
    const isBase = tested.kind === 'named' && tested.args.length === 0 && derivesFrom(actual, tested.symbol.fullName);
    if (!isBase && !isNamed(tested, 'System.Object') && !sameType(tested, actual)) return undefined;
  }
  const { designation } = pattern;
  return {
    matchesNull: false,
    variable: designation?.kind === 'variable' && designation.name !== '_' ? designation : undefined,
  };
}

function fixTest(model: Model, node: IsExpression, { matchesNull, variable }: NullTest): TextEdit[] | undefined {
  const comparison = matchesNull ? '== null' : '!= null';
  if (!variable) return [replace(node, fitted(node, '==', `${asOperand(node.operand)} ${comparison}`))];
  const declared = model.declaredSymbol(variable);
  if (declared?.kind !== 'local' || model.isUnityObject(declared.type) !== true) return undefined;
  const joint = matchesNull ? '||' : '&&';
  return [replace(node, fitted(node, joint, `${textOf(node)} ${joint} ${textOf(variable)} ${comparison}`))];
}

/** The new case must come first, or an earlier type pattern would still catch the destroyed object. */
function fixCase(model: Model, node: SwitchArm | SwitchLabel, value: Expression): TextEdit[] | undefined {
  const host = node.kind === 'switchArm' ? node.parent : node.parent?.parent;
  const first =
    host?.kind === 'switch' ? host.sections[0]?.labels[0] : host?.kind === 'switchExpression' && host.arms[0];
  if (first !== node || node.when || !isRepeatable(model, value)) return undefined;
  const anything = node.kind === 'switchArm' ? '_' : 'var _';
  return [replace(node.pattern!, `${anything} when ${asOperand(value)} == null`)];
}
