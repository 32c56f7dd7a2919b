// Makers for the kinds that are four in five of all nodes. An object that is written out whole is smaller and quicker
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
};
