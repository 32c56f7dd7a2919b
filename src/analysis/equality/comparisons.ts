// The shapes in which code compares two values.
import { calleeName, isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Binary, Expression, Invocation, Node } from '../../syntax/tree.js';
import { descendants, enclosingFunction, isFunction } from '../../syntax/walk.js';

export function isEqualityTest(node: Node): node is Binary {
  return node.kind === 'binary' && (node.operator === '==' || node.operator === '!=');
}

/** `a` and `b` in `a.Equals(b)`. */
export function instanceEquals({ callee, args }: Invocation): { receiver: Expression; other: Expression } | undefined {
  if (callee.kind !== 'member' || callee.name !== 'Equals' || callee.conditional || args.length !== 1) return undefined;
  return { receiver: callee.target, other: args[0]!.expression };
}

/** The two sides of `a == b`, `a != b`, `a.Equals(b)` or `Equals(a, b)`. */
export function operandsOf(node: Node): [Expression, Expression] | undefined {
  if (isEqualityTest(node)) return [unwrap(node.left), unwrap(node.right)];
  if (node.kind !== 'invocation' || calleeName(node) !== 'Equals') return undefined;
  const [first, second] = node.args.map(({ expression }) => unwrap(expression));
  if (first && second && node.args.length === 2) return [first, second];
  return first && !second && node.callee.kind === 'member' ? [unwrap(node.callee.target), first] : undefined;
}

/** Whether the same function also compares the two operands with `Equals`, so that this is only a fast path. */
export function isShortcut(test: Binary): boolean {
  const owner = enclosingFunction(test);
  const pair = (operands: readonly Expression[] | undefined): string | undefined => operands?.map(textOf).sort().join();
  const own = pair(operandsOf(test));
  return !!owner && descendants(owner, 'invocation').some((call) => pair(operandsOf(call)) === own);
}

/** Whether `x == null ||`, `x != null &&` or an `if` of that kind leads to the value. It also serves for an element. */
export function isTestedOnTheWay(value: Expression): boolean {
  const text = textOf(unwrap(value));
  const showsPresence = (condition: Expression, outcome: boolean): boolean => {
    const test = unwrap(condition);
    if (test.kind !== 'binary') return false;
    if (test.operator === (outcome ? '&&' : '||')) return [test.left, test.right].some((part) => showsPresence(part, outcome));
    return test.operator === (outcome ? '!=' : '==') && isNullLiteral(test.right) && textOf(unwrap(test.left)) === text;
  };
  for (let inner: Node = value; inner.parent && !isFunction(inner); inner = inner.parent) {
    const parent: Node = inner.parent;
    const isLogic = parent.kind === 'binary' && (parent.operator === '&&' || parent.operator === '||');
    if (isLogic && parent.right === inner && showsPresence(parent.left, parent.operator === '&&')) return true;
    if ((parent.kind !== 'if' && parent.kind !== 'conditional') || parent.condition === inner) continue;
    if (showsPresence(parent.condition, inner === (parent.kind === 'if' ? parent.then : parent.whenTrue))) return true;
  }
  return false;
}
