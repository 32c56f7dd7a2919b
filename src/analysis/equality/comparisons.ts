// The shapes in which code compares two values.
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Binary, Expression, Invocation, Node } from '../../syntax/tree.js';
import { descendants, enclosingFunction } from '../../syntax/walk.js';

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
