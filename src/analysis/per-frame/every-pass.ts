// Tells the code that runs on every pass from the code that runs now and then.
import { remember } from '../../semantics/collections.js';
import { isWritten } from '../../semantics/flow/index.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, IfStatement, Node, Statement } from '../../syntax/tree.js';
import { ancestor, contains, descendants, walk } from '../../syntax/walk.js';

/**
 * Visits the nodes of `code` that run each time it does, for as long as nothing special happens. Guards against null
 * and on settled state are passed; a branch on anything else may be for an event, a timer or a cache, and is not.
 */
export function walkEveryPass(code: Node, visit: (node: Node) => void): void {
  const skipped = new Set<Node>();
  const skip = (...nodes: (Node | undefined)[]): void => nodes.forEach((node) => node && skipped.add(node));
  walk(code, (node) => {
    if (skipped.has(node) || node.kind === 'attribute' || node.kind === 'throw' || node.kind === 'localFunction')
      return false;
    visit(node);
    switch (node.kind) {
      case 'lambda':
        return false;
      case 'block':
        skip(...afterFirstGate(node.statements, code));
        break;
      case 'if':
        skip(isPresenceTest(node.condition, code) ? undefined : node.then, node.else);
        break;
      case 'conditional':
        skip(node.whenTrue, node.whenFalse);
        break;
      case 'binary':
      case 'assignment':
        if (/^(&&|\|\||\?\?=?)$/.test(node.operator)) skip(node.right);
        break;
      case 'foreach':
        if (isDrained(node.collection, code)) skip(node.body);
        break;
      case 'for':
        if (node !== code && node.condition && isDrained(node.condition, code)) skip(node.body);
        break;
      case 'while':
        if (node !== code) skip(node.body);
        break;
      case 'switchSection':
      case 'switchArm':
      case 'catch':
        return false;
    }
    return true;
  });
}

/** Whether the loop's head names a collection that this code empties: it holds pending work, and mostly none. */
function isDrained(head: Expression, code: Node): boolean {
  const named = new Set(descendants(head, 'name').map(({ name }) => name));
  return descendants(code, 'member').some(
    ({ name, target, start }) =>
      name === 'Clear' && start > head.end && target.kind === 'name' && named.has(target.name),
  );
}

/** Whether the loop's end depends on the result of the call, so that it runs only until that has succeeded. */
export function endsLoop(loop: Node, call: Node): boolean {
  const exits = descendants(loop, 'if').filter((branch) =>
    /\b(return|break)\b/.test(textOf(branch.then).replaceAll('yield return', '')),
  );
  const conditions = [loop, ...exits].flatMap((each) => ('condition' in each && each.condition) || []);
  const store = ancestor(call, 'assignment', 'variable', 'block');
  const result = store?.kind === 'variable' ? store.name : store?.kind === 'assignment' && textOf(store.left);
  return conditions.some(
    (condition) => contains(condition, call) || descendants(condition, 'name').some(({ name }) => name === result),
  );
}

function afterFirstGate(statements: readonly Statement[], code: Node): readonly Statement[] {
  const gate = statements.findIndex(
    (statement) => statement.kind === 'if' && leaves(statement) && !isSettled(statement.condition, code),
  );
  return gate < 0 ? [] : statements.slice(gate + 1);
}

function leaves(branch: IfStatement): boolean {
  return /\b(return|continue|break)\b/.test(branch.file.text.slice(branch.then.start, branch.end));
}

/** Whether the condition reads only state that neither input, time nor this code changes. */
function isSettled(condition: Expression, code: Node): boolean {
  if (
    descendants(condition, 'invocation').length > 0 ||
    /\b(Input|Time)\b|time|ThisFrame|dirty|changed|\.Count\b/i.test(textOf(condition))
  )
    return false;
  const changed = remember(changedNames, code, () => namesChangedIn(code));
  return descendants(condition, 'name').every(({ name }) => !changed.has(name));
}

const changedNames = new WeakMap<Node, ReadonlySet<string>>();

function namesChangedIn(code: Node): Set<string> {
  const names = new Set<string>();
  walk(code, (node) => {
    const isAccess = node.kind === 'name' || node.kind === 'member';
    if (node.kind === 'variable' || (isAccess && isWritten(node))) names.add(node.name);
  });
  return names;
}

function isPresenceTest(condition: Expression, code: Node): boolean {
  const test = unwrap(condition);
  return test.kind === 'binary' && test.operator === '!=' && isNullLiteral(test.right) && isSettled(test, code);
}
