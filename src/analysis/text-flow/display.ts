// Text that is meant for people: logs, exceptions and labels. Their own culture is the right one for it.
import type { Model } from '../../semantics/model.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { enclosingFunction } from '../../syntax/walk.js';
import { type CallNode, callTaking, wordsOf } from './callees.js';

const wordSet = (words: string): Set<string> => new Set(words.split(/\s+/));

const logWords = wordSet('log logs logger logging debug trace console assert warn warning error exception print');
const displayCallWords = wordSet('show display label tooltip toast dialog gui handles gizmos notify alert status hint');
const displayResultWords = wordSet('summary description describe label tooltip title caption display');
const displayMembers =
  /^_?(?:text|\w*(?:[tT]itle|[lL]abel|[tT]ool[tT]ip|[cC]aption|[dD]escription|DisplayName|StatusText|[eE]rrorMessage)(?:Text)?|Text)$/;

/** Whether the expression's own place shows it to a person. This looks at names only, so it is cheap. */
export function isShown(node: Expression): boolean {
  const { parent } = node;
  const call = callTaking(node);
  if (call) return isShowingCall(call);
  if (parent?.kind === 'assignment' && parent.right === node) {
    const target = unwrap(parent.left);
    const isMember = target.kind === 'member' || (target.kind === 'name' && parent.parent?.kind === 'initializer');
    return isMember && displayMembers.test(target.name);
  }
  return isResultForDisplay(node);
}

function isShowingCall(call: CallNode): boolean {
  const names =
    call.kind === 'new' ? wordsOf(call.type ? textOf(call.type) : '') : namesAlong(call.callee).flatMap(wordsOf);
  if (names.some((word) => logWords.has(word) || displayCallWords.has(word))) return true;
  return call.kind === 'invocation' && /^(?:SetText|DrawString|DrawText|Info|Fail)$/.test(calleeName(call) ?? '');
}

/** `['c', 'b', 'a']` for `a.b().c`. */
function namesAlong(callee: Expression): string[] {
  const names: string[] = [];
  for (let link = callee; ;) {
    if (link.kind === 'name' || link.kind === 'member') names.push(link.name);
    if (link.kind === 'member') link = link.target;
    else if (link.kind === 'invocation') link = link.callee;
    else return names;
  }
}

/** The result of a `ToString` override, or of a member with a name such as `GetSummary`. */
function isResultForDisplay(node: Node): boolean {
  const owner = node.parent?.kind === 'return' ? enclosingFunction(node) : node.parent;
  const member = owner?.kind === 'accessor' ? owner.parent : owner;
  if (member?.kind !== 'method' && member?.kind !== 'property') return false;
  if (member.name === 'ToString') return member.modifiers.includes('override');
  return wordsOf(member.name).some((word) => displayResultWords.has(word));
}

/** Whether a call writes to a log file or to the console, going by what its writer or its path is made from. */
export function writesToLog(model: Model, call: CallNode): boolean {
  if (call.kind !== 'invocation' || call.callee.kind !== 'member') return false;
  const target = call.callee.name.includes('All') ? call.args[0]?.expression : call.callee.target;
  if (!target) return false;
  const variable = variableOf(model, target);
  const initializer = variable && initializerOf(variable);
  const text = `${textOf(target)} ${initializer ? textOf(initializer) : ''}`;
  return !/\.(?:csv|tsv|json|xml)\b/.test(text) && wordsOf(text).some((word) => word === 'log' || word === 'console');
}
