// Evaluates expressions.
import { UNKNOWN } from '../../../semantics/generics.js';
import type { Type } from '../../../semantics/symbols.js';
import { isNamed, isReferenceType, isValueType, keywordOf, nullableUnderlying } from '../../../semantics/types.js';
import { textOf } from '../../../syntax/expressions.js';
import type * as syntax from '../../../syntax/tree.js';
import { atChainEnd, refOf, subscribe } from './access.js';
import { runFunction, Suspended } from './calls.js';
import { convert, copyOf, defaultOf, isInstanceOf, numberKeywordOf, truthOf, tupleOf } from './conversions.js';
import { create, createArray, initialize, invoke } from './invocations.js';
import { type Scope, Thrown } from './machine.js';
import { isInteger, numberOf, promoted } from './numbers.js';
import { areEqual, areIdenticalValues, areSameUnityObject, declaredOperator, joinText, operate } from './operators.js';
import { matches } from './patterns.js';
import { skip } from './skipping.js';
import { recordOf } from './storage.js';
import * as v from './values.js';
import { Instance, Null, Num, Unknown, type Value } from './values.js';

/** The static type, with this call's type arguments in it. */
export function typeAt(s: Scope, node: syntax.Expression): Type {
  return s.actual(s.m.model.typeOf(node));
}

export function test(s: Scope, condition: syntax.Expression): boolean | Unknown {
  return truthOf(s.m, evaluate(s, condition));
}

export function evaluate(s: Scope, node: syntax.Expression): Value {
  s.m.spend();
  const value = valueOf(s, node);
  s.m.host.observe?.(node, value, s);
  return value instanceof Null ? atChainEnd(value, node) : value;
}

function valueOf(s: Scope, node: syntax.Expression): Value {
  const { m } = s;
  switch (node.kind) {
    case 'literal':
      return literalOf(s, node);
    case 'this':
    case 'base':
      return s.frame.self ?? v.unknownOf();
    case 'name':
    case 'member':
    case 'element':
      return refOf(s, node).get();
    case 'parenthesized':
      return evaluate(s, node.expression);
    case 'invocation':
      return invoke(s, node);
    case 'new':
      return create(s, node);
    case 'newArray':
    case 'initializer':
    case 'collection':
      return createArray(s, node);
    case 'binary':
      return binary(s, node);
    case 'assignment':
      return assign(s, node);
    case 'unary':
    case 'postfix':
      return unary(s, node);
    case 'conditional': {
      const condition = test(s, node.condition);
      if (condition instanceof Unknown) return skip(s, [node.whenTrue, node.whenFalse], condition.reason);
      return convert(m, evaluate(s, condition ? node.whenTrue : node.whenFalse), typeAt(s, node));
    }
    case 'cast':
      return cast(s, node);
    case 'as': {
      const value = evaluate(s, node.operand);
      const fits = value instanceof Null || isInstanceOf(m, value, s.actual(m.model.resolveType(node.type)));
      return fits === undefined ? v.unknownOf(value) : fits ? value : v.nullAt(node);
    }
    case 'is':
      return matches(s, evaluate(s, node.operand), node.pattern);
    case 'switchExpression':
      return choose(s, node);
    case 'lambda':
      return new v.Delegate([{ lambda: node, scope: s }]);
    case 'tuple': {
      const elements = node.elements.map(({ expression }) => convert(m, evaluate(s, expression), UNKNOWN));
      return tupleOf(m, { kind: 'tuple', elements: elements.map(() => UNKNOWN), names: [] }, elements);
    }
    case 'anonymousObject': {
      const members = node.members.map(({ name, expression: part }) => [
        name ?? ('name' in part ? part.name : ''),
        evaluate(s, part),
      ]);
      return recordOf(m, typeAt(s, node), Object.fromEntries(members));
    }
    case 'with': {
      const value = evaluate(s, node.operand);
      if (!(value instanceof Instance)) return skip(s, [node.initializer], v.unknownOf(value).reason);
      const copy = copyOf(m, value);
      initialize(s, copy, copy.type, node.initializer);
      return copy;
    }
    case 'typeOperator': {
      const type = s.actual(node.type ? m.model.resolveType(node.type) : m.model.targetTypeOf(node));
      if (node.operator === 'default') return defaultOf(m, type, { kind: 'code', node });
      return node.operator === 'typeof' ? new v.TypeValue(type) : v.unknownOf();
    }
    case 'interpolatedString':
      return interpolate(s, node);
    case 'throwExpression':
      return throwValue(s, evaluate(s, node.operand), node);
    case 'await': {
      const task = evaluate(s, node.operand);
      const outcome = task instanceof Instance ? task.outcome : undefined;
      if (outcome instanceof Thrown) throw outcome;
      if (outcome !== undefined) return outcome;
      // The operand has run, so only what follows it is skipped.
      throw new Suspended({ ...s.frame, at: node, scope: s });
    }
    default:
      return skip(s, [node], `a ${node.kind} expression`);
  }
}

