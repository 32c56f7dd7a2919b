import { hasValueEquality, isEqualityTest, isInEqualityMember, isShortcut } from '../../analysis/equality/index.js';
import { asCall } from '../../fixes/comparison-as-call.js';
import type { Model } from '../../semantics/model.js';
import type { Type } from '../../semantics/symbols.js';
import { displayType, isNamed, isValueType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Binary, Expression } from '../../syntax/tree.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'object-reference-comparison',
  family: 'equality',
  summary: '`==` between `object` or an interface and a value compares references',
  aliases: ['CS0252', 'CS0253', 'S1698', 'PossibleUnintendedReferenceComparison'],
  guidance: {
    why: `\`==\` is chosen from the types that the compiler sees. When one side is \`object\` or an interface, it compares references,
even if both sides hold equal strings. It seems to work while the text comes from literals, which the runtime shares, and
stops when the text is read from a file or built at run time. \`Equals(a, b)\` compares the values and accepts null.`,
    bad: `public static class States
{
    public static bool IsIdle(object state)
    {
        return state == "idle";
    }
}
`,
    good: `public static class States
{
    public static bool IsIdle(object state)
    {
        return object.Equals(state, "idle");
    }
}
`,
    silence: `Null tests, sentinels (a \`static readonly\` object), an explicit cast of a reference to \`object\`, and the shortcut at the
top of an \`Equals\` method are left alone. CS0252 and CS0253 also fire for types whose \`==\` only compares identity, such as
\`Type\`; there the answer is the same either way, so this rule is silent.`,
    links: [links.cs0252, links.operators],
  },
  visit: {
    binary(test, { model, report }) {
      if (!isEqualityTest(test) || !mayBeReferences(model, test)) return;
      const erased = [test.left, test.right].find((operand) => isErased(model, operand));
      const other = erased === test.left ? test.right : test.left;
      const type = erased && valueTypeOf(model, other);
      if (!erased || !type || model.operatorOf(test) || isShortcut(test)) return;
      if (unwrap(other).kind === 'this' || (isInEqualityMember(test) && !isNamed(type, 'System.String'))) return;
      if (isSentinel(model, erased) || (isSentinel(model, other) && !isNamed(type, 'System.String'))) return;

      const edits = asCall(test, 'object.Equals');
      const erasedType = code(displayType(model.typeOf(erased)));
      report({
        at: test,
        kind: isNamed(type, 'System.String') ? 'compared-with-string' : 'compared-with-value',
        title: `${code(test.operator)} compares ${code(textOf(erased))} by reference`,
        message: `${code(textOf(erased))} is declared as ${erasedType}, so it is compared with ${code(textOf(other))} by reference. An equal ${code(displayType(type))} that is another object counts as different.`,
        symbol: textOf(erased),
        // With a class of the project, the author may want the very same instance.
        fix: edits && {
          safety:
            type.kind === 'named' && type.symbol.declarations.length > 0 && !isValueType(type) ? 'review' : 'safe',
          description: 'Compare the values',
          edits,
        },
      });
    },
  },
});

/** Most comparisons are of numbers and enums. This rules those out by their shape, or by the operand that is cheaper to bind. */
function mayBeReferences(model: Model, { left, right }: Binary): boolean {
  const operands = [unwrap(left), unwrap(right)];
  const isPlainValue = (operand: Expression): boolean =>
    operand.kind === 'literal' ? operand.literal !== 'string' : operand.kind === 'unary';
  if (operands.some(isPlainValue)) return false;
  return !isValueType(model.typeOf(operands.find(({ kind }) => kind === 'name') ?? left));
}

/** A cast to `object` is how one asks for a reference comparison. */
function isErased(model: Model, operand: Expression): boolean {
  const { kind } = unwrap(operand);
  if (kind === 'literal' || kind === 'cast' || kind === 'as') return false;
  const type = model.typeOf(operand);
  return isNamed(type, 'System.Object') || (type.kind === 'named' && type.symbol.keyword === 'interface');
}

/** The operand's type, if that is compared by value. A value that is boxed on the spot counts too. */
function valueTypeOf(model: Model, operand: Expression): Type | undefined {
  const inner = unwrap(operand);
  const type = model.typeOf(inner);
  if (inner.kind === 'cast' && isNamed(type, 'System.Object')) {
    const boxed = model.typeOf(inner.operand);
    return isValueType(boxed) ? boxed : undefined;
  }
  if (type.kind !== 'named' || isValueType(type) || type.symbol.keyword === 'interface') return undefined;
  return isNamed(type, 'System.String') || hasValueEquality(model, type.symbol) ? type : undefined;
}

function isSentinel(model: Model, operand: Expression): boolean {
  const variable = variableOf(model, operand);
  return variable?.kind === 'field' && variable.isStatic && variable.modifiers.includes('readonly');
}
