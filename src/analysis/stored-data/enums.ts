// Assets hold an enum's numbers, never its names.
import { type SceneValue, unpack } from '../../assets/scene-graph/index.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Binary, EnumMember, Expression, TypeDeclaration } from '../../syntax/tree.js';

const maxExpressionDepth = 64;

export function enumMembersOf({ members }: TypeDeclaration): EnumMember[] {
  return members.filter((member) => member.kind === 'enumMember');
}

/** Each member's number. Undefined when one depends on an outside constant, an `#if` or unparsed code. */
export function enumNumbersOf(declaration: TypeDeclaration): Map<string, number> | undefined {
  const { file, start, end } = declaration;
  if (declaration.incomplete || file.branches.some((branch) => start < branch.start && branch.start < end))
    return undefined;

  const numbers = new Map<string, number>();
  let next = 0;
  for (const { name, value } of enumMembersOf(declaration)) {
    const number = value ? evaluate(value, numbers, 0) : next;
    if (!Number.isSafeInteger(number)) return undefined;
    numbers.set(name, number);
    next = number + 1;
  }
  return numbers;
}

/** NaN when it cannot be told. */
function evaluate(expression: Expression, known: ReadonlyMap<string, number>, depth: number): number {
  if (depth > maxExpressionDepth) return NaN;
  const valueOf = (operand: Expression): number => evaluate(operand, known, depth + 1);
  const inner = unwrap(expression);
  switch (inner.kind) {
    case 'literal':
      return inner.literal === 'integer' ? Number(inner.value.replace(/_|[ul]+$/gi, '')) : NaN;
    case 'name':
      return known.get(inner.name) ?? NaN;
    case 'unary':
      if (inner.operator === '~') return -valueOf(inner.operand) - 1;
      return inner.operator === '-' ? 0 - valueOf(inner.operand) : NaN;
    case 'binary':
      return combine(inner.operator, valueOf(inner.left), valueOf(inner.right));
    default:
      return NaN;
  }
}

function combine(operator: Binary['operator'], left: number, right: number): number {
  if (left !== (left | 0) || right !== (right | 0)) return NaN;
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '|':
      return left | right;
    case '&':
      return left & right;
    case '<<':
      return right < 32 ? left << right : NaN;
    default:
      return NaN;
  }
}

/** The numbers in a stored enum, or in an array of them, whose elements have the width. */
export function storedNumbersOf(value: SceneValue, byteWidth: number | undefined): number[] {
  if (byteWidth === undefined && value.kind === 'scalar')
    return /^-?\d{1,10}$/.test(value.text) ? [Number(value.text)] : [];
  return unpack(value, byteWidth ?? 4)?.items.flatMap((item) => storedNumbersOf(item, undefined)) ?? [];
}

/** How many bytes an element takes in a stored array of the enum. */
export function byteWidthOf({ bases: [base] }: TypeDeclaration): number {
  const keyword = base?.kind === 'predefinedType' ? base.keyword : 'int';
  if (keyword.endsWith('byte')) return 1;
  return keyword.endsWith('short') ? 2 : 4;
}
