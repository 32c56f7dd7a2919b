// How a fix spells a type at a place, without adding a `using`.
import { textOf } from '../syntax/expressions.js';
import type { Node, UsingDirective } from '../syntax/tree.js';
import { isAlwaysCompiledWith } from './declarations/branches.js';
import { containsType } from './generics.js';
import { isSameSymbol } from './hierarchy.js';
import type { Model } from './model.js';
import type { CodeSymbol, NamedType, Type, TypeSymbol } from './symbols.js';
import { formatType, formatTypeArguments } from './types.js';

/** The shortest spelling of the type that compiles at the place; undefined if it has none there. */
export function typeNameAt(model: Model, type: Type, at: Node): string | undefined {
  if (containsType(type, (part) => !canBeNamed(model, part, at))) return undefined;
  const nameOf = (named: NamedType): string => spell(model, named, at, (argument) => formatType(argument, nameOf));
  return formatType(type, nameOf);
}

/**
 * The shortest spelling of a type that compiles at the place, as a type and as the target of a static member:
 * `CultureInfo`, `System.Globalization.CultureInfo` or even `global::System.Globalization.CultureInfo`.
 * A generic type is spelled without its arguments.
 */
export function qualifiedNameAt(model: Model, fullName: string, at: Node): string {
  const symbol = [0, 1, 2].map((arity) => model.findType(fullName, arity)).find(Boolean);
  return symbol && isInView(model, symbol, at) ? symbol.name : fullyQualified(model, fullName, at);
}

function canBeNamed(model: Model, type: Type, at: Node): boolean {
  if (type.kind === 'typeParameter') return model.lookupType(type.name, 0, at) === type;
  return type.kind !== 'unknown' && type.kind !== 'anonymous' && type.kind !== 'null';
}

function ownArity({ typeParameters, container }: TypeSymbol): number {
  return typeParameters.length - (container?.typeParameters.length ?? 0);
}

/** Whether the simple name means the type both where a type is expected and in an expression. */
function isInView(model: Model, symbol: TypeSymbol, at: Node): boolean {
  const isIt = (found: CodeSymbol | undefined): boolean => found?.kind === 'type' && isSameSymbol(found, symbol);
  const arity = ownArity(symbol);
  if (!isIt(model.lookupType(symbol.name, arity, at)) || isImportedInSomeBuilds(symbol, at)) return false;
  const value = arity === 0 ? model.lookup(symbol.name, at) : symbol;
  const isVariable = value !== undefined && 'type' in value && value.kind !== 'method';
  return isIt(isVariable && value.type.kind === 'named' ? value.type.symbol : value);
}

/** A `using` under an `#if` that does not also hold the place is missing from some builds. */
function isImportedInSomeBuilds({ name, namespace }: TypeSymbol, at: Node): boolean {
  const directives: UsingDirective[] = [];
  for (let above: Node | undefined = at; above; above = above.parent)
    if ('usings' in above) directives.push(...above.usings);
  const imports = directives.filter(({ alias, target }) =>
    alias === undefined ? textOf(target) === namespace : alias === name,
  );
  return imports.length > 0 && !imports.some((directive) => isAlwaysCompiledWith(at, directive));
}

function fullyQualified(model: Model, fullName: string, at: Node): string {
  const root = fullName.split('.')[0]!;
  const found = model.lookup(root, at);
  const isRoot = found === undefined || (found.kind === 'namespace' && found.fullName === root);
  return isRoot ? fullName : `global::${fullName}`;
}

function spell(model: Model, { symbol, args }: NamedType, at: Node, format: (argument: Type) => string): string {
  const outerArgs = args.slice(0, args.length - ownArity(symbol));
  const typeArguments = formatTypeArguments(args.slice(outerArgs.length).map(format));
  // Through its simple name, a type nested in a generic one has the outer arguments of the place.
  const hasOwnOuterArgs = outerArgs.some((argument, index) => argument !== symbol.typeParameters[index]);
  if (!hasOwnOuterArgs && isInView(model, symbol, at)) return symbol.name + typeArguments;
  if (!symbol.container) return fullyQualified(model, symbol.fullName, at) + typeArguments;
  const outer = spell(model, { kind: 'named', symbol: symbol.container, args: outerArgs }, at, format);
  return `${outer}.${symbol.name}${typeArguments}`;
}
