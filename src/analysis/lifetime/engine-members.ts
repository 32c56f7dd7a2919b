import type { MemberSymbol, Type } from '../../semantics/symbols.js';
import { derivesFrom, isNamed } from '../../semantics/types.js';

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
export function setterThrowsWhenDestroyed(member: MemberSymbol): boolean {
  if (member.kind !== 'property' || member.isStatic || member.name.startsWith('on')) return false;
  return member.container.namespace === 'UnityEngine.UI' && derivesFrom(member.container, 'UnityEngine.Object');
}

/** Whether values of the type live in a scene, as opposed to assets. */
export function isSceneObject(type: Type): boolean {
  return derivesFrom(type, 'UnityEngine.Component') || isNamed(type, 'UnityEngine.GameObject');
}
