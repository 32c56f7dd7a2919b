// A type's equality as a whole: its operators, `Equals` overloads and hash, over all its parts and bases.
import { memoized, type Model } from '../../semantics/model.js';
import type { MethodSymbol, Type, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, hasUnknownBase, isNamed } from '../../semantics/types.js';
import type { MethodDeclaration, Node, TypeDeclaration } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';

/** A method of the repository that has a body. */
export type WrittenMethod = MethodSymbol & { readonly declaration: MethodDeclaration };

export interface Profile {
  readonly type: TypeSymbol;
  /** Its own override of `Equals(object)`, which can be abstract. */
  readonly equalsObject: MethodSymbol | undefined;
  /** Its own `Equals(Self)`. */
  readonly typedEquals: MethodSymbol | undefined;
  readonly hash: MethodSymbol | undefined;
  /** Its own `==` and `!=` that give a `bool`, in source order. */
  readonly operators: readonly WrittenMethod[];
  /** The nearest overrides among its bases, leaving out those of `object` and `ValueType`. */
  readonly inheritedEquals: MethodSymbol | undefined;
  readonly inheritedHash: MethodSymbol | undefined;
  /** False when a base or a part cannot be read, so that nothing is proven to be missing. */
  readonly isComplete: boolean;
}

export const profileOf = memoized((_model: Model, type: TypeSymbol): Profile => {
  const bases = baseChain(type).filter((base) => base !== type && !isNamed(base, 'System.Object', 'System.ValueType'));
  return {
    type,
    equalsObject: equalsObjectOf(type),
    typedEquals: instanceMethods(type, 'Equals', 1).find(({ parameters }) => isSelf(parameters[0]!.type, type)),
    hash: hashOf(type),
    operators: [...type.membersNamed('=='), ...type.membersNamed('!=')]
      .filter((member) => member.kind === 'method' && isNamed(member.type, 'System.Boolean'))
      .filter((member): member is WrittenMethod => isWritten(member as MethodSymbol)),
    inheritedEquals: bases.map(equalsObjectOf).find(Boolean),
    inheritedHash: bases.map(hashOf).find(Boolean),
    isComplete: !hasUnknownBase(type) && type.declarations.every(({ incomplete }) => !incomplete),
  };
});

function instanceMethods(type: TypeSymbol, name: string, arity: number): MethodSymbol[] {
  return type
    .membersNamed(name)
    .filter(
      (member): member is MethodSymbol =>
        member.kind === 'method' && !member.isStatic && member.parameters.length === arity,
    );
}

function isOverride({ modifiers, container }: MethodSymbol): boolean {
  return modifiers.includes('override') || container.declarations.length === 0;
}

function equalsObjectOf(type: TypeSymbol): MethodSymbol | undefined {
  return instanceMethods(type, 'Equals', 1).find(
    (method) => isOverride(method) && isNamed(method.parameters[0]!.type, 'System.Object'),
  );
}

function hashOf(type: TypeSymbol): MethodSymbol | undefined {
  return instanceMethods(type, 'GetHashCode', 0).find(isOverride);
}

export function isSelf(candidate: Type, type: TypeSymbol): boolean {
  return candidate.kind === 'named' && candidate.symbol === type;
}

export function isWritten(method: MethodSymbol | undefined): method is WrittenMethod {
  return method?.declaration?.kind === 'method' && method.declaration.body !== undefined;
}

/** The profile of the class or struct that declares the method, if the method has one of the names. */
export function profileAround(model: Model, method: MethodDeclaration, ...names: string[]): Profile | undefined {
  const owner = method.parent;
  if (!names.includes(method.name) || !method.body || owner?.kind !== 'type' || owner.keyword === 'interface')
    return undefined;
  return profileOf(model, model.declaredSymbol(owner));
}

/** The part of the type in which the method is written. */
export function partOf({ declaration }: WrittenMethod): TypeDeclaration {
  return declaration.parent as TypeDeclaration;
}

/** Whether the node lies in an `Equals` method or an equality operator. */
export function isInEqualityMember(node: Node): boolean {
  return ['Equals', '==', '!='].includes(ancestor(node, 'method')?.name ?? '');
}

/** The engine's objects override `Equals` and `GetHashCode`, but only to compare identity. */
export function isByIdentity({ container }: MethodSymbol): boolean {
  return isNamed(container, 'UnityEngine.Object', 'UnityEngine.TrackedReference');
}

/** Whether two separate instances of a class can be equal. */
export function hasValueEquality(model: Model, type: TypeSymbol): boolean {
  if (type.isRecord || type.keyword === 'delegate') return true;
  // The runtime keeps one object for each type and member.
  if (baseChain(type).some((base) => base.namespace === 'System.Reflection')) return false;
  const { equalsObject, inheritedEquals } = profileOf(model, type);
  const equals = isNamed(type, 'System.Object') ? undefined : (equalsObject ?? inheritedEquals);
  return equals !== undefined && !isByIdentity(equals);
}
