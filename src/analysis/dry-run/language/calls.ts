// Calling methods, accessors, constructors and delegates.
import { UNKNOWN } from '../../../semantics/generics.js';
import { hierarchyOf } from '../../../semantics/hierarchy.js';
import { memoized } from '../../../semantics/model.js';
import type * as symbols from '../../../semantics/symbols.js';
import { hasAttribute, isNamed } from '../../../semantics/types.js';
import type * as syntax from '../../../syntax/tree.js';
import { walkOwnCode } from '../../../syntax/walk.js';
import { presenceInPlayer } from '../../builds/index.js';
import { convert } from './conversions.js';
import { isMutator } from './effects.js';
import { evaluate } from './expressions.js';
import { argumentsOf } from './invocations.js';
import { type Frame, type LibraryCall, type Machine, type Ref, Scope, Thrown } from './machine.js';
import { isDeclaredHere, playerReadingOf } from './members.js';
import { abandon, actualMember, escape, runMessage, skip, skipMember } from './skipping.js';
import { execute } from './statements.js';
import * as storage from './storage.js';
import { Collection, Delegate, Instance, Null, Sequence, Unknown, Unsure, type Value, VOID } from './values.js';

export interface Arguments {
  readonly self: Value | undefined;
  /** One for each parameter. A missing one takes its default value. */
  readonly args: readonly (Value | undefined)[];
  readonly refs?: readonly (Ref | undefined)[];
  /** The type through which a static member is reached. */
  readonly owner?: symbols.Type | undefined;
  readonly typeArguments?: readonly symbols.Type[];
  /** Where a lambda or a local function was declared. */
  readonly scope?: Scope | undefined;
  readonly node?: syntax.Node | undefined;
  readonly type?: symbols.Type;
}

/** Thrown at an `await` of something that has not ended. */
export class Suspended {
  constructor(readonly frame: Frame) {}
}

/** A virtual call. */
export function callMethod(m: Machine, declared: symbols.MethodSymbol, call: Arguments): Value {
  return runFunction(m, actualMember(m, declared, call.self), call);
}

export function runFunction(m: Machine, method: symbols.MethodSymbol, call: Arguments): Value {
  const { declaration } = method;
  if (!isDeclaredHere(method) && !declaration) return callLibrary(m, method, method.name, call);
  const code = declaration?.kind === 'method' ? playerReadingOf(m.model, declaration) : declaration;
  const isPlain =
    code &&
    presenceInPlayer(m.model, code) === 'always' &&
    !hasAttribute(method, 'Conditional') &&
    !(method.attributes.length > 0 && isRewritten(m, method, call.self));
  if (isPlain && (code.kind === 'method' || code.kind === 'localFunction') && code.body)
    return runCode(m, code, code.parameters, method, call);
  const reason = `${method.container.name}.${method.name}`;
  skipMember(m, method, reason);
  return handOver(m, call, reason);
}

/** Networking libraries replace the body of a `[Command]` or a `[ClientRpc]` when they compile it. */
function isRewritten(m: Machine, method: symbols.MethodSymbol, self: Value | undefined): boolean {
  if (!(self instanceof Instance) || !storage.hasFrameworkAttribute(m.model, method)) return false;
  return m.model.isUnityObject(self.type) !== false;
}

const isIterator = memoized((_model, code: syntax.FunctionNode): boolean => {
  let yields = false;
  if (code.body?.kind === 'block' && code.file.text.slice(code.start, code.end).includes('yield'))
    walkOwnCode(code, ({ kind }) => !(yields ||= kind === 'yieldReturn' || kind === 'yieldBreak'));
  return yields;
});

