// Shows that what a member holds lasts as long as the code that uses it. It reads assets, so ask it last.
import { chainOf, lineOf, overridesOf, type Placement, placementsOf } from '../../assets/placements.js';
import { componentPresence } from '../../assets/presence.js';
import { referenceAt } from '../../assets/scalars.js';
import { valuesOfScript } from '../../assets/script-values.js';
import { scriptClassOf, scriptFamilyOf } from '../../assets/scripts.js';
import { siblingsOf } from '../../assets/siblings.js';
import type { Asset } from '../../assets/store.js';
import type { Component } from '../../assets/summary.js';
import { fieldAt } from '../../assets/values.js';
import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  canReach,
  originsOf,
  reachedFrom,
  receiverOf,
  type Write,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { FieldSymbol, PropertySymbol, Type, TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom, isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { contains, enclosingFunction } from '../../syntax/walk.js';
import { messageAround } from '../../unity/lifecycle/index.js';
import { isOwnObject, type Lookup, lookupOf } from '../../unity/lookups.js';
import { audienceOf } from '../builds/index.js';
import {
  destroySitesOf,
  destructionOf,
  isManager,
  isPersistent,
  isSceneObject,
  sceneChangeOf,
  scriptAround,
} from '../lifetime/index.js';
import { reachabilityOf } from '../reachability/index.js';
import { isSerialized, keysOf } from '../stored-data/index.js';

type Holder = FieldSymbol | PropertySymbol;

/** Whether the member can hold only a live object or a real null whenever `use` runs. */
export function staysLive(model: Model, holder: Holder, use: Node): boolean {
  if (!holder.declaration) return false;
  const sites = destroySitesOf(model, holder);
  if (!sites.every((site) => isFinal(model, holder, site))) return false;
  const isSlot = isSerialized(model, holder);
  const values = sourcesOf(model, holder);
  if (!isSlot && values.length === 0) return false;

  const isOwned = (value: Expression): boolean =>
    !holder.isStatic && (isOwnPart(model, holder, value) || isMadeAndKept(model, holder, value, sites.length > 0));
  const foreign = values.filter(
    (value) => !value || !(isOwned(value) || lookupOf(model, value)?.scope === 'resources'),
  );
  if (!isSlot && foreign.length === 0) return true;

  if (isUnsettled(model, use) && isSceneObject(holder.type)) return false;
  return (foreign.length === 0 || isFixture(model, holder, use)) && (!isSlot || slotStaysLive(model, holder));
}

/**
 * Whether nothing is seen to end the life of the script that the member holds: assets place it, no code destroys it or
 * its object, and the member does not outlast a scene. A `Destroy` of some parent cannot be ruled out.
 */
export function isNeverSeenToGo(model: Model, holder: VariableSymbol, type: Type, use: Node): boolean {
  if (type.kind !== 'named' || !isScriptType(type) || isEverDestroyed(model, type)) return false;
  if (destroySitesOf(model, holder).length > 0 || isUnsettled(model, use)) return false;
  const user = 'isStatic' in holder && holder.isStatic ? scriptAround(model, use) : undefined;
  if (user ? missesInSomeScene(model, type.symbol, user) : outlastsScenes(model, holder)) return false;
  const placements = placementsOfType(model, type.symbol);
  const goesWithSibling = (placement: Placement): boolean =>
    hasDestroyedScript(model, [...siblingsOf(model, placement).components.values()], placement.asset);
  return placements.length > 0 && !placements.some(goesWithSibling);
}

/** Whether the member holds an asset, such as a clip or a sprite, that no code destroys. No change of scene does. */
export function holdsLastingAsset(model: Model, holder: VariableSymbol, type: Type): boolean {
  if (type.kind !== 'named' || isSceneObject(type) || isNamed(type, 'UnityEngine.Object')) return false;
  // What code makes is no asset: the editor destroys it when play mode ends or a scene is closed.
  const isMade = ({ value }: Write): boolean => !!value && /^new\b|^[\w.]*\b(Create|Instantiate)/.test(textOf(value));
  if (assignmentsTo(model, holder).some(isMade)) return false;
  return destroySitesOf(model, holder).length === 0 && !isEverDestroyed(model, type);
}

/** Whether the member only caches what an Inspector shows. Reading that again gives the same object. */
export function cachesEditorTarget(model: Model, holder: Holder): boolean {
  const values = derivesFrom(holder.container, 'UnityEditor.Editor') ? sourcesOf(model, holder) : [];
  return values.length > 0 && values.every((value) => value && /\btarget\b/.test(textOf(value)));
}

/**
 * Whether a game's script looks after what the member holds: it empties or refills the member when it lets the object
 * go, and no other code is seen to destroy such an object.
 */
export function isLookedAfter(model: Model, holder: Holder, use: Node): boolean {
  if (!holder.declaration || holder.isStatic || isUnsettled(model, use) || outlastsScenes(model, holder)) return false;
  const sites = destroySitesOf(model, holder);
  const { type } = holder;
  if (type.kind !== 'named' || destroySitesOf(model, type.symbol).some((site) => !sites.includes(site))) return false;
  const writes = assignmentsTo(model, holder).filter(({ at }) => bodyAround(at));
  const leadsToWrite = (site: Invocation): boolean => {
    const body = enclosingFunction(site);
    const callees = body ? reachedFrom(model, body, { depth: 2, follow: ({ onThis }) => onThis }) : [];
    return callees.some(
      ({ body: callee, chain: [call] }) =>
        call && canReach(site, call.at) && writes.some(({ at }) => bodyAround(at) === callee),
    );
  };
  // The destroying method is private, and each of its calls is followed by a write.
  const isFollowedInCallers = (site: Invocation): boolean => {
    const body = enclosingFunction(site);
    const method = body?.kind === 'method' ? model.declaredSymbol(body) : undefined;
    const calls = method?.accessibility === 'private' ? model.referencesTo(method).map(({ parent }) => parent) : [];
    return calls.length > 0 && calls.every((call) => call?.kind === 'invocation' && isFinal(model, holder, call));
  };
  const letsGo =
    sites.length > 0
      ? sites.every((site) => isFinal(model, holder, site) || leadsToWrite(site) || isFollowedInCallers(site))
      : !isSerialized(model, holder) && writes.some(({ value }) => value && isNullLiteral(value));
  return letsGo && placementsOfType(model, holder.container).length > 0;
}

/** Whether the member's script fills it only with components of its own object, which no code takes off again. */
export function holdsOwnComponent(model: Model, holder: Holder, use: Node): boolean {
  if (!holder.declaration || holder.isStatic || isUnsettled(model, use)) return false;
  const isOwn = (value: Expression | undefined): boolean => {
    if (value?.kind !== 'invocation' || model.enclosingType(value) !== holder.container) return false;
    if (calleeName(value) !== 'AddComponent')
      return lookupOf(model, value)?.scope === 'object' && isOwnPart(model, holder, value);
    return isOwnObject(model, receiverOf(value)) && !isEverDestroyed(model, model.typeOf(value));
  };
  const values = sourcesOf(model, holder);
  return values.length > 0 && values.every(isOwn) && destroySitesOf(model, holder).length === 0;
}

/** In the editor people delete things, and a scene that closes destroys its objects in any order. */
function isUnsettled(model: Model, use: Node): boolean {
  return audienceOf(model, use) === 'editor' || messageAround(model, use)?.phase === 'teardown';
}

function outlastsScenes(model: Model, holder: VariableSymbol): boolean {
  if (!('container' in holder) || !sceneChangeOf(model)) return false;
  const { container, isStatic } = holder;
  return isStatic || isPersistent(model, container) || derivesFrom(container, 'UnityEngine.ScriptableObject');
}

/** Whether the user can run, after a change of scene, where no such script has come to fill a static again. */
function missesInSomeScene(model: Model, script: TypeSymbol, user: TypeSymbol): boolean {
  if (!sceneChangeOf(model) || isPersistent(model, script)) return false;
  const scenes = scenesHolding(model, script);
  return isPersistent(model, user) || [...scenesHolding(model, user)].some((scene) => !scenes.has(scene));
}

/** What the member is given, other than null and itself. Undefined stands for a value that cannot be named. */
const sourcesOf = memoized((model: Model, holder: Holder): (Expression | undefined)[] =>
  assignmentsTo(model, holder)
    .flatMap(({ value }) => (value ? originsOf(model, value) : [undefined]))
    .filter((origin) => !origin || (!isNullLiteral(origin) && variableOf(model, origin) !== holder)),
);

/** Whether no use can meet what this call destroys: the member is written again, or its script is being destroyed. */
function isFinal(model: Model, holder: Holder, destroy: Invocation): boolean {
  if (!holder.isStatic && messageAround(model, destroy)?.name === 'OnDestroy') return true;
  return assignmentsTo(model, holder).some(
    ({ at }) => at.start > destroy.start && bodyAround(at) === bodyAround(destroy) && canReach(destroy, at),
  );
}

/** A component of the script's own object or of its relatives, which goes only when the script does. */
function isOwnPart(model: Model, holder: Holder, value: Expression): boolean {
  if (scriptAround(model, value) === undefined) return false;
  if (isOwnObject(model, value)) return value.kind !== 'this';
  const lookup = lookupOf(model, value);
  if (!lookup || !isOwnObject(model, lookup.receiver) || lookup.scope === 'scene') return false;
  if (lookup.scope === 'children' || lookup.name.endsWith('InChildren')) return !isEverDestroyed(model, lookup.sought);
  const sites = lookup.sought.kind === 'named' ? destroySitesOf(model, lookup.sought.symbol) : [];
  const goesAlone = sites.some(({ args }) => !textOf(args[0]!).endsWith('gameObject'));
  return !goesAlone && (!mayGivePlaceholder(lookup) || isSurelyThere(model, holder.container, lookup.sought));
}

/** In the editor, the lookup of a built-in component that is missing gives an object that only equals null. */
export function mayGivePlaceholder({ scope, sought }: Lookup): boolean {
  return scope === 'object' && derivesFrom(sought, 'UnityEngine.Component') && !isScriptType(sought);
}

function isScriptType(type: Type): boolean {
  return derivesFrom(type, 'UnityEngine.MonoBehaviour') || derivesFrom(type, 'UnityEngine.ScriptableObject');
}

export function isSurelyThere(model: Model, script: TypeSymbol, component: Type): boolean {
  const name = component.kind === 'named' ? component.symbol.name : undefined;
  const isRequired = script.attributes.some(
    (attribute) =>
      attribute.name === 'RequireComponent' && attribute.node && textOf(attribute.node).includes(`${name})`),
  );
  return isRequired || componentPresence(model, script, component).verdict === 'yes';
}

/** What the script makes itself, and is alone in disposing of. */
function isMadeAndKept(model: Model, holder: Holder, value: Expression, isDisposed: boolean): boolean {
  const isMade =
    value.kind === 'new' ||
    (value.kind === 'invocation' && /^(Instantiate|CreateInstance|AddComponent)$/.test(calleeName(value) ?? ''));
  if (!isMade || !isDisposed) return false;
  const own = destroySitesOf(model, holder);
  const type = model.typeOf(value);
  return type.kind !== 'named' || destroySitesOf(model, type.symbol).every((site) => own.includes(site));
}

function isEverDestroyed(model: Model, type: Type): boolean {
  if (type.kind !== 'named' || type.symbol.declarations.length === 0) return false;
  return [type.symbol, ...model.subtypesOf(type.symbol)].some((each) => destructionOf(model, each));
}

/** Those that ship, if any do. None in a library, whose samples say nothing of how games will place its scripts. */
const placementsOfType = memoized((model: Model, type: TypeSymbol): Placement[] => {
  const placements = scriptFamilyOf(model, type)
    .filter(({ path }) => model.assemblyOf(path).unityProject !== undefined)
    .flatMap((file) => placementsOf(model, file));
  const shipping = placements.filter(({ asset }) => reachabilityOf(model).ofAsset(asset.path).isReachable);
  return shipping.length > 0 ? shipping : placements;
});

function scenesHolding(model: Model, type: TypeSymbol): Set<string> {
  const assets = placementsOfType(model, type).map(({ asset }) => asset);
  return new Set(assets.filter(({ kind }) => kind === 'scene').map(({ path }) => path));
}

/** A script that scenes hold and no code destroys, such as a manager, used by code that does not outlast those scenes. */
function isFixture(model: Model, holder: Holder, use: Node): boolean {
  const { type } = holder;
  if (type.kind !== 'named' || type.symbol.declarations.length === 0 || isEverDestroyed(model, type)) return false;
  const scenes = scenesHolding(model, type.symbol);
  const isSpawned = placementsOfType(model, type.symbol).some(({ asset }) => asset.kind !== 'scene');
  if (scenes.size === 0 || (isSpawned && !isManager(model, type.symbol))) return false;
  if (!sceneChangeOf(model) || isPersistent(model, type.symbol)) return true;
  if (!holder.isStatic) return derivesFrom(holder.container, 'UnityEngine.Component') && !outlastsScenes(model, holder);
  const user = scriptAround(model, use);
  return user !== undefined && !missesInSomeScene(model, type.symbol, user);
}

/** A place where the slot is left empty, if the editor then fills it with a placeholder. */
export function placeholderIn(model: Model, slot: Holder): { path: string; line: number } | undefined {
  const placements = isScriptType(slot.type) ? [] : placementsOfType(model, slot.container);
  const empty = placements.find((placement) => !targetOf(model, placement, keysOf(slot)));
  return empty && { path: empty.asset.path, line: lineOf(empty) };
}

/** Whether the slot is filled in every instance that the game shows, with an object that no code is seen to destroy. */
export function isFilledInEachInstance(model: Model, slot: Holder, use: Node): boolean {
  if (!slot.declaration || !isSerialized(model, slot) || isUnsettled(model, use) || outlastsScenes(model, slot))
    return false;
  if (isSetByCode(model, slot) || destroySitesOf(model, slot).length > 0 || isEverDestroyed(model, slot.type))
    return false;
  const placements = placementsOfType(model, slot.container);
  // A prefab may leave the slot to those who place it.
  const templates = new Set(
    placements.flatMap((placement) => chainOf(placement).slice(1)).map(({ asset }) => asset.path),
  );
  const instances = placements.filter(({ asset }) => !templates.has(asset.path));
  const isFilled = (placement: Placement): boolean => {
    const target = targetOf(model, placement, keysOf(slot));
    return target === 'asset' || (target !== undefined && !mayDestroyItself(model, target));
  };
  return instances.length > 0 && instances.every(isFilled);
}

/** A setter that no code calls sets nothing. */
function isSetByCode(model: Model, slot: Holder): boolean {
  return assignmentsTo(model, slot).some(({ at, value }) => {
    if (value && isNullLiteral(value)) return false;
    const setter = slot.container.members.find((member) => bodiesOf(member, 'set').some((body) => contains(body, at)));
    return setter?.kind !== 'property' || assignmentsTo(model, setter).length > 0;
  });
}

/** Whether, wherever the script is placed, its Inspector slot holds what outlasts it, or else a real null. */
const slotStaysLive = memoized((model: Model, slot: Holder): boolean => {
  const placements = placementsOfType(model, slot.container);
  if (placements.length === 0 || isEverDestroyed(model, slot.type)) return false;
  const keys = keysOf(slot);
  return placements.every((placement) => {
    const target = targetOf(model, placement, keys);
    if (!target) return isScriptType(slot.type);
    return target === 'asset' || !isNamed(slot.type, ...handles) || !mayDestroyItself(model, target);
  });
});

/** The types by which one object follows another about. */
const handles = ['GameObject', 'Transform', 'Rigidbody', 'Rigidbody2D'].map((name) => `UnityEngine.${name}`);

interface Target {
  /** The placement in whose asset the slot is filled. */
  readonly link: Placement;
  readonly id: bigint;
}

/** Undefined for an empty slot. */
function targetOf(model: Model, placement: Placement, keys: readonly string[]): Target | 'asset' | undefined {
  const chain = chainOf(placement);
  for (const link of chain) {
    const override = overridesOf(link).find(({ path }) => keys.includes(path));
    if (override) return override.reference === 0n ? undefined : { link, id: override.reference };
  }
  const link = chain.at(-1)!;
  const stored = valuesOfScript(model, link.asset, link.script);
  const reference = referenceAt(keys.map((key) => fieldAt(stored, key)?.text).find(Boolean) ?? '');
  if (reference?.guid) return 'asset';
  return reference && reference.id !== 0n ? { link, id: reference.id } : undefined;
}

/** An object of a prefab instance is not looked into, and so may. */
function mayDestroyItself(model: Model, { link: { asset, owner: host }, id }: Target): boolean {
  const { objects, transforms, componentsByOwner } = asset.summary;
  const owner = objects.has(id) ? id : transforms.get(id)?.owner;
  if (owner === undefined) return asset.kind === 'scene';
  if (owner === host) return false;
  return hasDestroyedScript(model, componentsByOwner.get(owner) ?? [], asset);
}

function hasDestroyedScript(model: Model, components: readonly Component[], asset: Asset): boolean {
  return components.some(({ guid }) => {
    const script = guid === undefined ? undefined : scriptClassOf(model, guid, asset.path);
    return script !== undefined && destructionOf(model, script) !== undefined;
  });
}
