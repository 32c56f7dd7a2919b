// Places that can be read and written: variables, members and elements.
import { selfType, UNKNOWN } from '../../../semantics/generics.js';
import type { MemberSymbol, MethodSymbol, Type } from '../../../semantics/symbols.js';
import { isNamed } from '../../../semantics/types.js';
import { previousLink, unwrap } from '../../../syntax/expressions.js';
import type * as syntax from '../../../syntax/tree.js';
import { type Arguments, callLibrary, handOver, runCode } from './calls.js';
import { convert } from './conversions.js';
import { lastStepEffectsOf } from './effects.js';
import { evaluate, typeAt } from './expressions.js';
import { type Machine, noDoubts, type Ref, type Scope } from './machine.js';
import { isDeclaredHere, playerReadingOf } from './members.js';
import { operate } from './operators.js';
import { assignTo } from './patterns.js';
import { actualMember, escape, forget, skip, skipMember } from './skipping.js';
import { constantOf, ownerIn, readField, staticsOf, writeField } from './storage.js';
import { Collection, Delegate, Instance, Null, Num, Unknown, unknownOf, type Value, VOID } from './values.js';

type Named = syntax.NameExpression | syntax.MemberAccess;

/** The null that a `?.` gave, which passes through the rest of its chain. */
class CutOff extends Null {}

export function isCutOff(value: Value, link: syntax.Expression): boolean {
  return value instanceof CutOff && previousLink(link) !== undefined;
}

/** A chain's null is an ordinary one once the chain has ended. */
export function atChainEnd(value: Value, node: syntax.Expression): Value {
  const continues = node.parent !== undefined && previousLink(node.parent) === node;
  return value instanceof CutOff && !continues ? new Null(value.origin) : value;
}

/** What stands before the dot. Undefined for a type or a namespace. */
export function receiverOf(
  s: Scope,
  { target, conditional }: syntax.MemberAccess | syntax.ElementAccess,
): Value | undefined {
  const symbol = target.kind === 'name' || target.kind === 'member' ? s.m.model.symbolOf(target) : undefined;
  if (symbol?.kind === 'type' || symbol?.kind === 'namespace' || target.kind === 'predefinedType') return undefined;
  const value = evaluate(s, target);
  return conditional && value instanceof Null ? new CutOff(value.origin) : value;
}

export function dereference(s: Scope, value: Value, node: syntax.Node): void {
  if (value instanceof Null) s.m.raise('NullReferenceException', node, value);
}

/** The type through which a static member is reached, as `Audio` in `Audio.Instance`. */
export function ownerOf(s: Scope, node: syntax.Expression, { container }: MemberSymbol): Type {
  if (container.typeParameters.length === 0) return selfType(container);
  if (node.kind === 'member') return typeAt(s, node.target);
  for (let type = s.m.model.enclosingType(node); type; type = type.container) {
    const owner = ownerIn(s.actual(selfType(type)), container);
    if (owner) return owner;
  }
  return UNKNOWN;
}

function fixed(value: Value): Ref {
  return { get: () => value, set: () => undefined };
}

/** Evaluates what leads to the place, but does not read it. */
export function refOf(s: Scope, written: syntax.Expression): Ref {
  const node = unwrap(written);
  if (node.kind === 'declaration' || node.kind === 'tuple') {
    if (node.kind === 'declaration' && node.designation.kind === 'variable') {
      const { name } = node.designation;
      s.variables.set(name, VOID);
      return { get: () => s.get(name), set: (value) => s.set(name, convert(s.m, value, typeAt(s, node))) };
    }
    return { get: () => VOID, set: (value) => assignTo(s, node, value) };
  }
  if (node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'element')
    return fixed(skip(s, [node], 'a place'));
  const symbol = s.m.model.symbolOf(node);
  if (node.kind === 'name' && (symbol?.kind === 'local' || symbol?.kind === 'parameter'))
    return { get: () => s.get(node.name), set: (value) => s.set(node.name, value) };
  if (node.kind === 'name' && !symbol && node.name === '_') return fixed(VOID);
  const isStatic =
    symbol && 'isStatic' in symbol && symbol.isStatic && !(symbol.kind === 'method' && symbol.isExtension);
  const self = isStatic ? undefined : node.kind === 'name' ? s.frame.self : receiverOf(s, node);
  if (self !== undefined && isCutOff(self, node)) return fixed(self);
  return node.kind === 'element' ? indexerRef(s, node, self ?? unknownOf()) : memberRef(s, node, self);
}

