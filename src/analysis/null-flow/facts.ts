// What the outcome of a condition says about its operands. This is syntax alone; `verdicts.ts` adds the types.
import { remember } from '../../semantics/collections.js';
import { calleeName, isNullLiteral, previousLink, unwrap } from '../../syntax/expressions.js';
import type { Binary, Expression, Invocation, Pattern } from '../../syntax/tree.js';

export interface NullFact {
  readonly operand: Expression;
  readonly isNull: boolean;
  /** `bool` is a bare operand, which is a null test only on a Unity object. `operator` goes by the static type. */
  readonly form: 'bool' | 'operator' | 'reference';
}

const maxNesting = 16;

const known = [new WeakMap<Expression, NullFact[]>(), new WeakMap<Expression, NullFact[]>()] as const;

export function factsOf(condition: Expression, outcome: boolean, depth = 0): NullFact[] {
  return depth > 0
    ? read(condition, outcome, depth)
    : remember(known[outcome ? 1 : 0], condition, () => read(condition, outcome, 0));
}

function read(condition: Expression, outcome: boolean, depth: number): NullFact[] {
  const node = unwrap(condition);
  if (depth > maxNesting) return [];
  switch (node.kind) {
    case 'unary':
      return node.operator === '!' ? factsOf(node.operand, !outcome, depth + 1) : [];
    case 'binary':
      return binaryFacts(node, outcome, depth + 1);
    case 'is':
      return patternFacts(node.operand, node.pattern, outcome);
    case 'invocation':
      return callFacts(node, outcome);
    case 'cast':
      return factsOf(node.operand, outcome, depth + 1);
    case 'member':
      if (node.name === 'HasValue') return [{ operand: node.target, isNull: !outcome, form: 'reference' }];
      return [{ operand: node, isNull: !outcome, form: 'bool' }];
    default:
      return [{ operand: node, isNull: !outcome, form: 'bool' }];
  }
}

function notNull(operand: Expression): NullFact {
  return { operand, isNull: false, form: 'reference' };
}

function boolValueOf(expression: Expression): boolean | undefined {
  const node = unwrap(expression);
  return node.kind === 'literal' && node.literal === 'bool' ? node.value === 'true' : undefined;
}

export function isNullValue(expression: Expression): boolean {
  const node = unwrap(expression);
  return isNullLiteral(node) || (node.kind === 'typeOperator' && node.operator === 'default');
}

/** `true` or `false` for those literals. `null` and `default` count as `false`. */
export function constantOf(expression: Expression): boolean | undefined {
  return isNullValue(expression) ? false : boolValueOf(expression);
}

/** What each `?.` in a chain is applied to. */
export function conditionalReceiversOf(chain: Expression): Expression[] {
  const receivers: Expression[] = [];
  for (let link: Expression | undefined = unwrap(chain); link; link = previousLink(link)) {
    if ('conditional' in link && link.conditional) receivers.push(link.target);
  }
  return receivers;
}

function binaryFacts({ left, operator, right }: Binary, outcome: boolean, depth: number): NullFact[] {
  switch (operator) {
    case '&&':
    case '&':
    case '||':
    case '|':
      if (outcome !== operator.startsWith('&')) return [];
      return [...factsOf(left, outcome, depth), ...factsOf(right, outcome, depth)];
    case '??':
      return boolValueOf(right) === !outcome ? [notNull(left)] : [];
    case '==':
    case '!=': {
      const areEqual = outcome === (operator === '==');
      return [...equalityFacts(left, right, areEqual, depth), ...equalityFacts(right, left, areEqual, depth)];
    }
    case '<':
    case '<=':
    case '>':
    case '>=':
      return outcome ? [notNull(left), notNull(right)] : [];
    default:
      return [];
  }
}

function equalityFacts(operand: Expression, other: Expression, areEqual: boolean, depth: number): NullFact[] {
  if (isNullValue(other)) return [{ operand, isNull: areEqual, form: 'operator' }];
  const isLifted = conditionalReceiversOf(operand).length > 0;
  const bool = boolValueOf(other);
  if (bool !== undefined && !isLifted) return factsOf(operand, bool === areEqual, depth);
  const { kind } = unwrap(other);
  return areEqual && (isLifted || kind === 'literal' || kind === 'this') ? [notNull(operand)] : [];
}

