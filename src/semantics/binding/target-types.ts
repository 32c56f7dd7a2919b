// The type that an expression's context converts it to.
import type * as syntax from '../../syntax/tree.js';
import { enclosingFunction } from '../../syntax/walk.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import { isVar, resolveType } from '../names/type-nodes.js';
import type { Type } from '../symbols.js';
import { isNamed, keywordOf } from '../types.js';
import { indexedType } from './access.js';
import { resolutionOf } from './calls.js';
import { elementTargetType } from './initializers.js';
import { asyncResultOf, signatureOf } from './lambdas.js';
import { naturalTypeOf, typeOf, withoutNullable } from './meanings.js';
import { userOperatorOf } from './operators.js';
import { enumeratedType } from './protocols.js';
import { agreedType, type Resolution } from './resolution.js';

type Aspect = (target: Type) => Type;

const wholeType: Aspect = (target) => target;

/** With `aspect`, only that part of the type. Overloads that cannot be told apart may yet agree on it. */
export function targetTypeOf(binder: Binder, expression: syntax.Expression, aspect = wholeType): Type {
  let node = expression;
  for (let outer = passesTargetFrom(node); outer; outer = passesTargetFrom(node)) {
    // Branches convert to the type that they share. Only if they have none does the context decide.
    const shared = outer.kind === 'conditional' || outer.kind === 'switchExpression' ? typeOf(binder, outer) : UNKNOWN;
    if (shared.kind !== 'unknown') return aspect(shared);
    node = outer;
  }
  const { parent } = node;
  return parent?.kind === 'argument' ? argumentTarget(binder, parent, aspect) : aspect(contextType(binder, node));
}

function passesTargetFrom(node: syntax.Expression): syntax.Expression | undefined {
  const { parent } = node;
  switch (parent?.kind) {
    case 'parenthesized':
    case 'checked':
      return parent;
    case 'postfix':
      return parent.operator === '!' ? parent : undefined;
    case 'conditional':
      return node === parent.condition ? undefined : parent;
    case 'switchArm':
      return node === parent.expression ? (parent.parent as syntax.SwitchExpression) : undefined;
    default:
      return undefined;
  }
}

function parameterType({ candidates, site }: Resolution, expression: syntax.Expression, aspect: Aspect): Type {
  const index = site.operands.findIndex((operand) => operand.expression === expression);
  return agreedType(candidates, ({ parameterTypes }) => aspect(parameterTypes[index] ?? UNKNOWN));
}

function argumentTarget(binder: Binder, argument: syntax.Argument, aspect: Aspect): Type {
  const owner = argument.parent!;
  switch (owner.kind) {
    case 'tuple': {
      const tuple = withoutNullable(targetTypeOf(binder, owner));
      return aspect((tuple.kind === 'tuple' ? tuple.elements[owner.elements.indexOf(argument)] : undefined) ?? UNKNOWN);
    }
    case 'new': {
      const created = typeOf(binder, owner);
      if (signatureOf(created)) return aspect(created);
      break;
    }
    case 'element':
      if (indexedType(binder, owner).kind === 'array') return aspect(binder.builtIn('int'));
      break;
    case 'invocation':
    case 'implicitElement':
      break;
    default:
      return UNKNOWN;
  }
  return parameterType(resolutionOf(binder, owner), argument.expression, aspect);
}

function contextType(binder: Binder, node: syntax.Expression): Type {
  const parent = node.parent;
  switch (parent?.kind) {
    case 'variable':
      return variableTarget(binder, parent, node);
    case 'property':
    case 'parameter':
    case 'cast':
      return parent.type ? resolveType(binder, parent.type) : UNKNOWN;
    case 'assignment':
      return node === parent.right ? assignmentTarget(binder, parent) : UNKNOWN;
    case 'return':
      return returnTarget(binder, enclosingFunction(parent));
    case 'method':
    case 'accessor':
    case 'localFunction':
    case 'lambda':
      return node === parent.body ? returnTarget(binder, parent) : UNKNOWN;
    case 'yieldReturn':
      return yieldTarget(binder, returnTypeOf(binder, enclosingFunction(parent)));
    case 'initializer':
      return elementTargetType(binder, parent, node);
    case 'collection':
      return enumeratedType(binder, targetTypeOf(binder, parent), node);
    case 'binary':
      return operandTarget(binder, parent, node);
    case 'throw':
    case 'throwExpression':
      return binder.known('System.Exception');
    default:
      return isCondition(node) ? binder.builtIn('bool') : UNKNOWN;
  }
}

function isCondition(node: syntax.Expression): boolean {
  const { parent } = node;
  if (!parent) return false;
  if (parent.kind === 'unary') return parent.operator === '!';
  return ('condition' in parent && parent.condition === node) || ('when' in parent && parent.when === node);
}

function variableTarget(binder: Binder, variable: syntax.Variable, initializer: syntax.Expression): Type {
  const { type } = variable.parent as syntax.LocalDeclaration | syntax.FieldDeclaration;
  return isVar(type) ? (naturalTypeOf(binder, initializer) ?? UNKNOWN) : resolveType(binder, type);
}

function assignmentTarget(binder: Binder, { left, operator }: syntax.Assignment): Type {
  const type = typeOf(binder, left);
  return operator === '=' || operator === '??=' || signatureOf(type) ? type : UNKNOWN;
}

function operandTarget(binder: Binder, binary: syntax.Binary, operand: syntax.Expression): Type {
  if (binary.operator === '&&' || binary.operator === '||') return binder.builtIn('bool');
  if (binary.operator === '??') return typeOf(binder, binary);
  const resolution = userOperatorOf(binder, binary);
  if (resolution.candidates.length > 0) return parameterType(resolution, operand, wholeType);
  const other = operand === binary.left ? binary.right : binary.left;
  return naturalTypeOf(binder, operand) ? UNKNOWN : (naturalTypeOf(binder, other) ?? UNKNOWN);
}

function returnTypeOf(binder: Binder, owner: syntax.FunctionNode | undefined): Type {
  if (owner?.kind === 'lambda')
    return targetTypeOf(binder, owner, (target) => signatureOf(target)?.returnType ?? UNKNOWN);
  if (owner?.kind !== 'accessor') return owner?.returnType ? resolveType(binder, owner.returnType) : UNKNOWN;
  return owner.keyword === 'get' ? resolveType(binder, (owner.parent as syntax.PropertyDeclaration).type) : UNKNOWN;
}

function returnTarget(binder: Binder, owner: syntax.FunctionNode | undefined): Type {
  const type = returnTypeOf(binder, owner);
  if (owner?.modifiers.includes('async')) return asyncResultOf(type) ?? UNKNOWN;
  return keywordOf(type) === 'void' ? UNKNOWN : type;
}

function yieldTarget(binder: Binder, iterator: Type): Type {
  if (isNamed(iterator, 'System.Collections.IEnumerator', 'System.Collections.IEnumerable'))
    return binder.builtIn('object');
  return (iterator.kind === 'named' ? iterator.args[0] : undefined) ?? UNKNOWN;
}
