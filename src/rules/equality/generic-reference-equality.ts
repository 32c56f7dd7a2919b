import {
  hasValueEquality,
  isEqualityTest,
  isShortcut,
  profileOf,
  typeArgumentsOf,
} from '../../analysis/equality/index.js';
import { asCall } from '../../fixes/comparison-as-call.js';
import { comparerEqualsAt } from '../../fixes/default-comparer.js';
import { constraintsOf } from '../../semantics/hierarchy.js';
import type { Model } from '../../semantics/model.js';
import type { Type, TypeParameter, TypeSymbol } from '../../semantics/symbols.js';
import { derivesFrom, findSupertype, hasUnknownBase, isReferenceType } from '../../semantics/types.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Binary, Node } from '../../syntax/tree.js';
import { links } from '../../wording/equality-links.js';
import { ancestor } from '../../syntax/walk.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'generic-reference-equality',
  family: 'equality',
  summary: '`==` on a type parameter compares references',
  aliases: ['S1698'],
  guidance: {
    why: `The compiler chooses an operator once, for the generic code, from the constraints alone. With \`where T : class\`, \`==\`
compares references whatever \`T\` turns out to be, so two equal strings or records count as different. Tests often pass all
the same, because equal string literals are one object. \`EqualityComparer<T>.Default\` uses the real type's equality.`,
    bad: `public static class Changes
{
    public static bool IsSame<T>(T before, T after) where T : class
    {
        return before == after;
    }
}
`,
    good: `using System.Collections.Generic;

public static class Changes
{
    public static bool IsSame<T>(T before, T after) where T : class
    {
        return EqualityComparer<T>.Default.Equals(before, after);
    }
}
`,
    silence: `Null tests are left alone. So are a constraint that overloads \`==\`, a base class that goes by identity and under which
nothing does, an interface under which nothing has value equality, a type that hashes by identity, a generic script whose subclasses all give it Unity objects, a method that is only given classes without value equality, and a shortcut before a call of \`Equals\`. Where identity is what you mean, write \`ReferenceEquals\`.`,
    links: [links.constraints, links.comparer],
  },
  visit: {
    binary(test, { model, report }) {
      if (!isEqualityTest(test) || !comparesTwoValues(test) || !isInGenericCode(test)) return;
      const type = model.typeOf(test.left);
      if (type.kind !== 'typeParameter' || model.typeOf(test.right) !== type || !isReferenceType(type)) return;
      if (model.operatorOf(test) || !canHaveValueEquality(model, type) || isShortcut(test)) return;

      if (meansIdentity(test) || typeArgumentsOf(model, type, test)?.every((each) => goesByIdentity(model, each)))
        return;
      if (isAlwaysUnityObject(model, type, test)) return;
      const edits = asCall(test, comparerEqualsAt(model, type, test));
      report({
        at: test,
        kind: 'type-parameter-operands',
        title: `${code(test.operator)} compares two ${code(type.name)} values by reference`,
        message: `${code(textOf(test.left))} and ${code(textOf(test.right))} are of the type parameter ${code(type.name)}. The real type's \`==\` is never called, so equal strings or records count as different.`,
        symbol: textOf(test.left),
        fix: edits && { safety: 'review', description: 'Use the default equality comparer', edits },
      });
    },
  },
});

/** A type that hashes by identity means to compare by it too. */
function meansIdentity(test: Binary): boolean {
  return textOf(ancestor(test, 'type') ?? test).includes('RuntimeHelpers.GetHashCode');
}

/** A generic script runs only as one of its subclasses, so they show all that its type parameter can be. */
function isAlwaysUnityObject(model: Model, parameter: TypeParameter, test: Binary): boolean {
  const owner = model.enclosingType(test);
  const position = owner?.typeParameters.indexOf(parameter) ?? -1;
  if (!owner || position < 0 || !derivesFrom(owner, 'UnityEngine.Component')) return false;
  const given = model
    .subtypesOf(owner)
    .filter(({ typeParameters }) => typeParameters.length === 0)
    .map((symbol) => findSupertype({ kind: 'named', symbol, args: [] }, owner.fullName)?.args[position]);
  return given.length > 0 && given.every((type) => type && model.isUnityObject(type) === true);
}

function goesByIdentity(model: Model, type: Type): boolean {
  if (type.kind !== 'named' || type.symbol.keyword !== 'class' || type.symbol.declarations.length === 0) return false;
  return (
    !hasUnknownBase(type) &&
    ![type.symbol, ...model.subtypesOf(type.symbol)].some((each) => hasValueEquality(model, each))
  );
}

function comparesTwoValues({ left, right }: Binary): boolean {
  return [left, right].every((operand) => !isNullLiteral(operand) && unwrap(operand).kind !== 'typeOperator');
}

function isInGenericCode(node: Node): boolean {
  for (let above = node.parent; above; above = above.parent) {
    if ('typeParameters' in above && above.typeParameters.length > 0) return true;
  }
  return false;
}

function canHaveValueEquality(model: Model, parameter: TypeParameter): boolean {
  const allows = (bound: Type): boolean => {
    if (bound.kind !== 'named' || hasUnknownBase(bound)) return false;
    const { symbol } = bound;
    if (symbol.keyword === 'interface' && symbol.declarations.length === 0) return true;
    // Under a class that goes by identity, only a subclass's own `==` makes the generic code differ from plain code.
    const differs = (subtype: TypeSymbol): boolean =>
      symbol.keyword === 'class' ? profileOf(model, subtype).operators.length > 0 : hasValueEquality(model, subtype);
    return hasValueEquality(model, symbol) || model.subtypesOf(symbol).some(differs);
  };
  return constraintsOf(parameter).every(allows);
}