function callFacts(call: Invocation, outcome: boolean): NullFact[] {
  const args = call.args.map(({ expression }) => expression);
  switch (calleeName(call)) {
    case 'IsNullOrEmpty':
    case 'IsNullOrWhiteSpace':
      if (outcome) return [];
      return call.callee.kind === 'member' && args.length === 0 ? [notNull(call.callee.target)] : args.map(notNull);
    case 'Equals':
    case 'ReferenceEquals':
      if (!args.some(isNullLiteral)) return [];
      if (args.length === 2) return args.map((operand) => ({ operand, isNull: outcome, form: 'reference' }));
      // The instance method is virtual, so it sees destruction through any static type.
      return call.callee.kind === 'member' && !outcome ? [{ ...notNull(call.callee.target), form: 'operator' }] : [];
    default:
      return [];
  }
}

export function patternFacts(operand: Expression, pattern: Pattern, outcome: boolean): NullFact[] {
  if (operand.kind === 'tuple' && pattern.kind === 'typePattern') {
    const parts = outcome ? (pattern.positional ?? []).slice(0, operand.elements.length) : [];
    return parts.flatMap((part, index) => patternFacts(operand.elements[index]!.expression, part.pattern, true));
  }
  const { whenNull, otherwise } = matchesOf(pattern, 0);
  if (whenNull === !outcome) return [notNull(operand)];
  return otherwise === !outcome ? [{ operand, isNull: true, form: 'reference' }] : [];
}

/** Whether a pattern matches null, and whether it matches everything else; undefined where that depends. */
interface Matches {
  readonly whenNull: boolean | undefined;
  readonly otherwise: boolean | undefined;
}

function matchesOf(pattern: Pattern, depth: number): Matches {
  const unknown = { whenNull: undefined, otherwise: undefined };
  if (depth > maxNesting) return unknown;
  switch (pattern.kind) {
    case 'parenthesizedPattern':
      return matchesOf(pattern.pattern, depth + 1);
    case 'constantPattern':
      if (isNullLiteral(pattern.expression)) return { whenNull: true, otherwise: false };
      return { whenNull: false, otherwise: undefined };
    case 'typePattern': {
      const { type, properties, positional } = pattern;
      if (type?.kind === 'namedType' && type.name === 'var') return unknown;
      const isAnyType = !type || (type.kind === 'predefinedType' && type.keyword === 'object');
      return { whenNull: false, otherwise: (isAnyType && !properties?.length && !positional) || undefined };
    }
    case 'relationalPattern':
    case 'listPattern':
      return { whenNull: false, otherwise: undefined };
    case 'notPattern': {
      const { whenNull, otherwise } = matchesOf(pattern.pattern, depth + 1);
      return { whenNull: negated(whenNull), otherwise: negated(otherwise) };
    }
    case 'binaryPattern': {
      const [left, right] = [matchesOf(pattern.left, depth + 1), matchesOf(pattern.right, depth + 1)];
      const decisive = pattern.operator === 'or';
      const combine = (a: boolean | undefined, b: boolean | undefined): boolean | undefined =>
        a === decisive || b === decisive ? decisive : a === b ? a : undefined;
      return { whenNull: combine(left.whenNull, right.whenNull), otherwise: combine(left.otherwise, right.otherwise) };
    }
    default:
      return unknown;
  }
}

function negated(value: boolean | undefined): boolean | undefined {
  return value === undefined ? undefined : !value;
}

/** The call or property whose result a condition tests, and the result that this outcome means. */
export function predicateIn(condition: Expression, outcome: boolean): [Expression | undefined, boolean] {
  const isComparison = condition.kind === 'binary' && (condition.operator === '==' || condition.operator === '!=');
  const expected = isComparison ? boolValueOf(condition.right) : undefined;
  const tested = isComparison && expected !== undefined ? unwrap(condition.left) : condition;
  const result = isComparison ? outcome === ((condition.operator === '==') === expected) : outcome;
  return [['invocation', 'name', 'member'].includes(tested.kind) ? tested : undefined, result];
}
