// The state of one run: its stack, its budget, and a journal that can take changes back.
import { memoized, type Model } from '../../../semantics/model.js';
import { selfType, substitute, UNKNOWN } from '../../../semantics/generics.js';
import type { MemberSymbol, Type, TypeParameter, TypeSymbol } from '../../../semantics/symbols.js';
import type { Node } from '../../../syntax/tree.js';
import { type Cell, Instance, Unknown, type Value } from './values.js';

export const limits = {
  /** Steps of one message, such as one object's `Start`. */
  messageSteps: 100_000,
  /** Steps of one run. Each allocated element is a step, so this bounds memory too. */
  runSteps: 600_000,
  callDepth: 80,
  /** The length of a collection or a string. */
  length: 50_000,
};

/** A place that can be read and written. */
export interface Ref {
  get(): Value;
  set(value: Value): void;
}

/** A use of a member that the repository does not declare. A setter is `set_Name`, and an indexer `this[]`. */
export interface LibraryCall {
  readonly m: Machine;
  readonly node: Node | undefined;
  readonly member: MemberSymbol | undefined;
  readonly name: string;
  readonly self: Value | undefined;
  readonly args: readonly Value[];
  /** For each `ref` or `out` argument, its place. */
  readonly refs: readonly (Ref | undefined)[];
  readonly typeArguments: readonly Type[];
  readonly type: Type;
}

/** What lies outside the language: the class library and the engine. */
export interface Host {
  /** Undefined where there is no model. */
  call(call: LibraryCall): Value | undefined;
  /** Why code that the run never saw may have changed the field, if it may. */
  doubt?(holder: Instance, field: MemberSymbol, cell: Cell): string | undefined;
  /** Told of the library calls and property assignments in code that is skipped. */
  skipped?(uses: ReadonlySet<Node>, scope: Scope | undefined): void;
  /** Told of each value of an expression. */
  observe?: ((node: Node, value: Value, scope: Scope) => void) | undefined;
}

export interface Frame {
  /** The function, or the declaration whose initializer runs. */
  readonly code: Node;
  readonly self: Value | undefined;
  readonly types: ReadonlyMap<TypeParameter, Type>;
  /** What it is running, and with which locals. */
  at: Node;
  scope?: Scope;
}

export class Scope {
  variables = new Map<string, Value | Ref>();
  /** The exception that a `catch` is handling. */
  caught: Thrown | undefined;
  readonly born: number;

  constructor(
    readonly m: Machine,
    readonly frame: Frame,
    readonly parent?: Scope,
  ) {
    this.born = m.clock;
  }

  inner(): Scope {
    return new Scope(this.m, this.frame, this);
  }

  holderOf(name: string): Scope | undefined {
    return this.variables.has(name) ? this : this.parent?.holderOf(name);
  }

  /** A variable that skipped code declared is unknown. */
  get(name: string): Value {
    const held = this.holderOf(name)?.variables.get(name) ?? new Unknown('code that was skipped');
    return isRef(held) ? held.get() : held;
  }

  set(name: string, value: Value): void {
    const holder = this.holderOf(name) ?? this;
    const held = holder.variables.get(name);
    if (isRef(held)) held.set(value);
    else this.m.changing(holder).variables.set(name, value);
  }

  /** The type with this call's type arguments in it. */
  actual(type: Type): Type {
    const { types } = this.frame;
    return types.size === 0 ? type : substitute(type, [...types.keys()], [...types.values()]);
  }
}

function isRef(held: Value | Ref | undefined): held is Ref {
  return typeof held === 'object' && 'set' in held;
}

/** An exception of the interpreted program. */
export class Thrown {
  constructor(
    readonly exception: Instance,
    /** Innermost first. */
    readonly stack: readonly Frame[],
    /** The null, the destroyed object or the collection that is to blame. */
    readonly culprit?: Value,
    /** What went wrong, where the exception's name does not say it. */
    readonly detail?: string,
  ) {}
}

/** A budget has run out. No `catch` or `finally` of the program sees it. */
export class CutShort {
  constructor(
    readonly reason: string,
    readonly stack: readonly Frame[],
  ) {}
}

/** When skipped code last may have assigned a field, filled it if it was null, or changed what it holds. */
export interface Doubts {
  readonly written: number;
  readonly filled: number;
  readonly touched: number;
  readonly reason: string;
}

