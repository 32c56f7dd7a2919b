// The symbols of the members that the repository declares.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { eitherType } from '../evidence/unresolved-type.js';
import { seenThrough, selfType, substitute } from '../generics.js';
import { hierarchyOf, interfacesOf } from '../hierarchy.js';
import { resolveType } from '../names/type-nodes.js';
import type * as symbols from '../symbols.js';
import { attributeUses, SourceTypeParameter, typedParameters, writtenAccessibility } from './signatures.js';

/** What all members take from their declaration. */
export interface Header {
  readonly name: string;
  readonly modifiers: readonly string[];
  readonly attributes: readonly syntax.Attribute[];
  /** The type as each `#if` configuration writes it; none for a constructor or an enum member. */
  readonly types: readonly syntax.TypeNode[];
}

abstract class SourceMember {
  readonly name: string;
  readonly modifiers: readonly string[];
  readonly isStatic: boolean;
  readonly accessibility: symbols.Accessibility;
  readonly #binder: Binder;
  readonly #header: Header;
  #type: symbols.Type | undefined;

  constructor(
    binder: Binder,
    readonly container: symbols.TypeSymbol,
    header: Header,
  ) {
    this.name = header.name;
    this.modifiers = header.modifiers;
    this.isStatic = header.modifiers.includes('static') || header.modifiers.includes('const');
    const byDefault = container.keyword === 'interface' ? 'public' : 'private';
    this.accessibility = writtenAccessibility(header.modifiers) ?? byDefault;
    this.#binder = binder;
    this.#header = header;
  }

  get attributes(): readonly symbols.AttributeUse[] {
    return attributeUses(this.#header.attributes);
  }

  get type(): symbols.Type {
    return (this.#type ??= this.#resolveType());
  }

  #resolveType(): symbols.Type {
    const { types } = this.#header;
    if (types.length > 0) return eitherType(types.map((node) => resolveType(this.#binder, node)));
    return this.container.keyword === 'enum' ? selfType(this.container) : this.#binder.builtIn('void');
  }
}

export class SourceField extends SourceMember implements symbols.FieldSymbol {
  readonly kind = 'field';

  constructor(
    binder: Binder,
    container: symbols.TypeSymbol,
    header: Header,
    readonly declaration: syntax.Variable | syntax.EnumMember,
  ) {
    super(binder, container, header);
  }
}

export class SourceEvent extends SourceMember implements symbols.EventSymbol {
  readonly kind = 'event';

  constructor(
    binder: Binder,
    container: symbols.TypeSymbol,
    header: Header,
    readonly declaration: syntax.Variable | syntax.PropertyDeclaration,
  ) {
    super(binder, container, header);
  }
}

export class SourceProperty extends SourceMember implements symbols.PropertySymbol {
  readonly kind = 'property';
  readonly parameters: readonly symbols.ParameterSymbol[];

  constructor(
    binder: Binder,
    container: symbols.TypeSymbol,
    header: Header,
    readonly declaration: syntax.PropertyDeclaration | syntax.Parameter,
  ) {
    super(binder, container, header);
    this.parameters = declaration.kind === 'property' ? typedParameters(binder, declaration.parameters) : [];
  }
}

export class SourceMethod extends SourceMember implements symbols.MethodSymbol {
  readonly kind = 'method';
  readonly form: symbols.MethodSymbol['form'];
  readonly isExtension: boolean;
  readonly declaration: syntax.MethodDeclaration | syntax.LocalFunction | undefined;
  readonly parameters: readonly symbols.ParameterSymbol[];
  readonly typeParameters: readonly symbols.TypeParameter[];

  /** A type as `node` stands for its primary constructor, or for a delegate's `Invoke`. */
  constructor(
    binder: Binder,
    container: symbols.TypeSymbol,
    header: Header,
    node: syntax.MethodDeclaration | syntax.LocalFunction | syntax.TypeDeclaration,
  ) {
    super(binder, container, header);
    this.form = formOf(node);
    this.declaration = node.kind === 'type' ? undefined : node;
    this.isExtension = node.parameters?.[0]?.modifiers.includes('this') ?? false;
    this.parameters = typedParameters(binder, node.parameters ?? []);
    const inherits = node.kind === 'method' && (node.modifiers.includes('override') || !!node.explicitInterface);
    this.typeParameters = (this.declaration?.typeParameters ?? []).map((parameter, index) => {
      return new SourceTypeParameter(binder, [parameter], inherits ? () => inheritedBounds(this, index) : undefined);
    });
  }
}

function formOf(node: syntax.MethodDeclaration | syntax.LocalFunction | syntax.TypeDeclaration): SourceMethod['form'] {
  if (node.kind === 'type') return node.keyword === 'delegate' ? 'method' : 'constructor';
  return node.kind === 'method' ? node.form : 'local';
}

export function isExplicitImplementation({ declaration }: symbols.MemberSymbol): boolean {
  return (declaration?.kind === 'method' || declaration?.kind === 'property') && !!declaration.explicitInterface;
}

/** The type parameter of the method that first declared this one, in terms of this one. */
function inheritedBounds(method: symbols.MethodSymbol, index: number): symbols.TypeParameter | undefined {
  const self = selfType(method.container);
  const isOriginal = (member: symbols.MemberSymbol): member is symbols.MethodSymbol =>
    member.kind === 'method' &&
    member.typeParameters.length === method.typeParameters.length &&
    member.parameters.length === method.parameters.length &&
    !member.modifiers.includes('override') &&
    !isExplicitImplementation(member);
  const owners = isExplicitImplementation(method) ? interfacesOf(self).known : hierarchyOf(self).classes.slice(1);
  for (const owner of owners) {
    const original = owner.symbol.membersNamed(method.name).find(isOriginal);
    if (!original) continue;
    const { name, variance, keywords, constraints } = original.typeParameters[index]!;
    const adapt = (type: symbols.Type): symbols.Type =>
      substitute(seenThrough(owner, type), original.typeParameters, method.typeParameters);
    return { kind: 'typeParameter', name, variance, keywords, constraints: constraints.map(adapt) };
  }
  return undefined;
}
