// Arguments and operands, and whether they convert to a type. Beyond its type, an expression's form can matter.
import { unwrap } from '../../syntax/expressions.js';
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { isVar } from '../names/type-nodes.js';
import type { TupleType, Type } from '../symbols.js';
import { isNamed, isValueType, keywordOf } from '../types.js';
import { integerConstant } from './constants.js';
import { convertType, Fit, isEnum } from './conversions.js';
import { convertLambda, convertMethodGroup } from './lambdas.js';
import { isTargetTyped, meaningOf, typeOf, withoutNullable, type MethodGroup } from './meanings.js';
import { isDiscard } from './values.js';

export interface Operand {
  /** Undefined when it has none of its own, as a lambda, a method group, `default` or `out var x`. */
  readonly type: Type | undefined;
  readonly expression?: syntax.Expression | undefined;
  readonly name?: string | undefined;
  readonly modifier?: syntax.Argument['modifier'];
  readonly lambda?: syntax.Lambda;
  readonly group?: MethodGroup;
  /** What a lambda returns for each list of parameter types that has been tried. */
  readonly trials?: { readonly parameterTypes: readonly Type[]; readonly result: Type | undefined }[];
}

const RANGES = new Map<string, readonly [number, number]>([
  ['sbyte', [-128, 127]],
  ['byte', [0, 255]],
  ['short', [-32768, 32767]],
  ['ushort', [0, 65535]],
  ['uint', [0, Infinity]],
  ['ulong', [0, Infinity]],
]);

export function operandOf(binder: Binder, expression: syntax.Expression): Operand {
  const inner = unwrap(expression);
  if (inner.kind === 'lambda') return { type: undefined, expression, lambda: inner, trials: [] };
  if (isTargetTyped(inner) || (inner.kind === 'declaration' && isVar(inner.type)) || isDiscard(binder, inner)) {
    return { type: undefined, expression };
  }
  const meaning = meaningOf(binder, inner);
  if (meaning.kind === 'methods' && meaning.methods.length > 0) return { type: undefined, expression, group: meaning };
  return { type: typeOf(binder, expression), expression };
}

export function operandsOf(binder: Binder, args: readonly syntax.Argument[]): Operand[] {
  return args.map(({ expression, name, modifier }) => {
    const operand = operandOf(binder, expression);
    return name === undefined && modifier === undefined ? operand : { ...operand, name, modifier };
  });
}

export function convertOperand(binder: Binder, operand: Operand, to: Type): Fit {
  if (operand.lambda) return convertLambda(binder, operand.lambda, to);
  if (operand.group) return convertMethodGroup(binder, operand.group, to);
  const inner = operand.expression && unwrap(operand.expression);
  if (!operand.type) return inner?.kind === 'collection' ? convertCollection(to) : Fit.yes;
  const target = withoutNullable(to);
  if (inner?.kind === 'tuple' && target.kind === 'tuple') return convertTuple(binder, inner, target);
  const byType = convertType(binder, operand.type, to);
  if (byType === Fit.yes || !inner) return byType;
  if (inner.kind === 'interpolatedString' && isNamed(to, 'System.FormattableString', 'System.IFormattable'))
    return Fit.yes;
  return Math.max(byType, convertConstant(binder, inner, operand.type, target));
}

function convertTuple(binder: Binder, { elements }: syntax.TupleExpression, to: TupleType): Fit {
  if (elements.length !== to.elements.length) return Fit.no;
  const fits = elements.map(({ expression }, index) =>
    convertOperand(binder, operandOf(binder, expression), to.elements[index]!),
  );
  return Math.min(...fits);
}

function convertCollection(to: Type): Fit {
  const isPlain = keywordOf(to) !== undefined || isEnum(to);
  return isPlain || (isValueType(to) && to.kind !== 'named') ? Fit.no : Fit.maybe;
}

function convertConstant(binder: Binder, expression: syntax.Expression, from: Type, to: Type): Fit {
  const source = keywordOf(from);
  const target = keywordOf(to) ?? '';
  const range = source === 'int' || (source === 'long' && target === 'ulong') ? RANGES.get(target) : undefined;
  if (!range && !(source === 'int' && isEnum(to))) return Fit.no;
  const value = integerConstant(binder, expression);
  if (value === undefined) return Fit.no;
  if (Number.isNaN(value)) return range ? Fit.yes : Fit.no;
  const [low, high] = range ?? [0, 0];
  return low <= value && value <= high ? Fit.yes : Fit.no;
}
