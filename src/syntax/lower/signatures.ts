// Attributes, parameters and type parameters.
import type { RawNode } from '../raw-tree.js';
import type { Attribute, Parameter, TypeParameterNode } from '../tree.js';
import { lowerArgument } from './chains.js';
import { between, none, type Lowering } from './context.js';
import { lowerExpression } from './expressions.js';
import { lowerType } from './types.js';

export function lowerAttributes(lists: readonly RawNode[], context: Lowering): readonly Attribute[] {
  if (lists.length === 0) return none;
  return lists.flatMap((list) => {
    const specifier = list.find('attribute_target_specifier') ?? list;
    const target = specifier.before(':')?.type;
    return list.all('attribute').map((raw) =>
      context.make('attribute', raw, {
        target,
        type: lowerType(raw.child(0), context),
        args: context.list(raw.find('attribute_argument_list')?.parts, lowerArgument),
      }),
    );
  });
}

export function attributesOf(declaration: RawNode, context: Lowering): readonly Attribute[] {
  return lowerAttributes(declaration.all('attribute_list'), context);
}

export function lowerParameters(list: RawNode | undefined, context: Lowering): readonly Parameter[] {
  if (!list || list.children.length <= 2) return none;
  // The grammar gives a `params` parameter no node of its own, so take what lies between the commas.
  const groups: RawNode[][] = [[]];
  for (const child of list.children.slice(1, -1)) {
    if (child.type === ',') groups.push([]);
    else groups.at(-1)!.push(...(child.type === 'parameter' ? child.children : [child]));
  }
  return groups.map((pieces) => parameter(pieces, context));
}

function parameter(pieces: readonly RawNode[], context: Lowering): Parameter {
  const hasDefault = pieces.at(-2)?.type === '=';
  const head = hasDefault ? pieces.slice(0, -2) : pieces;
  const isModifier = (piece: RawNode): boolean => piece.type === 'modifier' || piece.type === 'params';
  const isAttribute = (piece: RawNode): boolean => piece.type === 'attribute_list';
  const type = head.slice(0, -1).find((piece) => !isModifier(piece) && !isAttribute(piece));
  const modifiers = head.filter(isModifier).map((piece) => context.text(piece));
  if (type?.type === 'ref_type' || type?.find('ref_type')) modifiers.push('ref');
  const { name, nameSpan } = context.named(head.at(-1)!);
  return context.make('parameter', between(pieces[0]!, pieces.at(-1)!), {
    name,
    nameSpan,
    attributes: lowerAttributes(head.filter(isAttribute), context),
    modifiers: modifiers.length > 0 ? modifiers : none,
    type: context.optional(type, lowerType),
    defaultValue: hasDefault ? lowerExpression(pieces.at(-1)!, context) : undefined,
  });
}

const constraintKeyword = /^(class|struct|unmanaged|notnull|new|default)\b/;

export function typeParametersOf(declaration: RawNode, context: Lowering): readonly TypeParameterNode[] {
  return context.list(declaration.find('type_parameter_list')?.parts, (raw) => {
    const named = context.named(raw.child(-1));
    const written = declaration
      .all('type_parameter_constraints_clause')
      .filter((clause) => context.identifier(clause.child(1)) === named.name)
      .flatMap((clause) => clause.all('type_parameter_constraint'));
    const keywordOf = (constraint: RawNode): string | undefined =>
      constraintKeyword.exec(context.text(constraint))?.[0];
    return context.make('typeParameter', raw, {
      ...named,
      variance: (raw.find('in') ?? raw.find('out'))?.type as TypeParameterNode['variance'],
      keywords: written.flatMap((constraint) => keywordOf(constraint) ?? []),
      constraints: written.flatMap((constraint) =>
        keywordOf(constraint) ? [] : lowerType(constraint.child(0), context),
      ),
    });
  });
}

/** The pieces of `T I.Name`, the head of a method, property or event, which ends before the child `next`. */
export function splitHead(
  declaration: RawNode,
  next: RawNode,
): { type: RawNode; explicitInterface: RawNode | undefined; name: RawNode } {
  const head = declaration.children.slice(0, declaration.children.indexOf(next));
  const specifier = declaration.find('explicit_interface_specifier');
  return {
    type: head.find((child) => child.isNamed && child.type !== 'attribute_list' && child.type !== 'modifier')!,
    explicitInterface: specifier?.child(0),
    name: head.at(-1)!,
  };
}
