// The expressions that call or make something: `f(x)`, `new T { … }` and `new T[n]`.
import { UNKNOWN } from '../../../semantics/generics.js';
import type { Call } from '../../../semantics/model.js';
import type { MethodSymbol, Type } from '../../../semantics/symbols.js';
import { displayType, elementTypeOf, isNamed } from '../../../semantics/types.js';
import { unwrap } from '../../../syntax/expressions.js';
import type * as syntax from '../../../syntax/tree.js';
import { dereference, isCutOff, memberRef, ownerOf, receiverOf, refOf, indexerRef } from './access.js';
import { type Arguments, callDelegate, callLibrary, callMethod, construct, handOver, runFunction } from './calls.js';
import { convert, defaultOf, isStruct } from './conversions.js';
import { lastStepEffectsOf } from './effects.js';
import { evaluate, typeAt } from './expressions.js';
import { limits, type Ref, type Scope } from './machine.js';
import { isDeclaredHere, methodNamed } from './members.js';
import { escape, forget, skip } from './skipping.js';
import { register } from './storage.js';
import { Collection, Instance, Num, Unknown, unknownOf, type Value, VOID } from './values.js';

type CallNode = syntax.Invocation | syntax.ObjectCreation;

/** Evaluates the arguments in the order written, and puts each at its parameter. */
export function argumentsOf(
  s: Scope,
  node: CallNode,
  call: Call | undefined,
  receiver?: Value,
): Pick<Arguments, 'args' | 'refs'> {
  const args: (Value | undefined)[] = receiver === undefined ? [] : [receiver];
  const refs: (Ref | undefined)[] = [];
  const offset = args.length;
  const parameters = call?.method.parameters ?? [];
  node.args.forEach(({ expression, modifier, name }, written) => {
    const named = name === undefined ? -1 : parameters.findIndex((parameter) => parameter.name === name);
    const index = named < 0 ? written + offset : named;
    if (modifier === 'ref' || modifier === 'out') refs[index] = refOf(s, expression);
    const value = modifier === 'out' ? VOID : (refs[index]?.get() ?? evaluate(s, expression));
    // A later argument may change the struct, and `list.Add(1)` on a `List<float>` adds a float.
    const type = call?.args[written + offset]?.type;
    const converts = type && (value instanceof Num || (value instanceof Instance && isStruct(value)));
    args[index] = converts && !refs[index] ? convert(s.m, value, s.actual(type)) : value;
  });
  s.frame.at = node;
  const last = parameters.at(-1);
  if (last?.modifier !== 'params' || !isDeclaredHere(call!.method)) return { args, refs };
  const from = parameters.length - 1;
  const given = call!.args.find(({ parameter }) => parameter === last);
  if (args.length === from + 1 && given && displayType(given.type).endsWith('[]')) return { args, refs };
  const items = args.splice(from).map((arg) => convert(s.m, arg!, s.actual(given!.type)));
  args[from] = arrayOf(s, s.actual(last.type), items);
  return { args, refs };
}

export function invoke(s: Scope, node: syntax.Invocation): Value {
  const { m } = s;
  const callee = unwrap(node.callee);
  const calls = m.model.possibleCallsOf(node);
  const [call] = calls;
  if (!call && callee.kind === 'name' && callee.name === 'nameof') {
    const named = node.args[0]?.expression;
    return named && 'name' in named ? named.name : unknownOf();
  }
  const method = call?.method;
  const isDelegate = method?.container.keyword === 'delegate';
  const isMember = callee.kind === 'member' && !(isDelegate && callee.name !== 'Invoke');
  const hasReceiver = !method?.isStatic || call!.receiver !== undefined;
  let self: Value | undefined;
  if (isMember) self = hasReceiver ? receiverOf(s, callee) : undefined;
  else if (isDelegate || callee.kind !== 'name') self = evaluate(s, callee);
  else if (!method && s.holderOf(callee.name)) self = s.get(callee.name);
  else if (hasReceiver) self = s.frame.self;
  if (self !== undefined && isCutOff(self, callee)) return self;
  if (self instanceof Unknown && isMember && hasConditionalLink(callee)) {
    skip(s, node.args, self.reason);
    forget(m, lastStepEffectsOf(m.model, node), s, self.reason);
    return self;
  }

  const isExtension = !!method?.isExtension && call!.receiver !== undefined;
  const given: Arguments = {
    ...argumentsOf(s, node, call, isExtension ? self : undefined),
    self: isExtension ? undefined : self,
    owner: method?.isStatic ? ownerOf(s, callee, method) : undefined,
    typeArguments: call?.typeArguments.map((type) => s.actual(type)) ?? [],
    scope: method?.form === 'local' ? s.holderOf(`${method.name}()`) : undefined,
    type: call ? s.actual(call.returnType) : UNKNOWN,
    node,
  };
  if (method && given.self !== undefined && !isNamed(method.container, 'System.Nullable'))
    dereference(s, given.self, isMember ? callee.target : callee);
  const isAmbiguous = calls.length > 1 && calls.some((each) => isDeclaredHere(each.method));
  if (given.self instanceof Unknown || isAmbiguous) {
    forget(m, lastStepEffectsOf(m.model, node), s, unknownOf(given.self).reason);
    if (isAmbiguous || (method && isDeclaredHere(method))) return handOver(m, given, unknownOf(given.self).reason);
  }
  if (isDelegate) return convert(m, callDelegate(m, self!, given), given.type!);
  if (method)
    return isMember && callee.target.kind === 'base' ? runFunction(m, method, given) : callMethod(m, method, given);
  if (!isMember) escape(m, self instanceof Instance ? undefined : self, 'a delegate');
  return callLibrary(m, undefined, 'name' in callee ? callee.name : 'a call', given);
}

