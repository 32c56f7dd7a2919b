import { isWritten, thisPath, isInitializedMember } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol, Type } from '../../semantics/symbols.js';
import { derivesFrom, isNamed, isValueType, nullableUnderlying } from '../../semantics/types.js';
import { isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Expression, MemberAccess, NameExpression, Node } from '../../syntax/tree.js';
import { refersTo, type Subject } from './subjects.js';

/** The access, call, loop, `lock` or `await` that throws if the expression is null. */
export function dereferenceOf(model: Model, expression: Expression): Node | undefined {
  const outer = withWrappers(expression);
  const use = outer.parent;
  switch (use?.kind) {
    case 'member':
      return !use.conditional && !isInNameof(use) && needsInstance(model, use) ? use : undefined;
    case 'element':
      return use.target === outer && !use.conditional ? use : undefined;
    case 'invocation':
      return use.callee === outer && model.symbolOf(expression)?.kind !== 'method' ? use : undefined;
    case 'foreach':
      return use.collection === outer ? use : undefined;
    case 'scoped':
      return use.keyword === 'lock' ? use : undefined;
    case 'await':
      return use;
    default:
      return undefined;
  }
}

/** An extension method accepts null, and so might a call that does not resolve. */
function needsInstance(model: Model, access: MemberAccess): boolean {
  const type = model.typeOf(access.target);
  if (nullableUnderlying(type)) return access.name === 'Value';
  if (isValueType(type)) return false;
  const symbol = model.symbolOf(access);
  if (symbol) return 'isStatic' in symbol && !symbol.isStatic && !(symbol.kind === 'method' && symbol.isExtension);
  return !(access.parent?.kind === 'invocation' && access.parent.callee === access);
}

/** The member that the access uses, if that throws when its object is destroyed. */
export function engineMemberOf(model: Model, access: NameExpression | MemberAccess): MemberSymbol | undefined {
  const symbol = model.symbolOf(access);
  if (symbol?.kind !== 'method' && symbol?.kind !== 'property') return undefined;
  if (isInNameof(access) || isInitializedMember(access)) return undefined;
  // A method group is only turned into a delegate.
  if (symbol.kind === 'method' && access.parent?.kind !== 'invocation') return undefined;
  const throws = throwsWhenDestroyed(symbol) || (setterThrowsWhenDestroyed(symbol) && isWritten(access));
  return throws ? symbol : undefined;
}

/** Whether the node uses an engine member of the object at this path. A bare `transform` uses `this`. */
export function isEngineUseOf(model: Model, node: Node, path: Subject): node is NameExpression | MemberAccess {
  if (node.kind === 'name') return path === thisPath && engineMemberOf(model, node) !== undefined;
  return node.kind === 'member' && refersTo(model, node.target, path) && engineMemberOf(model, node) !== undefined;
}

/** These never reach the native object. */
const managedMembers = new Set(['Equals', 'GetHashCode', 'GetInstanceID', 'GetEntityId', 'GetType', 'ToString']);

/** Namespaces whose classes wrap native objects. Packages such as uGUI are managed code on top of them. */
const nativeNamespace = /^UnityEngine(\.(AI|Animations|Audio|Playables|Rendering|Tilemaps|U2D|VFX|Video))?$/;

/** Whether using the member on a destroyed object throws. A script's own fields and methods do not. */
export function throwsWhenDestroyed(member: MemberSymbol): boolean {
  if (member.isStatic || (member.kind !== 'method' && member.kind !== 'property')) return false;
  const { container } = member;
  if (!nativeNamespace.test(container.namespace) || managedMembers.has(member.name)) return false;
  return derivesFrom(container, 'UnityEngine.Object');
}

/** Whether setting the property of a destroyed uGUI control throws: its setters ask the engine if it is active. */
function setterThrowsWhenDestroyed(member: MemberSymbol): boolean {
  if (member.kind !== 'property' || member.isStatic || member.name.startsWith('on')) return false;
  return member.container.namespace === 'UnityEngine.UI' && derivesFrom(member.container, 'UnityEngine.Object');
}

/** Whether values of the type live in a scene, as opposed to assets. */
export function isSceneObject(type: Type): boolean {
  return derivesFrom(type, 'UnityEngine.Component') || isNamed(type, 'UnityEngine.GameObject');
}
