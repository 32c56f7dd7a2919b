import type { RawNode } from '../raw-tree.js';
import type { Expression, Initializer, Interpolation, Lambda, Span, SwitchArm, TypeOperator } from '../tree.js';
import { isLink, lowerArgument, lowerArguments, lowerChain } from './chains.js';
import { between, none, type Lowering } from './context.js';
import { lowerLiteral } from './literals.js';
import { isOperatorNode } from './operator-items.js';
import { lowerOperators, lowerPattern } from './operators.js';
import { lowerDesignation } from './patterns.js';
import { lowerQuery } from './queries.js';
import { unmaskedTarget } from './reread.js';
import { lowerParameters } from './signatures.js';
import { lowerBody } from './statements.js';
import { identifierOf, lowerType, splitArrayType, typeArgumentsOf } from './types.js';

export function lowerExpression(raw: RawNode, context: Lowering): Expression {
  if (raw.type === 'identifier') return name(raw, raw, undefined, context);
  if (isOperatorNode(raw, context.file.text)) return context.nested(raw, lowerOperators);
  return lowerLiteral(raw, context) ?? context.nested(raw, isLink(raw) ? lowerChain : lowerCompound);
}

function lowerCompound(raw: RawNode, context: Lowering): Expression {
  const at = (position: number): Expression => lowerExpression(raw.child(position), context);
  switch (raw.type) {
    case 'this':
    case 'base':
      return context.make(raw.type, raw, {});
    case 'generic_name':
      return name(raw, raw, undefined, context);
    case 'alias_qualified_name':
      return name(raw, raw.child(-1), context.identifier(raw.child(0)), context);
    case 'predefined_type':
      return context.make('predefinedType', raw, { keyword: context.text(raw) });
    case 'assignment_expression':
    case 'with_initializer': {
      const { type: operator, start: operatorStart } = raw.child(1);
      const left = lowerExpression(unmaskedTarget(raw.child(0), context.file.text), context);
      return context.make('assignment', raw, { left, operator, operatorStart, right: at(2) });
    }
    case 'parenthesized_expression':
      return context.make('parenthesized', raw, { expression: at(1) });
    case 'conditional_expression':
      return context.make('conditional', raw, { condition: at(0), whenTrue: at(2), whenFalse: at(4) });
    case 'object_creation_expression':
    case 'implicit_object_creation_expression':
      return context.make('new', raw, {
        type: raw.type === 'object_creation_expression' ? lowerType(raw.child(1), context) : undefined,
        args: lowerArguments(raw.find('argument_list'), context),
        initializer: context.optional(raw.find('initializer_expression'), initializer),
      });
    case 'array_creation_expression':
    case 'implicit_array_creation_expression':
    case 'stackalloc_expression':
    case 'implicit_stackalloc_expression':
      return arrayCreation(raw, context);
    case 'anonymous_object_creation_expression':
      return anonymousObject(raw, context);
    case 'initializer_expression':
      return initializer(raw, context);
    case 'collection_expression':
      return context.make('collection', raw, { elements: context.list(raw.parts, lowerExpression) });
    case 'collection_element':
    case 'expression_element':
      return at(0);
    case 'element_binding_expression':
      return context.make('implicitElement', raw, { args: lowerArguments(raw, context) });
    case 'interpolated_string_expression':
      return context.make('interpolatedString', raw, { holes: context.list(raw.all('interpolation'), hole) });
    case 'lambda_expression':
    case 'anonymous_method_expression':
      return lambda(raw, context);
    case 'tuple_expression':
      return context.make('tuple', raw, { elements: context.list(raw.parts, lowerArgument) });
    case 'declaration_expression':
      return declaration(raw, context);
    case 'typeof_expression':
    case 'sizeof_expression':
    case 'default_expression':
      return context.make('typeOperator', raw, {
        operator: raw.child(0).type as TypeOperator['operator'],
        type: context.optional(raw.parts[0], lowerType),
      });
    case 'checked_expression':
      return context.make('checked', raw, { expression: at(2) });
    case 'throw_expression':
      return context.make('throwExpression', raw, { operand: at(1) });
    case 'ref_expression':
      return context.make('unary', raw, { operator: 'ref', operand: at(1) });
    case 'switch_expression':
      return context.make('switchExpression', raw, { operand: at(0), arms: context.list(raw.parts.slice(1), arm) });
    case 'with_expression': {
      const elements = context.list(raw.all('with_initializer'), lowerExpression);
      const changes = context.make('initializer', between(raw.find('{')!, raw), { elements });
      return context.make('with', raw, { operand: at(0), initializer: changes });
    }
    case 'range_expression':
    case 'spread_element':
      return context.make('range', raw, {
        left: context.optional(raw.before('..'), lowerExpression),
        right: context.optional(raw.after('..'), lowerExpression),
      });
    case 'query_expression':
      return lowerQuery(raw, context);
    default:
      return context.make('unknownExpression', raw, {});
  }
}

