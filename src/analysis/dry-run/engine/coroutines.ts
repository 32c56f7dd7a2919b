// Coroutines, and the calls that `Invoke` delays.
import { UNKNOWN } from '../../../semantics/generics.js';
import { callDelegate, callMethod } from '../language/calls.js';
import { advance } from '../language/enumeration.js';
import { type LibraryCall } from '../language/machine.js';
import { methodNamed } from '../language/members.js';
import { escape, runMessage } from '../language/skipping.js';
import { recordOf } from '../language/storage.js';
import * as v from '../language/values.js';
import { Instance, Null, Num, Sequence, Unknown, type Value, VOID } from '../language/values.js';
import type { Models } from '../library/index.js';
import type { Component } from './objects.js';
import { frameTime, type World } from './world.js';

/** A `Coroutine`. */
export class Routine extends Instance {
  /** It goes on in a frame after this one. */
  frame = 0;
  /** What it has yielded. */
  awaited: Value = VOID;

  constructor(
    readonly owner: Component,
    /** The iterators that wait for each other, the innermost last. */
    public stack: Sequence[],
    readonly isInvoke = false,
  ) {
    super(UNKNOWN, 0);
    owner.hasRoutines = true;
  }

  /** For how many seconds it waits. */
  get delay(): number | undefined {
    const seconds = this.awaited instanceof Instance ? this.awaited.cells.get('seconds')?.value : undefined;
    return seconds === undefined ? undefined : seconds instanceof Num ? seconds.value : 1;
  }
}

export function startRoutine(world: World, owner: Component, sequence: Sequence): Routine {
  const routine = new Routine(owner, [sequence]);
  world.changing.routines.push(routine);
  resume(world, routine);
  return routine;
}

function end(world: World, ends: (routine: Routine) => boolean): Value {
  world.m.steps += world.state.routines.length >> 3;
  world.changing.routines = world.state.routines.filter((routine) => !ends(routine));
  return VOID;
}

/** Nobody knows when it goes on, so all that it can still do is unknown, and so is what waits for it. */
export function abandon(world: World, routine: Routine, reason: string): void {
  end(world, (each) => each === routine);
  for (const sequence of routine.stack) escape(world.m, sequence, reason);
}

export function resume(world: World, routine: Routine): void {
  const { m } = world;
  m.changing(routine).frame = world.state.frame;
  let isWaiting = false;
  runMessage(m, () => {
    try {
      while (routine.stack.length > 0 && !isWaiting) {
        const top = routine.stack.at(-1)!;
        if (!advance(m, top)) routine.stack.pop();
        else if (top.current instanceof Sequence) routine.stack.push(top.current);
        else if (top.current instanceof Unknown) v.unsure(top.current);
        else isWaiting = true;
        routine.awaited = top.current;
      }
    } catch (signal) {
      if (!(signal instanceof v.Unsure)) throw signal;
      // An iterator that gave up has skipped its own rest.
      if (routine.stack.at(-1)!.unknown !== undefined) routine.stack.pop();
      abandon(world, routine, signal.reason);
      routine.stack.push(new Sequence(() => v.unsure(), []));
    }
  });
  if (!isWaiting) end(world, (each) => each === routine);
}

export function resumeRoutines(world: World): void {
  for (const routine of [...world.state.routines]) {
    if (world.m.isSpent || routine.frame === world.state.frame || !world.state.routines.includes(routine)) continue;
    world.m.steps += world.state.routines.length >> 4;
    runMessage(world.m, () => {
      const isOver = isWaitOver(world, routine);
      if (isOver instanceof Unknown) abandon(world, routine, isOver.reason);
      else if (isOver) resume(world, routine);
    });
  }
}

function isWaitOver(world: World, routine: Routine): boolean | Unknown {
  const { awaited, delay } = routine;
  if (delay !== undefined) return delay <= (world.state.frame - routine.frame - 1) * frameTime;
  if (awaited instanceof Routine) {
    if (world.state.routines.includes(awaited)) return false;
    return awaited.stack.length === 0 || new Unknown('a coroutine that did not end');
  }
  if (!(awaited instanceof Instance) || awaited.cells.has('frame')) return true;
  const predicate = awaited.cells.get('until') ?? awaited.cells.get('while');
  const holds = predicate ? callDelegate(world.m, predicate.value, { args: [] }) : undefined;
  return typeof holds === 'boolean' ? holds === awaited.cells.has('until') : v.unknownOf(holds);
}

const waits = new Map([
  ['WaitForSeconds', 'seconds'],
  ['WaitForSecondsRealtime', 'seconds'],
  ['WaitForEndOfFrame', 'frame'],
  ['WaitForFixedUpdate', 'frame'],
  ['WaitUntil', 'until'],
  ['WaitWhile', 'while'],
]);

export function createWait({ m, type, args }: LibraryCall): Value | undefined {
  const key = type.kind === 'named' ? waits.get(type.symbol.name) : undefined;
  return key === undefined ? undefined : recordOf(m, type, { [key]: args[0] ?? true });
}

function invokeLater(world: World, self: Component, { m, args }: LibraryCall): Value {
  const method = methodNamed(m.model, self.type, v.asString(args[0]), 0);
  if (!method) return VOID;
  const call = new Sequence(
    () => (callMethod(m, method, { self, args: [] }), [].values()),
    [new v.Delegate([{ method, self }])],
    method,
  );
  const awaited = recordOf(m, UNKNOWN, { seconds: args[1]! });
  world.changing.routines.push(Object.assign(new Routine(self, [call], true), { awaited, frame: world.state.frame }));
  return VOID;
}

export function coroutineModels(world: World): Models<Component> {
  const isNamed = (routine: Routine, name: Value | undefined): boolean =>
    typeof name !== 'string' || routine.stack[0]?.method?.name === name;
  return {
    StartCoroutine: (self, { m, node, args: [given, argument] }) => {
      if (given instanceof Null) m.raise('NullReferenceException', node, given);
      const method = typeof given === 'string' ? methodNamed(m.model, self.type, given) : undefined;
      const sequence = method ? callMethod(m, method, { self, args: [argument] }) : given;
      if (!(sequence instanceof Sequence)) return undefined;
      if (self.object.isActive) return startRoutine(world, self, sequence);
      if (self.isDoomed || world.state.unseenAt >= 0 || world.state.jumpedAt > self.born) return undefined;
      runMessage(m, () => m.raise('Error', node, self, 'a coroutine cannot start on an inactive object'));
      return new Unknown('a coroutine that did not start');
    },
    StopCoroutine: (self, { m, node, args: [given] }) => {
      if (given instanceof Null) m.raise('NullReferenceException', node, given);
      const own = world.state.routines.filter(({ owner, isInvoke }) => owner === self && !isInvoke);
      if (given instanceof Unknown) for (const routine of own) abandon(world, routine, given.reason);
      return end(
        world,
        (each) =>
          own.includes(each) &&
          (typeof given === 'string' ? isNamed(each, given) : each === given || each.stack[0] === given),
      );
    },
    StopAllCoroutines: (self) => end(world, ({ owner, isInvoke }) => owner === self && !isInvoke),
    Invoke: (self, call) => invokeLater(world, self, call),
    InvokeRepeating: (self, call) => invokeLater(world, self, call),
    CancelInvoke: (self, { args }) =>
      end(world, (each) => each.owner === self && each.isInvoke && isNamed(each, args[0])),
  };
}
