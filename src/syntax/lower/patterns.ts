import type { RawNode } from '../raw-tree.js';
import type { Designation, Pattern, Span, Subpattern, TypeNode, Variable } from '../tree.js';
import { headOf } from './chains.js';
import type { Lowering } from './context.js';
import { lowerPattern } from './operators.js';
import { lowerType } from './types.js';

const designationTypes = new Set(['identifier', 'discard', 'parenthesized_variable_designation']);

/** A pattern without operators. Undefined for a constant, which may be the start of a longer expression. */
export function lowerPrimaryPattern(raw: RawNode, context: Lowering): Pattern | undefined {
  switch (raw.type) {
    case 'discard':
      return context.make('discardPattern', raw, {});
    case 'parenthesized_pattern':
      return context.make('parenthesizedPattern', raw, { pattern: lowerPattern(raw.child(1), context) });
    case 'type_pattern':
      return typePattern(raw, lowerType(raw.child(0), context), undefined, context);
    case 'predefined_type':
    case 'array_type':
    case 'nullable_type':
    case 'generic_name':
      return typePattern(raw, lowerType(raw, context), undefined, context);
    case 'declaration_pattern':
      return typePattern(raw, lowerType(raw.child(0), context), lowerDesignation(raw.child(1), context), context);
    case 'var_pattern':
      return typePattern(raw, implicitType(raw.child(0), context), lowerDesignation(raw.child(1), context), context);
    case 'recursive_pattern':
      return recursivePattern(raw, context);
    case 'list_pattern':
      return listPattern(raw, context);
    default:
      return undefined;
  }
}

/** `x is A.B` tests for a type, unless the name turns out to be a constant. */
export function barePattern(raw: RawNode, context: Lowering): Pattern | undefined {
  if (!/^(identifier|generic_name|alias_qualified_name)$/.test(headOf(raw).type)) return undefined;
  const type = lowerType(raw, context);
  return type.kind === 'namedType' ? typePattern(raw, type, undefined, context) : undefined;
}

export function implicitType(span: Span, context: Lowering): TypeNode {
  return context.make('namedType', span, { qualifier: undefined, alias: undefined, name: 'var', typeArguments: [] });
}

function typePattern(span: Span, type: TypeNode, designation: Designation | undefined, context: Lowering): Pattern {
  return context.make('typePattern', span, { type, positional: undefined, properties: undefined, designation });
}

function recursivePattern(raw: RawNode, context: Lowering): Pattern {
  const first = raw.child(0);
  if (first.type === '(') return context.make('unknownPattern', raw, {});
  const clause = (type: string): readonly Subpattern[] | undefined =>
    context.optional(raw.find(type), ({ parts }) => context.list(parts, subpattern));
  return context.make('typePattern', raw, {
    type: first.type.endsWith('_pattern_clause') ? undefined : lowerType(first, context),
    positional: clause('positional_pattern_clause'),
    properties: clause('property_pattern_clause'),
    designation: trailingDesignation(raw, context),
  });
}

function subpattern(raw: RawNode, context: Lowering): Subpattern {
  const name = raw.before(':');
  const path = name
    ? context
        .text(name)
        .split('.')
        .map((step) => step.trim().replace(/^@/, ''))
    : [];
  return context.make('subpattern', raw, { path, pattern: lowerPattern(raw.child(-1), context) });
}

function listPattern(raw: RawNode, context: Lowering): Pattern {
  const close = raw.find(']')!;
  const element = (part: RawNode): Pattern =>
    part.type === 'slice_pattern' ? context.make('unknownPattern', part, {}) : lowerPattern(part, context);
  const elements = raw.parts.filter((part) => part.end <= close.start).map(element);
  return context.make('listPattern', raw, { elements, designation: trailingDesignation(raw, context) });
}

function trailingDesignation(raw: RawNode, context: Lowering): Designation | undefined {
  return designationTypes.has(raw.child(-1).type) ? lowerDesignation(raw.child(-1), context) : undefined;
}

export function lowerDesignation(raw: RawNode, context: Lowering): Designation {
  if (raw.type === 'identifier' || raw.type === 'discard') return lowerVariable(raw, context);
  const elements = context.nested(raw, ({ parts }) => context.list(parts, lowerDesignation));
  return context.make('tupleDesignation', raw, { elements });
}

export function lowerVariable(identifier: RawNode, context: Lowering): Variable {
  const { name, nameSpan } = context.named(identifier);
  return context.make('variable', identifier, { name, nameSpan, initializer: undefined });
}
