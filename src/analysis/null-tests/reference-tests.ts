// The calls and casts that test a reference for null and bypass an overloaded `==`.
import type { Model } from '../../semantics/model.js';
import { isNamed } from '../../semantics/types.js';
import { calleeName, isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Binary, Expression, Invocation } from '../../syntax/tree.js';

export interface ReferenceTest {
  readonly node: Binary | Invocation;
  /** A test gives a `bool`; the others throw. */
  readonly form: 'test' | 'assertion' | 'throwIfNull';
  readonly value: Expression;
  /** Whether it is true, or passes, for null. */
  readonly wantsNull: boolean;
  /** How to call it in a message. */
  readonly name: string;
  /** An assertion's further arguments. */
  readonly rest: readonly Expression[];
}

export function castTestOf(node: Binary): ReferenceTest | undefined {
  if (node.operator !== '==' && node.operator !== '!=') return undefined;
  const other = besideNull(node.left, node.right);
  const cast = other && unwrap(other);
  if ((cast?.kind !== 'cast' && cast?.kind !== 'as') || !/^(object\??|System\.Object)$/.test(textOf(cast.type)))
    return undefined;
  const name = `(object)… ${node.operator} null`;
  return { node, form: 'test', value: cast.operand, wantsNull: node.operator === '==', name, rest: [] };
}

const nullAssertions = new Map([
  ['IsNull', true],
  ['Null', true],
  ['IsNotNull', false],
  ['NotNull', false],
]);
const equalityAssertions = new Map([
  ['AreEqual', true],
  ['AreSame', true],
  ['AreNotEqual', false],
  ['AreNotSame', false],
]);
const nullConstraints = new Map([
  ['Is.Null', true],
  ['Is.Not.Null', false],
]);
const otherNames = new Set(['ReferenceEquals', 'Equals', 'ThrowIfNull', 'That']);

export function callTestOf(model: Model, node: Invocation): ReferenceTest | undefined {
  const method = calleeName(node) ?? '';
  if (!otherNames.has(method) && !nullAssertions.has(method) && !equalityAssertions.has(method)) return undefined;
  const [first, second, ...later] = node.args.map(({ expression }) => expression);
  if (!first || node.args.some((argument) => argument.name)) return undefined;

  const found = (
    form: ReferenceTest['form'],
    value: Expression | undefined,
    wantsNull: boolean | undefined,
    rest: readonly Expression[],
    ...owners: string[]
  ): ReferenceTest | undefined => {
    if (!value || wantsNull === undefined) return undefined;
    const owner = model.callOf(node)?.method.container;
    if (!owner || !isNamed(owner, ...owners)) return undefined;
    const name =
      method === 'ReferenceEquals' ? method : `${isNamed(owner, 'System.Object') ? 'object' : owner.name}.${method}`;
    return { node, form, value, wantsNull, name, rest };
  };

  const compared = second && besideNull(first, second);
  const nunit = ['NUnit.Framework.Assert', 'NUnit.Framework.Legacy.ClassicAssert'];
  if (method === 'ThrowIfNull')
    return found('throwIfNull', first, false, second ? [second] : [], 'System.ArgumentNullException');
  if (method === 'That')
    return found('assertion', first, second && nullConstraints.get(textOf(second)), later, ...nunit);
  if (nullAssertions.has(method))
    return found('assertion', first, nullAssertions.get(method), second ? [second, ...later] : [], ...nunit);
  if (equalityAssertions.has(method))
    return found('assertion', compared, equalityAssertions.get(method), later, ...nunit);
  return found('test', compared, true, [], 'System.Object', 'System.Collections.Generic.EqualityComparer');
}

function besideNull(a: Expression, b: Expression): Expression | undefined {
  const isNull = (side: Expression): boolean =>
    isNullLiteral(side) || (side.kind === 'typeOperator' && side.operator === 'default');
  if (isNull(a) === isNull(b)) return undefined;
  return isNull(a) ? b : a;
}
