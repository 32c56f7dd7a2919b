// Code behind an unknown condition is not run. Instead, whatever it could have changed becomes unknown.
import type { MemberSymbol, VariableSymbol } from '../../../semantics/symbols.js';
import type { Node } from '../../../syntax/tree.js';
import { isFunction } from '../../../syntax/walk.js';
import { type Effects, effectsOf } from './effects.js';
import { CutShort, type Frame, limits, type Machine, noDoubts, type Scope, Thrown } from './machine.js';
import { bodiesOf, implementationOf } from './members.js';
import { peek, staticsIfLoaded } from './storage.js';
import { Collection, Delegate, Instance, isMissing, Sequence, Unknown, type Value } from './values.js';

/** Skips the nodes, and gives the unknown value that they would have had. */
export function skip(s: Scope, nodes: readonly (Node | undefined)[], reason: string): Unknown {
  for (const node of nodes) if (node) forget(s.m, effectsOf(s.m.model, node), s, reason);
  if (nodes[0]) s.m.skips.set(nodes[0], reason);
  return new Unknown(reason);
}

export function skipMember(m: Machine, member: MemberSymbol, reason: string): void {
  for (const body of bodiesOf(m.model, member, true)) forget(m, effectsOf(m.model, body), undefined, reason);
}

export function forget(m: Machine, effects: Effects, scope: Scope | undefined, reason: string): void {
  const time = ++m.clock;
  m.clock++;
  m.opaqueCalls++;
  m.steps += (effects.writes.size + effects.touches.size) >> 2;
  if (m.summarized.size < m.summarized.add(effects).size)
    for (const callee of effects.callees)
      if (m.summarized.size < m.summarized.add(callee).size) m.steps += (callee.end - callee.start) >> 3;
  if (effects.isUnbounded) m.changing(m.heap).forgottenAt = time;
  const doubt = (member: MemberSymbol | string, how: 'written' | 'filled' | 'touched'): void => {
    const { written, filled, touched } = m.heap.doubts.get(member) ?? noDoubts;
    const doubts = { written, filled, touched, reason };
    doubts[how] = time;
    m.changing(m.heap).doubts.set(member, doubts);
  };
  const forgetLocal = ({ name }: VariableSymbol): void => {
    if (scope?.holderOf(name)) scope.set(name, unknownInPlaceOf(scope.get(name), reason));
  };

  for (const variable of effects.touches) {
    if (!('container' in variable)) escape(m, scope?.get(variable.name), reason);
    else if (!m.heap.givenUp.has(variable)) {
      m.changing(m.heap).givenUp.add(variable);
      const { container, isStatic } = variable;
      const holders = isStatic ? staticsIfLoaded(m, container) : (m.instances.get(container) ?? []);
      m.steps += holders.length;
      for (const holder of [...holders]) escape(m, peek(m, holder, variable).value, reason);
      doubt(variable, 'touched');
    }
  }
  for (const variable of effects.writes) {
    if (typeof variable === 'string' || 'container' in variable) doubt(variable, 'written');
    else forgetLocal(variable);
  }
  for (const variable of effects.fills) {
    if ('container' in variable) doubt(variable, 'filled');
    else if (isMissing(scope?.get(variable.name))) forgetLocal(variable);
  }
  m.host.skipped?.(effects.libraryUses, scope);
}

export function unknownInPlaceOf(value: Value, reason: string): Unknown {
  if (value instanceof Unknown) return value;
  return new Unknown(reason, value instanceof Delegate || value instanceof Collection ? [value] : []);
}

const escaping = new Set<Value>();

/** Code that is not run has the value: it may change a collection, call a delegate or run an iterator. */
export function escape(m: Machine, value: Value | undefined, reason: string): void {
  if (typeof value !== 'object' || escaping.has(value) || escaping.size > limits.callDepth) return;
  const all = (values: Iterable<Value>): void => {
    for (const each of values)
      if (!(each instanceof Instance) || isPair(each) || each.listeners) escape(m, each, reason);
  };
  escaping.add(value);
  try {
    if (value instanceof Unknown) all(value.candidates);
    else if (value instanceof Instance) {
      escape(m, value.listeners, reason);
      if (isPair(value)) escape(m, value.cells.get('Value')!.value, reason);
    } else if (value instanceof Collection) {
      if (value.unknown === undefined) m.changing(value).unknown = reason;
      m.steps += (value.items.length + value.entries.size) >> 3;
      all(value.items);
      all(value.entries.values());
    } else if (value instanceof Sequence) {
      if (value.method) m.changing(value).unknown = reason;
      all(value.uses);
    } else if (value instanceof Delegate) {
      for (const target of value.targets) {
        if ('lambda' in target) forget(m, effectsOf(m.model, target.lambda), target.scope, reason);
        else if (target.scope) skip(target.scope, [target.method.declaration], reason);
        else skipMember(m, actualMember(m, target.method, target.self), reason);
      }
    }
  } finally {
    escaping.delete(value);
  }
}

function isPair(value: Instance): boolean {
  return value.cells.has('Value');
}

export function actualMember<Member extends MemberSymbol>(m: Machine, member: Member, self: Value | undefined): Member {
  if (!(self instanceof Instance) || self.type.kind !== 'named') return member;
  return implementationOf(m.model, member, self.type.symbol) as Member;
}

/** `from`, and all that can run after it before `until` ends. The default is the end of its function. */
export function restOf(from: Node, until?: Node): Node[] {
  let rest = [from];
  for (let node = from; node !== until && node.parent && !isFunction(node); node = node.parent) {
    const { parent } = node;
    if (parent.kind === 'block' || parent.kind === 'switchSection')
      rest.push(...parent.statements.filter(({ start }) => start > node.start));
    else if (parent.kind === 'type' || isFunction(parent)) break;
    else if (parent.kind === 'if' && node !== parent.condition) continue;
    else if (parent.kind === 'try') rest.push(...parent.catches, ...(parent.finally ? [parent.finally] : []));
    else if (parent.kind !== 'switch' || node === parent.operand) rest = [parent];
  }
  return rest;
}

/** What an exception kept from running is unknown, so that one fault does not show as several. */
export function abandon(stack: readonly Frame[], reason: string): void {
  for (const { at, scope } of stack) {
    if (scope) for (const node of restOf(at)) forget(scope.m, effectsOf(scope.m.model, node), scope, reason);
  }
}

/** Runs what the engine calls. An exception ends only this message, and so does a budget unless others wait for it. */
export function runMessage(m: Machine, code: () => void): void {
  const isOutermost = m.stack.length === 0;
  if (isOutermost && m.isSpent) return void m.cutShort.add('too many steps in all');
  if (isOutermost) m.deadline = Math.min(m.steps + limits.messageSteps, m.maxSteps);
  const depth = m.stack.length;
  try {
    code();
  } catch (signal) {
    if (isOutermost) m.deadline = m.steps + limits.messageSteps;
    if (signal instanceof Thrown) {
      m.uncaught.push(signal);
      abandon(signal.stack.slice(0, signal.stack.length - depth), 'an earlier exception');
    } else if (isOutermost && signal instanceof CutShort) {
      m.cutShort.add(signal.reason);
      abandon(signal.stack, 'code that was cut short');
    } else if (isOutermost && signal instanceof RangeError && signal.message.includes('call stack')) {
      m.cutShort.add('calls nested too deeply');
      m.changing(m.heap).forgottenAt = m.clock++;
    } else throw signal;
  }
}
