// Which fields and auto-properties Unity stores, and under what names.
import { selfType } from '../../semantics/generics.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { AttributeUse, CodeSymbol, FieldSymbol, PropertySymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, hasAttribute, hasUnknownBase } from '../../semantics/types.js';
import type { Attribute } from '../../syntax/tree.js';
import { canStore } from './types.js';

export type StoredMember = FieldSymbol | PropertySymbol;

/** The attributes that reach the field itself. A property's need the `field:` target. */
export function fieldAttributesOf(member: StoredMember): readonly AttributeUse[] {
  return member.kind === 'field' ? member.attributes : member.attributes.filter(({ target }) => target === 'field');
}

export function hasFieldAttribute(member: StoredMember, ...names: string[]): boolean {
  return hasAttribute({ attributes: fieldAttributesOf(member) }, ...names);
}

/** True for `static`, `const` and `readonly` fields, and for a property whose hidden field is one or is absent. */
export function isFixed(member: StoredMember): boolean {
  if (member.isStatic || member.modifiers.includes('readonly')) return true;
  if (member.kind === 'field') return false;
  const { declaration } = member;
  return declaration?.kind !== 'property' || !declaration.accessors.some(({ keyword }) => keyword === 'set');
}

/** Whether Unity can store the members of a type: it is a Unity object, may be one, or is `[Serializable]`. */
export function canHoldStoredMembers(model: Model, type: TypeSymbol): boolean {
  if (type.keyword !== 'class' && type.keyword !== 'struct') return false;
  if (hasAttribute(type, 'Serializable') || model.isUnityObject(selfType(type)) !== false) return true;
  // A `[Serializable]` subclass stores the fields of its bases too.
  return type.members.some((member) => hasAttribute(member, 'SerializeField', 'SerializeReference'));
}

/** Whether Unity stores the member. One whose type is unknown counts as stored. It reads no asset. */
export function isSerialized(model: Model, member: CodeSymbol | undefined): boolean {
  if (member?.kind !== 'field' && member?.kind !== 'property') return false;
  const isByReference = hasFieldAttribute(member, 'SerializeReference');
  const isPublicField = member.kind === 'field' && member.accessibility === 'public';
  if (!isByReference && !isPublicField && !hasFieldAttribute(member, 'SerializeField')) return false;
  if (isFixed(member) || hasFieldAttribute(member, 'NonSerialized')) return false;
  if (!member.declaration || !canHoldStoredMembers(model, member.container)) return false;
  return (
    isByReference || canStore(model, member.type, model.assemblyOf(member.declaration.file.path).unityVersion) !== false
  );
}

export const ownStoredMembersOf = memoized((model, type: TypeSymbol): readonly StoredMember[] =>
  type.declarations.length > 0
    ? type.members.filter((member): member is StoredMember => isSerialized(model, member))
    : [],
);

/** Its own and those that it inherits from the repository's classes. */
export const storedMembersOf = memoized((model, type: TypeSymbol): readonly StoredMember[] =>
  baseChain(type).flatMap((owner) => ownStoredMembersOf(model, owner)),
);

const membersByKey = memoized(
  (model, type: TypeSymbol) =>
    new Map(
      storedMembersOf(model, type)
        .toReversed()
        .flatMap((member) => keysOf(member).map((key) => [key, member])),
    ),
);

/** The member that Unity loads from a key. */
export function memberWithKey(model: Model, type: TypeSymbol, key: string): StoredMember | undefined {
  return membersByKey(model, type).get(key);
}

const storesNothing =
  /^(?:System\.(?:Object|ValueType)|UnityEngine\.(?:Object|Component|Behaviour|MonoBehaviour|ScriptableObject))$/;

/** Whether all that Unity stores for the class is declared in the repository. */
export function areFieldsKnown(type: TypeSymbol): boolean {
  const isKnown = ({ declarations, fullName }: TypeSymbol): boolean =>
    declarations.length > 0 ? declarations.every(({ incomplete }) => !incomplete) : storesNothing.test(fullName);
  return !hasUnknownBase(type) && baseChain(type).every(isKnown);
}

/** The key under which assets hold the member. */
export function storedNameOf({ kind, name }: StoredMember): string {
  return kind === 'property' ? `<${name}>k__BackingField` : name;
}

/** The names in its `[FormerlySerializedAs]` attributes; undefined for one that is not a plain literal. */
export function formerNamesOf(member: StoredMember): (string | undefined)[] {
  return fieldAttributesOf(member)
    .filter(({ name }) => name === 'FormerlySerializedAs')
    .map(({ node }) => literalArgumentOf(node));
}

function literalArgumentOf(attribute: Attribute | undefined): string | undefined {
  const argument = attribute?.args[0]?.expression;
  return argument?.kind === 'literal' && argument.literal === 'string' ? argument.value : undefined;
}

/** Every key from which Unity would load the member, its present one first. */
export function keysOf(member: StoredMember): string[] {
  return [storedNameOf(member), ...formerNamesOf(member).filter((name) => name !== undefined)];
}
