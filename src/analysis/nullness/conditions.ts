// The conditions under which a node runs, by syntax.
import { remember } from '../../semantics/collections.js';
import { textOf } from '../../syntax/expressions.js';
import type { Expression, Node, Statement } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { claimsOf } from '../lifetime/index.js';
import { isNullTested, lastNameOf, mentionsIn, spellingOf, statementsOf, valueAt } from './mentions.js';

export interface Condition {
  readonly test: Expression;
  /** Undefined where it decides in another way: the operand of a `switch`, or something that was waited for. */
  readonly outcome: boolean | undefined;
}

/** Keeps a method of thousands of early exits linear. */
const mostExits = 24;

/** The tests around the node and the early exits before it, up to its member, nearest first. */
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
  return conditions.slice(Math.max(0, count - mostExits), count).reverse();
}

function conditionsAfter(statement: Statement): Condition[] {
  switch (statement.kind) {
    case 'if': {
      const test = statement.condition;
      if (leaves(statement.then))
        return [{ test, outcome: false }, ...statementsOf(statement.else).flatMap(conditionsAfter)];
      if (leaves(statement.else)) return [{ test, outcome: true }];
      const inner = [...statementsOf(statement.then), ...statementsOf(statement.else)].flatMap(conditionsAfter);
      return inner.map((condition) => ({ test: condition.test, outcome: undefined }));
    }
    case 'while':
      return [{ test: statement.condition, outcome: undefined }];
    case 'yieldReturn':
    case 'expressionStatement': {
      const { expression } = statement;
      const waits = statement.kind === 'yieldReturn' || expression.kind === 'await';
      return waits && /Wait(Until|While)/.test(textOf(expression)) ? [{ test: expression, outcome: undefined }] : [];
    }
    default:
      return [];
  }
}

export function leaves(statement: Statement | undefined): boolean {
  const kind = statementsOf(statement).at(-1)?.kind ?? '';
  return ['return', 'throw', 'break', 'continue', 'yieldBreak', 'goto'].includes(kind);
}

/** Whether a condition on the way proves a value of the same spelling not null. It spares most flow analysis. */
export function isPlainlyGuarded(value: Expression): boolean {
  const spelling = spellingOf(value);
  return conditionsAt(value).some(({ test, outcome }) =>
    outcome === undefined
      ? !contains(test, value) &&
        mentionsIn(test)
          .get(lastNameOf(value) ?? '')
          ?.some(isWeighed) === true
      : claimsOf(test, outcome).some(({ operand, isNull }) => !isNull && spellingOf(operand) === spelling),
  );
}

/** Whether a mention is tested, or is matched as the operand of a `switch` or a part of it. */
function isWeighed(mention: Expression): boolean {
  const { parent } = mention;
  return isNullTested(valueAt(mention)) || parent?.kind === 'switch' || parent?.parent?.kind === 'tuple';
}

/** Whether the write fills a variable because it was found null: `x ??= …`, `x ?? (x = …)` or `if (x == null) x = …`. */
export function isOnDemand(write: Node, name: string): boolean {
  if (write.kind === 'assignment' && write.operator === '??=') return true;
  const test = ancestor(write, 'binary')?.left ?? conditionsAt(write)[0]?.test;
  return test !== undefined && mentionsIn(test).has(name);
}