export function runCode(
  m: Machine,
  code: syntax.FunctionNode,
  parameters: readonly (syntax.Parameter | { name: string })[],
  member: symbols.MemberSymbol | undefined,
  call: Arguments,
): Value {
  const { scope, refs, args } = call;
  const self = scope ? scope.frame.self : call.self;
  const through = self instanceof Instance ? self.type : call.owner;
  const owner = member && through && !scope ? storage.ownerIn(through, member.container) : undefined;
  const types = scope ? new Map(scope.frame.types) : storage.typeArgumentsOf(owner);
  if (member?.kind === 'method')
    member.typeParameters.forEach((parameter, index) => types.set(parameter, call.typeArguments?.[index] ?? UNKNOWN));
  if (owner && member!.container.membersNamed('.ctor').some(({ isStatic }) => isStatic)) storage.staticsOf(m, owner);
  m.spend();

  const enter = (): Scope => {
    const s = new Scope(m, { code, self, types, at: code.body! }, scope);
    s.frame.scope = s;
    parameters.forEach((parameter, index) => {
      const written = 'kind' in parameter ? parameter : undefined;
      const value =
        args[index] ?? (written?.defaultValue ? evaluate(s, written.defaultValue) : new Unknown('an argument'));
      const type = written?.type ? s.actual(m.model.resolveType(written.type)) : UNKNOWN;
      s.variables.set(parameter.name, refs?.[index] ?? convert(m, value, type));
    });
    // Parsing and binding a method cost far more than running it.
    if (m.entered.size < m.entered.add(code).size) m.steps += (code.end - code.start) >> 3;
    return s;
  };
  if (isIterator(m.model, code)) {
    if (code.modifiers.includes('async')) return skip(enter(), [code], 'an `async` iterator');
    const method = member?.kind === 'method' ? member : undefined;
    const itself = method ? [new Delegate([{ method, self, ...(scope && { scope }) }])] : [];
    return new Sequence(() => iterate(enter(), code), [...itself, ...args.flatMap((arg) => arg ?? [])], method);
  }
  const s = enter();
  const run = (): Value => m.within(s.frame, () => runBody(s, code));
  if (code.modifiers.includes('async')) return runAsync(m, run, member?.type ?? UNKNOWN);
  const returns = member && (code.kind !== 'accessor' || code.keyword === 'get');
  return convert(m, run(), returns && !isNamed(member.type, 'System.Void') ? s.actual(member.type) : UNKNOWN);
}

function runBody(s: Scope, code: syntax.FunctionNode): Value {
  if (code.kind === 'method' && code.form === 'constructor' && s.frame.self instanceof Instance) {
    const { constructorInitializer: next } = code;
    const owner = storage.ownerIn(s.frame.self.type, s.m.model.enclosingType(code)!)!;
    if (next?.callee.kind !== 'this') storage.initializeFields(s.m, s.frame.self, owner, false);
    const call = next && s.m.model.callOf(next);
    if (call) construct(s.m, s.frame.self, call.method, argumentsOf(s, next, call));
    else if (next?.args.length) s.m.changing(s.frame.self).forgottenAt = s.m.clock++;
    else constructBase(s.m, s.frame.self, owner);
  }
  const body = code.body!;
  if (body.kind !== 'block') return evaluate(s, body);
  const step = execute(s, body).next();
  return (step.done ? step.value?.value : undefined) ?? VOID;
}

function* iterate(s: Scope, code: syntax.FunctionNode): Generator<Value, void> {
  const body = execute(s, code.body as syntax.Block);
  for (;;) {
    const step = s.m.within(s.frame, () => body.next());
    if (!step.done) yield step.value;
    else if (step.value?.value instanceof Unknown) throw new Unsure(step.value.value.reason);
    else return;
  }
}

/** An `async` method runs up to its first real wait. When the rest runs is not known. */
function runAsync(m: Machine, run: () => Value, type: symbols.Type): Value {
  const task = new Instance(type, m.clock);
  const attempt = (): void => {
    try {
      task.outcome = run();
    } catch (signal) {
      if (!(signal instanceof Suspended)) throw signal;
      abandon([signal.frame], 'code after an `await`');
    }
  };
  try {
    if (isNamed(type, 'System.Void', 'Cysharp.Threading.Tasks.UniTaskVoid') && m.stack.length > 0)
      runMessage(m, attempt);
    else attempt();
  } catch (signal) {
    if (!(signal instanceof Thrown) || isNamed(type, 'System.Void')) throw signal;
    abandon(signal.stack.slice(0, signal.stack.length - m.stack.length), 'an exception in a task');
    task.outcome = signal;
  }
  return task.outcome === undefined ? new Unknown('code after an `await`') : task;
}

