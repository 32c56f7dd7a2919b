// Makers for the kinds that are nearly all nodes. An object that is written out whole is smaller and quicker
// to make than one that gains its common properties afterwards.
import type { NodeKind, NodeOf, SourceFile, Span } from '../tree.js';

export type Properties<Kind extends NodeKind> = Omit<
  NodeOf<Kind>,
  'kind' | 'start' | 'end' | 'file' | 'parent' | 'place'
>;

type Maker<Kind extends NodeKind> = (file: SourceFile, span: Span, properties: Properties<Kind>) => NodeOf<Kind>;

const parent = undefined;
const place = 0;

// prettier-ignore
export const makers: { readonly [Kind in NodeKind]?: Maker<Kind> } = {
  name: (file, { start, end }, { name, alias, typeArguments }) =>
    ({ kind: 'name', start, end, file, parent, place, name, alias, typeArguments }),
  member: (file, { start, end }, { target, name, nameSpan, conditional, operatorStart, typeArguments }) =>
    ({ kind: 'member', start, end, file, parent, place, target, name, nameSpan, conditional, operatorStart, typeArguments }),
  argument: (file, { start, end }, { name, modifier, expression }) =>
    ({ kind: 'argument', start, end, file, parent, place, name, modifier, expression }),
  invocation: (file, { start, end }, { callee, args }) =>
    ({ kind: 'invocation', start, end, file, parent, place, callee, args }),
  literal: (file, { start, end }, { literal, value }) =>
    ({ kind: 'literal', start, end, file, parent, place, literal, value }),
  binary: (file, { start, end }, { left, operator, operatorStart, right }) =>
    ({ kind: 'binary', start, end, file, parent, place, left, operator, operatorStart, right }),
  assignment: (file, { start, end }, { left, operator, operatorStart, right }) =>
    ({ kind: 'assignment', start, end, file, parent, place, left, operator, operatorStart, right }),
  expressionStatement: (file, { start, end }, { expression }) =>
    ({ kind: 'expressionStatement', start, end, file, parent, place, expression }),
  namedType: (file, { start, end }, { qualifier, alias, name, typeArguments }) =>
    ({ kind: 'namedType', start, end, file, parent, place, qualifier, alias, name, typeArguments }),
  predefinedType: (file, { start, end }, { keyword }) =>
    ({ kind: 'predefinedType', start, end, file, parent, place, keyword }),
  block: (file, { start, end }, { statements }) =>
    ({ kind: 'block', start, end, file, parent, place, statements }),
  localDeclaration: (file, { start, end }, { modifiers, type, variables }) =>
    ({ kind: 'localDeclaration', start, end, file, parent, place, modifiers, type, variables }),
  variable: (file, { start, end }, { name, nameSpan, initializer }) =>
    ({ kind: 'variable', start, end, file, parent, place, name, nameSpan, initializer }),
  element: (file, { start, end }, { target, conditional, operatorStart, args }) =>
    ({ kind: 'element', start, end, file, parent, place, target, conditional, operatorStart, args }),
  unary: (file, { start, end }, { operator, operand }) =>
    ({ kind: 'unary', start, end, file, parent, place, operator, operand }),
  postfix: (file, { start, end }, { operand, operator }) =>
    ({ kind: 'postfix', start, end, file, parent, place, operand, operator }),
  cast: (file, { start, end }, { type, operand }) =>
    ({ kind: 'cast', start, end, file, parent, place, type, operand }),
  parenthesized: (file, { start, end }, { expression }) =>
    ({ kind: 'parenthesized', start, end, file, parent, place, expression }),
  new: (file, { start, end }, { type, args, initializer }) =>
    ({ kind: 'new', start, end, file, parent, place, type, args, initializer }),
  parameter: (file, { start, end }, { name, nameSpan, attributes, modifiers, type, defaultValue }) =>
    ({ kind: 'parameter', start, end, file, parent, place, name, nameSpan, attributes, modifiers, type, defaultValue }),
  field: (file, { start, end }, { attributes, modifiers, alternates, isEvent, type, variables }) =>
    ({ kind: 'field', start, end, file, parent, place, attributes, modifiers, alternates, isEvent, type, variables }),
  enumMember: (file, { start, end }, { name, nameSpan, attributes, modifiers, alternates, value }) =>
    ({ kind: 'enumMember', start, end, file, parent, place, name, nameSpan, attributes, modifiers, alternates, value }),
  using: (file, { start, end }, { isGlobal, isStatic, alias, target }) =>
    ({ kind: 'using', start, end, file, parent, place, isGlobal, isStatic, alias, target }),
  accessor: (file, { start, end }, { attributes, modifiers, keyword, body }) =>
    ({ kind: 'accessor', start, end, file, parent, place, attributes, modifiers, keyword, body }),
  return: (file, { start, end }, { expression }) =>
    ({ kind: 'return', start, end, file, parent, place, expression }),
  if: (file, { start, end }, { condition, then, else: otherwise }) =>
    ({ kind: 'if', start, end, file, parent, place, condition, then, else: otherwise }),
  method: (file, { start, end }, { name, nameSpan, attributes, modifiers, alternates, form, returnType,
    explicitInterface, typeParameters, parameters, constructorInitializer, body }) =>
    ({ kind: 'method', start, end, file, parent, place, name, nameSpan, attributes, modifiers, alternates, form,
      returnType, explicitInterface, typeParameters, parameters, constructorInitializer, body }),
};
