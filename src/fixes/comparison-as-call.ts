import type { TextEdit } from '../diagnostics/report.js';
import type { Binary } from '../syntax/tree.js';
import { hasComment, insertAfter, insertBefore, replace } from './edits.js';

/** Turns `a == b` into `callee(a, b)`, and `a != b` into `!callee(a, b)`. */
export function asCall(test: Binary, callee: string): TextEdit[] | undefined {
  const between = { start: test.left.end, end: test.right.start };
  if (hasComment(test, between)) return undefined;
  return [
    insertBefore(test, `${test.operator === '!=' ? '!' : ''}${callee}(`),
    replace(between, ', '),
    insertAfter(test, ')'),
  ];
}
