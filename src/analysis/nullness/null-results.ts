// Which methods and getters can give null.
import { bodiesOf, isOverridable, overridesOf, recursive } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol, Type } from '../../semantics/symbols.js';
import { hasAttribute, isReferenceType } from '../../semantics/types.js';
import { calleeName, isNullLiteral } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { isNullValue, stateOfCopy, whenLibraryGivesNull } from '../null-flow/index.js';
import type { Origin } from './hazard.js';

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

/** Why a call of the method, or a read of the property, can give null. */
export const nullResultOf = recursive((model, symbol: MemberSymbol): Origin | undefined => {
  const when = whenLibraryGivesNull(symbol);
  if (when) return { kind: 'library', when };
  if (!symbol.declaration || (symbol.type.kind !== 'typeParameter' && !canHoldNull(model, symbol.type)))
    return undefined;
  const own = bodiesOf(symbol);
  const overrides = own.length === 0 && isOverridable(symbol) ? overridesOf(model, symbol) : [];
  // With several implementations, the caller may know which it has.
  const [body] = overrides.length === 1 ? bodiesOf(overrides[0]) : own;
  const returned = body && !body.modifiers.includes('async') ? returnedExpressions(body) : [];
  // A virtual that only returns null is a placeholder for its overrides.
  const isPlaceholder = isOverridable(symbol) && returned.every(isNullLiteral);
  const at = isPlaceholder ? undefined : returned.map((value) => nullIn(model, value)).find(Boolean);
  if (at) return { kind: 'returned', at };
  return symbol.kind === 'method' || own.length > 0 ? annotationOf(symbol) : undefined;
});

/** The method that a call runs, or the member that a name reads. */
export function sourceOf(model: Model, value: Expression): MemberSymbol | undefined {
  const symbol = value.kind === 'invocation' ? model.callOf(value)?.method : model.symbolOf(value);
  return symbol && 'isStatic' in symbol ? symbol : undefined;
}

/** `null` or `default`, but not `null!`. */
export function isNullConstant(expression: Expression): boolean {
  return expression.kind !== 'postfix' && isNullValue(expression);
}

/** What makes an expression null on some path. */
export function nullIn(model: Model, expression: Expression): Node | undefined {
  return stateOfCopy(model, expression).values.find((value) => {
    if (isNullValue(value) || isIgnoredAttempt(value)) return true;
    const symbol = sourceOf(model, value);
    return (symbol?.kind === 'method' || symbol?.kind === 'property') && nullResultOf(model, symbol);
  });
}

/** `TryGetValue` as a statement, whose `out` value is null when the key is absent. */
export function isIgnoredAttempt(node: Node): node is Invocation & { readonly parent: Node } {
  return (
    node.kind === 'invocation' && node.parent?.kind === 'expressionStatement' && calleeName(node) === 'TryGetValue'
  );
}
