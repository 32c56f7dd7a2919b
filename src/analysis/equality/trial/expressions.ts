import { bodiesOf, isVariable } from '../../../semantics/flow/index.js';
import { returnedExpressions } from '../../../semantics/functions.js';
import type { Model } from '../../../semantics/model.js';
import type { VariableSymbol } from '../../../semantics/symbols.js';
import { isValueType, nullableUnderlying } from '../../../semantics/types.js';
import { variableOf } from '../../../semantics/variables.js';
import { textOf } from '../../../syntax/expressions.js';
import { isSelf } from '../profile.js';
import { evaluateCall, evaluateEquality } from './calls.js';
import type { Machine } from './machine.js';
import { matches } from './patterns.js';
import { bool, FALSE, NULL, OWN_TYPE, SKIPPED, term, TRUE, UNSURE, type Value } from './values.js';
import type * as syntax from '../../../syntax/tree.js';

const maxDepth = 200;
const maxSteps = 3000;

export function evaluate(machine: Machine, expression: syntax.Expression): Value {
  const value = evaluateLink(machine, expression);
  return value === SKIPPED ? NULL : value;
}

/** Like `evaluate`, for the target of an access: it can give `SKIPPED`. */
export function evaluateLink(machine: Machine, expression: syntax.Expression): Value {
  if (machine.depth > maxDepth || ++machine.steps > maxSteps) throw UNSURE;
  machine.depth++;
  try {
    return valueOf(machine, expression);
  } finally {
    machine.depth--;
  }
}

function valueOf(machine: Machine, node: syntax.Expression): Value {
  const { model } = machine;
  switch (node.kind) {
    case 'literal':
      if (node.literal === 'bool') return bool(node.value === 'true');
      return node.literal === 'null' ? NULL : term(textOf(node));
    case 'this':
    case 'base':
      return machine.frame.self ?? term('this');
    case 'parenthesized':
    case 'checked':
      return evaluate(machine, node.expression);
    case 'name':
    case 'member':
      return valueOfVariable(machine, node);
    case 'element':
      return accessed(machine, node, (target) =>
        term('element', target, ...node.args.map(({ expression }) => evaluate(machine, expression))),
      );
    case 'invocation':
      return evaluateCall(machine, node);
    case 'binary':
      return valueOfBinary(machine, node);
    case 'unary':
      if (node.operator === '!') return bool(!machine.isTrue(evaluate(machine, node.operand)));
      if (node.operator !== '-' && node.operator !== '~') throw UNSURE;
      return term(node.operator, evaluate(machine, node.operand));
    case 'postfix':
      if (node.operator !== '!') throw UNSURE;
      return evaluateLink(machine, node.operand);
    case 'conditional':
      return evaluate(machine, machine.isTrue(evaluate(machine, node.condition)) ? node.whenTrue : node.whenFalse);
    case 'is':
      return bool(matches(machine, evaluate(machine, node.operand), node.pattern));
    case 'as': {
      const value = evaluate(machine, node.operand);
      return machine.isInstanceOf(value, model.resolveType(node.type)) ? value : NULL;
    }
    case 'cast':
      return valueOfCast(machine, node);
    case 'assignment':
      return valueOfAssignment(machine, node);
    case 'typeOperator':
      if (node.operator === 'typeof' && node.type && isSelf(model.resolveType(node.type), machine.type))
        return OWN_TYPE;
      return term(textOf(node));
    case 'tuple':
      return term('tuple', ...node.elements.map(({ expression }) => evaluate(machine, expression)));
    case 'throwExpression':
      throw machine.thrown('throw', node);
    default:
      throw UNSURE;
  }
}

/** Evaluates the target of `a.b` or `a[i]`, and applies `access` unless it is null. */
export function accessed(
  machine: Machine,
  node: syntax.MemberAccess | syntax.ElementAccess,
  access: (target: Value) => Value,
): Value {
  const target = evaluateLink(machine, node.target);
  if (target.is !== 'null') return access(target);
  if (target === SKIPPED || node.conditional) return SKIPPED;
  throw nullableUnderlying(machine.model.typeOf(node.target)) ? UNSURE : machine.thrown('null', node);
}

