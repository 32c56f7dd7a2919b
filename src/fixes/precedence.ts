import type { TextEdit } from '../diagnostics/report.js';
import type { Expression } from '../syntax/tree.js';
import { insertAfter } from './edits.js';

/** The loosest operator in some new text. */
export type Looseness = '?:' | '||' | '&&' | '==';

const order = ['?:', '??', '||', '&&', '|', '^', '&', '=='];

/** Whether text with this loosest operator needs parentheses to stand in place of `replaced`. */
export function needsParentheses(replaced: Expression, loosest: Looseness): boolean {
  const { parent } = replaced;
  switch (parent?.kind) {
    case 'binary': {
      const around = order.indexOf(parent.operator);
      // `a || b && c` needs none, but reads better with them.
      const mixesLogic = parent.operator === '||' && loosest === '&&';
      return around < 0 || around > order.indexOf(loosest) || parent.operator === '==' || mixesLogic;
    }
    case 'conditional':
      return loosest === '?:' && parent.whenFalse !== replaced;
    case 'interpolation':
    case 'switchLabel':
    case 'switchArm':
      return loosest === '?:' && !(parent.kind === 'switchArm' && parent.expression === replaced);
    case 'member':
    case 'element':
    case 'invocation':
    case 'postfix':
    case 'unary':
    case 'cast':
    case 'as':
    case 'is':
    case 'await':
    case 'range':
    case 'switchExpression':
    case 'with':
      return true;
    default:
      return false;
  }
}

/** The text, in parentheses if it needs them to stand in place of `replaced`. */
export function fitted(replaced: Expression, loosest: Looseness, text: string): string {
  return needsParentheses(replaced, loosest) ? `(${text})` : text;
}

/** The edits, which start at the start of `replaced`, with the parentheses that their result needs. */
export function wrapped(replaced: Expression, loosest: Looseness, first: TextEdit, ...rest: TextEdit[]): TextEdit[] {
  if (!needsParentheses(replaced, loosest)) return [first, ...rest];
  const last = rest.at(-1);
  const closing =
    last?.end === replaced.end ? [{ ...last, text: `${last.text})` }] : [...rest.slice(-1), insertAfter(replaced, ')')];
  return [{ ...first, text: `(${first.text}` }, ...rest.slice(0, -1), ...closing];
}

const primaryKinds = new Set([
  'name',
  'member',
  'element',
  'invocation',
  'parenthesized',
  'this',
  'literal',
  'postfix',
  'new',
  'typeOperator',
]);

/** The expression's text, fit to stand before `.` or beside `==`. */
export function asOperand(expression: Expression): string {
  const text = expression.file.text.slice(expression.start, expression.end);
  return primaryKinds.has(expression.kind) ? text : `(${text})`;
}
