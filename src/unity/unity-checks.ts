import { isNullLiteral, textOf, unwrap, withWrappers } from '../syntax/expressions.js';
import type { Expression, Node, Statement } from '../syntax/tree.js';
import { isFunction } from '../syntax/walk.js';

/** Whether the value is compared with null, or used as a `bool`. */
export function isUnityCheckOf(value: Expression): boolean {
  const used = withWrappers(value);
  const { parent } = used;
  switch (parent?.kind) {
    case 'binary':
      if (parent.operator === '&&' || parent.operator === '||') return true;
      return /^[=!]=$/.test(parent.operator) && isNullLiteral(parent.left === used ? parent.right : parent.left);
    case 'unary':
      return parent.operator === '!';
    case 'if':
    case 'while':
    case 'conditional':
      return parent.condition === used;
    default:
      return false;
  }
}

/**
 * Whether a comparison with null, spelt with the same text, leads to the value. It serves for an element, which flow
 * analysis does not follow.
 */
export function isTestedOnTheWay(value: Expression): boolean {
  const text = textOf(unwrap(value));
  const showsPresence = (condition: Expression, outcome: boolean): boolean => {
    const test = unwrap(condition);
    if (test.kind === 'unary' && test.operator === '!') return showsPresence(test.operand, !outcome);
    if (test.kind !== 'binary') return outcome && textOf(test) === text;
    if (test.operator === (outcome ? '&&' : '||'))
      return [test.left, test.right].some((part) => showsPresence(part, outcome));
    return test.operator === (outcome ? '!=' : '==') && isNullLiteral(test.right) && textOf(unwrap(test.left)) === text;
  };
  for (let inner: Node = value; inner.parent && !isFunction(inner); inner = inner.parent) {
    const parent: Node = inner.parent;
    if (parent.kind === 'binary' && (parent.operator === '&&' || parent.operator === '||')) {
      if (parent.right === inner && showsPresence(parent.left, parent.operator === '&&')) return true;
    } else if (parent.kind === 'block') {
      const previous = parent.statements[parent.statements.indexOf(inner as Statement) - 1];
      if (previous?.kind === 'if' && leaves(previous.then) && showsPresence(previous.condition, false)) return true;
    } else if ((parent.kind === 'if' || parent.kind === 'conditional') && parent.condition !== inner) {
      if (showsPresence(parent.condition, inner === (parent.kind === 'if' ? parent.then : parent.whenTrue)))
        return true;
    }
  }
  return false;
}

function leaves(statement: Statement): boolean {
  const last = statement.kind === 'block' ? statement.statements.at(-1) : statement;
  return last !== undefined && /^(return|continue|break|throw)\b/.test(textOf(last));
}