function hasConditionalLink(link: syntax.Expression): boolean {
  if (link.kind === 'invocation') return hasConditionalLink(link.callee);
  return (link.kind === 'member' || link.kind === 'element') && (link.conditional || hasConditionalLink(link.target));
}

export function create(s: Scope, node: syntax.ObjectCreation): Value {
  const { m } = s;
  const type = typeAt(s, node);
  if (type.kind === 'named' && type.symbol.keyword === 'delegate' && node.args[0])
    return evaluate(s, node.args[0].expression);
  const calls = m.model.possibleCallsOf(node);
  const [call] = calls;
  const given = { ...argumentsOf(s, node, call), self: undefined, type, node };
  let made: Value;
  if (type.kind !== 'named' || type.symbol.declarations.length === 0) {
    made = callLibrary(m, call?.method, '.ctor', given);
  } else if (calls.length > 1 || (!call && node.args.length > 0) || m.model.isUnityObject(type) !== false) {
    forget(m, lastStepEffectsOf(m.model, node), s, type.symbol.name);
    made = handOver(m, given, `new ${type.symbol.name}`);
  } else {
    m.spend();
    made = register(m, new Instance(type, m.clock));
    construct(m, made as Instance, call?.method ?? type, given);
  }
  if (node.initializer) initialize(s, made, type, node.initializer);
  return made;
}

/** `{ Name = "a", [0] = 1, Items = { 2 }, 3 }` */
export function initialize(s: Scope, target: Value, type: Type, { elements }: syntax.Initializer): void {
  for (const element of elements) {
    if (element.kind === 'assignment' && element.operator === '=') {
      const { left, right } = element;
      if (left.kind !== 'name' && left.kind !== 'implicitElement') continue;
      const place = left.kind === 'name' ? memberRef(s, left, target) : indexerRef(s, left, target);
      if (right.kind === 'initializer') initialize(s, place.get(), typeAt(s, left), right);
      else place.set(convert(s.m, evaluate(s, right), typeAt(s, left)));
      continue;
    }
    const parts = element.kind === 'initializer' ? element.elements : [element];
    const args = parts.map((part) => convert(s.m, evaluate(s, part), s.actual(s.m.model.targetTypeOf(part))));
    dereference(s, target, element);
    const adder: MethodSymbol | undefined = methodNamed(s.m.model, type, 'Add', args.length);
    const isOnly = adder?.container.membersNamed('Add').length === 1 && target instanceof Instance;
    if (isOnly) callMethod(s.m, adder, { self: target, args });
    else if (adder && target instanceof Instance) s.m.changing(target).forgottenAt = s.m.clock++;
    else callLibrary(s.m, undefined, 'Add', { self: target, args, node: element });
  }
}

export function arrayOf({ m }: Pick<Scope, 'm'>, type: Type, items: Value[], sizes = [items.length]): Collection {
  m.spend(items.length);
  return Object.assign(new Collection(type, 'array', m.clock, items), { sizes });
}

export function createArray(
  s: Scope,
  node: syntax.ArrayCreation | syntax.Initializer | syntax.CollectionExpression,
): Value {
  const { m } = s;
  const type = node.kind === 'newArray' ? typeAt(s, node) : s.actual(m.model.targetTypeOf(node));
  const element = elementTypeOf(type) ?? UNKNOWN;
  const filled = node.kind === 'newArray' ? node.initializer : node;
  if (type.kind !== 'array' || filled?.elements.some(({ kind }) => kind === 'range'))
    return skip(s, [node], 'a collection');
  if (filled) {
    const sizes: number[] = [];
    let rows: readonly syntax.Expression[] = [filled];
    while (sizes.length < type.rank) {
      const lists = rows.map((row) => ('elements' in row ? (row.elements as syntax.Expression[]) : []));
      sizes.push(lists[0]?.length ?? 0);
      rows = lists.flat();
    }
    return arrayOf(
      s,
      type,
      rows.map((each) => convert(m, evaluate(s, each), element)),
      sizes,
    );
  }
  const given = (node as syntax.ArrayCreation).sizes.map((size) => evaluate(s, size));
  if (!given.every((size) => size instanceof Num)) return unknownOf(...given);
  const sizes = given.map(({ value }) => value);
  if (sizes.some((size) => size < 0))
    m.raise('OverflowException', node, undefined, 'the length of the array is negative');
  const length = sizes.reduce((product, size) => product * size, 1);
  if (length > limits.length) return Object.assign(arrayOf(s, type, [], sizes), { unknown: 'a very large array' });
  const blank = (): Value => defaultOf(m, element, { kind: 'element', node, time: m.clock });
  const first = blank();
  return arrayOf(
    s,
    type,
    Array.from({ length }, () => (first instanceof Instance ? blank() : first)),
    sizes,
  );
}
