// What an expression is: a value, a type, a namespace or a group of methods.
import { previousLink, unwrap } from '../../syntax/expressions.js';
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN, withinSizeLimit } from '../generics.js';
import type { Found } from '../names/members.js';
import type { CodeSymbol, MethodSymbol, NamespaceSymbol, Type } from '../symbols.js';
import { isNamed, isValueType, nullableUnderlying } from '../types.js';
import { bindElementAccess, bindMemberAccess } from './access.js';
import { typeOfLiteral } from './constants.js';
import type { Question } from './evaluator.js';
import { bindName } from './simple-names.js';
import { typeOfValue } from './values.js';

export interface Value {
  readonly kind: 'value';
  readonly type: Type;
  readonly symbol?: CodeSymbol | undefined;
}
export interface TypeName {
  readonly kind: 'typeName';
  readonly type: Type;
}
export interface MethodGroup {
  readonly kind: 'methods';
  readonly name: string;
  readonly at: syntax.Node;
  /** May be empty, when only an extension method can be meant. */
  readonly methods: readonly Found<MethodSymbol>[];
  readonly typeArguments: readonly Type[];
  /** The value that it is called on, which an extension method could take. */
  readonly receiver?: { readonly expression: syntax.Expression | undefined; readonly type: Type } | undefined;
}
export type Meaning = Value | TypeName | MethodGroup | NamespaceSymbol;

export const UNRESOLVED: Value = { kind: 'value', type: UNKNOWN };

const MEANING: Question<syntax.Expression, Meaning> = { compute, cyclic: UNRESOLVED };

export function meaningOf(binder: Binder, expression: syntax.Expression): Meaning {
  // The commonest kind of expression, and quicker to bind than to remember.
  if (expression.kind === 'literal') return { kind: 'value', type: typeOfLiteral(binder, expression) };
  return binder.evaluator.ask(MEANING, expression);
}

export function typeOf(binder: Binder, expression: syntax.Expression): Type {
  const meaning = meaningOf(binder, expression);
  return meaning.kind === 'value' || meaning.kind === 'typeName' ? meaning.type : UNKNOWN;
}

/**
 * Whether the expression takes its type from its context. The context must then be bound without asking for that
 * type, or each would wait for the other.
 */
export function isTargetTyped(expression: syntax.Expression): boolean {
  const inner = unwrap(expression);
  switch (inner.kind) {
    case 'lambda':
    case 'collection':
    case 'initializer':
    case 'throwExpression':
      return true;
    case 'new':
    case 'typeOperator':
      return inner.type === undefined;
    default:
      return false;
  }
}

/** The type that an expression has by itself, if any. */
export function naturalTypeOf(binder: Binder, expression: syntax.Expression): Type | undefined {
  return isTargetTyped(expression) ? undefined : typeOf(binder, expression);
}

function compute(binder: Binder, expression: syntax.Expression): Meaning {
  const meaning = bind(binder, expression);
  if (meaning.kind !== 'value') return meaning;
  const type = withinSizeLimit(endsConditionalChain(expression) ? lifted(binder, meaning.type) : meaning.type);
  return type === meaning.type ? meaning : { ...meaning, type };
}

function bind(binder: Binder, expression: syntax.Expression): Meaning {
  switch (expression.kind) {
    case 'name':
      return bindName(binder, expression);
    case 'member':
      return bindMemberAccess(binder, expression);
    case 'element':
    case 'implicitElement':
      return bindElementAccess(binder, expression);
    case 'predefinedType':
      return { kind: 'typeName', type: binder.builtIn(expression.keyword) };
    case 'parenthesized':
      return meaningOf(binder, expression.expression);
    default:
      return { kind: 'value', type: typeOfValue(binder, expression) };
  }
}

function endsConditionalChain(expression: syntax.Expression): boolean {
  if (expression.parent && previousLink(expression.parent) === expression) return false;
  for (let link: syntax.Expression | undefined = expression; link; link = previousLink(link)) {
    if ((link.kind === 'member' || link.kind === 'element') && link.conditional) return true;
  }
  return false;
}

/** `int` becomes `int?`; what can already be null stays as it is. */
export function lifted(binder: Binder, type: Type): Type {
  const needsLifting = isValueType(type) && !nullableUnderlying(type) && !isNamed(type, 'System.Void');
  return needsLifting ? binder.nullable(type) : type;
}

export function withoutNullable(type: Type): Type {
  return nullableUnderlying(type) ?? type;
}
