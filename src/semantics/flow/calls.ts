// The project's own calls: which bodies a body can run.
import { isInNameof, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Accessor, Expression, FunctionNode, Invocation, Node } from '../../syntax/tree.js';
import { descendants, walkOwnCode } from '../../syntax/walk.js';
import { memoized, type Model } from '../model.js';
import type { CodeSymbol, MemberSymbol, MethodSymbol } from '../symbols.js';
import { originsOf } from './origins.js';
import { isInitializedMember, isVariable } from './paths.js';
import { assignmentsTo, propertyDeclarationOf } from './variables.js';

export interface Callee {
  /** The call, the `new`, or the use of a property. */
  readonly at: Expression;
  readonly symbol: MemberSymbol;
  readonly body: FunctionNode;
  /** `override` is a body that runs only for some receivers; `delegate` is the one function that a delegate holds. */
  readonly via: 'direct' | 'override' | 'delegate';
  /** Whether `this` is the same object in both bodies. */
  readonly onThis: boolean;
}

export interface Reached {
  readonly body: FunctionNode;
  /** A shortest chain of calls that leads to the body. */
  readonly chain: readonly Callee[];
}

/** The code of a method, or of one accessor of a property. Empty for what is outside the project or has no body. */
export function bodiesOf(symbol: CodeSymbol | undefined, accessor: Accessor['keyword'] = 'get'): FunctionNode[] {
  if (symbol?.kind === 'method') return symbol.declaration?.body ? [symbol.declaration] : [];
  return propertyDeclarationOf(symbol)?.accessors.filter(({ keyword, body }) => keyword === accessor && body) ?? [];
}

/** What a getter returns; empty for any other symbol. */
export function valuesOfGetter(symbol: CodeSymbol): Expression[] {
  const body = symbol.kind === 'property' ? bodiesOf(symbol)[0]?.body : undefined;
  if (body?.kind !== 'block') return body ? [body] : [];
  return descendants(body, 'return').flatMap(({ expression }) => expression ?? []);
}

export function isOverridable({ modifiers, container }: MemberSymbol): boolean {
  if (modifiers.includes('sealed') || container.modifiers.includes('sealed')) return false;
  return container.keyword === 'interface' || ['virtual', 'abstract', 'override'].some((m) => modifiers.includes(m));
}

/** The functions that a delegate value stands for: a lambda, a method group, `new Action(M)` or a variable holding one. */
export function functionsOf(model: Model, expression: Expression): FunctionNode[] {
  return originsOf(model, expression).flatMap((origin) => {
    const symbol = origin.kind === 'name' || origin.kind === 'member' ? model.symbolOf(origin) : undefined;
    if (symbol?.kind !== 'field' || symbol.accessibility !== 'private') return writtenFunctions(model, origin);
    const [only, ...others] = assignmentsTo(model, symbol);
    return only?.value && others.length === 0 ? writtenFunctions(model, only.value) : [];
  });
}

function writtenFunctions(model: Model, expression: Expression): FunctionNode[] {
  const node = unwrap(expression);
  if (node.kind === 'lambda') return [node];
  if (node.kind === 'new') {
    const type = model.typeOf(node);
    const isDelegate = type.kind === 'named' && type.symbol.keyword === 'delegate';
    return isDelegate && node.args[0] ? writtenFunctions(model, node.args[0].expression) : [];
  }
  const symbol = node.kind === 'name' || node.kind === 'member' ? model.symbolOf(node) : undefined;
  return symbol?.kind === 'method' ? bodiesOf(symbol) : [];
}

/** The project's bodies that this one calls, in source order. Its lambdas are not entered. */
export const calleesOf = memoized((model, body: FunctionNode): readonly Callee[] => {
  const callees: Callee[] = [];
  walkOwnCode(body, (node) => {
    if (node.kind === 'attribute') return false;
    callees.push(...calleesAt(model, node));
  });
  return callees;
});

