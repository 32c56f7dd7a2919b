// Unary and binary operators: user-defined ones first, then those of the language.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import type { Found } from '../names/members.js';
import type { MethodSymbol, Type } from '../symbols.js';
import { isNamed, isValueType, keywordOf, nullableUnderlying } from '../types.js';
import { isFinal } from './common-type.js';
import { underlyingTypeOf } from './constants.js';
import { convertType, declaredOperators, Fit, isEnum, isNumeric } from './conversions.js';
import type { Question } from './evaluator.js';
import { lifted, naturalTypeOf, typeOf, withoutNullable } from './meanings.js';
import { convertOperand, operandOf, type Operand } from './operands.js';
import { resolveOverloads } from './overloads.js';
import { agreedType, NO_MEMBER, plainSite, type Resolution } from './resolution.js';

type Operation = syntax.Binary | syntax.Unary;

const COMPARISONS = ['==', '!=', '<', '>', '<=', '>='];
const SHIFTS = ['<<', '>>', '>>>'];
const BITWISE = ['&', '|', '^'];
const INTEGERS = ['int', 'uint', 'long', 'ulong'];
const PROMOTIONS = [...INTEGERS, 'float', 'double', 'decimal'];

const USER_OPERATOR: Question<Operation, Resolution> = { compute: resolveUserOperator, cyclic: NO_MEMBER };

export function userOperatorOf(binder: Binder, node: Operation): Resolution {
  const expressions = node.kind === 'binary' ? [node.left, node.right] : [node.operand];
  const mayDeclareOne = (expression: syntax.Expression): boolean => {
    const type = naturalTypeOf(binder, expression);
    return type !== undefined && !isNumeric(type) && keywordOf(type) !== 'bool';
  };
  return expressions.some(mayDeclareOne) ? binder.evaluator.ask(USER_OPERATOR, node) : NO_MEMBER;
}

function operandsOfOperation(binder: Binder, node: Operation): Operand[] {
  const expressions = node.kind === 'binary' ? [node.left, node.right] : [node.operand];
  return expressions.map((expression) => operandOf(binder, expression));
}

function resolveUserOperator(binder: Binder, node: Operation): Resolution {
  const written = operandsOfOperation(binder, node);
  const operands = written.map((operand) =>
    operand.type ? { ...operand, type: withoutNullable(operand.type) } : operand,
  );
  const methods: Found<MethodSymbol>[] = [];
  for (const { type } of operands) {
    for (const found of type ? declaredOperators(type, node.operator) : []) {
      const isNew = !methods.some(({ symbol }) => symbol === found.symbol);
      if (isNew && found.symbol.parameters.length === operands.length && !isForDelegates(found.symbol))
        methods.push(found);
    }
  }
  if (methods.length === 0) return NO_MEMBER;
  const exact = resolveOverloads(binder, methods, plainSite(written));
  // Failing that, the operator is lifted to nullable operands.
  return exact.candidates.length > 0 ? exact : resolveOverloads(binder, methods, plainSite(operands));
}

/** Delegates are compared by the language, whatever their base classes declare. */
function isForDelegates({ container }: MethodSymbol): boolean {
  return isNamed(container, 'System.Delegate', 'System.MulticastDelegate');
}

function isNullable(type: Type | undefined): boolean {
  return type !== undefined && nullableUnderlying(type) !== undefined;
}

export function typeOfBinary(binder: Binder, node: syntax.Binary): Type {
  const { operator } = node;
  if (operator === '&&' || operator === '||') return binder.builtIn('bool');
  if (operator === '??') return typeOfCoalescing(binder, node);
  const { candidates } = userOperatorOf(binder, node);
  const declared = agreedType(candidates, ({ returnType }) => returnType);
  if (COMPARISONS.includes(operator)) return declared.kind === 'unknown' ? binder.builtIn('bool') : declared;

  const operands = operandsOfOperation(binder, node);
  const isCertain = candidates.some(({ fit }) => fit === Fit.yes);
  const isText = operator === '+' && operands.some(({ type }) => type && keywordOf(type) === 'string');
  if (isText && !isCertain) return binder.builtIn('string');
  const type = candidates.length > 0 ? declared : builtInBinary(binder, operator, operands);
  return operands.some((operand) => isNullable(operand.type)) ? lifted(binder, type) : type;
}