function name(span: Span, simpleName: RawNode, alias: string | undefined, context: Lowering): Expression {
  const typeArguments = typeArgumentsOf(simpleName, context);
  return context.make('name', span, { name: context.identifier(identifierOf(simpleName)), alias, typeArguments });
}

function initializer(raw: RawNode, context: Lowering): Initializer {
  return context.make('initializer', raw, { elements: context.list(raw.parts, lowerExpression) });
}

function arrayCreation(raw: RawNode, context: Lowering): Expression {
  const type = raw.find('array_type');
  return context.make('newArray', raw, {
    type: context.optional(type, lowerType),
    sizes: context.list(type && splitArrayType(type).ranks[0]!.parts, lowerExpression),
    initializer: context.optional(raw.find('initializer_expression'), initializer),
    stackalloc: raw.child(0).type === 'stackalloc',
  });
}

function anonymousObject(raw: RawNode, context: Lowering): Expression {
  const { children } = raw;
  const members = children.flatMap((value, position) => {
    if (!value.isNamed || children[position + 1]?.type === '=') return [];
    const label = children[position - 1]?.type === '=' ? children[position - 2] : undefined;
    return context.make('argument', between(label ?? value, value), {
      name: label && context.identifier(label),
      modifier: undefined,
      expression: lowerExpression(value, context),
    });
  });
  return context.make('anonymousObject', raw, { members });
}

function hole(raw: RawNode, context: Lowering): Interpolation {
  const clause = raw.find('interpolation_format_clause');
  const format = clause && context.text(clause).slice(1);
  return context.make('interpolation', raw, { expression: lowerExpression(raw.part(0), context), format });
}

function lambda(raw: RawNode, context: Lowering): Lambda {
  const list = raw.find('parameter_list');
  return context.make('lambda', raw, {
    modifiers: context.modifiers(raw),
    parameters: list ? lowerParameters(list, context) : context.list(raw.all('implicit_parameter'), untypedParameter),
    omitsParameters: !list && raw.type === 'anonymous_method_expression',
    body: lowerBody(raw.child(-1), context),
  });
}

function untypedParameter(raw: RawNode, context: Lowering): Lambda['parameters'][number] {
  const properties = { attributes: none, modifiers: none, type: undefined, defaultValue: undefined };
  return context.make('parameter', raw, { ...context.named(raw), ...properties });
}

function declaration(raw: RawNode, context: Lowering): Expression {
  const [type, variable] = raw.children as [RawNode, RawNode];
  // The grammar reads the argument in `F(a * b)` as the declaration of a pointer.
  const isProduct =
    type.type === 'pointer_type' && !/\bout\s+$/.test(context.text({ start: raw.start - 8, end: raw.start }));
  if (isProduct) {
    return context.make('binary', raw, {
      left: lowerExpression(type.child(0), context),
      operator: '*',
      operatorStart: type.child(1).start,
      right: lowerExpression(variable, context),
    });
  }
  return context.make('declaration', raw, {
    type: lowerType(type, context),
    designation: lowerDesignation(variable, context),
  });
}

function arm(raw: RawNode, context: Lowering): SwitchArm {
  return context.make('switchArm', raw, {
    pattern: lowerPattern(raw.child(0), context),
    when: context.optional(raw.find('when_clause')?.child(1), lowerExpression),
    expression: lowerExpression(raw.child(-1), context),
  });
}
