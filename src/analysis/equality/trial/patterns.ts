import { textOf } from '../../../syntax/expressions.js';
import type { Pattern, TypePattern } from '../../../syntax/tree.js';
import { evaluate } from './expressions.js';
import type { Machine } from './machine.js';
import { NULL, UNSURE, type Value } from './values.js';

export function matches(machine: Machine, value: Value, pattern: Pattern): boolean {
  switch (pattern.kind) {
    case 'constantPattern': {
      const symbol = machine.model.symbolOf(pattern.expression);
      if (symbol?.kind === 'type') return machine.isInstanceOf(value, machine.model.typeOf(pattern.expression));
      return machine.areIdentical(value, evaluate(machine, pattern.expression));
    }
    case 'notPattern':
      return !matches(machine, value, pattern.pattern);
    case 'parenthesizedPattern':
      return matches(machine, value, pattern.pattern);
    case 'binaryPattern':
      if (matches(machine, value, pattern.left))
        return pattern.operator === 'or' || matches(machine, value, pattern.right);
      return pattern.operator === 'or' && matches(machine, value, pattern.right);
    case 'typePattern':
      return matchesType(machine, value, pattern);
    default:
      throw UNSURE;
  }
}

function matchesType(
  machine: Machine,
  value: Value,
  { type, positional, properties, designation }: TypePattern,
): boolean {
  if (designation?.kind === 'variable') machine.frame.variables.set(designation, value);
  if (type && textOf(type) === 'var') return true;
  const hasType = type
    ? machine.isInstanceOf(value, machine.model.resolveType(type))
    : !machine.areIdentical(value, NULL);
  if (hasType && (positional?.length || properties?.length)) throw UNSURE;
  return hasType;
}
