// Turns an exception of a run into a crash: its stack, its cause, and what set it off.
import type { MemberSymbol } from '../../semantics/symbols.js';
import { derivesFrom, displayType } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { Component, EngineObject, gameObjectOf, LoadedScene } from './engine/objects.js';
import type { Order, World } from './engine/world.js';
import type { Thrown } from './language/machine.js';
import { Collection, Instance, Null, type StoredPlace, type Value } from './language/values.js';

/** What the game was doing. */
export type Stage =
  'start' | 'teardown' | 'spawn' | 'activation' | 'click' | 'input' | 'collision' | 'delay' | 'reload';

export interface Trigger {
  readonly stage: Stage;
  /** The button, the key, the prefab or the object. */
  readonly subject?: string;
  /** The code that spawns or activates it. */
  readonly site?: Node | undefined;
}

export type Cause =
  /** An Inspector field is empty, or a stored list is too short. */
  | {
      readonly kind: 'stored';
      readonly field: MemberSymbol;
      readonly place: StoredPlace;
      readonly object: string;
      readonly component: StoredPlace | undefined;
    }
  /** Nothing has assigned the field yet. `setter` is the assignment that came too late. */
  | { readonly kind: 'unset'; readonly field: MemberSymbol; readonly setter: Node | undefined }
  | {
      readonly kind: 'lookup';
      readonly node: Node;
      readonly sought: string;
      readonly object: string | undefined;
      readonly component: StoredPlace | undefined;
    }
  /** Without a `node`, the object went with its `scene`. */
  | {
      readonly kind: 'destroyed';
      readonly object: string;
      readonly node: Node | undefined;
      readonly scene: string | undefined;
    }
  /** Code gives the null, as in `return null`. */
  | { readonly kind: 'null'; readonly node: Node }
  | { readonly kind: 'other'; readonly place: StoredPlace | undefined };

export interface StackFrame {
  /** Such as `Harbour.Beacon`. */
  readonly member: string;
  readonly node: Node;
}

export interface Crash extends Trigger {
  readonly scene: string;
  /** Such as `NullReferenceException`. Undefined for an error that Unity only logs. */
  readonly exception: string | undefined;
  readonly detail: string | undefined;
  /** Innermost first. */
  readonly stack: readonly StackFrame[];
  /** The path in the hierarchy of the object whose script Unity called. */
  readonly object: string | undefined;
  readonly cause: Cause;
  /** The same for every crash of one cause, in any version of the code. */
  readonly key: string;
  /** The one order of scripts in which it was seen, if both were tried. */
  readonly onlyIn?: Order | undefined;
  /** The `Awake` or `Start` that a script on the stack got only after the exception. */
  readonly runsBefore: string | undefined;
  /** It rests on what earlier scenes, which the run did not follow, leave behind. */
  readonly dependsOnRoute: boolean;
}

export function memberNameAt(node: Node): string {
  const member = ancestor(node, 'method', 'property', 'field');
  const name = member?.kind === 'field' ? member.variables[0]!.name : member?.name;
  return [ancestor(node, 'type')?.name, name].filter((part) => part !== undefined).join('.');
}

/** Names a piece of code in a way that survives moved lines and a renamed file. */
export function keyOfCode(node: Node): string {
  return `${memberNameAt(node)} ${textOf(node).replace(/\s+/g, '').slice(0, 200)}`;
}

export function pathOf(value: Value | undefined): string | undefined {
  const lineage = gameObjectOf(value)?.lineage.reverse() ?? (value instanceof EngineObject ? [value] : []);
  const names = lineage.map(({ name, node }) => (typeof name === 'string' ? name : node?.name) || '?');
  return names.length === 0 ? undefined : (names.length > 4 ? [names[0], '…', ...names.slice(-2)] : names).join('/');
}

function placeOf(value: Value | undefined): StoredPlace | undefined {
  const node = value instanceof EngineObject ? value.node : undefined;
  return node && { path: node.graph.path, line: node.line };
}

/** The assignment that has filled the field since the exception. */
function setterOf(holder: Instance, field: MemberSymbol): Node | undefined {
  const cell = holder.cells.get(field);
  return cell?.value instanceof Null ? undefined : cell?.writer;
}

function lateMessageOf({ stack, exception }: Thrown, entry: Value | undefined): string | undefined {
  for (const { self } of stack) {
    if (!(self instanceof Component) || self === entry) continue;
    const late = ['Awake', 'OnEnable', 'Start'].find((message) => (self.times[message] ?? 0) > exception.born);
    if (late) return `${displayType(self.type)}.${late}`;
  }
  return undefined;
}

