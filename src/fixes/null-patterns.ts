// Puts Unity's own null test in place of a pattern, or beside it.
import type { PatternTest } from '../analysis/null-tests/index.js';
import type { TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { textOf } from '../syntax/expressions.js';
import type { IsExpression, SwitchArm, SwitchLabel } from '../syntax/tree.js';
import { hasComment, insertStatementBefore, isInStatementList, isRepeatable, replace } from './edits.js';
import { asOperand, fitted } from './precedence.js';

export function withUnityTest(model: Model, node: IsExpression, test: PatternTest): TextEdit[] | undefined {
  const { matchesNull, variable, reads, narrows } = test;
  const comparison = `${asOperand(node.operand)} ${matchesNull ? '==' : '!='} null`;
  if (!variable && !narrows && reads.length === 0) return [replace(node, fitted(node, '==', comparison))];
  const joint = matchesNull ? '||' : '&&';
  if (reads.length === 0 && variable) {
    const declared = model.declaredSymbol(variable);
    if (declared?.kind !== 'local' || model.isUnityObject(declared.type) !== true) return undefined;
    const text = `${textOf(node)} ${joint} ${textOf(variable)} ${matchesNull ? '==' : '!='} null`;
    return [replace(node, fitted(node, joint, text))];
  }
  if (!isRepeatable(model, node.operand)) return undefined;
  return [replace(node, fitted(node, joint, `${comparison} ${joint} ${textOf(node)}`))];
}

/** Turns `case null: return …;` into an `if` before its switch. */
export function testBeforeSwitch(model: Model, label: SwitchArm | SwitchLabel): TextEdit[] | undefined {
  const section = label.parent;
  const host = section?.parent;
  if (section?.kind !== 'switchSection' || host?.kind !== 'switch' || label.pattern?.kind !== 'constantPattern')
    return undefined;
  const [exit, more] = section.statements;
  const next = host.sections[host.sections.indexOf(section) + 1];
  const isAlone = section.labels.length === 1 && !label.when && !more && host.sections[0] === section;
  if (!isAlone || !next || (exit?.kind !== 'return' && exit?.kind !== 'throw')) return undefined;
  const removed = { start: section.start, end: next.start };
  if (hasComment(host, removed) || !isInStatementList(host) || !isRepeatable(model, host.operand)) return undefined;
  return [
    ...insertStatementBefore(host, `if (${asOperand(host.operand)} == null) ${textOf(exit)}`),
    replace(removed, ''),
  ];
}
