// Building generic types and putting type arguments in the place of type parameters.
import { remember } from './collections.js';
import type { NamedType, Type, TypeParameter, TypeSymbol, UnknownType } from './symbols.js';

export const UNKNOWN: UnknownType = { kind: 'unknown' };

const selfTypes = new WeakMap<TypeSymbol, NamedType>();

/** The type that a symbol has inside its own declaration: `List<T>` for `List`. */
export function selfType(symbol: TypeSymbol): NamedType {
  return (
    selfTypes.get(symbol) ?? remember(selfTypes, symbol, () => ({ kind: 'named', symbol, args: symbol.typeParameters }))
  );
}

/** `ValueTuple<A, B>` becomes the tuple `(A, B)`. */
export function construct(symbol: TypeSymbol, args: readonly Type[]): Type {
  if (args.length === 0) return selfType(symbol);
  const isTuple = symbol.fullName === 'System.ValueTuple' && args.length > 1 && args.length < 8;
  return isTuple ? { kind: 'tuple', elements: args, names: [] } : { kind: 'named', symbol, args };
}

export function substitute(type: Type, parameters: readonly TypeParameter[], args: readonly Type[]): Type {
  if (parameters.length === 0 || parameters === args) return type;
  const replace = (inner: Type): Type => substitute(inner, parameters, args);
  switch (type.kind) {
    case 'typeParameter': {
      const index = parameters.indexOf(type);
      return index < 0 ? type : (args[index] ?? UNKNOWN);
    }
    case 'named':
      return type.args.length === 0 ? type : { kind: 'named', symbol: type.symbol, args: type.args.map(replace) };
    case 'array':
    case 'pointer':
      return { ...type, element: replace(type.element) };
    case 'tuple':
      return { ...type, elements: type.elements.map(replace) };
    default:
      return type;
  }
}

/** A type from a member's declaration, as seen through `owner`: `T` through `List<int>` is `int`. */
export function seenThrough(owner: NamedType | undefined, type: Type): Type {
  return owner ? substitute(type, owner.symbol.typeParameters, owner.args) : type;
}

/** The types that a type is built from. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'named':
      return type.args;
    case 'array':
    case 'pointer':
      return [type.element];
    case 'tuple':
      return type.elements;
    case 'anonymous':
      return [...type.members.values()];
    default:
      return [];
  }
}

export function containsType(type: Type, test: (part: Type) => boolean): boolean {
  return test(type) || partsOf(type).some((part) => containsType(part, test));
}

export function isFullyKnown(type: Type): boolean {
  return !containsType(type, (part) => part.kind === 'unknown');
}

const MAX_TYPE_SIZE = 256;

/** `var b = (a, a); var c = (b, b); …` doubles a type with each line. Such a type is given up as unknown. */
export function withinSizeLimit(type: Type): Type {
  if (type.kind === 'named' && type.args.length === 0) return type;
  let size = 0;
  return containsType(type, () => ++size > MAX_TYPE_SIZE) ? UNKNOWN : type;
}
