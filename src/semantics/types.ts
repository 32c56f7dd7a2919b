// Questions about types and symbols that need no model. Each says yes only when that is proven.
import { isFullyKnown, selfType } from './generics.js';
import { areIdentical, asType, constraintsOf, hierarchyOf, interfacesOf, isInterface } from './hierarchy.js';
import type { AttributeUse, MemberSymbol, NamedType, Type, TypeSymbol } from './symbols.js';

export { isFullyKnown };

/** The full name of the type for which each keyword stands. */
export const KEYWORD_TYPES: ReadonlyMap<string, string> = new Map([
  ['bool', 'System.Boolean'],
  ['byte', 'System.Byte'],
  ['sbyte', 'System.SByte'],
  ['short', 'System.Int16'],
  ['ushort', 'System.UInt16'],
  ['int', 'System.Int32'],
  ['uint', 'System.UInt32'],
  ['long', 'System.Int64'],
  ['ulong', 'System.UInt64'],
  ['char', 'System.Char'],
  ['float', 'System.Single'],
  ['double', 'System.Double'],
  ['decimal', 'System.Decimal'],
  ['string', 'System.String'],
  ['object', 'System.Object'],
  ['void', 'System.Void'],
]);
const keywordsByFullName = new Map([...KEYWORD_TYPES].map(([keyword, fullName]) => [fullName, keyword]));

/** `int` for `System.Int32`, and so on. */
export function keywordOf(type: Type): string | undefined {
  return type.kind === 'named' ? keywordsByFullName.get(type.symbol.fullName) : undefined;
}

/** Whether the type is exactly one of those named, whatever its type arguments. */
export function isNamed(type: Type | TypeSymbol | undefined, ...fullNames: string[]): boolean {
  const symbol = type?.kind === 'named' ? type.symbol : type;
  return symbol?.kind === 'type' && fullNames.includes(symbol.fullName);
}

/** Whether the type is the one named, derives from it or implements it. A type parameter goes by its constraints. */
export function derivesFrom(subject: Type | TypeSymbol | undefined, fullName: string): boolean {
  return subject !== undefined && findSupertype(asType(subject), fullName) !== undefined;
}

/** The type itself, or its base class or interface of that name, with type arguments: `IList<int>` of a `List<int>`. */
export function findSupertype(type: Type, fullName: string): NamedType | undefined {
  const matches = ({ symbol }: NamedType): boolean => symbol.fullName === fullName;
  return hierarchyOf(type).classes.find(matches) ?? interfacesOf(type).known.find(matches);
}

/** The symbol itself, then its base classes as far as they are resolved or proven. */
export function baseChain(symbol: TypeSymbol): TypeSymbol[] {
  if (symbol.keyword === 'interface') return [symbol];
  return hierarchyOf(selfType(symbol)).classes.map((type) => type.symbol);
}

/** Whether a base class, at any distance, is not resolved, so that the type may have members that we cannot see. */
export function hasUnknownBase(subject: Type | TypeSymbol): boolean {
  return hierarchyOf(asType(subject)).unknownBase !== undefined;
}

/** The resolved interfaces that it lists or inherits, with their type arguments. */
export function allInterfaces(subject: Type | TypeSymbol): NamedType[] {
  const type = asType(subject);
  return interfacesOf(type).known.filter((implemented) => !areIdentical(implemented, type));
}

/** Own and inherited members of that name, nearest first. Overridden and hidden ones are included. */
export function findMembers(subject: Type | TypeSymbol, name: string): MemberSymbol[] {
  const type = asType(subject);
  const interfaces = isInterface(type) || type.kind === 'typeParameter' ? interfacesOf(type).known : [];
  return [...hierarchyOf(type).classes, ...interfaces].flatMap(({ symbol }) => symbol.membersNamed(name));
}

/** `int?` is a value type too. */
export function isValueType(type: Type): boolean {
  if (type.kind === 'typeParameter') return type.keywords.includes('struct') || type.keywords.includes('unmanaged');
  if (type.kind === 'named') return type.symbol.keyword === 'struct' || type.symbol.keyword === 'enum';
  return type.kind === 'tuple';
}

export function isReferenceType(type: Type): boolean {
  if (type.kind === 'named') return !isValueType(type);
  if (type.kind === 'unknown') return type.provenBase !== undefined;
  if (type.kind !== 'typeParameter') return type.kind === 'array' || type.kind === 'anonymous';
  const isClass = (bound: Type): boolean =>
    bound.kind === 'named' && bound.symbol.keyword === 'class' && !isNamed(bound, 'System.Enum', 'System.ValueType');
  return type.keywords.includes('class') || constraintsOf(type).some(isClass);
}

/** `int` for `int?`. */
export function nullableUnderlying(type: Type): Type | undefined {
  return type.kind === 'named' && type.symbol.fullName === 'System.Nullable' ? type.args[0] : undefined;
}

/** The element of an array or of an `IEnumerable<T>`. */
export function elementTypeOf(type: Type): Type | undefined {
  if (type.kind === 'array') return type.element;
  return findSupertype(type, 'System.Collections.Generic.IEnumerable')?.args[0];
}

/** False when either type is, or holds, an unknown one. */
export function sameType(a: Type, b: Type): boolean {
  return areIdentical(a, b) && isFullyKnown(a);
}

/** The type as a person would write it, without namespaces: `List<int>`, `Outer.Inner`, `float?`. */
export function displayType(type: Type): string {
  return formatType(type, displayName);
}

function displayName({ symbol, args }: NamedType): string {
  const outerArity = symbol.container?.typeParameters.length ?? 0;
  const own = symbol.name + formatTypeArguments(args.slice(outerArity).map(displayType));
  if (!symbol.container) return own;
  return `${displayName({ kind: 'named', symbol: symbol.container, args: args.slice(0, outerArity) })}.${own}`;
}

export function formatTypeArguments(args: readonly string[]): string {
  return args.length === 0 ? '' : `<${args.join(', ')}>`;
}

/** Writes a type in C# syntax, leaving the named types that have no keyword to `nameOf`. */
export function formatType(type: Type, nameOf: (type: NamedType) => string): string {
  const format = (inner: Type): string => formatType(inner, nameOf);
  switch (type.kind) {
    case 'named': {
      const underlying = nullableUnderlying(type);
      return underlying ? `${format(underlying)}?` : (keywordOf(type) ?? nameOf(type));
    }
    case 'array': {
      let brackets = '';
      let element: Type = type;
      for (; element.kind === 'array'; element = element.element) brackets += `[${','.repeat(element.rank - 1)}]`;
      return format(element) + brackets;
    }
    case 'pointer':
      return `${format(type.element)}*`;
    case 'tuple':
      return `(${type.elements.map((element, index) => `${format(element)} ${type.names[index] ?? ''}`.trim()).join(', ')})`;
    case 'anonymous':
      return `{ ${[...type.members].map(([name, member]) => `${format(member)} ${name}`).join(', ')} }`;
    case 'null':
      return 'null';
    default:
      return type.name ?? '?';
  }
}

/** Names are simple and without the `Attribute` suffix. Inherited attributes do not count. */
export function hasAttribute(symbol: { readonly attributes: readonly AttributeUse[] }, ...names: string[]): boolean {
  return symbol.attributes.some(({ name }) => names.includes(name));
}
