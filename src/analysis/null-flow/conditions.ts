// The conditions that decide whether a node runs.
import { remember } from '../../semantics/collections.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Expression, Node, Statement } from '../../syntax/tree.js';
import { statementsOf } from './checks.js';

export interface Condition {
  readonly test: Expression;
  /** Undefined where it decides in another way: the operand of a `switch`, or an exit that only some paths pass. */
  readonly outcome: boolean | undefined;
}

/** Keeps a method of thousands of early exits linear. */
const maxExits = 24;

/** The conditions around the node and the early exits before it, up to its member, nearest first. */
export function conditionsAt(node: Node): Condition[] {
  const found: Condition[] = [];
  for (let inner = node; inner.parent && inner.kind !== 'method' && inner.kind !== 'accessor'; inner = inner.parent) {
    found.push(...conditionsOn(inner, inner.parent));
  }
  return found;
}

function conditionsOn(child: Node, parent: Node): readonly Condition[] {
  switch (parent.kind) {
    case 'if':
      return child === parent.condition ? [] : [{ test: parent.condition, outcome: child === parent.then }];
    case 'conditional':
      return child === parent.condition ? [] : [{ test: parent.condition, outcome: child === parent.whenTrue }];
    case 'while':
    case 'for':
      return parent.condition && child.start >= parent.condition.end ? [{ test: parent.condition, outcome: true }] : [];
    case 'binary': {
      const isLogical = parent.operator === '&&' || parent.operator === '||';
      return isLogical && child === parent.right ? [{ test: parent.left, outcome: parent.operator === '&&' }] : [];
    }
    case 'switch':
    case 'switchExpression':
      return child === parent.operand ? [] : [{ test: parent.operand, outcome: undefined }];
    case 'block':
    case 'switchSection':
      return exitsBefore(child, parent);
    default:
      return [];
  }
}

const exits = new WeakMap<Node, { conditions: Condition[]; countBefore: Map<Node, number> }>();

function exitsBefore(child: Node, list: Node & { statements: readonly Statement[] }): Condition[] {
  const { conditions, countBefore } = remember(exits, list, () => {
    const index = { conditions: [] as Condition[], countBefore: new Map<Node, number>() };
    for (const statement of list.statements) {
      index.countBefore.set(statement, index.conditions.length);
      index.conditions.push(...conditionsAfter(statement));
    }
    return index;
  });
  const count = countBefore.get(child) ?? 0;
  return conditions.slice(Math.max(0, count - maxExits), count).reverse();
}

function conditionsAfter(statement: Statement): Condition[] {
  if (statement.kind === 'while') return [{ test: statement.condition, outcome: undefined }];
  if (statement.kind !== 'if') {
    const awaited = conditionAwaitedBy(statement.kind === 'expressionStatement' ? statement.expression : statement);
    return awaited ? [awaited] : [];
  }
  const test = statement.condition;
  if (leaves(statement.then))
    return [{ test, outcome: false }, ...statementsOf(statement.else).flatMap(conditionsAfter)];
  if (leaves(statement.else)) return [{ test, outcome: true }];
  const inner = [...statementsOf(statement.then), ...statementsOf(statement.else)].flatMap(conditionsAfter);
  return inner.map((condition) => ({ test: condition.test, outcome: undefined }));
}

/** `x != null` for `yield return new WaitUntil(() => x != null)`, and the same for `WaitWhile` and for UniTask. */
export function conditionAwaitedBy(wait: Node): Condition | undefined {
  const call = wait.kind === 'yieldReturn' ? wait.expression : wait.kind === 'await' ? wait.operand : undefined;
  if (call?.kind !== 'new' && call?.kind !== 'invocation') return undefined;
  const name = call.kind === 'invocation' ? calleeName(call) : call.type?.kind === 'namedType' && call.type.name;
  const predicate = name === 'WaitUntil' || name === 'WaitWhile' ? call.args[0]?.expression : undefined;
  if (predicate?.kind !== 'lambda' || predicate.body.kind === 'block')
    return predicate && { test: predicate, outcome: undefined };
  return { test: predicate.body, outcome: name === 'WaitUntil' };
}

export function leaves(statement: Statement | undefined): boolean {
  const kind = statementsOf(statement).at(-1)?.kind ?? '';
  return ['return', 'throw', 'break', 'continue', 'yieldBreak', 'goto'].includes(kind);
}