function valueOfVariable(machine: Machine, node: syntax.NameExpression | syntax.MemberAccess): Value {
  const symbol = machine.model.symbolOf(node);
  if (symbol?.kind === 'local' || symbol?.kind === 'parameter') {
    return (symbol.declaration && machine.frame.variables.get(symbol.declaration)) ?? term(symbol.name);
  }
  if (symbol && (!('isStatic' in symbol) || symbol.isStatic)) return term(textOf(node));
  const variable = isVariable(symbol) ? symbol : undefined;
  if (node.kind === 'member')
    return accessed(machine, node, (target) => memberOf(machine.model, target, node.name, variable));
  return machine.frame.self ? memberOf(machine.model, machine.frame.self, node.name, variable) : term(node.name);
}

function memberOf(model: Model, owner: Value, name: string, symbol: VariableSymbol | undefined): Value {
  const storage = symbol && storageOf(model, symbol);
  const key = `${owner.key}.${storage?.name ?? name}`;
  const outer =
    owner.member && isValueType(owner.member.type) && !nullableUnderlying(owner.member.type) ? owner.member : undefined;
  if (!symbol || !storage || (owner.is !== 'instance' && !outer)) return { is: 'term', key };
  const spelling = outer ? `${outer.spelling}.${name}` : name;
  return {
    is: 'term',
    key,
    member: { spelling, type: symbol.type, isSettable: outer?.isSettable ?? isSettable(storage) },
  };
}

/** The field behind a property that only returns it, or else the member itself. */
function storageOf(model: Model, member: VariableSymbol): VariableSymbol {
  const [returned, more] = bodiesOf(member).flatMap(returnedExpressions);
  const isOwn = returned?.kind === 'name' || (returned?.kind === 'member' && returned.target.kind === 'this');
  return (isOwn && !more && variableOf(model, returned)) || member;
}

function isSettable(member: VariableSymbol): boolean {
  if (member.kind === 'field') return !member.modifiers.includes('readonly');
  const { declaration } = member;
  return (
    declaration?.kind === 'property' && declaration.accessors.some(({ keyword, body }) => keyword === 'set' || body)
  );
}

function valueOfBinary(machine: Machine, node: syntax.Binary): Value {
  const { operator } = node;
  const left = evaluate(machine, node.left);
  const rightIsTrue = (): Value => bool(machine.isTrue(evaluate(machine, node.right)));
  if (operator === '&&') return machine.isTrue(left) ? rightIsTrue() : FALSE;
  if (operator === '||') return machine.isTrue(left) ? TRUE : rightIsTrue();
  if (operator === '??') return machine.areIdentical(left, NULL) ? evaluate(machine, node.right) : left;

  const right = evaluate(machine, node.right);
  if (operator === '==' || operator === '!=') return evaluateEquality(machine, node, left, right);
  if (left.is !== 'bool' || right.is !== 'bool') return term(operator, left, right);
  if (operator === '^') return bool(left !== right);
  return operator === '&' ? bool(left === TRUE && right === TRUE) : bool(left === TRUE || right === TRUE);
}

function valueOfCast(machine: Machine, node: syntax.Cast): Value {
  const value = evaluate(machine, node.operand);
  const type = machine.model.resolveType(node.type);
  if (value.is === 'foreign' && !machine.isInstanceOf(value, type)) {
    throw textOf(node.type) === 'dynamic' ? UNSURE : machine.thrown('cast', node);
  }
  if (value.is === 'null' && isValueType(type) && !nullableUnderlying(type)) {
    // From anything but `object` this is a user-defined conversion, which may well accept null.
    throw isSelf(machine.model.typeOf(node.operand), machine.type) ? UNSURE : machine.thrown('null', node);
  }
  return value.is === 'term' ? term(`(${textOf(node.type)})`, value) : machine.converted(value, type);
}

function valueOfAssignment(machine: Machine, { left, operator, right }: syntax.Assignment): Value {
  const variable = variableOf(machine.model, left);
  if ((variable?.kind !== 'local' && variable?.kind !== 'parameter') || !variable.declaration) throw UNSURE;
  const assigned = evaluate(machine, right);
  const value = operator === '=' ? assigned : term(operator, evaluate(machine, left), assigned);
  machine.frame.variables.set(variable.declaration, value);
  return value;
}
