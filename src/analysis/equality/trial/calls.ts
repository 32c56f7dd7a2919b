import { isOverridable } from '../../../semantics/flow/index.js';
import type { MethodSymbol } from '../../../semantics/symbols.js';
import { isNamed, isValueType, keywordOf } from '../../../semantics/types.js';
import { calleeName, textOf } from '../../../syntax/expressions.js';
import type { Binary, Invocation, Node } from '../../../syntax/tree.js';
import { profileOf } from '../profile.js';
import { overrideIn } from '../state.js';
import { accessed, evaluate } from './expressions.js';
import type { Machine } from './machine.js';
import { invoke } from './statements.js';
import { bool, FALSE, FOREIGN_TYPE, OWN_TYPE, term, TRUE, UNSURE, type Value } from './values.js';

export function evaluateEquality(machine: Machine, node: Binary, left: Value, right: Value): Value {
  const operands = [left, right];
  const operator = machine.model.operatorOf(node);
  // Between a struct and null the compiler gives the answer itself.
  const isLifted = operator?.parameters.some(({ type }, index) => operands[index]!.is === 'null' && isValueType(type));
  if (operator?.declaration && !isLifted && operands.some(isTracked) && operands.every(isTrackedOrInput)) {
    return call(machine, operator, undefined, operands, node);
  }
  // The engine's `==` on vectors and colours is approximate, so equal ones can have different hash codes.
  const isExact = !operator?.container.namespace.startsWith('Unity') || !isValueType(operator.parameters[0]!.type);
  return bool(areEqual(machine, left, right, isExact) === (node.operator === '=='));
}

function isTracked({ is }: Value): boolean {
  return is === 'instance' || is === 'foreign' || is === 'null';
}

/** A comparison of a member with null is about another object, even when that has the same type. */
function isTrackedOrInput(value: Value): boolean {
  return isTracked(value) || !value.key.includes('#');
}

function areEqual(machine: Machine, left: Value, right: Value, agreesWithHash: boolean): boolean {
  const isNullTest = left.is === 'null' || right.is === 'null';
  if (isNullTest || (left.is !== 'term' && right.is !== 'term')) return machine.areIdentical(left, right);
  return machine.path.areEqual(left, right, agreesWithHash);
}

export function evaluateCall(machine: Machine, node: Invocation): Value {
  if (calleeName(node) === 'nameof') return term(textOf(node));
  const bound = machine.model.callOf(node);
  if (node.args.some(({ name, modifier }) => name !== undefined || (modifier !== undefined && modifier !== 'in')))
    throw UNSURE;
  const args = (): Value[] => node.args.map(({ expression }) => evaluate(machine, expression));
  const { callee } = node;

  if (!bound) {
    const receiver = callee.kind === 'member' ? [evaluate(machine, callee.target)] : [];
    // On null this throws, unless it is an extension method that we cannot see.
    if (receiver[0]?.is === 'null') throw UNSURE;
    return term(calleeName(node) ?? 'call', ...receiver, ...args());
  }
  const { method } = bound;
  if (method.isStatic)
    return callStatic(
      machine,
      method,
      bound.args.map(({ expression }) => evaluate(machine, expression)),
      node,
    );
  if (callee.kind !== 'member') return callOn(machine, method, machine.frame.self ?? term('this'), args(), node);
  return accessed(machine, callee, (receiver) => callOn(machine, method, receiver, args(), node));
}

function callStatic(machine: Machine, method: MethodSymbol, args: readonly Value[], node: Invocation): Value {
  const [left, right] = args;
  if (left && right && keywordOf({ kind: 'named', symbol: method.container, args: [] })) {
    if (method.name === 'ReferenceEquals') return bool(machine.areIdentical(left, right));
    if (method.name === 'Equals' && isOrdinal(node, 2)) return nullSafeEquals(machine, left, right, undefined, node);
  }
  return call(machine, method, undefined, args, node);
}

function callOn(
  machine: Machine,
  method: MethodSymbol,
  receiver: Value,
  args: readonly Value[],
  node: Invocation,
): Value {
  const [first, second] = args;
  if (method.name === 'GetType' && receiver.is !== 'term') return receiver.is === 'foreign' ? FOREIGN_TYPE : OWN_TYPE;
  if (method.name === 'Equals' && first) {
    if (second && isNamed(method.container, 'System.Collections.Generic.EqualityComparer')) {
      return nullSafeEquals(machine, first, second, profileOf(machine.model, machine.type).typedEquals, node);
    }
    if (receiver.is !== 'instance' && isOrdinal(node, 1)) return bool(areEqual(machine, receiver, first, true));
  }
  if (receiver.is !== 'instance') return term(method.name, receiver, ...args);
  const isOnBase = node.callee.kind === 'member' && node.callee.target.kind === 'base';
  return isOnBase
    ? callExactly(machine, method, receiver, args, node)
    : dispatch(machine, method, receiver, args, node);
}

/** Whether the call has no argument after its operands, or only one that asks for an ordinal comparison. */
function isOrdinal({ args }: Invocation, operands: number): boolean {
  return args.slice(operands).every((option) => textOf(option).endsWith('StringComparison.Ordinal'));
}

/** What `object.Equals(a, b)` and the default comparer do. */
function nullSafeEquals(
  machine: Machine,
  left: Value,
  right: Value,
  typedEquals: MethodSymbol | undefined,
  node: Node,
): Value {
  if (left.is !== 'instance' || !isTracked(right)) return bool(areEqual(machine, left, right, true));
  if (right.is === 'null') return FALSE;
  if (left === right && machine.type.keyword === 'class') return TRUE;
  const { equalsObject, inheritedEquals } = profileOf(machine.model, machine.type);
  const equals = typedEquals ?? equalsObject ?? inheritedEquals;
  return equals ? dispatch(machine, equals, left, [right], node) : defaultEquals(machine, left, right);
}

function dispatch(machine: Machine, method: MethodSymbol, self: Value, args: readonly Value[], node: Node): Value {
  const target = overrideIn(machine.type, method);
  const isLeftToSubtypes =
    machine.type.modifiers.includes('abstract') && isOverridable(target) && !target.modifiers.includes('override');
  return isLeftToSubtypes ? term(target.name, self, ...args) : callExactly(machine, target, self, args, node);
}

function callExactly(machine: Machine, method: MethodSymbol, self: Value, args: readonly Value[], node: Node): Value {
  const isDefault = method.name === 'Equals' && isNamed(method.container, 'System.Object', 'System.ValueType');
  return isDefault && args[0] ? defaultEquals(machine, self, args[0]) : call(machine, method, self, args, node);
}

function defaultEquals(machine: Machine, self: Value, other: Value): Value {
  const comparesFields = machine.type.keyword === 'struct' && other.is === 'instance';
  return comparesFields ? term('same fields') : bool(machine.areIdentical(self, other));
}

/** Runs a method that is given one of the trial's inputs. Where that cannot be done, its result is unknown. */
function call(
  machine: Machine,
  method: MethodSymbol,
  self: Value | undefined,
  args: readonly Value[],
  site: Node,
): Value {
  const inputs = self ? [self, ...args] : args;
  const unknown = term(`${method.name}/${method.declaration?.start}`, ...inputs);
  if (!inputs.some(isTracked)) return unknown;
  try {
    return invoke(machine, method, self, args, site);
  } catch (stop) {
    if (stop === UNSURE) return unknown;
    throw stop;
  }
}
