import type { ProposedFix, TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { calleeName, unwrap, withWrappers } from '../syntax/expressions.js';
import type { Binary, Expression, Node } from '../syntax/tree.js';
import { ancestor, contains, descendants } from '../syntax/walk.js';
import { hasComment, replace } from './edits.js';
import { isUsedOnOtherSide } from './uncovered-uses.js';

/** Mends the null test that lets a null value through to this use, where the test is the likely mistake. */
export function flippedTest(model: Model, test: Node, value: Expression): ProposedFix | undefined {
  const governor = governorOf(test, value);
  if (!governor || isInComplaint(value) || isInMixedCondition(test)) return undefined;
  if (governor.kind === 'binary' && meantAnd(governor, test)) {
    return { safety: 'review', description: 'Require both', edits: [replaceOperator(governor, '&&')] };
  }
  const edit = isUsedOnOtherSide(model, test, value) ? undefined : flip(test);
  return edit && { safety: 'review', description: 'Flip the test', edits: [edit] };
}

/** The `&&`, `||`, `?:` or `if` by which the test leads to the use, unless that is an early exit or has an `else`. */
function governorOf(test: Node, value: Expression): Node | undefined {
  let above = test.parent;
  while (above && above.kind !== 'block' && !contains(above, value)) above = above.parent;
  if (above?.kind === 'binary' || above?.kind === 'conditional') return above;
  if (above?.kind !== 'if' || above.else) return undefined;
  const statements = above.then.kind === 'block' ? above.then.statements : [];
  const last = statements.at(-1);
  const isEarlyExit = last && !contains(last, value) && ['return', 'continue', 'break', 'throw'].includes(last.kind);
  return isEarlyExit ? undefined : above;
}

/** Where `&&` and `||` meet, the mistake may as well be in how they are joined, and a flip mends only the throw. */
function isInMixedCondition(test: Node): boolean {
  let whole = test;
  while (whole.parent && ['binary', 'unary', 'parenthesized'].includes(whole.parent.kind)) whole = whole.parent;
  const operators = [whole, ...descendants(whole, 'binary')].map((part) => part.kind === 'binary' && part.operator);
  return operators.includes('&&') && operators.includes('||');
}

/** `items != null || items.Count > 0`. */
function meantAnd(governor: Binary, test: Node): boolean {
  const right = unwrap(governor.right);
  const isAlone = ancestor(test, 'binary') === governor && governor.parent?.kind !== 'binary';
  return governor.operator === '||' && isAlone && right.kind === 'binary' && ['>', '>=', '!='].includes(right.operator);
}

function replaceOperator({ operatorStart }: Binary, operator: string): TextEdit {
  return replace({ start: operatorStart, end: operatorStart + 2 }, operator);
}

function flip(test: Node): TextEdit | undefined {
  if (test.kind === 'binary' && (test.operator === '==' || test.operator === '!=')) {
    return replaceOperator(test, test.operator === '==' ? '!=' : '==');
  }
  if (test.kind === 'is' && test.pattern.kind === 'constantPattern' && !hasComment(test)) {
    return replace({ start: test.operatorStart, end: test.end }, '!= null');
  }
  const negation = test.kind === 'name' || test.kind === 'member' ? withWrappers(test).parent : undefined;
  return negation?.kind === 'unary' ? replace({ start: negation.start, end: negation.start + 1 }, '') : undefined;
}

/** In a report of the missing value, the test is right and the message is wrong. */
function isInComplaint(value: Node): boolean {
  for (let above = value.parent; above && above.kind !== 'block'; above = above.parent) {
    if (above.kind === 'throw' || above.kind === 'throwExpression') return true;
    if (above.kind === 'invocation' && /^(Log|Write|Warn|Error|print)/.test(calleeName(above) ?? '')) return true;
  }
  return false;
}
