// The branches by which a piece of a script runs on some objects only.
import { assignmentsTo } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { reads } from '../../semantics/reads.js';
import type { CodeSymbol } from '../../semantics/symbols.js';
import { keywordOf } from '../../semantics/types.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { entryPointsOf, isOnThis } from '../call-graph/index.js';
import { conditionsAt } from '../null-flow/index.js';
import { isSerialized } from '../stored-data/index.js';

export function isInOneOfSeveralArms(node: Node): boolean {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind === 'switchSection' || parent.kind === 'switchArm') return true;
    if (parent.kind === 'if' && parent.else && inner !== parent.condition) return true;
  }
  return false;
}

/** Whether the node runs only after another script, an event or a clip has called this object. */
export function waitsForCaller(model: Model, node: Node): boolean {
  return !runsByItself(model, node) || isBehindCallersFlag(model, node);
}

function runsByItself(model: Model, node: Node): boolean {
  for (const { trigger } of entryPointsOf(model, node, { follow: ({ onThis }) => onThis })) if (trigger) return true;
  return false;
}

/** As after `if (isStopped) return;`, where the flag starts true and only a call from outside clears it. */
export function isBehindCallersFlag(model: Model, node: Node): boolean {
  return conditionsAt(node).some(
    ({ test, outcome }) => outcome !== undefined && staysUntilCalled(model, test, !outcome),
  );
}

function staysUntilCalled(model: Model, condition: Expression, value: boolean): boolean {
  const test = unwrap(condition);
  if (test.kind === 'unary' && test.operator === '!') return staysUntilCalled(model, test.operand, !value);
  if (test.kind === 'binary' && test.operator === (value ? '||' : '&&'))
    return [test.left, test.right].some((side) => staysUntilCalled(model, side, value));
  const flag = isOnThis(test) ? variableOf(model, test) : undefined;
  if (flag?.kind !== 'field' || !flag.declaration || flag.isStatic || keywordOf(flag.type) !== 'bool') return false;
  const isSame = (given: Expression | undefined): boolean => given?.kind === 'literal' && given.value === `${value}`;
  if (value && !initializerOf(flag)) return false;
  return assignmentsTo(model, flag).every((write) => isSame(write.value) || !runsByItself(model, write.at));
}

/** Whether a condition before the node reads what is set in the Inspector, as `if (hasLamp) lamp.Dim()` does. */
export function dependsOnSettings(model: Model, node: Node, ignored: readonly CodeSymbol[] = []): boolean {
  const tests: Node[] = conditionsAt(node).map(({ test }) => test);
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind === 'foreach' && inner === parent.body) tests.push(parent.collection);
    if (parent.kind === 'binary' && parent.operator === '??' && inner === parent.right) tests.push(parent.left);
  }
  const isSetting = (use: Expression): boolean => {
    const symbol = model.symbolOf(use);
    return isSerialized(model, symbol) && !ignored.includes(symbol!);
  };
  return tests.some((test) => reads(model, test, isSetting));
}
