import { instanceEquals, typeArgumentsOf } from '../../analysis/equality/index.js';
import { isGuarded } from '../../analysis/null-flow/index.js';
import { comparerEqualsAt } from '../../fixes/default-comparer.js';
import { hasComment, insertBefore, replace } from '../../fixes/edits.js';
import { constraintsOf } from '../../semantics/hierarchy.js';
import type { Model } from '../../semantics/model.js';
import type { TypeParameter } from '../../semantics/symbols.js';
import { isNamed, isValueType } from '../../semantics/types.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation } from '../../syntax/tree.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule, type ProposedFix } from '../rule.js';

export default defineRule({
  id: 'generic-equals-null-receiver',
  family: 'equality',
  summary: '`Equals` is called on a value of a type parameter that may be null',
  guidance: {
    why: `\`a.Equals(b)\` works while \`T\` is a number or a struct. As soon as \`T\` is a string or a class, \`a\` can be null, as every
field is before it is first set, and the call throws. \`default(T).Equals(b)\` then throws every time.
\`EqualityComparer<T>.Default.Equals(a, b)\` accepts nulls, and does not box value types either.`,
    bad: `public class Setting<T>
{
    T current;

    public bool Set(T next)
    {
        if (current.Equals(next)) return false;
        current = next;
        return true;
    }
}
`,
    good: `using System.Collections.Generic;

public class Setting<T>
{
    T current;

    public bool Set(T next)
    {
        if (EqualityComparer<T>.Default.Equals(current, next)) return false;
        current = next;
        return true;
    }
}
`,
    silence: `The constraints \`struct\`, \`unmanaged\`, \`Enum\` and \`notnull\` rule null out, as does an earlier null test. The keys of a
dictionary are never null, nor is the \`T\` of a method whose callers are all known and give only value types. With a base class as its constraint, \`T\` is no more likely to be null than any other reference.`,
    links: [links.comparer],
  },
  visit: {
    invocation(call, { model, report }) {
      const operands = instanceEquals(call);
      if (!operands || isNullLiteral(operands.other)) return;
      const { receiver } = operands;
      const type = model.typeOf(receiver);
      if (type.kind !== 'typeParameter') return;
      const isDefault = unwrap(receiver).kind === 'typeOperator';
      if (isValueType(type) || (!isDefault && (!invitesNull(type) || isNeverNull(model, receiver)))) return;
      if (constraintsOf(type).some((bound) => isNamed(bound, 'System.Enum'))) return;
      if (typeArgumentsOf(model, type, call)?.every((each) => each.kind === 'unknown' || isValueType(each))) return;

      const name = code(textOf(receiver));
      report({
        at: call,
        kind: isDefault ? 'default-receiver' : 'unchecked-receiver',
        title: `\`Equals\` throws if ${name} is null`,
        message: `${name} is of the type parameter ${code(type.name)}, which can stand for a string or a class. It ${isDefault ? 'is then' : 'may then be'} null, and the call throws a \`NullReferenceException\`.`,
        symbol: textOf(receiver),
        fix: fixOf(model, call, receiver, type),
      });
    },
  },
});

function invitesNull(type: TypeParameter): boolean {
  const isOpen = constraintsOf(type).every((bound) => bound.kind === 'named' && bound.symbol.keyword === 'interface');
  return isOpen && !type.keywords.includes('notnull');
}

function isNeverNull(model: Model, receiver: Expression): boolean {
  // `x!` is the author's word that it is not.
  if (receiver.kind === 'postfix' || unwrap(receiver).kind === 'new') return true;
  const symbol = model.symbolOf(unwrap(receiver));
  const isKey = symbol?.kind === 'property' && symbol.name === 'Key' && symbol.container.name === 'KeyValuePair';
  return isKey || isGuarded(model, receiver) !== undefined;
}

function fixOf(model: Model, call: Invocation, receiver: Expression, type: TypeParameter): ProposedFix | undefined {
  const argument = call.args[0]!;
  const between = { start: receiver.end, end: argument.start };
  const owner = model.callOf(call)?.method.container;
  if (hasComment(call, between) || argument.name || !isNamed(owner, 'System.Object', 'System.IEquatable'))
    return undefined;
  const isSameType = model.typeOf(argument.expression) === type;
  if (!isSameType && !isNamed(owner, 'System.Object')) return undefined;
  const equals = isSameType ? comparerEqualsAt(model, type, call) : 'object.Equals';
  return {
    safety: 'safe',
    description: 'Compare in a way that accepts null',
    edits: [insertBefore(call, `${equals}(`), replace(between, ', ')],
  };
}
