// The calls of `UnityEvent` fields, with the overrides of prefab instances merged in.
import { assetSuffixes } from '../../assets/formats.js';
import { inheritedId } from '../../assets/placements.js';
import type { StoredCall, StoredEvent } from '../../assets/summary.js';
import { scriptClassOf } from '../../assets/scripts.js';
import { type Asset, storeOf } from '../../assets/store.js';
import { ownerNameOf } from '../../assets/names.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import type { Type, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, findSupertype, hasUnknownBase } from '../../semantics/types.js';
import { keysOf, storedMembersOf } from '../stored-data/index.js';
import { locate, type Located, locateReference } from './locate.js';

export interface EventCall {
  /** The asset that stores the call, or overrides a part of it. */
  readonly path: string;
  readonly line: number;
  /** Names the event within the asset, whatever lines move. */
  readonly event: string;
  /** Such as `m_OnClick`. */
  readonly field: string;
  readonly holder: Located;
  readonly method: string;
  /** 0 passes the event's own arguments, 1 nothing, 2 an object, 3 to 6 an int, a float, a string and a bool. */
  readonly mode: number;
  readonly argumentType: string | undefined;
  /** The id of its target, 0 if it has none. */
  readonly targetId: bigint;
  /** The class that was chosen in the Inspector. Unity uses it only when there is no target. */
  readonly storedType: string | undefined;
  /** The target's class, if it is one of the repository's scripts. */
  targetClass(): TypeSymbol | undefined;
  /** The event's own arguments, where its field is known. Null when the holder no longer stores the field. */
  eventArguments(): readonly Type[] | undefined | null;
}

const keyOf = (instance: bigint, holder: bigint, path: string): string => `${instance} ${holder} ${path}`;

const storedEventsIn = memoized(
  (_model, { summary }: Asset) =>
    new Map(summary.events.map((event) => [keyOf(event.instance, event.holder, event.path), event])),
);

/** The calls that are switched on and that the asset itself stores or overrides. */
export const eventCallsIn = memoized((model, asset: Asset): readonly EventCall[] =>
  asset.summary.events.flatMap((event) => mergedCallsOf(model, asset, event)),
);

/** It reads every scene, prefab and `.asset` file. */
export const allEventCalls = perModel((model) => {
  const paths = model.snapshot.list(...assetSuffixes).map(({ path }) => path);
  return storeOf(model)
    .load(paths)
    .flatMap((asset) => eventCallsIn(model, asset));
});

function mergedCallsOf(model: Model, asset: Asset, event: StoredEvent): EventCall[] {
  const holder = locate(model, asset, event.holder, asset.summary.instances.get(event.instance));
  if (!holder) return [];
  const levels = [
    ...holder.route.map((step) => ({ asset: step.asset, key: keyOf(step.instance.id, step.source, event.path) })),
    { asset: holder.asset, key: keyOf(0n, holder.component.id, event.path) },
  ];
  // The outermost comes first, and wins.
  const layers = levels.flatMap((level) => {
    const stored = storedEventsIn(model, level.asset).get(level.key);
    return stored ? { asset: level.asset, stored } : [];
  });
  const size = layers.find(({ stored }) => stored.size !== undefined)?.stored.size ?? 0;

  return [...event.calls].flatMap(([index, own]): EventCall | [] => {
    const layerOf = (part: keyof StoredCall): (typeof layers)[number] | undefined =>
      layers.find(({ stored }) => stored.calls.get(index)?.[part] !== undefined);
    const partOf = <Part extends keyof StoredCall>(part: Part): StoredCall[Part] | undefined =>
      layerOf(part)?.stored.calls.get(index)![part];
    const [method, target] = [partOf('method'), partOf('target')];
    const changesBinding = own.method !== undefined || own.target !== undefined || own.mode !== undefined;
    // Unity leaves the overrides of removed entries behind.
    if (index >= size || !method || !partOf('state') || !(changesBinding || own.state)) return [];
    return {
      path: asset.path,
      line: own.line,
      event: keyOf(event.instance, event.holder, event.path),
      field: event.path,
      holder,
      method,
      mode: partOf('mode') ?? 0,
      argumentType: partOf('argumentType'),
      targetId: target?.id ?? 0n,
      storedType: partOf('targetType'),
      targetClass: () => classOf(model, target && locateReference(model, layerOf('target')!.asset, target)),
      eventArguments: () => argumentsOf(model, classOf(model, holder), event.path),
    };
  });
}

function classOf(model: Model, located: Located | undefined): TypeSymbol | undefined {
  const guid = located?.component.guid;
  return guid === undefined ? undefined : scriptClassOf(model, guid, located!.asset.path);
}

const storesNothing = /^(System\.Object|UnityEngine\.(Object|Component|Behaviour|MonoBehaviour|ScriptableObject))$/;

/** Whether all that Unity stores for the class is declared in the repository. */
export function areFieldsKnown(type: TypeSymbol): boolean {
  const isKnown = ({ declarations, fullName }: TypeSymbol): boolean =>
    declarations.length > 0 ? declarations.every(({ incomplete }) => !incomplete) : storesNothing.test(fullName);
  return !hasUnknownBase(type) && baseChain(type).every(isKnown);
}

function argumentsOf(model: Model, holder: TypeSymbol | undefined, path: string): readonly Type[] | undefined | null {
  const [key, inner] = path.split('.');
  if (!holder || key === 'references') return undefined;
  const member = storedMembersOf(model, holder).find((stored) => keysOf(stored).includes(key!));
  if (!member) return areFieldsKnown(holder) ? null : undefined;
  return inner === undefined ? findSupertype(member.type, 'UnityEngine.Events.UnityEvent')?.args : undefined;
}

/** What the Hierarchy window calls the object that has the event. */
export function holderNameOf(model: Model, { holder: { asset, component, route } }: EventCall): string {
  let owner = component.owner;
  let name = ownerNameOf(model, asset, { owner, name: 'name' in component ? String(component.name) : '' });
  for (const { asset: outer, instance } of route.toReversed()) {
    name = instance.overrides.get(owner)?.find(({ path }) => path === 'm_Name')?.value ?? name;
    owner = inheritedId(outer, instance, owner);
  }
  return name;
}
