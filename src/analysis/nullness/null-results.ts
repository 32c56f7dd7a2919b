// Which methods and getters can give null.
import { assignmentsTo, bodiesOf, isOverridable, originsOf, overridesOf } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { LocalSymbol, MemberSymbol, Type } from '../../semantics/symbols.js';
import { hasAttribute, isReferenceType } from '../../semantics/types.js';
import { calleeName, isNullLiteral, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { isGuarded } from '../lifetime/index.js';
import { isPlainlyGuarded } from './conditions.js';
import type { Origin } from './hazard.js';
import { whenLibraryGivesNull } from './library.js';

export function canHoldNull(model: Model, type: Type): boolean {
  return isReferenceType(type) || model.isUnityObject(type) === true;
}

/** `T?` on a reference type, or an attribute that says the same. */
export function annotationOf(symbol: MemberSymbol): Origin | undefined {
  const { declaration } = symbol;
  const owner = declaration?.kind === 'variable' ? declaration.parent : declaration;
  const type = owner && ('returnType' in owner ? owner.returnType : 'type' in owner ? owner.type : undefined);
  const isMarked =
    (type?.kind === 'nullableType' && isReferenceType(symbol.type)) || hasAttribute(symbol, 'CanBeNull', 'MaybeNull');
  return declaration && isMarked ? { kind: 'annotated', at: declaration } : undefined;
}

const following = new Set<MemberSymbol>();
const deepestCall = 4;
const mayGiveNull = /null|default|OrDefault|Find|\?\.|\w\(/;

/** Why a call of the method, or a read of the property, can give null. */
export const nullResultOf = memoized((model, symbol: MemberSymbol): Origin | undefined => {
  const when = whenLibraryGivesNull(symbol);
  if (when) return { kind: 'library', when };
  if (!symbol.declaration || following.has(symbol) || following.size >= deepestCall) return undefined;
  if (symbol.type.kind !== 'typeParameter' && !canHoldNull(model, symbol.type)) return undefined;
  following.add(symbol);
  try {
    const at = nullReturnOf(model, symbol);
    if (at) return { kind: 'returned', at };
    return symbol.kind === 'method' || bodiesOf(symbol).length > 0 ? annotationOf(symbol) : undefined;
  } finally {
    following.delete(symbol);
  }
});

function nullReturnOf(model: Model, symbol: MemberSymbol): Node | undefined {
  const own = bodiesOf(symbol);
  const isAbstract = own.length === 0 && isOverridable(symbol);
  const overrides = isAbstract ? overridesOf(model, symbol) : [];
  // With several implementations, the caller may know which it has.
  for (const body of overrides.length === 1 ? bodiesOf(overrides[0]) : own) {
    if (body.modifiers.includes('async') || !mayGiveNull.test(textOf(body.body!))) continue;
    const returned = returnedExpressions(body);
    // A virtual that only returns null is a placeholder for its overrides.
    if (isOverridable(symbol) && returned.every(isNullLiteral)) continue;
    const found = returned.map((value) => nullIn(model, value)).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

export function isNullConstant(expression: Expression): boolean {
  const node = unwrap(expression);
  if (node !== expression && expression.kind === 'postfix') return false;
  return isNullLiteral(node) || (node.kind === 'typeOperator' && node.operator === 'default');
}

/** The part of an expression that makes it null on some path. */
export function nullIn(model: Model, expression: Expression): Node | undefined {
  const node = unwrap(expression);
  if (expression.kind === 'postfix') return undefined;
  if (isNullConstant(node)) return node;
  switch (node.kind) {
    case 'conditional':
      return nullIn(model, node.whenTrue) ?? nullIn(model, node.whenFalse);
    case 'switchExpression':
      return node.arms.map((arm) => nullIn(model, arm.expression)).find(Boolean);
    case 'binary':
      return node.operator === '??' ? nullIn(model, node.right) : undefined;
    case 'cast':
    case 'as':
      return nullIn(model, node.operand);
    case 'name':
    case 'member':
    case 'invocation':
      return nullBehind(model, node);
    default:
      return undefined;
  }
}

function nullBehind(model: Model, node: Expression): Node | undefined {
  const symbol = node.kind === 'invocation' ? model.callOf(node)?.method : model.symbolOf(node);
  if (symbol?.kind === 'method' || symbol?.kind === 'property') {
    return nullResultOf(model, symbol) && !isPlainlyGuarded(node) ? node : undefined;
  }
  if (symbol?.kind !== 'local') return undefined;
  const isNull = (origin: Expression): boolean =>
    isNullConstant(origin) || (origin.kind === 'invocation' && nullBehind(model, origin) !== undefined);
  const origin = originsOf(model, node).find(isNull) ?? ignoredAttemptFilling(model, symbol);
  return origin && !isGuarded(model, node) && !isReplacedWhenNull(node, symbol.name) ? origin : undefined;
}

/** `TryGetValue` as a statement, whose `out` value is null when the key is absent. */
export function isIgnoredAttempt(node: Node): node is Invocation {
  return (
    node.kind === 'invocation' && node.parent?.kind === 'expressionStatement' && calleeName(node) === 'TryGetValue'
  );
}

function ignoredAttemptFilling(model: Model, local: LocalSymbol): Node | undefined {
  const last = assignmentsTo(model, local).at(-1);
  const call = last && !last.value ? ancestor(last.at, 'invocation') : undefined;
  return call && isIgnoredAttempt(call) ? call : undefined;
}

/** `if (x == null) x = Make();` hands on what `Make` gives, and never the first null. */
function isReplacedWhenNull(read: Expression, name: string): boolean {
  const before = read.file.text.slice(read.parent?.parent?.start ?? read.start, read.start);
  return before.includes(`${name} == null`) || before.includes(`${name} ??=`) || before.includes(`(!${name})`);
}

/** Whether the null is given only once an error has been caught or logged, when the game is broken anyway. */
export function followsError(result: Node): boolean {
  const branch = ancestor(result, 'block', 'switchSection');
  const before = branch ? result.file.text.slice(branch.start, result.start) : '';
  return ancestor(result, 'catch') !== undefined || /Log\w*(Error|Exception)/.test(before);
}
