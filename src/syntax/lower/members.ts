import type { RawNode } from '../raw-tree.js';
import type { Accessor, Invocation, Member, MethodDeclaration, PropertyDeclaration } from '../tree.js';
import { lowerArguments } from './chains.js';
import { between, none, type Lowering } from './context.js';
import { lowerExpression } from './expressions.js';
import { attributesOf, lowerParameters, splitHead, typeParametersOf } from './signatures.js';
import { bodyOf, isBroken, lowerBody, lowerDeclarators } from './statements.js';
import { lowerType } from './types.js';

const methodForms = new Map<string, MethodDeclaration['form']>([
  ['method_declaration', 'method'],
  ['constructor_declaration', 'constructor'],
  ['destructor_declaration', 'destructor'],
  ['operator_declaration', 'operator'],
  ['conversion_operator_declaration', 'conversion'],
]);

const propertyForms = new Map<string, PropertyDeclaration['form']>([
  ['property_declaration', 'property'],
  ['indexer_declaration', 'indexer'],
  ['event_declaration', 'event'],
]);

// Each kind spells out the shared properties: V8 is slow to build an object that starts with a spread and then grows.

/** Undefined for what is no member, or did not parse outside its statements. */
export function lowerMember(raw: RawNode, context: Lowering): Member | undefined {
  if (isBroken(raw)) return undefined;
  const methodForm = methodForms.get(raw.type);
  if (methodForm) return method(raw, methodForm, context);
  const propertyForm = propertyForms.get(raw.type);
  if (propertyForm) return property(raw, propertyForm, context);

  if (raw.type === 'enum_member_declaration') {
    const value = context.optional(raw.after('='), lowerExpression);
    const { name, nameSpan } = context.named(raw.find('identifier')!);
    return context.make('enumMember', raw, {
      attributes: attributesOf(raw, context),
      modifiers: context.modifiers(raw),
      alternates: none,
      name,
      nameSpan,
      value,
    });
  }
  const declaration = raw.type.endsWith('field_declaration') ? raw.find('variable_declaration') : undefined;
  if (!declaration) return undefined;
  return context.make('field', raw, {
    attributes: attributesOf(raw, context),
    modifiers: context.modifiers(raw),
    alternates: none,
    isEvent: raw.type === 'event_field_declaration',
    type: lowerType(declaration.child(0), context),
    variables: lowerDeclarators(declaration, context),
  });
}

function method(raw: RawNode, form: MethodDeclaration['form'], context: Lowering): Member {
  const parameters = raw.find('parameter_list')!;
  const { type, explicitInterface, name } = splitHead(raw, raw.find('type_parameter_list') ?? parameters);
  const hasType = form !== 'constructor' && form !== 'destructor';
  const named = context.named(form === 'conversion' ? (raw.find('implicit') ?? raw.find('explicit')!) : name);
  return context.make('method', raw, {
    attributes: attributesOf(raw, context),
    modifiers: context.modifiers(raw),
    alternates: none,
    name: named.name,
    nameSpan: named.nameSpan,
    form,
    returnType: hasType ? lowerType(form === 'conversion' ? name : type, context) : undefined,
    explicitInterface: context.optional(explicitInterface, lowerType),
    typeParameters: typeParametersOf(raw, context),
    parameters: lowerParameters(parameters, context),
    constructorInitializer: context.optional(raw.find('constructor_initializer'), constructorInitializer),
    body: bodyOf(raw, context),
  });
}

function constructorInitializer(raw: RawNode, context: Lowering): Invocation {
  const callee = lowerExpression(raw.child(1), context);
  return context.make('invocation', between(callee, raw), { callee, args: lowerArguments(raw.child(2), context) });
}

function property(raw: RawNode, form: PropertyDeclaration['form'], context: Lowering): Member {
  const parameters = raw.find('bracketed_parameter_list');
  const accessors = raw.find('accessor_list');
  const arrow = raw.find('arrow_expression_clause');
  const head = splitHead(raw, parameters ?? accessors ?? arrow ?? raw.child(-1));
  const { name, nameSpan } = context.named(head.name);
  return context.make('property', raw, {
    attributes: attributesOf(raw, context),
    modifiers: context.modifiers(raw),
    alternates: none,
    name: form === 'indexer' ? 'this[]' : name,
    nameSpan,
    form,
    type: lowerType(head.type, context),
    explicitInterface: context.optional(head.explicitInterface, lowerType),
    parameters: lowerParameters(parameters, context),
    accessors: arrow ? [arrowGetter(arrow, context)] : context.list(accessors?.parts, accessor),
    initializer: context.optional(raw.after('='), lowerExpression),
  });
}

function arrowGetter(arrow: RawNode, context: Lowering): Accessor {
  const body = lowerBody(arrow, context);
  return context.make('accessor', arrow, { attributes: none, modifiers: none, keyword: 'get', body });
}

function accessor(raw: RawNode, context: Lowering): Accessor {
  const keyword = raw.children.find((child) => child.type !== 'attribute_list' && child.type !== 'modifier')!;
  return context.make('accessor', raw, {
    attributes: attributesOf(raw, context),
    modifiers: context.modifiers(raw),
    keyword: context.text(keyword) as Accessor['keyword'],
    body: bodyOf(raw, context),
  });
}
