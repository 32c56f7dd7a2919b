// Literals, and as much of constant folding as conversions need: `byte b = 1` compiles, and `byte b = i` does not.
import { unwrap } from '../../syntax/expressions.js';
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { resolveType } from '../names/type-nodes.js';
import type { Type } from '../symbols.js';
import type { Question } from './evaluator.js';
import { meaningOf } from './meanings.js';

const REAL_SUFFIXES = new Map([
  ['f', 'float'],
  ['m', 'decimal'],
]);

/** `NaN` is a constant whose value we do not know; `null` is not a constant. */
type Constant = number | null;

const CONSTANT: Question<syntax.Expression, Constant> = { compute: fold, cyclic: null };

export function typeOfLiteral(binder: Binder, { literal, value }: syntax.Literal): Type {
  if (literal === 'null') return { kind: 'null' };
  if (literal === 'integer') return binder.builtIn(integerKeyword(value));
  return binder.builtIn(literal === 'real' ? (REAL_SUFFIXES.get(value.at(-1)!.toLowerCase()) ?? 'double') : literal);
}

/** The API tables do not say, but nearly every enum there is an `int`. */
export function underlyingTypeOf(binder: Binder, enumType: Type): Type {
  const written = enumType.kind === 'named' ? enumType.symbol.declarations[0]?.bases[0] : undefined;
  return written ? resolveType(binder, written) : binder.builtIn('int');
}

function integerValue(text: string): number {
  return Number(text.replace(/_|[ul]+$/gi, ''));
}

function integerKeyword(text: string): string {
  const value = integerValue(text);
  const isUnsigned = /ul?$/i.test(text);
  if (!/lu?$/i.test(text)) {
    if (!isUnsigned && value < 2 ** 31) return 'int';
    if (value < 2 ** 32) return 'uint';
  }
  return isUnsigned || value > 2 ** 63 ? 'ulong' : 'long';
}

/** The value of an integer constant, `NaN` if it is one but we cannot tell which, else undefined. */
export function integerConstant(binder: Binder, expression: syntax.Expression): number | undefined {
  return binder.evaluator.ask(CONSTANT, expression) ?? undefined;
}

function fold(binder: Binder, expression: syntax.Expression): Constant {
  const node = unwrap(expression);
  const valueOf = (operand: syntax.Expression): Constant => binder.evaluator.ask(CONSTANT, operand);
  switch (node.kind) {
    case 'literal':
      return node.literal === 'integer' ? integerValue(node.value) : node.literal === 'char' ? NaN : null;
    case 'name':
    case 'member':
      return namedConstant(binder, node, valueOf);
    case 'cast':
      return valueOf(node.operand);
    case 'typeOperator':
      return node.operator === 'sizeof' ? NaN : null;
    case 'unary': {
      const operand = valueOf(node.operand);
      if (operand === null || node.operator === '+') return operand;
      return node.operator === '-' ? -operand : node.operator === '~' ? -operand - 1 : null;
    }
    case 'binary':
      return valueOf(node.right) === null || valueOf(node.left) === null ? null : NaN;
    default:
      return null;
  }
}

function namedConstant(
  binder: Binder,
  node: syntax.Expression,
  valueOf: (initializer: syntax.Expression) => Constant,
): Constant {
  const meaning = meaningOf(binder, node);
  const symbol = meaning.kind === 'value' ? meaning.symbol : undefined;
  if (symbol?.kind !== 'field' && symbol?.kind !== 'local') return null;
  const { declaration } = symbol;
  const statement = declaration?.parent?.kind === 'localDeclaration' ? declaration.parent : undefined;
  const modifiers = symbol.kind === 'field' ? symbol.modifiers : statement?.modifiers;
  if (!modifiers?.includes('const')) return null;
  return (declaration?.kind === 'variable' && declaration.initializer ? valueOf(declaration.initializer) : null) ?? NaN;
}