/** Runs a constructor on a new object. Without one, it is the constructor that takes no arguments. */
export function construct(
  m: Machine,
  self: Instance,
  constructor: symbols.MethodSymbol | symbols.NamedType,
  call: Pick<Arguments, 'args' | 'refs'> = { args: [] },
): void {
  if (constructor.kind === 'named') {
    const takesNone = (each: symbols.MemberSymbol): each is symbols.MethodSymbol =>
      each.kind === 'method' && !each.isStatic && each.parameters.every(({ isOptional }) => isOptional);
    const found = constructor.symbol.membersNamed('.ctor').filter(takesNone);
    const best = found.find(({ parameters }) => parameters.length === 0) ?? found[0];
    if (best?.declaration) return construct(m, self, best);
    if (constructor.symbol.membersNamed('.ctor').length > 0) storage.staticsOf(m, constructor);
    storage.initializeFields(m, self, constructor, false);
    return constructBase(m, self, constructor);
  }
  if (!isDeclaredHere(constructor)) return void handOver(m, { ...call, self: undefined }, constructor.container.name);
  if (constructor.declaration) return void runFunction(m, constructor, { ...call, self });
  // `record Point(int X, int Y)`. What a primary constructor passes to its base class is not followed.
  const owner = storage.ownerIn(self.type, constructor.container)!;
  if (owner.symbol.declarations.some(({ baseArguments }) => baseArguments.length > 0)) self.forgottenAt = m.clock++;
  constructor.parameters.forEach(({ name, type }, index) => {
    const property = owner.symbol.membersNamed(name).find(({ declaration }) => declaration?.kind === 'parameter');
    if (property) storage.writeField(m, self, property, convert(m, call.args[index] ?? new Unknown(name), type));
  });
  storage.initializeFields(m, self, owner, false);
}

function constructBase(m: Machine, self: Instance, owner: symbols.NamedType): void {
  const base = hierarchyOf(owner).classes[1];
  if (base && base.symbol.declarations.length > 0) construct(m, self, base);
}

export function callDelegate(m: Machine, delegate: Value, call: Omit<Arguments, 'self'>): Value {
  if (delegate instanceof Null) m.raise('NullReferenceException', call.node, delegate);
  if (!(delegate instanceof Delegate)) {
    const reason = delegate instanceof Unknown ? delegate.reason : 'a delegate';
    escape(m, delegate, reason);
    return handOver(m, { ...call, self: undefined }, reason);
  }
  let result: Value = VOID;
  for (const target of delegate.targets) {
    if ('lambda' in target) {
      const { lambda, scope } = target;
      result = runCode(m, lambda, lambda.parameters, undefined, { ...call, self: undefined, scope });
    } else result = runFunction(m, target.method, { ...call, typeArguments: [], ...target });
  }
  return result;
}

/** Asks the host for a member of a library. Without a model, the call may use its arguments in any way. */
export function callLibrary(
  m: Machine,
  member: symbols.MemberSymbol | undefined,
  name: string,
  call: Arguments,
): Value {
  const { self, node, refs = [], typeArguments = [], type = member?.type ?? UNKNOWN } = call;
  const args = Array.from(call.args, (arg) => arg ?? new Unknown('an optional argument'));
  const request: LibraryCall = { m, node, member, name, self, args, refs, typeArguments, type };
  let reason = member ? `${member.container.name}.${member.name}` : `${name}, which is not resolved`;
  try {
    const result = m.host.call(request);
    if (result !== undefined) return result;
  } catch (signal) {
    if (!(signal instanceof Unsure)) throw signal;
    if (signal.reason !== 'a library call') reason = signal.reason;
  }
  const changesSelf = name.startsWith('set_') || isMutator(name) || (!member && node?.kind === 'invocation');
  if (changesSelf && !(self instanceof Instance && !self.listeners)) escape(m, self, reason);
  if (self instanceof Sequence) escape(m, self, reason);
  // `JsonUtility.FromJsonOverwrite(json, this)` and `container.Inject(this)` set fields.
  const namespace = member?.container.namespace ?? '';
  const isTrusted = /^(System(?!\.Reflection)|UnityEngine|TMPro|DG)\b/.test(namespace) && !name.includes('Overwrite');
  for (const arg of isTrusted || name.startsWith('set_') ? [] : args) {
    if (arg instanceof Instance && arg.type.kind === 'named' && arg.type.symbol.declarations.length > 0)
      m.changing(arg).forgottenAt = m.clock++;
  }
  const onlyReads = isNamed(member?.container, 'System.Linq.Enumerable', 'System.String', 'UnityEngine.Debug');
  const isRead = onlyReads || (self instanceof Collection && name !== 'CopyTo');
  const used = isRead ? args.filter((arg) => !(arg instanceof Collection)) : args;
  return handOver(m, { ...call, args: used }, self instanceof Unknown ? self.reason : reason);
}

/** Gives the arguments to code that is not run. */
export function handOver(m: Machine, { args, refs = [] }: Arguments, reason: string): Unknown {
  m.opaqueCalls++;
  for (const arg of args) escape(m, arg, reason);
  for (const ref of refs) ref?.set(new Unknown(reason));
  return new Unknown(reason);
}
