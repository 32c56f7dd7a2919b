import type { Node, NodeKind, NodeOf } from './tree.js';

type ChildKey<N> = {
  [Key in keyof N]: Key extends 'parent' ? never : NonNullable<N[Key]> extends Node | readonly Node[] ? Key : never;
}[keyof N];

/** The properties that hold each kind's children, in source order. */
const childKeys: { readonly [Kind in NodeKind]: readonly ChildKey<NodeOf<Kind>>[] } = {
  namedType: ['qualifier', 'typeArguments'],
  predefinedType: [],
  arrayType: ['element'],
  nullableType: ['element'],
  pointerType: ['element'],
  tupleType: ['elements'],
  unknownType: [],
  name: ['typeArguments'],
  literal: [],
  interpolatedString: ['holes'],
  interpolation: ['expression'],
  this: [],
  base: [],
  member: ['target', 'typeArguments'],
  element: ['target', 'args'],
  implicitElement: ['args'],
  invocation: ['callee', 'args'],
  argument: ['expression'],
  new: ['type', 'args', 'initializer'],
  newArray: ['type', 'sizes', 'initializer'],
  anonymousObject: ['members'],
  initializer: ['elements'],
  collection: ['elements'],
  binary: ['left', 'right'],
  assignment: ['left', 'right'],
  unary: ['operand'],
  postfix: ['operand'],
  conditional: ['condition', 'whenTrue', 'whenFalse'],
  cast: ['type', 'operand'],
  as: ['operand', 'type'],
  is: ['operand', 'pattern'],
  parenthesized: ['expression'],
  checked: ['expression'],
  await: ['operand'],
  throwExpression: ['operand'],
  lambda: ['parameters', 'body'],
  tuple: ['elements'],
  declaration: ['type', 'designation'],
  typeOperator: ['type'],
  switchExpression: ['operand', 'arms'],
  switchArm: ['pattern', 'when', 'expression'],
  with: ['operand', 'initializer'],
  range: ['left', 'right'],
  query: ['clauses'],
  queryClause: ['type', 'variable', 'expressions'],
  unknownExpression: [],
  variable: ['initializer'],
  tupleDesignation: ['elements'],
  constantPattern: ['expression'],
  typePattern: ['type', 'positional', 'properties', 'designation'],
  subpattern: ['pattern'],
  notPattern: ['pattern'],
  binaryPattern: ['left', 'right'],
  relationalPattern: ['expression'],
  parenthesizedPattern: ['pattern'],
  listPattern: ['elements', 'designation'],
  discardPattern: [],
  unknownPattern: [],
  block: ['statements'],
  expressionStatement: ['expression'],
  localDeclaration: ['type', 'variables'],
  localFunction: ['attributes', 'returnType', 'typeParameters', 'parameters', 'body'],
  if: ['condition', 'then', 'else'],
  while: ['condition', 'body'],
  do: ['body', 'condition'],
  for: ['declaration', 'initializers', 'condition', 'updates', 'body'],
  foreach: ['variable', 'collection', 'body'],
  switch: ['operand', 'sections'],
  switchSection: ['labels', 'statements'],
  switchLabel: ['pattern', 'when'],
  try: ['block', 'catches', 'finally'],
  catch: ['type', 'variable', 'when', 'block'],
  scoped: ['resource', 'body'],
  return: ['expression'],
  throw: ['expression'],
  yieldReturn: ['expression'],
  yieldBreak: [],
  break: [],
  continue: [],
  goto: [],
  labeled: ['statement'],
  empty: [],
  unknownStatement: [],
  attribute: ['type', 'args'],
  parameter: ['attributes', 'type', 'defaultValue'],
  typeParameter: ['constraints'],
  field: ['attributes', 'type', 'variables'],
  property: ['attributes', 'type', 'explicitInterface', 'parameters', 'accessors', 'initializer'],
  accessor: ['attributes', 'body'],
  method: [
    'attributes',
    'returnType',
    'explicitInterface',
    'typeParameters',
    'parameters',
    'constructorInitializer',
    'body',
  ],
  enumMember: ['attributes', 'value'],
  type: ['attributes', 'returnType', 'typeParameters', 'parameters', 'bases', 'baseArguments', 'members'],
  using: ['target'],
  namespace: ['usings', 'members'],
  unit: ['usings', 'attributes', 'body', 'members'],
};

/** Calls `visit` on each direct child in source order. A type's children include its members' alternates. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  const properties = node as unknown as Record<string, Node | readonly Node[] | undefined>;
  for (const key of childKeys[node.kind] as readonly string[]) {
    const value = properties[key];
    if (value === undefined) continue;
    if (!Array.isArray(value)) {
      visit(value as Node);
      continue;
    }
    for (const child of value as readonly Node[]) {
      visit(child);
      if (node.kind === 'type' && 'alternates' in child) child.alternates.forEach((alternate) => visit(alternate));
    }
  }
}
