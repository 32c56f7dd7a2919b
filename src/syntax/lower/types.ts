import type { RawNode } from '../raw-tree.js';
import type { NamedTypeNode, Span, TypeNode } from '../tree.js';
import { none, type Lowering } from './context.js';

export function lowerType(raw: RawNode, context: Lowering): TypeNode {
  return context.nested(raw, lowerTypeOnce);
}

function lowerTypeOnce(raw: RawNode, context: Lowering): TypeNode {
  switch (raw.type) {
    case 'predefined_type':
      return context.make('predefinedType', raw, { keyword: context.text(raw) });
    case 'identifier':
    case 'implicit_type':
    case 'generic_name':
      return namedType(raw, raw, undefined, undefined, context);
    case 'qualified_name':
    case 'member_access_expression': {
      const qualifier = lowerType(raw.child(0), context);
      if (qualifier.kind !== 'namedType') break;
      return namedType(raw, raw.child(-1), qualifier, undefined, context);
    }
    case 'alias_qualified_name':
      return namedType(raw, raw.child(-1), undefined, context.identifier(raw.child(0)), context);
    case 'array_type':
      return arrayType(raw, context);
    case 'nullable_type':
      return context.make('nullableType', raw, { element: lowerType(raw.child(0), context) });
    case 'pointer_type':
      return context.make('pointerType', raw, { element: lowerType(raw.child(0), context) });
    case 'ref_type':
    case 'scoped_type':
      return lowerType(raw.child(-1), context);
    case 'tuple_type':
      return context.make('tupleType', raw, {
        elements: raw.parts.map((element) => lowerType(element.child(0), context)),
        names: raw.parts.map(({ children: [, name] }) => name && context.identifier(name)),
      });
  }
  return context.make('unknownType', raw, {});
}

function namedType(
  span: Span,
  simpleName: RawNode,
  qualifier: NamedTypeNode | undefined,
  alias: string | undefined,
  context: Lowering,
): NamedTypeNode {
  const name = context.identifier(identifierOf(simpleName));
  return context.make('namedType', span, {
    qualifier,
    alias,
    name,
    typeArguments: typeArgumentsOf(simpleName, context),
  });
}

export function identifierOf(simpleName: RawNode): RawNode {
  return simpleName.type === 'generic_name' ? simpleName.child(0) : simpleName;
}

export function typeArgumentsOf(simpleName: RawNode, context: Lowering): readonly TypeNode[] {
  if (simpleName.type !== 'generic_name') return none;
  const list = simpleName.child(1);
  if (list.parts.length > 0) return context.list(list.parts, lowerType);
  return list.children.slice(1).map(({ start }) => context.make('unknownType', { start, end: start }, {}));
}

/** The brackets of an array type in source order, and what stands before them. */
export function splitArrayType(raw: RawNode): { innermost: RawNode; ranks: RawNode[] } {
  const ranks: RawNode[] = [];
  let innermost = raw;
  for (; innermost.type === 'array_type'; innermost = innermost.child(0)) ranks.push(innermost.child(1));
  return { innermost, ranks: ranks.reverse() };
}

/** In `int[][,]` the first brackets are the outermost array's. */
function arrayType(raw: RawNode, context: Lowering): TypeNode {
  const { innermost, ranks } = splitArrayType(raw);
  const from = (position: number): TypeNode => {
    const brackets = ranks[position];
    if (brackets) {
      const element = context.nested(position + 1, from);
      return context.make('arrayType', raw, { element, rank: brackets.all(',').length + 1 });
    }
    const element = lowerType(innermost, context);
    const mark = context.questionMarkAfter(innermost);
    return mark === undefined
      ? element
      : context.make('nullableType', { start: raw.start, end: mark + 1 }, { element });
  };
  return from(0);
}