export function memberRef(s: Scope, node: Named, self: Value | undefined): Ref {
  const { m } = s;
  const symbol = m.model.symbolOf(node);
  const member = symbol && 'isStatic' in symbol ? symbol : undefined;
  const target = node.kind === 'member' ? node.target : node;
  if (member?.kind === 'method') return fixed(delegateOf(s, node, member, self));
  const owner = member?.isStatic ? ownerOf(s, node, member) : undefined;
  const access = (value?: Value): Value => {
    // What is not resolved may be an extension method, as in `Run(list.Shuffle)`.
    const isMember = member ? !isNamed(member.container, 'System.Nullable') : node.kind === 'member';
    if (self !== undefined && isMember) dereference(s, self, target);
    s.frame.at = node;
    if (self instanceof Unknown) return accessUnknown(s, node, self, value);
    const call = { self, owner, node, args: value === undefined ? [] : [value] };
    if (member && isDeclaredHere(member)) return accessMember(m, member, call, value, target.kind === 'base');
    const key = self instanceof Instance ? cellNameOf(s, node) : '';
    if (self instanceof Instance && self.cells.has(key)) {
      if (value !== undefined) writeField(m, self, key, value);
      return self.cells.get(key)!.value;
    }
    if (!member && value !== undefined) forget(m, lastStepEffectsOf(m.model, node), s, node.name);
    return callLibrary(m, member, value === undefined ? node.name : `set_${node.name}`, {
      ...call,
      type: typeAt(s, node),
    });
  };
  return { get: access, set: access };
}

/** `pair.count` is `Item2` of an `(string name, int count)`. */
function cellNameOf(s: Scope, node: Named): string {
  const type = node.kind === 'member' ? s.m.model.typeOf(node.target) : UNKNOWN;
  const index = type.kind === 'tuple' ? type.names.indexOf(node.name) : -1;
  return index < 0 ? node.name : `Item${index + 1}`;
}

/** `enemy.target = x` on an unknown enemy may set the field of any enemy. */
function accessUnknown(s: Scope, node: syntax.Node, self: Unknown, value: Value | undefined): Unknown {
  const effects = lastStepEffectsOf(s.m.model, node);
  if (value !== undefined || effects.callees.size > 0) forget(s.m, effects, s, self.reason);
  if (value instanceof Delegate) escape(s.m, value, self.reason);
  if (value !== undefined && node.kind === 'element') escape(s.m, self, self.reason);
  return self;
}

function delegateOf(s: Scope, node: Named, declared: MethodSymbol, self: Value | undefined): Value {
  if (self !== undefined && node.kind === 'member' && !declared.isExtension) dereference(s, self, node.target);
  if (self instanceof Unknown || declared.isExtension || declared.typeParameters.length > 0)
    return new Unknown('a delegate', [new Delegate([{ method: declared, self: undefined }])]);
  const method = node.kind === 'member' && node.target.kind === 'base' ? declared : actualMember(s.m, declared, self);
  const scope = method.form === 'local' ? s.holderOf(`${method.name}()`) : undefined;
  return new Delegate([{ method, self, ...(scope && { scope }) }]);
}

