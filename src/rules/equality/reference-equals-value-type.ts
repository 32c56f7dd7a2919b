import { isInEqualityMember } from '../../analysis/equality/index.js';
import { replace } from '../../fixes/edits.js';
import { displayType, isNamed, isValueType, nullableUnderlying } from '../../semantics/types.js';
import { calleeName, isNullLiteral, textOf } from '../../syntax/expressions.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'reference-equals-value-type',
  family: 'equality',
  summary: '`ReferenceEquals` on a value type is always false',
  aliases: ['CA2013', 'S2995', 'ReferenceEqualsWithValueType'],
  guidance: {
    why: `\`ReferenceEquals\` takes two \`object\` parameters. A number, an enum or a struct is copied into a new box for each call, so
it is never the same object as anything, not even as itself. Use \`Equals\` or \`==\`.`,
    bad: `using System;

public static class Orders
{
    public static bool IsSame(Guid left, Guid right)
    {
        return ReferenceEquals(left, right);
    }
}
`,
    good: `using System;

public static class Orders
{
    public static bool IsSame(Guid left, Guid right)
    {
        return object.Equals(left, right);
    }
}
`,
    silence: `A \`Nullable<T>\` without a value boxes to null, so testing it against null works, and is left alone although CA2013 reports it.
As a shortcut in a struct's own \`Equals\` or \`==\`, the call is only wasted, and draws a notice.`,
    links: [links.ca2013],
  },
  visit: {
    invocation(call, { model, report }) {
      if (calleeName(call) !== 'ReferenceEquals' || call.args.length !== 2) return;
      const operands = call.args.map(({ expression }) => expression);
      const value = operands.find((operand) => isValueType(model.typeOf(operand)));
      if (!value || !isNamed(model.callOf(call)?.method.container, 'System.Object')) return;
      const type = model.typeOf(value);
      const isNullTest = operands.some(isNullLiteral);
      const isNullable = nullableUnderlying(type) !== undefined;
      if ((isNullTest && isNullable) || /Assert\b/.test(textOf(call.callee))) return;

      const isShortcut = isInEqualityMember(call) && call.parent?.kind !== 'return' && call.parent?.kind !== 'method';
      const edits = [replace(call.callee, 'object.Equals')];
      report({
        at: call,
        kind: isShortcut && operands.every(({ kind }) => kind !== 'member') ? 'wasted-shortcut' : 'always-false',
        title: `\`ReferenceEquals\` is false for every ${code(displayType(nullableUnderlying(type) ?? type))}`,
        message: `${code(textOf(value))} is a value type. It is copied into a new box for the call, so it is never the same object as anything else.`,
        symbol: textOf(value),
        // Inside `Equals`, a call of `Equals` could recurse.
        fix:
          isNullTest || isInEqualityMember(call)
            ? undefined
            : { safety: 'safe', description: 'Compare the values', edits },
      });
    },
  },
});