function builtInBinary(binder: Binder, operator: string, written: readonly Operand[]): Type {
  const operands = written.map((operand) => ({ ...operand, type: withoutNullable(operand.type ?? UNKNOWN) }));
  const [left, right] = operands.map(({ type }) => type) as [Type, Type];
  if (SHIFTS.includes(operator)) return promoted(binder, operands.slice(0, 1), INTEGERS);
  const isDelegate = (type: Type): boolean => type.kind === 'named' && type.symbol.keyword === 'delegate';
  if (operator === '-' && isEnum(left) && !isNumeric(right))
    return isEnum(right) ? underlyingTypeOf(binder, left) : UNKNOWN;
  if (left.kind === 'pointer') return right.kind === 'pointer' ? binder.builtIn('long') : left;
  const special = [left, right].find((type) => isEnum(type) || isDelegate(type));
  if (special) return special;
  if (!BITWISE.includes(operator)) return promoted(binder, operands, PROMOTIONS);
  return [left, right].find((type) => keywordOf(type) === 'bool') ?? promoted(binder, operands, [...INTEGERS, 'bool']);
}

/** The first of the language's operand types to which all operands convert. */
function promoted(binder: Binder, operands: readonly Operand[], keywords: readonly string[]): Type {
  if (operands.some(({ type }) => type?.kind === 'unknown')) return UNKNOWN;
  for (const keyword of keywords) {
    const type = binder.builtIn(keyword);
    if (operands.every((operand) => convertOperand(binder, operand, type) === Fit.yes)) return type;
  }
  return UNKNOWN;
}

function typeOfCoalescing(binder: Binder, node: syntax.Binary): Type {
  const left = typeOf(binder, node.left);
  const right = operandOf(binder, node.right);
  if (left.kind === 'null') return right.type ?? UNKNOWN;
  const underlying = withoutNullable(left);
  if (!right.type) return underlying;
  if (left.kind === 'unknown') {
    if (isFinal(right.type)) return right.type;
    return convertType(binder, right.type, left) === Fit.yes ? left : UNKNOWN;
  }
  // With an unresolved right side it is the left's type or, far more rarely, a base of it.
  if (right.type.kind === 'unknown') return isValueType(left) ? UNKNOWN : left;
  const target = [underlying, left].find((type) => convertOperand(binder, right, type) === Fit.yes);
  return target ?? (convertType(binder, underlying, right.type) === Fit.yes ? right.type : UNKNOWN);
}

export function typeOfUnary(binder: Binder, node: syntax.Unary): Type {
  const { operator } = node;
  const type = naturalTypeOf(binder, node.operand) ?? UNKNOWN;
  if (operator === '++' || operator === '--' || operator === 'ref') return type;
  if (operator === '^') return binder.known('System.Index');
  if (operator === '&') return { kind: 'pointer', element: type };
  if (operator === '*') return type.kind === 'pointer' ? type.element : UNKNOWN;
  const { candidates } = userOperatorOf(binder, node);
  const declared = agreedType(candidates, ({ returnType }) => returnType);
  const result = candidates.length > 0 ? declared : builtInUnary(binder, node, withoutNullable(type));
  return isNullable(type) ? lifted(binder, result) : result;
}

function builtInUnary(binder: Binder, { operator, operand }: syntax.Unary, type: Type): Type {
  if (operator === '!') return binder.builtIn('bool');
  if (isEnum(type)) return type;
  if (operator === '-' && keywordOf(type) === 'uint') {
    const isIntMinimum = operand.kind === 'literal' && operand.value === '2147483648';
    return binder.builtIn(isIntMinimum ? 'int' : 'long');
  }
  return promoted(binder, [{ type }], PROMOTIONS);
}
