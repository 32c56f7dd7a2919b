// The types of the expressions that can only be values.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { enclosingType } from '../declarations/declared-symbols.js';
import { selfType, UNKNOWN } from '../generics.js';
import { isVar, resolveType } from '../names/type-nodes.js';
import type { Type } from '../symbols.js';
import { isValueType } from '../types.js';
import { typeOfInvocation } from './calls.js';
import { commonTypeOf } from './common-type.js';
import { meaningOf, naturalTypeOf, typeOf, UNRESOLVED, withoutNullable } from './meanings.js';
import { typeOfBinary, typeOfUnary } from './operators.js';
import { awaitedType } from './protocols.js';
import { typeOfQuery } from './queries.js';
import { targetTypeOf } from './target-types.js';
import { incomingType } from './variables.js';

export function typeOfValue(binder: Binder, node: syntax.Expression): Type {
  switch (node.kind) {
    case 'interpolatedString':
      return binder.builtIn('string');
    case 'this':
    case 'base':
      return typeOfSelf(binder, node);
    case 'invocation':
      return typeOfInvocation(binder, node);
    case 'new':
      return node.type ? resolveType(binder, node.type) : withoutNullable(targetTypeOf(binder, node));
    case 'newArray':
      return typeOfArrayCreation(binder, node);
    case 'anonymousObject':
      return typeOfAnonymousObject(binder, node);
    case 'tuple':
      return typeOfTuple(binder, node);
    case 'binary':
      return typeOfBinary(binder, node);
    case 'unary':
      return typeOfUnary(binder, node);
    case 'assignment':
      return typeOfAssignment(binder, node);
    case 'postfix':
    case 'with':
      return typeOf(binder, node.operand);
    case 'checked':
      return typeOf(binder, node.expression);
    case 'conditional':
      return commonTypeOf(binder, [node.whenTrue, node.whenFalse]) ?? UNKNOWN;
    case 'switchExpression': {
      const results = node.arms.map((arm) => arm.expression);
      return commonTypeOf(binder, results) ?? UNKNOWN;
    }
    case 'cast':
    case 'as':
      return resolveType(binder, node.type);
    case 'is':
      return binder.builtIn('bool');
    case 'await':
      return awaitedType(binder, typeOf(binder, node.operand), node);
    case 'typeOperator':
      if (node.operator === 'default') return node.type ? resolveType(binder, node.type) : targetTypeOf(binder, node);
      return node.operator === 'typeof' ? binder.known('System.Type') : binder.builtIn('int');
    case 'declaration':
      return isVar(node.type) ? incomingType(binder, node) : resolveType(binder, node.type);
    case 'range':
      return binder.known('System.Range');
    case 'query':
      return typeOfQuery(binder, node);
    case 'lambda':
    case 'collection':
      return targetTypeOf(binder, node);
    default:
      return UNKNOWN;
  }
}

function typeOfSelf(binder: Binder, node: syntax.ThisExpression | syntax.BaseExpression): Type {
  const type = enclosingType(binder, node);
  if (!type) return UNKNOWN;
  return node.kind === 'this' ? selfType(type) : (type.baseType ?? UNKNOWN);
}

function typeOfArrayCreation(binder: Binder, node: syntax.ArrayCreation): Type {
  const type = node.type ? resolveType(binder, node.type) : inferredArrayType(binder, node.initializer);
  return node.stackalloc && type.kind === 'array' ? stackAllocated(binder, node, type.element) : type;
}

function stackAllocated(binder: Binder, { parent }: syntax.ArrayCreation, element: Type): Type {
  const declared = parent?.parent?.kind === 'localDeclaration' ? parent.parent.type : undefined;
  const isPointer = declared !== undefined && (declared.kind === 'pointerType' || isVar(declared));
  return isPointer ? { kind: 'pointer', element } : binder.known('System.Span', element);
}

function inferredArrayType(binder: Binder, initializer: syntax.Initializer | undefined): Type {
  let elements = initializer?.elements ?? [];
  let rank = 1;
  for (; elements[0]?.kind === 'initializer'; rank++) {
    elements = elements.flatMap((row) => (row.kind === 'initializer' ? row.elements : []));
  }
  return { kind: 'array', element: commonTypeOf(binder, elements) ?? UNKNOWN, rank };
}

/** `new { a.Name }` and `(a.Name, b)` take names from their expressions. */
function nameOf({ name, expression }: syntax.Argument): string | undefined {
  return name ?? (expression.kind === 'name' || expression.kind === 'member' ? expression.name : undefined);
}

function typeOfAnonymousObject(binder: Binder, node: syntax.AnonymousObject): Type {
  const members = node.members.map((member) => [nameOf(member) ?? '', typeOf(binder, member.expression)] as const);
  return { kind: 'anonymous', members: new Map(members) };
}

function typeOfTuple(binder: Binder, node: syntax.TupleExpression): Type {
  const elements = node.elements.map(({ expression }) => naturalTypeOf(binder, expression) ?? UNKNOWN);
  return { kind: 'tuple', elements, names: node.elements.map(nameOf) };
}

function typeOfAssignment(binder: Binder, { left, operator, right }: syntax.Assignment): Type {
  if (isDiscard(binder, left)) return naturalTypeOf(binder, right) ?? UNKNOWN;
  const type = typeOf(binder, left);
  if (operator !== '??=' || withoutNullable(type) === type) return type;
  const fallback = naturalTypeOf(binder, right);
  return fallback && isValueType(fallback) && withoutNullable(fallback) === fallback ? withoutNullable(type) : type;
}

export function isDiscard(binder: Binder, expression: syntax.Expression): boolean {
  return expression.kind === 'name' && expression.name === '_' && meaningOf(binder, expression) === UNRESOLVED;
}
