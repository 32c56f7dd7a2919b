// From a declaration to its symbol.
import type * as syntax from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import type { Binder } from '../binder.js';
import { typeOfLambdaParameter } from '../binding/lambdas.js';
import { typeOfLocal } from '../binding/variables.js';
import { remember } from '../collections.js';
import { UNKNOWN } from '../generics.js';
import { codeRootOf } from '../names/locals.js';
import { resolveType } from '../names/type-nodes.js';
import type { CodeSymbol, LocalSymbol, MemberSymbol, ParameterSymbol, TypeParameter, TypeSymbol } from '../symbols.js';
import { SourceParameter, SourceTypeParameter, typedParameters } from './signatures.js';
import { SourceMethod } from './source-members.js';

export function enclosingType(binder: Binder, node: syntax.Node): TypeSymbol | undefined {
  const declaration = codeRootOf(node).parent;
  return declaration?.kind === 'type' ? binder.types.symbolOf(declaration) : undefined;
}

export function declaredSymbol(binder: Binder, node: syntax.Node): CodeSymbol | undefined {
  switch (node.kind) {
    case 'type':
      return binder.types.symbolOf(node);
    case 'method':
    case 'property':
    case 'enumMember':
      return memberOf(binder, node);
    case 'field':
      return node.variables.length === 1 ? memberOf(binder, node.variables[0]!) : undefined;
    case 'variable':
      return node.parent?.kind === 'field' ? memberOf(binder, node) : once(binder, node, localOf);
    case 'localFunction':
      return once(binder, node, localFunctionOf);
    case 'parameter':
      return once(binder, node, parameterOf);
    case 'typeParameter':
      return once(binder, node, typeParameterOf);
    default:
      return undefined;
  }
}

/** The `value` of a `set`, `init`, `add` or `remove` accessor. */
export function valueParameter(binder: Binder, accessor: syntax.Accessor): CodeSymbol | undefined {
  return once(binder, accessor, (): ParameterSymbol => {
    const type = accessor.parent?.kind === 'property' ? resolveType(binder, accessor.parent.type) : UNKNOWN;
    const plain = { modifier: undefined, isOptional: false, attributes: [], declaration: undefined };
    return { kind: 'parameter', name: 'value', type, ...plain };
  });
}

function once<Node extends syntax.Node>(
  binder: Binder,
  node: Node,
  create: (binder: Binder, node: Node) => CodeSymbol | undefined,
): CodeSymbol | undefined {
  return remember(binder.localSymbols, node, () => create(binder, node));
}

function memberOf(binder: Binder, node: syntax.Node): MemberSymbol | undefined {
  const type = node.kind === 'type' ? node : ancestor(node, 'type');
  return type && binder.types.symbolOf(type).memberTable.byNode.get(node);
}

function localOf(binder: Binder, declaration: syntax.Variable): LocalSymbol {
  return {
    kind: 'local',
    name: declaration.name,
    declaration,
    get type() {
      return typeOfLocal(binder, declaration);
    },
  };
}

function localFunctionOf(binder: Binder, node: syntax.LocalFunction): CodeSymbol | undefined {
  // Top-level statements have no declared type around them.
  const container = enclosingType(binder, node) ?? binder.api.findType('System', 'Object', 0);
  const { name, modifiers, attributes, returnType } = node;
  const header = { name, modifiers, attributes, types: returnType ? [returnType] : [] };
  return container && new SourceMethod(binder, container, header, node);
}

function parameterOf(binder: Binder, node: syntax.Parameter): ParameterSymbol | undefined {
  const owner = node.parent!;
  if (owner.kind === 'lambda') return new SourceParameter(node, () => typeOfLambdaParameter(binder, node));
  const member = owner.kind === 'type' ? memberOf(binder, owner) : declaredSymbol(binder, owner);
  const parameters = member && 'parameters' in member ? member.parameters : [];
  // An `#if` alternate of the member may have parameters of its own.
  const isSame = ({ declaration }: ParameterSymbol): boolean =>
    declaration?.file === node.file && declaration.start === node.start && declaration.end === node.end;
  return parameters.find(isSame) ?? typedParameters(binder, [node])[0];
}

function typeParameterOf(binder: Binder, node: syntax.TypeParameterNode): TypeParameter {
  const owner = node.parent as syntax.TypeDeclaration | syntax.MethodDeclaration | syntax.LocalFunction;
  const symbol = declaredSymbol(binder, owner);
  const parameters = symbol && 'typeParameters' in symbol ? symbol.typeParameters : [];
  const fromEnd = owner.typeParameters.indexOf(node) - owner.typeParameters.length;
  return parameters.at(fromEnd) ?? new SourceTypeParameter(binder, [node]);
}
