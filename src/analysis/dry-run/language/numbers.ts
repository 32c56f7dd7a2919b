// C#'s arithmetic. An integer that a JavaScript number cannot hold is unknown, and so is `decimal`.
import type { TypeSymbol } from '../../../semantics/symbols.js';
import { Num, Unknown } from './values.js';

/** Bits, negative for a signed type. */
const widths = new Map(
  Object.entries({ sbyte: -8, byte: 8, short: -16, ushort: 16, char: 16, int: -32, uint: 32, long: -64, ulong: 64 }),
);
const tooLarge = new Unknown('a very large number');

export function isNumeric(keyword: string | undefined): keyword is string {
  return keyword === 'float' || keyword === 'double' || widths.has(keyword ?? '');
}

export function isInteger(type: string): boolean {
  return widths.has(type);
}

function wrapped(value: bigint, type: string, enumType?: TypeSymbol): Num | Unknown {
  const width = widths.get(type)!;
  const result = Number(width < 0 ? BigInt.asIntN(-width, value) : BigInt.asUintN(width, value));
  return Number.isSafeInteger(result) ? new Num(result, type, enumType) : tooLarge;
}

export function numberOf(value: number, type: string, enumType?: TypeSymbol): Num | Unknown {
  if (!widths.has(type)) return new Num(type === 'float' ? Math.fround(value) : value, type);
  if (type === 'int' && (value | 0) === value) return new Num(value | 0, type, enumType);
  if (!Number.isSafeInteger(Math.trunc(value))) return tooLarge;
  return wrapped(BigInt(Math.trunc(value)), type, enumType);
}

/** The type in which an operation on the two is done. */
export function promoted(a: string, b = a): string {
  const wide = ['double', 'float', 'ulong', 'long'].find((type) => a === type || b === type);
  if (wide || (a !== 'uint' && b !== 'uint')) return wide ?? 'int';
  return widths.get(a)! < 0 || widths.get(b)! < 0 ? 'long' : 'uint';
}

type Operation<Operand, Result = Operand> = Readonly<Record<string, (a: Operand, b: Operand) => Result>>;

const comparisons: Operation<number, boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};
const onReals: Operation<number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};
const onIntegers: Operation<bigint> = {
  ...(onReals as unknown as Operation<bigint>),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
};

export function isComparison(operator: string): boolean {
  return operator in comparisons;
}

/** `type` is the result's, if the binder knows it. An integer is never divided by zero here. */
export function calculate(operator: string, a: Num, b: Num, type?: string): Num | boolean | Unknown {
  const isShift = operator === '<<' || operator === '>>';
  const common = isShift ? promoted(a.type) : promoted(a.type, b.type);
  const [x, y] = common === 'float' ? [Math.fround(a.value), Math.fround(b.value)] : [a.value, b.value];
  if (operator in comparisons) return comparisons[operator]!(x, y);
  if (!(operator in onIntegers)) return new Unknown(operator);
  if (!widths.has(common)) return numberOf(onReals[operator]!(x, y), common);
  if (common === 'int' && (operator === '+' || operator === '-'))
    return new Num((operator === '+' ? x + y : x - y) | 0);
  // `int.MinValue / -1` throws on some processors.
  if (y === -1 && x === -(2 ** 31) && (operator === '/' || operator === '%')) return tooLarge;
  const right = isShift ? y & (Math.abs(widths.get(common)!) - 1) : y;
  // `count - 1` is a `uint` for a `uint` count, because the 1 is a constant.
  return wrapped(onIntegers[operator]!(BigInt(x), BigInt(right)), type === 'uint' && common === 'long' ? type : common);
}
