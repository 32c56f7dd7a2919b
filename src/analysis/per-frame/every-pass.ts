// Tells the code that runs on every pass from the code that runs now and then.
import { isWritten } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { derivesFrom, isValueType } from '../../semantics/types.js';
import { isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, MemberAccess, NameExpression, Node, Statement } from '../../syntax/tree.js';
import { ancestor, contains, descendants, enclosingFunction, walk } from '../../syntax/walk.js';
import { calleesOf } from '../call-graph/index.js';

/**
 * Visits the nodes of `code` that run each time it does, for as long as nothing special happens. Guards against null
 * and on settled state are passed; a branch on anything else may be for an event, a timer or a cache, and is not.
 */
export function walkEveryPass(model: Model, code: Node, visit: (node: Node) => void): void {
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
        skip(...afterFirstGate(model, node.statements, code));
        break;
      case 'if':
        skip(isPresenceTest(model, node.condition, code) ? undefined : node.then, node.else);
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
  const exits = descendants(loop, 'if').filter((branch) => hasJump(branch.then, ['return', 'break', 'yieldBreak']));
  const conditions = [loop, ...exits].flatMap((each) => ('condition' in each && each.condition) || []);
  const store = ancestor(call, 'assignment', 'variable', 'block');
  const result = store?.kind === 'variable' ? store.name : store?.kind === 'assignment' && textOf(store.left);
  return conditions.some(
    (condition) => contains(condition, call) || descendants(condition, 'name').some(({ name }) => name === result),
  );
}

function afterFirstGate(model: Model, statements: readonly Statement[], code: Node): readonly Statement[] {
  const gate = statements.findIndex(
    (statement) =>
      statement.kind === 'if' &&
      hasJump(statement, ['return', 'continue', 'break', 'yieldBreak', 'yieldReturn']) &&
      !isSettled(model, statement.condition, code),
  );
  return gate < 0 ? [] : statements.slice(gate + 1);
}

function hasJump(statement: Statement, kinds: readonly Statement['kind'][]): boolean {
  return kinds.some((kind) => descendants(statement, kind).length > 0);
}

/** Whether the condition reads only the project's own state, and none that this code or its helpers change. */
function isSettled(model: Model, condition: Expression, code: Node): boolean {
  let isSteady = true;
  walk(condition, (node) => {
    const isAccess = node.kind === 'name' || node.kind === 'member';
    if (node.kind === 'invocation' || (isAccess && (changedIn(model, code).has(node.name) || isLiveState(model, node))))
      isSteady = false;
    return isSteady;
  });
  return isSteady;
}

/** `Time.time`, `key.wasPressedThisFrame` or `queue.Count`: a value, other than an object, that a library keeps. */
function isLiveState(model: Model, access: NameExpression | MemberAccess): boolean {
  const symbol = model.symbolOf(access);
  if (!symbol) return access.kind === 'member';
  if (symbol.kind !== 'property' || symbol.declaration || !isValueType(symbol.type)) return false;
  return symbol.isStatic || !derivesFrom(symbol.container, 'UnityEngine.Object');
}

const changedIn = memoized((model, code: Node): ReadonlySet<string> => {
  const names = new Set<string>();
  const owner = enclosingFunction(code);
  const helpers = (owner ? calleesOf(model, owner) : []).filter(({ onThis, site }) => onThis && contains(code, site));
  for (const root of [code, ...helpers.map(({ callee }) => callee)]) {
    walk(root, (node) => {
      const isAccess = node.kind === 'name' || node.kind === 'member';
      if ((node.kind === 'variable' && root === code) || (isAccess && isWritten(node))) names.add(node.name);
    });
  }
  return names;
});

function isPresenceTest(model: Model, condition: Expression, code: Node): boolean {
  const test = unwrap(condition);
  return test.kind === 'binary' && test.operator === '!=' && isNullLiteral(test.right) && isSettled(model, test, code);
}