/** Reads a field, a property or an indexer of the repository, or writes `value`, which is also the last argument. */
export function accessMember(
  m: Machine,
  declared: MemberSymbol,
  call: Arguments,
  value?: Value,
  isExact = false,
): Value {
  if (declared.kind === 'field' && declared.modifiers.includes('const')) return constantOf(m, declared);
  const member = isExact ? declared : actualMember(m, declared, call.self);
  if (!isDeclaredHere(member))
    return callLibrary(m, member, value === undefined ? member.name : `set_${member.name}`, call);
  const reason = `${member.container.name}.${member.name}`;
  if (member.declaration?.kind === 'property') {
    const reading = playerReadingOf(m.model, member.declaration) as syntax.PropertyDeclaration | undefined;
    const accessor = reading?.accessors.find(({ keyword }) => (keyword === 'get') === (value === undefined));
    if (accessor?.body) {
      const parameters = [...reading!.parameters, ...(value === undefined ? [] : [{ name: 'value' }])];
      return runCode(m, accessor, parameters, member, call);
    }
    const isAuto = reading?.accessors.every(({ body }) => !body) && !member.modifiers.includes('abstract');
    if (!isAuto || member.container.keyword === 'interface') {
      skipMember(m, declared, reason);
      return handOver(m, call, reason);
    }
  }
  const owner = call.owner && ownerIn(call.owner, member.container);
  const holder = member.isStatic ? owner && staticsOf(m, owner) : call.self;
  if (!(holder instanceof Instance)) {
    if (value !== undefined) m.changing(m.heap).doubts.set(member, { ...noDoubts, written: ++m.clock, reason });
    return new Unknown(reason);
  }
  if (value === undefined) {
    const held = readField(m, holder, member);
    // A property gives a copy of a struct, and a field the struct itself.
    return member.kind === 'property' ? convert(m, held, UNKNOWN) : held;
  }
  writeField(m, holder, member, value, call.node);
  return value;
}

/** `clicked += handler` on an event that has accessors, or that a library declares. Undefined for any other. */
export function subscribe(s: Scope, { left, operator, right }: syntax.Assignment): Value | undefined {
  const declared = s.m.model.symbolOf(left);
  if (declared?.kind !== 'event') return undefined;
  if (declared.declaration?.kind === 'variable') return undefined;
  const self = declared.isStatic ? undefined : left.kind === 'member' ? receiverOf(s, left) : s.frame.self;
  const call = { self, args: [evaluate(s, right)], node: left, owner: ownerOf(s, left, declared) };
  if (self !== undefined && left.kind === 'member') dereference(s, self, left.target);
  const keyword = operator === '+=' ? 'add' : 'remove';
  if (!declared.declaration) return callLibrary(s.m, declared, `${keyword}_${declared.name}`, call);
  const accessor = declared.declaration.accessors.find((each) => each.keyword === keyword);
  if (!accessor?.body || self instanceof Unknown) return skip(s, [left, right], 'an event');
  return runCode(s.m, accessor, [{ name: 'value' }], declared, call);
}

export function indexerRef(s: Scope, node: syntax.ElementAccess | syntax.ImplicitElement, self: Value): Ref {
  const { m } = s;
  const symbol = m.model.symbolOf(node);
  const member = symbol?.kind === 'property' ? symbol : undefined;
  const indexes = node.args.map(({ expression }) => {
    if (expression.kind !== 'unary' || expression.operator !== '^') return evaluate(s, expression);
    const length = self instanceof Collection || typeof self === 'string' ? lengthOf(m, self) : unknownOf(self);
    return operate(m, '-', length, evaluate(s, expression.operand), UNKNOWN, node);
  });
  const access = (value?: Value): Value => {
    dereference(s, self, node.kind === 'element' ? node.target : node);
    s.frame.at = node;
    if (self instanceof Unknown) return accessUnknown(s, node, self, value);
    const call = { self, node, args: value === undefined ? indexes : [...indexes, value], type: typeAt(s, node) };
    if (member && self instanceof Instance) return accessMember(m, member, call, value);
    if (self instanceof Instance) return accessUnknown(s, node, unknownOf(), value);
    return callLibrary(m, member, value === undefined ? 'this[]' : 'set_this[]', call);
  };
  return { get: access, set: access };
}

function lengthOf(m: Machine, self: Collection | string): Value {
  return typeof self === 'string' ? new Num(self.length) : callLibrary(m, undefined, 'Count', { self, args: [] });
}
