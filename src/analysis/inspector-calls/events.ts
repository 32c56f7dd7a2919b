// The calls of `UnityEvent` fields, each in the asset that decides which method it calls.
import {
  allSceneGraphs,
  classOf,
  copiesOf,
  loadedTargetOf,
  type PersistentCall,
  persistentCallsOf,
  preloadValues,
  type SceneComponent,
  type SceneGraph,
  textAt,
  valueAt,
} from '../../assets/scene-graph/index.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import type { Type, TypeSymbol } from '../../semantics/symbols.js';
import { findSupertype } from '../../semantics/types.js';
import type { Reachability } from '../reachability/index.js';
import { areFieldsKnown, isOverriddenWhereUsed, mayBeLoaded, memberWithKey } from '../stored-data/index.js';

/** Its place is in the asset that stores the call, or overrides a part of it. */
export interface EventCall extends PersistentCall {
  /** Names the event within the asset, whatever lines move. */
  readonly identity: string;
}

const bindingKeys = ['m_MethodName', 'm_Target', 'm_Mode', 'm_CallState'];

const holdersIn = ({ componentsWithCalls }: SceneGraph): SceneComponent[] =>
  componentsWithCalls.filter(
    ({ instance, overrides, isPlaceholder }) => !isPlaceholder && (!instance || overrides.length > 0),
  );

/** The calls that are switched on and that the asset itself stores or overrides. */
export const eventCallsIn = memoized((_model, graph: SceneGraph): readonly EventCall[] =>
  holdersIn(graph)
    .flatMap(persistentCallsOf)
    .flatMap((call): EventCall | [] => {
      const { holder, event, method, value } = call;
      const own = bindingKeys
        .map((key) => valueAt(value, key))
        .find((part) => part?.path === graph.path && part.kind !== 'unknown');
      if (!own || method === '' || !Number(textAt(value, 'm_CallState'))) return [];
      const identity = `${holder.instance?.document.id ?? 0n} ${holder.instance ? holder.sourceId : holder.id} ${event}`;
      return { ...call, path: own.path, line: own.line, identity };
    }),
);

/** It reads every scene, prefab and `.asset` file. */
export const allEventCalls = perModel((model) => {
  preloadValues(model, allSceneGraphs(model).flatMap(holdersIn));
  return allSceneGraphs(model).flatMap((graph) => eventCallsIn(model, graph));
});

/** The id of its target, 0 if it has none. */
export function targetIdOf({ value }: EventCall): bigint {
  const target = valueAt(value, 'm_Target');
  return target?.kind === 'reference' ? target.id : 0n;
}

/** The target's class, if it is one of the repository's scripts. */
export function targetClassOf(model: Model, call: PersistentCall): TypeSymbol | undefined {
  const target = loadedTargetOf(model, call.target());
  return target?.className === 'MonoBehaviour' ? classOf(target) : undefined;
}

/** The event's own arguments, where its field is known. Null when the holder no longer stores the field. */
export function eventArgumentsOf(model: Model, { holder, event }: EventCall): readonly Type[] | undefined | null {
  const [key, inner] = event.split('.');
  const type = classOf(holder);
  if (!type || key === 'references') return undefined;
  const member = memberWithKey(model, type, key!);
  if (!member) return areFieldsKnown(type) ? null : undefined;
  return inner === undefined ? findSupertype(member.type, 'UnityEngine.Events.UnityEvent')?.args : undefined;
}

/** Whether a copy of the call's holder still calls that method of that class. */
function keeps(call: EventCall, copy: SceneComponent): boolean {
  const { model } = copy.graph;
  const own = persistentCallsOf(copy).find(({ event, index }) => event === call.event && index === call.index);
  return (
    own?.method === call.method &&
    own.mode === call.mode &&
    !own.isOff &&
    targetClassOf(model, own) === targetClassOf(model, call)
  );
}

/** Whether the call is a prefab's, and every instance in the game makes another. */
export function isOverridden(reachability: Reachability, call: EventCall): boolean {
  return isOverriddenWhereUsed(reachability, call.holder, (copy) => keeps(call, copy));
}

/** Whether it is in the game, but only on objects that are never active or on buttons that take no click. */
export function isNeverRaised(reachability: Reachability, call: EventCall): boolean {
  // A script can raise the event of an inactive object that it refers to.
  const mayRaise = (copy: SceneComponent): boolean =>
    call.event === 'm_OnClick' ? reachability.mayBeUsed(copy) : copy.isReferenced || reachability.mayBeActive(copy);
  if (mayRaise(call.holder)) return false;
  const loaded = copiesOf(call.holder).filter((copy) => keeps(call, copy) && mayBeLoaded(reachability, copy));
  return loaded.length > 0 && !loaded.some(mayRaise);
}