export const noDoubts: Doubts = { written: -1, filled: -1, touched: -1, reason: '' };

const typeNamed = memoized((model, fullName: string): Type => {
  const symbol = model.findType(fullName);
  return symbol ? selfType(symbol) : UNKNOWN;
});

export class Machine {
  readonly stack: Frame[] = [];
  maxSteps = limits.runSteps;
  clock = 1;
  steps = 0;
  /** The step at which the running message is cut short. */
  deadline = limits.messageSteps;
  /** What the run has learnt. Unlike `heap`, it outlasts `rollBack`. */
  readonly uncaught: Thrown[] = [];
  readonly cutShort = new Set<string>();
  readonly entered = new Set<Node>();
  /** The skipped code whose analysis has been paid for in steps. */
  readonly summarized = new Set<object>();
  readonly skips = new Map<Node, string>();
  /** Counts the times that something unknown may have thrown. */
  opaqueCalls = 0;
  readonly heap = {
    statics: new Map<TypeSymbol | string, Instance>(),
    /** By symbol, or by name for a member that is not resolved. */
    doubts: new Map<MemberSymbol | string, Doubts>(),
    /** Every field that was written before this time is unknown. */
    forgottenAt: -1,
    /** The fields whose contents have been given up on every object, and not assigned since. */
    givenUp: new Set<MemberSymbol>(),
  };
  /** The objects of each class of the repository. */
  readonly instances = new Map<TypeSymbol, Instance[]>();
  private readonly journals: { readonly since: number; readonly saved: Map<object, object> }[] = [];

  constructor(
    readonly model: Model,
    readonly host: Host,
  ) {}

  get isSpent(): boolean {
    return this.steps > this.maxSteps;
  }

  spend(steps = 1): void {
    this.steps += steps;
    if (this.steps > this.deadline) this.stop(this.isSpent ? 'too many steps in all' : 'too many steps in one method');
  }

  stop(reason: string): never {
    throw new CutShort(reason, this.trace());
  }

  trace(): Frame[] {
    return this.stack.map((frame) => ({ ...frame })).reverse();
  }

  /** Runs `code` with the frame on the stack. */
  within<Result>(frame: Frame, code: () => Result): Result {
    if (this.stack.length >= limits.callDepth) this.stop('calls nested too deeply');
    this.stack.push(frame);
    try {
      return code();
    } finally {
      this.stack.pop();
    }
  }

  typeNamed(fullName: string): Type {
    return typeNamed(this.model, fullName);
  }

  /** Throws one of the runtime's own exceptions. A name without a dot is in `System`. */
  raise(exception: string, node: Node | undefined, culprit?: Value, detail?: string): never {
    const type = this.typeNamed(exception.includes('.') ? exception : `System.${exception}`);
    const top = this.stack.at(-1);
    if (top && node) top.at = node;
    throw new Thrown(new Instance(type, this.clock), this.trace(), culprit, detail);
  }

  /** Call this before any change to an object of the run, so that `rollBack` can restore it. */
  changing<Target extends object>(target: Target): Target {
    const journal = this.journals.at(-1);
    const isOld = journal && ((target as { born?: number }).born ?? 0) < journal.since;
    if (isOld && !journal.saved.has(target)) journal.saved.set(target, snapshotOf(target));
    return target;
  }

  /** Runs `code`, and then takes back all that it changed. */
  rollBack(code: () => void): void {
    const journal = { since: ++this.clock, saved: new Map<object, object>() };
    const counts = new Map(Array.from(this.instances, ([type, { length }]) => [type, length]));
    this.journals.push(journal);
    try {
      code();
    } finally {
      this.journals.pop();
      for (const [target, saved] of journal.saved) Object.assign(target, saved);
      for (const [type, instances] of this.instances) instances.length = counts.get(type) ?? 0;
    }
  }
}

function snapshotOf(target: object): object {
  const saved: Record<string, unknown> = { ...target };
  for (const [key, value] of Object.entries(saved)) {
    if (Array.isArray(value)) saved[key] = [...value];
    else if (value instanceof Map) saved[key] = new Map(value);
    else if (value instanceof Set) saved[key] = new Set(value);
  }
  return saved;
}
