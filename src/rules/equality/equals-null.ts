import { acceptingRuns, instanceEquals, isWritten, NULL, profileOf, runAll } from '../../analysis/equality/index.js';
import { isGuarded } from '../../analysis/null-flow/index.js';
import { hasComment, isRepeatable, replace } from '../../fixes/edits.js';
import { fitted } from '../../fixes/precedence.js';
import type { Model } from '../../semantics/model.js';
import type { Type } from '../../semantics/symbols.js';
import { isNamed, isValueType, nullableUnderlying } from '../../semantics/types.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule, type ProposedFix } from '../rule.js';

export default defineRule({
  id: 'equals-null',
  family: 'equality',
  summary: '`x.Equals(null)` is used as a null test',
  guidance: {
    why: `\`Equals\` is an instance method. When \`x\` is null, \`x.Equals(null)\` throws a \`NullReferenceException\` before it can
answer, so the test fails in the one case that it was written for. Use \`x == null\`.`,
    bad: `public static class Names
{
    public static bool IsMissing(string name)
    {
        return name.Equals(null);
    }
}
`,
    good: `public static class Names
{
    public static bool IsMissing(string name)
    {
        return name == null;
    }
}
`,
    silence: `\`x == null || x.Equals(null)\` is left alone: it also finds objects that stand in for null. So are types whose own \`Equals\`
can accept null, \`Nullable<T>\`, and tests that assert what \`Equals(null)\` returns.`,
    links: [links.equals, links.valueEquality],
  },
  visit: {
    invocation(call, { model, report }) {
      const operands = instanceEquals(call);
      if (!operands || !isNullLiteral(operands.other) || isAsserted(call)) return;
      const { receiver } = operands;
      const type = model.typeOf(receiver);
      const isNeverNull = ['this', 'base', 'new'].includes(unwrap(receiver).kind) || isGuarded(model, receiver);
      if (isNeverNull || type.kind === 'unknown' || nullableUnderlying(type) || canEqualNull(model, type)) return;

      const name = code(textOf(receiver));
      const isValue = isValueType(type);
      report({
        at: call,
        kind: isValue ? 'value-receiver' : 'reference-receiver',
        title: `\`Equals(null)\` cannot tell that ${name} is null`,
        message: isValue
          ? `${name} is a value, which is never null, so this test is always false.`
          : `${name} is tested with \`Equals(null)\`. When it is null, the call throws a \`NullReferenceException\` instead of returning true.`,
        symbol: textOf(receiver),
        fix: isValue || hasComment(call) ? undefined : fixOf(model, call, receiver, type),
      });
    },
  },
});

function isAsserted(call: Invocation): boolean {
  const outer = ancestor(call, 'invocation');
  return !!outer && /\b(?:\w*Assert|Should\w*)\b/.test(textOf(outer.callee));
}

function canEqualNull(model: Model, type: Type): boolean {
  if (type.kind !== 'named') return false;
  const { equalsObject, inheritedEquals } = profileOf(model, type.symbol);
  const equals = equalsObject ?? inheritedEquals;
  return isWritten(equals) && acceptingRuns(runAll(model, type.symbol, equals, [NULL])).length > 0;
}

function fixOf(model: Model, call: Invocation, receiver: Expression, type: Type): ProposedFix | undefined {
  const { parent } = call;
  const isNegated = parent?.kind === 'unary' && parent.operator === '!';
  const whole = isNegated ? parent : call;
  const name = textOf(receiver);
  const isErased = type.kind === 'typeParameter' || (type.kind === 'named' && type.symbol.keyword === 'interface');
  // Through an interface, only `Equals(null)` sees that an engine object was destroyed, so it has to stay.
  if ((isErased || isNamed(type, 'System.Object')) && model.assemblyOf(call.file.path).unityVersion) {
    if (!isRepeatable(model, receiver)) return undefined;
    const both = fitted(call, '||', `${name} == null || ${textOf(call)}`);
    return { safety: 'safe', description: 'Test for null first', edits: [replace(call, both)] };
  }
  const test = fitted(whole, '==', `${name} ${isNegated ? '!=' : '=='} null`);
  return { safety: 'safe', description: 'Compare with null', edits: [replace(whole, test)] };
}