export function throwValue(s: Scope, exception: Value, node: syntax.Node): never {
  s.frame.at = node;
  throw new Thrown(exception instanceof Instance ? exception : new Instance(UNKNOWN, s.m.clock), s.m.trace());
}

function literalOf(s: Scope, node: syntax.Literal): Value {
  const { literal, value } = node;
  if (literal === 'null') return v.nullAt(node);
  if (literal === 'string') return value;
  if (literal === 'bool') return value === 'true';
  if (literal === 'char') return new Num(value.charCodeAt(0), 'char');
  const keyword = keywordOf(s.m.model.typeOf(node));
  const digits = value.replace(literal === 'real' ? /_|[fd]$/gi : /_|[ul]+$/gi, '');
  return keyword && keyword !== 'decimal' ? numberOf(Number(digits), keyword) : new Unknown('a decimal');
}

function interpolate(s: Scope, node: syntax.InterpolatedString): Value {
  const { text } = node.file;
  const parts: Value[] = [];
  let from = text.indexOf('"', node.start) + 1;
  const addText = (to: number): void => {
    const written = text.slice(from, to);
    parts.push(/[\\"{}]/.test(written) ? new Unknown('an escape in a string') : written);
  };
  for (const hole of node.holes) {
    addText(hole.start);
    const value = evaluate(s, hole.expression);
    parts.push(textOf(hole).slice(1, -1).trim() === textOf(hole.expression) ? value : new Unknown('a format'));
    from = hole.end;
  }
  addText(node.end - 1);
  return joinText(s.m, parts);
}

function cast(s: Scope, node: syntax.Cast): Value {
  const { m } = s;
  const value = evaluate(s, node.operand);
  const type = s.actual(m.model.resolveType(node.type));
  const from = typeAt(s, node.operand);
  if (value instanceof Null && isValueType(type) && !nullableUnderlying(type)) {
    if (nullableUnderlying(from)) m.raise('InvalidOperationException', node, value, 'the nullable has no value');
    if (isNamed(from, 'System.Object')) m.raise('NullReferenceException', node.operand, value);
  }
  const wanted = numberKeywordOf(m, nullableUnderlying(type) ?? type);
  if (value instanceof Num && wanted) {
    // `(float)boxedInt` does not convert.
    if (isReferenceType(from) && wanted !== value.type)
      m.raise('InvalidCastException', node, value, `${value.type} to ${wanted}`);
    // What a real number that does not fit becomes depends on the processor.
    const result = convert(m, value, type, node);
    const overflows = result instanceof Num && result.value !== Math.trunc(value.value);
    return overflows && isInteger(wanted) && !isInteger(value.type) ? v.unknownOf() : result;
  }
  return convert(m, value, type, node);
}

function binary(s: Scope, node: syntax.Binary): Value {
  const { m } = s;
  const { operator } = node;
  if (operator === '&&' || operator === '||') {
    const first = test(s, node.left);
    if (first instanceof Unknown) return skip(s, [node.right], first.reason);
    return first === (operator === '||') ? first : test(s, node.right);
  }
  const left = evaluate(s, node.left);
  if (operator === '??') {
    if (left instanceof Unknown) return skip(s, [node.right], left.reason) && left;
    return convert(m, left instanceof Null ? evaluate(s, node.right) : left, typeAt(s, node));
  }
  const right = evaluate(s, node.right);
  const method = left instanceof Num && right instanceof Num ? undefined : m.model.operatorOf(node);
  s.frame.at = node;
  const isLifted = method?.container.keyword === 'struct' && (left instanceof Null || right instanceof Null);
  if (method?.declaration && !isLifted) {
    const owner = [node.left, node.right]
      .map((side) => typeAt(s, side))
      .find((type) => isNamed(type, method.container.fullName));
    return runFunction(m, method, { self: undefined, args: [left, right], owner });
  }
  if (operator !== '==' && operator !== '!=') return operate(m, operator, left, right, typeAt(s, node), node);
  const same = isNamed(method?.container, 'UnityEngine.Object')
    ? areSameUnityObject(m, left, right)
    : areSame(s, node, left, right);
  return same instanceof Unknown ? same : same === (operator === '==');
}

function areSame(s: Scope, node: syntax.Binary, left: Value, right: Value): boolean | Unknown {
  const [first, second] = [node.left, node.right].map((side) => s.m.model.typeOf(side));
  const isOpen = (type: Type): boolean => type.kind === 'unknown';
  const isDestroyed = [left, right].some((value) => value instanceof Instance && value.isDestroyed);
  if (isDestroyed && (isOpen(first!) || isOpen(second!))) return v.unknownOf();
  if (first!.kind === 'named' && first!.symbol.isRecord) return areEqual(s.m, left, right);
  const same = areIdenticalValues(s.m, left, right);
  // Two equal boxes or strings may be one object or two.
  const isByValue = typeof left !== 'object' || left instanceof Num || (left instanceof Instance && left.isBoxed);
  const isByReference = [first!, second!].some(
    (type) => isNamed(type, 'System.Object') || type.kind === 'typeParameter',
  );
  return same === true && isByValue && isByReference ? v.unknownOf() : same;
}

function assign(s: Scope, node: syntax.Assignment): Value {
  const { m } = s;
  const { left, operator, right } = node;
  const subscribed = operator === '+=' || operator === '-=' ? subscribe(s, node) : undefined;
  if (subscribed !== undefined) return subscribed;
  const place = refOf(s, left);
  const type = left.kind === 'tuple' || left.kind === 'declaration' ? UNKNOWN : typeAt(s, left);
  const old = operator === '=' ? undefined : place.get();
  if (operator === '??=' && !(old instanceof Null)) return old instanceof Unknown ? skip(s, [node], old.reason) : old!;
  let value = evaluate(s, right);
  if (old !== undefined && operator !== '??=') value = operate(m, operator.slice(0, -1), old, value, type, node);
  value = convert(m, value, type);
  place.set(value);
  return value;
}

function unary(s: Scope, node: syntax.Unary | syntax.Postfix): Value {
  const { m } = s;
  const { operator, operand } = node;
  if (operator === '++' || operator === '--') {
    const place = refOf(s, operand);
    const old = place.get();
    const type = typeAt(s, operand);
    const next =
      old instanceof Instance
        ? declaredOperator(m, operator, [old])
        : operate(m, operator[0]!, old, new Num(1), type, node);
    const value = convert(m, next ?? v.unknownOf(), type);
    place.set(value);
    return node.kind === 'postfix' ? old : value;
  }
  if (node.kind === 'postfix') return evaluate(s, operand);
  if (operator === 'ref' || operator === '&' || operator === '*' || operator === '^')
    return skip(s, [node], `\`${operator}\``);
  const value = evaluate(s, operand);
  const declared = value instanceof Instance ? declaredOperator(m, operator, [value]) : undefined;
  if (declared !== undefined) return declared;
  if (operator === '!') {
    if (value instanceof Null && nullableUnderlying(typeAt(s, operand))) return value;
    const truth = truthOf(m, value);
    return truth instanceof Unknown ? truth : !truth;
  }
  if (!(value instanceof Num) || value.name !== undefined) return value instanceof Null ? value : v.unknownOf(value);
  const result = operator === '-' ? -value.value : operator === '~' ? -value.value - 1 : value.value;
  return numberOf(result, numberKeywordOf(m, typeAt(s, node)) ?? promoted(value.type), value.enumType);
}

function choose(s: Scope, node: syntax.SwitchExpression): Value {
  const value = evaluate(s, node.operand);
  for (const [index, arm] of node.arms.entries()) {
    const scope = s.inner();
    let fits = matches(scope, value, arm.pattern);
    if (fits === true && arm.when) fits = test(scope, arm.when);
    if (fits instanceof Unknown) return skip(s, node.arms.slice(index), fits.reason);
    if (fits) return convert(s.m, evaluate(scope, arm.expression), typeAt(s, node));
  }
  return s.m.raise(
    'System.Runtime.CompilerServices.SwitchExpressionException',
    node,
    undefined,
    'no arm of the `switch` matches',
  );
}