function causeOf({ culprit, stack }: Thrown): Cause {
  const script = stack.find(({ self }) => self instanceof EngineObject)?.self;
  if (culprit instanceof EngineObject && culprit.isDestroyed) {
    const by = culprit.destroyedBy;
    const [node, scene] = by instanceof LoadedScene ? [undefined, by.path] : [by, undefined];
    return { kind: 'destroyed', object: pathOf(culprit)!, node, scene };
  }
  if (!(culprit instanceof Null))
    return { kind: 'other', place: culprit instanceof Collection ? culprit.place : undefined };
  const { origin } = culprit;
  switch (origin.kind) {
    case 'stored': {
      const setter = setterOf(origin.holder, origin.field);
      if (setter) return { kind: 'unset', field: origin.field, setter };
      const owner = origin.holder instanceof EngineObject ? origin.holder : origin.holder.container;
      return {
        kind: 'stored',
        field: origin.field,
        place: origin.place,
        object: pathOf(owner) ?? '?',
        component: placeOf(owner),
      };
    }
    case 'unset':
      return { kind: 'unset', field: origin.field, setter: setterOf(origin.holder, origin.field) };
    case 'lookup':
      return {
        kind: 'lookup',
        node: origin.node,
        sought: origin.sought,
        object: pathOf(origin.on),
        component: placeOf(script),
      };
    default:
      return origin.node ? { kind: 'null', node: origin.node } : { kind: 'other', place: undefined };
  }
}

/** Undefined where something that the run did not see could have kept it from happening. */
export function crashOf(world: World, thrown: Thrown, scene: string, trigger: Trigger): Crash | undefined {
  const { culprit, exception, detail } = thrown;
  const [top] = thrown.stack;
  if (!top) return undefined;
  const { jumpedAt, unseenAt, isOffRoute } = world.state;
  const cause = causeOf(thrown);
  const origin = culprit instanceof Null ? culprit.origin : undefined;
  // The run takes an event that it has seen nobody subscribe to as empty.
  const used = top.at.kind === 'name' || top.at.kind === 'member' ? world.m.model.typeOf(top.at) : undefined;
  const isEvent = origin && derivesFrom(used, 'System.Delegate');
  if (isEvent && Math.max(jumpedAt, unseenAt) > (origin.kind === 'unset' ? origin.holder.born : 0)) return undefined;

  const outermost = thrown.stack.findLast(({ self }) => self instanceof Component)?.self;
  const isTeardown = world.thrownInTeardown.has(thrown);
  const isLeftOver =
    cause.kind === 'destroyed' && cause.scene !== undefined && !isTeardown && trigger.stage === 'start';
  const isLocal = cause.kind === 'stored' || (cause.kind === 'lookup' && cause.object !== undefined);
  const isOwn = origin?.kind === 'unset' && !origin.field.isStatic && origin.holder.born > jumpedAt;
  const hasOldState = outermost instanceof Instance && outermost.born < jumpedAt && trigger.stage === 'start';
  const name = exception.type.kind === 'named' ? exception.type.symbol.name : undefined;
  return {
    ...(isTeardown ? { stage: 'teardown' } : isLeftOver ? { stage: 'reload' } : trigger),
    scene,
    exception: name ?? (detail === undefined ? 'an exception' : undefined),
    detail,
    stack: thrown.stack.map(({ at }) => ({ member: memberNameAt(at), node: at })),
    object: pathOf(outermost),
    cause,
    key:
      'field' in cause
        ? `${cause.field.container.fullName}.${cause.field.name}`
        : keyOfCode(cause.kind === 'lookup' || cause.kind === 'null' ? cause.node : top.at),
    runsBefore: lateMessageOf(thrown, outermost),
    dependsOnRoute: isOffRoute && (hasOldState || !(isLocal || isOwn)),
  };
}

/** The crashes of both orders, each once. One that only one order has is marked so. */
export function acrossOrders(listed: readonly Crash[], reversed: readonly Crash[]): Crash[] {
  const isIn = (others: readonly Crash[], { key, stage }: Crash): boolean =>
    others.some((other) => other.key === key && other.stage === stage);
  return [
    ...listed.map((crash): Crash => (isIn(reversed, crash) ? crash : { ...crash, onlyIn: 'listed' })),
    ...reversed.filter((crash) => !isIn(listed, crash)).map((crash): Crash => ({ ...crash, onlyIn: 'reversed' })),
  ];
}
