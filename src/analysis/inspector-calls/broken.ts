// The stored calls that do not work, and those that a change breaks.
import { kindOf } from '../../assets/formats.js';
import { classOf, type SceneGraph, sceneGraphOf } from '../../assets/scene-graph/index.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { baseChain, findMembers, hasUnknownBase } from '../../semantics/types.js';
import { groupBy } from '../../source/group.js';
import { messageOf } from '../../unity/lifecycle/index.js';
import { animatorsPlaying, controllersPlaying } from './animators.js';
import { type ClipEvent, clipEventsOf } from './clips.js';
import { allEventCalls, eventArgumentsOf, type EventCall, eventCallsIn, targetClassOf, targetIdOf } from './events.js';
import { basesOf, type LostMember, lostMembers } from './lost-members.js';
import { bindingOf, isDeclaredAnywhere, parametersOf, returnsNothing } from './methods.js';

export interface Breakage extends LostMember {
  readonly calls: readonly EventCall[];
  readonly clips: readonly ClipEvent[];
}

/** It reads assets only if a script loses a member that one could name. */
export function callsBrokenBy(context: ChangeContext): Breakage[] {
  const claimed = new Set<EventCall>();
  return lostMembers(context).flatMap((lost) => {
    const calls = eventCallsLeftBy(context, lost).filter((call) => !claimed.has(call) && claimed.add(call));
    const clips = clipEventsLeftBy(context, lost);
    return calls.length + clips.length > 0 ? { ...lost, calls, clips } : [];
  });
}

const keyOf = ({ identity, method, mode }: EventCall): string => `${mode} ${identity} ${method}`;
const callsByKey = memoized((model, graph: SceneGraph) => groupBy(eventCallsIn(model, graph), keyOf));
const callsByMethod = perModel((model) => groupBy(allEventCalls(model), ({ method }) => method));
const changesByHeadPath = memoized((_model, changes: ChangeContext['changes']) =>
  groupBy(changes, ({ headPath }) => headPath),
);

function eventCallsLeftBy(
  { base, model, changes }: ChangeContext,
  { member, storedName, owner }: LostMember,
): EventCall[] {
  // The Inspector offers no others.
  if (member.accessibility !== 'public' || !returnsNothing(member)) return [];
  return (callsByMethod(model).get(storedName) ?? []).filter((call) => {
    const target = targetClassOf(model, call);
    if (!target || !baseChain(target).includes(owner)) return false;
    const binding = bindingOf(model, call);
    if (binding.verdict === 'unknown') return false;
    const basePath = changesByHeadPath(model, changes).get(call.path)?.[0]!.basePath ?? call.path;
    const graph = sceneGraphOf(base, basePath);
    const old = ((graph && callsByKey(base, graph).get(keyOf(call))) ?? []).map((before) => bindingOf(base, before));
    const bound = old.flatMap((before) => (before.verdict === 'bound' ? before.members : []));
    if (!bound.includes(member)) return false;
    // A new base that we cannot see may have taken the member over.
    if (binding.verdict === 'broken') return binding.isCertain || basesOf(owner) === basesOf(member.container);
    // Where an event's own arguments are unknown, they are as many as the method that it used to call has.
    const counts = new Set(bound.map((before) => parametersOf(before).length));
    return (
      call.mode === 0 &&
      !hasUnknownBase(target) &&
      !binding.members.some((present) => counts.has(parametersOf(present).length))
    );
  });
}

function clipEventsLeftBy({ base, model }: ChangeContext, { member }: LostMember): ClipEvent[] {
  if (member.kind !== 'method' || member.isStatic || member.parameters.length > 1 || messageOf(base, member)) return [];
  if (model.snapshot.list('.controller').length === 0 || isDeclaredAnywhere(model, member.name)) return [];
  // A private method that code calls is seldom a clip's too, and is renamed too often to read every clip for it.
  if (member.accessibility !== 'public' && base.referencesTo(member).length > 0) return [];
  return clipEventsOf(model, member.name).filter(({ path }) => controllersPlaying(model, path).length > 0);
}

/** Whether the clip plays on an object whose scripts are all known, and none of them takes the event. */
export function lacksReceiver(model: Model, { path }: ClipEvent): boolean {
  return animatorsPlaying(model, path).some(({ object }) => {
    const classes = object!.components.filter(({ className }) => className === 'MonoBehaviour').map(classOf);
    return classes.length > 0 && classes.every((type) => type && !hasUnknownBase(type));
  });
}

/** The calls of edited scenes that had a target and have none. In a prefab, an instance may fill it in. */
export function emptiedCalls({ base, model, changes }: ChangeContext): { call: EventCall; before: EventCall }[] {
  return changes.flatMap(({ basePath, headPath }) => {
    if (!basePath || !headPath || kindOf(headPath) !== 'scene') return [];
    if (base.snapshot.entry(basePath)?.id === model.snapshot.entry(headPath)?.id) return [];
    const callsAt = (side: Model, path: string): Map<string, EventCall[]> => {
      const graph = sceneGraphOf(side, path);
      return groupBy(graph ? eventCallsIn(side, graph) : [], ({ identity, method }) => `${identity} ${method}`);
    };
    const isEmpty = (call: EventCall): boolean => targetIdOf(call) === 0n;
    const empty = [...callsAt(model, headPath)].filter(([, calls]) => calls.every(isEmpty));
    const old = empty.length > 0 ? callsAt(base, basePath) : undefined;
    return empty.flatMap(([key, [call]]) => {
      const before = old!.get(key)?.find((other) => !isEmpty(other));
      return before && eventArgumentsOf(model, call!) !== null && !isStatic(model, call!)
        ? { call: call!, before }
        : [];
    });
  });
}

/** A static method needs no target. */
function isStatic(model: Model, { targetType, method }: EventCall): boolean {
  const type = targetType === undefined ? undefined : model.findType(targetType);
  return type !== undefined && findMembers(type, method).some((member) => member.isStatic);
}
