// Object, collection and array initializers.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import type { Type } from '../symbols.js';
import { resolveImpliedCall } from './calls.js';
import { typeOf } from './meanings.js';
import { operandOf } from './operands.js';
import { agreedType } from './resolution.js';
import { targetTypeOf } from './target-types.js';

/** The type of the object, collection or array that the braces fill. */
export function initializedTypeOf(binder: Binder, initializer: syntax.Initializer): Type {
  const parent = initializer.parent!;
  if (parent.kind === 'new' || parent.kind === 'newArray' || parent.kind === 'with') return typeOf(binder, parent);
  if (parent.kind !== 'initializer') return targetTypeOf(binder, initializer);
  // A row of a multi-dimensional array, or else the arguments of an `Add`.
  const outer = initializedTypeOf(binder, parent);
  return outer.kind === 'array' ? outer : UNKNOWN;
}

export function elementTargetType(binder: Binder, initializer: syntax.Initializer, element: syntax.Expression): Type {
  const filled = initializedTypeOf(binder, initializer);
  if (filled.kind === 'array' || filled.kind === 'pointer') return filled.element;
  const { parent } = initializer;
  if (parent?.kind === 'initializer')
    return addedType(binder, initializedTypeOf(binder, parent), initializer.elements, element);
  return element.kind === 'assignment' ? UNKNOWN : addedType(binder, filled, [element], element);
}

function addedType(
  binder: Binder,
  collection: Type,
  args: readonly syntax.Expression[],
  element: syntax.Expression,
): Type {
  const operands = args.map((expression) => operandOf(binder, expression));
  const { candidates } = resolveImpliedCall(binder, collection, 'Add', operands, element);
  return agreedType(candidates, ({ parameterTypes }) => parameterTypes.at(args.indexOf(element) - args.length)!);
}
