// Follows text backwards, to where it entered the program.
import { returnedExpressions } from '../../semantics/functions.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import type { Model } from '../../semantics/model.js';
import type { MethodSymbol, ParameterSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { valuesOf, variableOf } from '../../semantics/variables.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { callsOf, isCheapToTrace } from '../call-graph/index.js';
import { calleeOf, callTaking, ownersOf, typeNamesOf } from './callees.js';
import { isTypedByUser, placeReadBy } from './channels.js';
import { constantText } from './formats.js';

export type Origin =
  | { readonly kind: 'read'; readonly node: Expression; readonly place: string }
  | { readonly kind: 'constant'; readonly node: Expression; readonly text: string }
  | { readonly kind: 'typed' | 'formatted' | 'unknown'; readonly node: Expression };

const maxSteps = 60;
const reshaping =
  /^(Trim|Split|Substring|Replace|Remove|ToLower|ToUpper|AsSpan|Slice|Skip|Take|Where|First|Last|Single|ElementAt|ToArray|ToList|Normalize)/;

/** Each place from which the text can come. */
export function originsOf(model: Model, text: Expression): Origin[] {
  const origins: Origin[] = [];
  const reached = new Set([unwrap(text)]);
  for (const node of reached) {
    const origin = originAt(model, node);
    const sources = origin || reached.size > maxSteps ? [] : sourcesOf(model, node);
    if (sources.length === 0) origins.push(origin ?? { kind: 'unknown', node });
    for (const source of sources) reached.add(unwrap(source));
  }
  return origins;
}

function originAt(model: Model, node: Expression): Origin | undefined {
  if (node.kind === 'literal') return { kind: 'constant', node, text: node.value };
  if (node.kind === 'name') return isHandlerInput(model, node) ? { kind: 'typed', node } : undefined;
  let access;
  if (node.kind === 'invocation') access = calleeOf(model, node);
  else if (node.kind === 'member') access = { name: node.name, owners: ownersOf(model, node.target) };
  else if (node.kind === 'element') access = { name: '[]', owners: ownersOf(model, node.target) };
  else return undefined;

  if (isTypedByUser(access)) return { kind: 'typed', node };
  const place = placeReadBy(access);
  if (place) return { kind: 'read', node, place };
  const isFormatted =
    access.name === 'ToString' && access.owners.some((name) => /^(Single|Double|Decimal|DateTime)/.test(name));
  return isFormatted ? { kind: 'formatted', node } : undefined;
}

/** The parameter of an `On…Changed` handler that no code calls, in a class that has an input control. */
function isHandlerInput(model: Model, name: Expression): boolean {
  const parameter = variableOf(model, name);
  const owner = parameter?.kind === 'parameter' ? parameter.declaration?.parent : undefined;
  if (owner?.kind !== 'method' || !/^On|Change|Edit|Input|Submit/.test(owner.name)) return false;
  const handler = model.declaredSymbol(owner);
  if (!handler || handler.isStatic || callsOf(model, handler).length > 0) return false;
  const members = baseChain(handler.container).flatMap((type) => (type.declarations.length > 0 ? type.members : []));
  return members.some(
    ({ kind, type }) => kind === 'field' && isTypedByUser({ name: 'text', owners: typeNamesOf(type) }),
  );
}

function sourcesOf(model: Model, node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'element':
      return [node.target];
    case 'await':
    case 'cast':
    case 'as':
      return [node.operand];
    case 'conditional':
      return [node.whenTrue, node.whenFalse];
    case 'binary':
      return node.operator === '??' ? [node.left, node.right] : [];
    case 'assignment':
      return [node.right];
    case 'invocation':
      return sourcesOfResult(model, node);
    case 'name':
    case 'member': {
      const variable = variableOf(model, node);
      return variable ? sourcesOfVariable(model, variable) : [];
    }
    default:
      return [];
  }
}

function sourcesOfResult(model: Model, call: Invocation): readonly Expression[] {
  const declaration = model.callOf(call)?.method.declaration;
  if (declaration) return returnedExpressions(declaration);
  return call.callee.kind === 'member' && reshaping.test(call.callee.name) ? [call.callee.target] : [];
}

function sourcesOfVariable(model: Model, variable: VariableSymbol): readonly Expression[] {
  const { declaration } = variable;
  if (!declaration || !isCheapToTrace(model, variable)) return [];
  if (variable.kind === 'parameter') return [...argumentsFor(model, variable), ...valuesOf(model, variable)];
  const getter =
    declaration.kind === 'property' ? declaration.accessors.find(({ keyword }) => keyword === 'get') : undefined;
  if (getter?.body) return returnedExpressions(getter);
  const loop = declaration.parent?.parent;
  return loop?.kind === 'foreach' && variable.kind === 'local' && declaration.parent === loop.variable
    ? [loop.collection]
    : valuesOf(model, variable);
}

function argumentsFor(model: Model, parameter: ParameterSymbol): Expression[] {
  const owner = parameter.declaration?.parent;
  if (owner?.kind === 'lambda') return sourcesOfCallback(owner);
  const method: MethodSymbol | undefined =
    owner?.kind === 'method' || owner?.kind === 'localFunction' ? model.declaredSymbol(owner) : undefined;
  if (!method) return [];
  return callsOf(model, method).flatMap((call) => {
    const bound = model.callOf(call)?.args ?? [];
    return bound.filter((argument) => argument.parameter.name === parameter.name).map(({ expression }) => expression);
  });
}

/** The sequence whose elements a lambda or a method group is given, as in `parts.Select(…)`. */
export function sourcesOfCallback(callback: Expression): Expression[] {
  const call = callTaking(callback);
  if (call?.kind !== 'invocation' || call.callee.kind !== 'member') return [];
  if (call.callee.name === 'ConvertAll' && call.args.length === 2) return [call.args[0]!.expression];
  return /^(Select|Where|ForEach|ConvertAll|Sum|Min|Max|Average)$/.test(call.callee.name) ? [call.callee.target] : [];
}

/** For `prefs.GetString(key)`, the values that the repository saves with `SetString` under the same key. */
export function valuesSavedFor(model: Model, read: Expression): Expression[] {
  return callsSharingKey(model, read, 'GetString', 'SetString').flatMap(({ args }) => args[1]?.expression ?? []);
}

/** Where `call` is one of the method `own`, the calls of `other` that name the same constant key. */
export function callsSharingKey(model: Model, call: Node, own: string, other: string): Invocation[] {
  const first = call.kind === 'invocation' && calleeName(call) === own ? call.args[0]?.expression : undefined;
  const key = first && constantText(model, first);
  if (key === undefined) return [];
  const keyText = textOf(first!).split('.').at(-1)!;
  const test = (text: string): boolean => text.includes(keyText);
  return nodesMentioning(model, model.pathsMentioning(other), { kind: 'invocation', word: other, test }).filter(
    (each) => calleeName(each) === other && each.args[0] && constantText(model, each.args[0].expression) === key,
  );
}
