// Which values, in which formats, read or print differently from one culture to the next.
import type { Model } from '../../semantics/model.js';
import type { Type } from '../../semantics/symbols.js';
import { isNamed, nullableUnderlying } from '../../semantics/types.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Expression } from '../../syntax/tree.js';

export type ValueKind = 'number' | 'date';

/** `calendar` is a date in digits alone, which changes only where the culture counts years differently. */
export type Dependence = ValueKind | 'calendar';

export function valueKindOf(type: Type): ValueKind | undefined {
  const plain = nullableUnderlying(type) ?? type;
  if (isNamed(plain, 'System.Single', 'System.Double', 'System.Decimal', 'System.Half')) return 'number';
  const isDate = isNamed(plain, 'System.DateTime', 'System.DateTimeOffset', 'System.DateOnly', 'System.TimeOnly');
  return isDate ? 'date' : undefined;
}

/** How text of this kind and format depends on the culture; undefined when it does not. */
export function dependenceOf(kind: ValueKind, format: string | undefined): Dependence | undefined {
  if (!format) return kind;
  if (kind === 'number') return /^(?:[Ff]0|[0#]+)$/.test(format) ? undefined : kind;
  if (format.length === 1) return 'oOrRsu'.includes(format) ? undefined : kind;
  const specifiers = format.replace(/\\.|'[^']*'|"[^"]*"/g, ' ');
  if (/[:/tg]|MMM|ddd/.test(specifiers)) return kind;
  return /[yMd]/.test(specifiers) ? 'calendar' : undefined;
}

/** The text of a string or char literal, or of a constant or read-only field that is set to one. */
export function constantText(model: Model, expression: Expression): string | undefined {
  let value: Expression | undefined = unwrap(expression);
  if (value.kind !== 'literal') {
    const variable = variableOf(model, value);
    const isFixed =
      variable?.kind === 'field' ? variable.modifiers.some(isFixing) : isLocalConstant(variable?.declaration?.parent);
    value = variable && isFixed ? initializerOf(variable) : undefined;
  }
  return value?.kind === 'literal' && (value.literal === 'string' || value.literal === 'char')
    ? value.value
    : undefined;
}

function isFixing(modifier: string): boolean {
  return modifier === 'const' || modifier === 'readonly';
}

function isLocalConstant(declaration: Expression['parent']): boolean {
  return declaration?.kind === 'localDeclaration' && declaration.modifiers.includes('const');
}

/** The formats in which a composite format string, such as `{0:F2}`, prints the argument at `index`. */
export function formatsOfArgument(composite: string, index: number): (string | undefined)[] {
  const holes = composite.matchAll(/\{\{|\{(\d+)\s*(?:,[^:}]*)?(?::([^}]*))?\}/g);
  return [...holes].filter((hole) => hole[1] === String(index)).map((hole) => hole[2]);
}

export function isString(type: Type): boolean {
  return isNamed(type, 'System.String');
}

export function isSpan(type: Type): boolean {
  return isNamed(type, 'System.Span', 'System.ReadOnlySpan');
}