/** The project's bodies that evaluating this one node calls. */
export function calleesAt(model: Model, node: Node): Callee[] {
  if (node.kind === 'invocation' || node.kind === 'new') {
    const method = model.callOf(node)?.method;
    if (!method) return [];
    const isDelegateCall = method.container.keyword === 'delegate' && node.kind === 'invocation';
    return isDelegateCall ? delegateCallees(model, node, method) : memberCallees(model, node, method, 'get');
  }
  if (node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'element') return [];
  const symbol = model.symbolOf(node);
  if (symbol?.kind !== 'property' || isInNameof(node)) return [];
  return accessorsRunBy(node).flatMap((accessor) => memberCallees(model, node, symbol, accessor));
}

function accessorsRunBy(use: Expression): ('get' | 'set')[] {
  const outer = withWrappers(use);
  const { parent } = outer;
  if (parent?.kind === 'assignment' && parent.left === outer) return parent.operator === '=' ? ['set'] : ['get', 'set'];
  const isStepped = (parent?.kind === 'unary' || parent?.kind === 'postfix') && ['++', '--'].includes(parent.operator);
  return isStepped ? ['get', 'set'] : ['get'];
}

/** What stands before the dot of a call or an access. */
export function receiverOf(use: Expression): Expression | undefined {
  const access = use.kind === 'invocation' ? use.callee : use;
  return access.kind === 'member' || access.kind === 'element' ? unwrap(access.target) : undefined;
}

function memberCallees(model: Model, at: Expression, symbol: MemberSymbol, accessor: 'get' | 'set'): Callee[] {
  if (!symbol.declaration) return [];
  const receiver = receiverOf(at);
  const isOwnReceiver = !receiver || receiver.kind === 'this' || receiver.kind === 'base';
  const onThis = isOwnReceiver && !symbol.isStatic && at.kind !== 'new' && !isInitializedMember(at);
  const callees = (member: MemberSymbol, via: Callee['via']): Callee[] =>
    bodiesOf(member, accessor).map((body) => ({ at, symbol: member, body, via, onThis }));

  const overrides = isOverridable(symbol) && receiver?.kind !== 'base' ? overridesOf(model, symbol) : [];
  return [...callees(symbol, 'direct'), ...overrides.flatMap((member) => callees(member, 'override'))];
}

/** The members of subtypes that override the member, or implement it if it belongs to an interface. */
export const overridesOf = memoized((model, member: MemberSymbol): readonly MemberSymbol[] => {
  const arity = (symbol: MemberSymbol): number => ('parameters' in symbol ? symbol.parameters.length : 0);
  const replaces = (other: MemberSymbol): boolean =>
    other.kind === member.kind &&
    arity(other) === arity(member) &&
    (member.container.keyword === 'interface' || other.modifiers.includes('override'));
  return model.subtypesOf(member.container).flatMap((type) => type.membersNamed(member.name).filter(replaces));
});

function delegateCallees(model: Model, at: Invocation, symbol: MethodSymbol): Callee[] {
  const isNamedInvoke = at.callee.kind === 'member' && at.callee.name === 'Invoke';
  const value = isNamedInvoke ? receiverOf(at)! : at.callee;
  if (!isVariable(model.symbolOf(value))) return [];
  return functionsOf(model, value).map((body) => {
    const onThis = !receiverOf(value) && (body.kind === 'lambda' || body.kind === 'localFunction');
    return { at, symbol, body, via: 'delegate', onThis };
  });
}

/** The body itself, and then each that it reaches through at most `depth` calls, nearest first. */
export function reachedFrom(
  model: Model,
  start: FunctionNode,
  { depth = 3, follow }: { depth?: number; follow?: (callee: Callee) => boolean } = {},
): Reached[] {
  const reached = new Map<FunctionNode, Reached>([[start, { body: start, chain: [] }]]);
  for (const { body, chain } of reached.values()) {
    if (chain.length >= depth) break;
    for (const callee of calleesOf(model, body)) {
      if (reached.has(callee.body) || follow?.(callee) === false) continue;
      reached.set(callee.body, { body: callee.body, chain: [...chain, callee] });
    }
  }
  return [...reached.values()];
}
