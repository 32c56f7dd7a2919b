// The symbols of parameters, type parameters and attributes.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import { resolveType } from '../names/type-nodes.js';
import type { Accessibility, AttributeUse, ParameterSymbol, Type, TypeParameter } from '../symbols.js';

const PARAMETER_MODIFIERS = ['ref', 'out', 'in', 'params'] as const;
const ACCESSIBILITIES = ['public', 'protected', 'internal', 'private'] as const;

export function attributeUses(nodes: readonly syntax.Attribute[]): AttributeUse[] {
  return nodes.map((node) => {
    const name = node.type.kind === 'namedType' ? node.type.name.replace(/(?<=.)Attribute$/, '') : '';
    return { name, target: node.target, node };
  });
}

export function writtenAccessibility(modifiers: readonly string[]): Accessibility | undefined {
  return ACCESSIBILITIES.find((keyword) => modifiers.includes(keyword));
}

export class SourceParameter implements ParameterSymbol {
  readonly kind = 'parameter';
  readonly name: string;
  readonly modifier: ParameterSymbol['modifier'];
  readonly isOptional: boolean;
  readonly #typeOf: () => Type;

  constructor(
    readonly declaration: syntax.Parameter,
    typeOf: () => Type,
  ) {
    this.name = declaration.name;
    this.modifier = PARAMETER_MODIFIERS.find((keyword) => declaration.modifiers.includes(keyword));
    this.isOptional = declaration.defaultValue !== undefined;
    this.#typeOf = typeOf;
  }

  get type(): Type {
    return this.#typeOf();
  }

  get attributes(): readonly AttributeUse[] {
    return attributeUses(this.declaration.attributes);
  }
}

export function typedParameters(binder: Binder, nodes: readonly syntax.Parameter[]): ParameterSymbol[] {
  return nodes.map((node) => new SourceParameter(node, () => (node.type ? resolveType(binder, node.type) : UNKNOWN)));
}

export class SourceTypeParameter implements TypeParameter {
  readonly kind = 'typeParameter';
  readonly name: string;
  readonly variance: TypeParameter['variance'];
  readonly #binder: Binder;
  readonly #nodes: readonly syntax.TypeParameterNode[];
  readonly #inherit: (() => TypeParameter | undefined) | undefined;

  /** A partial type has a node in each part. An override takes its constraints from the method that it overrides. */
  constructor(binder: Binder, nodes: readonly syntax.TypeParameterNode[], inherit?: () => TypeParameter | undefined) {
    this.name = nodes[0]!.name;
    this.variance = nodes[0]!.variance;
    this.#binder = binder;
    this.#nodes = nodes;
    this.#inherit = inherit;
  }

  get keywords(): readonly string[] {
    return this.#inherit?.()?.keywords ?? this.#nodes.flatMap((node) => node.keywords);
  }

  get constraints(): readonly Type[] {
    const written = this.#nodes.flatMap((node) => node.constraints);
    return this.#inherit?.()?.constraints ?? written.map((node) => resolveType(this.#binder, node));
  }
}
