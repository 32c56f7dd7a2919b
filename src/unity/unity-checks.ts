import { isNullLiteral, withWrappers } from '../syntax/expressions.js';
import type { Expression } from '../syntax/tree.js';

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
