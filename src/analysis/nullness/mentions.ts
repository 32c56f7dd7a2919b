// What syntax alone says about a value: what it is called, where that name stands, and whether it is tested there.
import { addTo, remember } from '../../semantics/collections.js';
import type { Use as Mention } from '../../semantics/references.js';
import { calleeName, isNullLiteral, textOf, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node, Statement } from '../../syntax/tree.js';
import { ancestor, walk } from '../../syntax/walk.js';
import { claimsOf } from '../lifetime/index.js';

export type { Mention };

const indexes = new WeakMap<Node, Map<string, Mention[]>>();

/** The names and member accesses below the node, by name, in source order. */
export function mentionsIn(root: Node): ReadonlyMap<string, readonly Mention[]> {
  return remember(indexes, root, () => {
    const index = new Map<string, Mention[]>();
    walk(root, (node) => {
      if (node.kind === 'name' || node.kind === 'member') addTo(index, node.name, node);
    });
    return index;
  });
}

export function namesIn(root: Node): string[] {
  return [...mentionsIn(root).keys()];
}

/** The method or accessor that holds the node, through any lambdas. */
export function memberAround(node: Node): Node {
  return ancestor(node, 'method', 'accessor', 'field', 'property', 'unit') ?? node;
}

/** The name of a method, or of the property of an accessor. */
export function nameOfMember(member: Node | undefined): string {
  const named = member?.kind === 'accessor' ? member.parent : member;
  return named && 'name' in named ? (named.name ?? '') : '';
}

/** `b` for `a.b`, `a.b()` and `a.b[0]`. */
export function lastNameOf(expression: Expression): string | undefined {
  const node = unwrap(expression);
  if (node.kind === 'invocation') return calleeName(node);
  if (node.kind === 'element') return lastNameOf(node.target);
  return node.kind === 'name' || node.kind === 'member' ? node.name : undefined;
}

/** The text by which two mentions of one value are told to be alike. */
export function spellingOf(expression: Expression): string {
  return textOf(unwrap(expression)).replace(/\bthis\.|\s+|\?(?=[.[])/g, '');
}

/** The value that a mention yields: the call, for the name of a method. */
export function valueAt(mention: Expression): Expression {
  const { parent } = mention;
  return parent?.kind === 'invocation' && parent.callee === mention ? parent : mention;
}

/** Whether the value is the operand of a test that is about null, and not about its type or its content. */
export function isNullTested(value: Expression): boolean {
  const outer = withWrappers(value);
  const { parent } = outer;
  switch (parent?.kind) {
    case 'member':
    case 'element':
      return parent.conditional && parent.target === outer;
    case 'assignment':
      return parent.left === outer ? parent.operator === '??=' : isNullTested(parent);
    case 'binary':
      if (parent.operator === '??') return parent.left === outer;
      return parent.operator === '&&' || parent.operator === '||' || [parent.left, parent.right].some(isNullLiteral);
    case 'is':
      return [true, false].some((outcome) => claimsOf(parent, outcome).some(({ isNull }) => isNull));
    case 'unary':
      return parent.operator === '!';
    default:
      return parent !== undefined && 'condition' in parent && parent.condition === outer;
  }
}

/** The whole condition of which the operand is a part. */
export function conditionAround(operand: Expression): Expression {
  let outer = operand;
  while (outer.parent && ['binary', 'unary', 'parenthesized', 'is'].includes(outer.parent.kind)) {
    outer = outer.parent as Expression;
  }
  return outer;
}

export function statementsOf(statement: Statement | undefined): readonly Statement[] {
  return statement?.kind === 'block' ? statement.statements : statement ? [statement] : [];
}

/** Whether the code goes on when this test finds null. An assert or a `throw` says that it never should be. */
export function allowsForNull(value: Expression): boolean {
  if (!isNullTested(value)) return false;
  const condition = conditionAround(value);
  const { parent } = condition;
  if (condition.kind === 'binary' && condition.right.kind === 'throwExpression') return false;
  if (parent?.kind === 'argument') return !/Assert|Require/.test(textOf(parent.parent!));
  return parent?.kind !== 'if' || statementsOf(parent.then).at(-1)?.kind !== 'throw';
}
