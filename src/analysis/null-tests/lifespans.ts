// Shows that what a member holds lasts as long as the code that uses it. It reads assets, so ask it last.
import {
  alwaysHasComponent,
  classOf,
  componentsOfClass,
  SceneComponent,
  SceneObject,
  targetOf,
} from '../../assets/scene-graph/index.js';
import type { Component } from '../../assets/summary.js';
import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  type Callee,
  calleesAt,
  canReach,
  originsOf,
  pathOfSymbol,
  receiverOf,
  type Write,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { FieldSymbol, PropertySymbol, Type, TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom, isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { contains, descendants, enclosingFunction } from '../../syntax/walk.js';
import { messageAround } from '../../unity/lifecycle/index.js';
import { isOwnObject, type Lookup, lookupOf } from '../../unity/lookups.js';
import { audienceOf } from '../builds/index.js';
import { callSitesOf, isOnThis } from '../call-graph/index.js';
import { destructionOf, isManager, makesObject, objectIn, scriptAround } from '../lifetime/index.js';
import {
  destroySitesOf,
  invocationsIn,
  isPersistent,
  isSceneObject,
  lastNameOf,
  mentionsIn,
  sceneChangeOf,
  summaryOf,
} from '../null-flow/index.js';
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
  const placed = componentsOf(model, type.symbol);
  return placed.length > 0 && !placed.some(({ object }) => object && hasDestroyedScript(model, object));
}

/** Whether the member holds an asset, such as a clip or a sprite, that no code destroys. No change of scene does. */
export function holdsLastingAsset(model: Model, holder: VariableSymbol, type: Type): boolean {
  if (type.kind !== 'named' || isSceneObject(type) || isNamed(type, 'UnityEngine.Object')) return false;
  // What code makes is no asset: the editor destroys it when play mode ends or a scene is closed.
  const isMade = ({ value }: Write): boolean =>
    !!value && originsOf(model, value).some((origin) => makesObject(model, origin));
  if (assignmentsTo(model, holder).some(isMade)) return false;
  return destroySitesOf(model, holder).length === 0 && !isEverDestroyed(model, type);
}

/** Whether the member only caches what an Inspector shows. Reading that again gives the same object. */
export function cachesEditorTarget(model: Model, holder: Holder): boolean {
  const values = derivesFrom(holder.container, 'UnityEditor.Editor') ? sourcesOf(model, holder) : [];
  return values.length > 0 && values.every((value) => value && mentionsIn(value).has('target'));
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
  const isCleared = assignmentsTo(model, holder).some(
    ({ at, value }) => value && isNullLiteral(value) && bodyAround(at),
  );
  const isFollowedInCallers = (site: Invocation): boolean =>
    !!callSitesOf(model, bodyAround(site)!)?.every((edge) => isFinal(model, holder, edge.site));
  const letsGo =
    sites.length > 0
      ? sites.every((site) => isFinal(model, holder, site) || isFollowedInCallers(site))
      : isCleared && !isSerialized(model, holder);
  return letsGo && componentsOf(model, holder.container).length > 0;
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
function isFinal(model: Model, holder: Holder, destroy: Expression): boolean {
  if (!holder.isStatic && messageAround(model, destroy)?.name === 'OnDestroy') return true;
  const body = enclosingFunction(destroy);
  const path = pathOfSymbol(holder);
  const writes = (callee: Callee): boolean => {
    const { sets, clears } = summaryOf(model, callee.body, path);
    return callee.onThis && (sets || !!clears);
  };
  const later = [
    ...assignmentsTo(model, holder),
    ...(body ? invocationsIn(model, body) : [])
      .filter((call) => call.start > destroy.start && isOnThis(call))
      .flatMap((call) => calleesAt(model, call))
      .filter(writes),
  ];
  return later.some(({ at }) => at.start > destroy.start && canReach(destroy, at));
}

/** A component of the script's own object or of its relatives, which goes only when the script does. */
function isOwnPart(model: Model, holder: Holder, value: Expression): boolean {
  if (scriptAround(model, value) === undefined) return false;
  if (isOwnObject(model, value)) return value.kind !== 'this';
  const lookup = lookupOf(model, value);
  if (!lookup || !isOwnObject(model, lookup.receiver) || lookup.scope === 'scene') return false;
  if (lookup.scope === 'children' || lookup.name.endsWith('InChildren')) return !isEverDestroyed(model, lookup.sought);
  const sites = lookup.sought.kind === 'named' ? destroySitesOf(model, lookup.sought.symbol) : [];
  const goesAlone = sites.some(({ args }) => lastNameOf(args[0]!.expression) !== 'gameObject');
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
  const required = script.attributes.flatMap(({ name, node }) =>
    name === 'RequireComponent' && node ? descendants(node, 'typeOperator') : [],
  );
  const isRequired = required.some(
    ({ type }) => type && component.kind === 'named' && derivesFrom(model.resolveType(type), component.symbol.fullName),
  );
  return isRequired || alwaysHasComponent(model, script, component);
}

/** What the script makes itself, and is alone in disposing of. */
function isMadeAndKept(model: Model, holder: Holder, value: Expression, isDisposed: boolean): boolean {
  if (!isDisposed || !makesObject(model, value)) return false;
  const own = destroySitesOf(model, holder);
  const type = model.typeOf(value);
  return type.kind !== 'named' || destroySitesOf(model, type.symbol).every((site) => own.includes(site));
}

function isEverDestroyed(model: Model, type: Type): boolean {
  if (type.kind !== 'named' || type.symbol.declarations.length === 0) return false;
  return [type.symbol, ...model.subtypesOf(type.symbol)].some((each) => destructionOf(model, each));
}

/** Those that ship, if any do. None in a library, whose samples say nothing of how games will place its scripts. */
const componentsOf = memoized((model, type: TypeSymbol): SceneComponent[] => {
  const isInGame = type.declarations.some(({ file }) => model.assemblyOf(file.path).unityProject !== undefined);
  const components = isInGame ? componentsOfClass(model, type) : [];
  const shipping = components.filter(({ graph }) => reachabilityOf(model).ofAsset(graph.path).isReachable);
  return shipping.length > 0 ? shipping : components;
});

function isInScene({ graph }: SceneComponent): boolean {
  return graph.path.endsWith('.unity');
}

function scenesHolding(model: Model, type: TypeSymbol): Set<string> {
  return new Set(
    componentsOf(model, type)
      .filter(isInScene)
      .map(({ graph }) => graph.path),
  );
}

/** A script that scenes hold and no code destroys, such as a manager, used by code that does not outlast those scenes. */
function isFixture(model: Model, holder: Holder, use: Node): boolean {
  const { type } = holder;
  if (type.kind !== 'named' || type.symbol.declarations.length === 0 || isEverDestroyed(model, type)) return false;
  const scenes = scenesHolding(model, type.symbol);
  const isSpawned = !componentsOf(model, type.symbol).every(isInScene);
  if (scenes.size === 0 || (isSpawned && !isManager(model, type.symbol))) return false;
  if (!sceneChangeOf(model) || isPersistent(model, type.symbol)) return true;
  if (!holder.isStatic) return derivesFrom(holder.container, 'UnityEngine.Component') && !outlastsScenes(model, holder);
  const user = scriptAround(model, use);
  return user !== undefined && !missesInSomeScene(model, type.symbol, user);
}

function isEmptyIn(component: SceneComponent, field: Holder): boolean {
  const value = component.field(...keysOf(field));
  return !value || targetOf(value).kind === 'null';
}

/** A component in which the field is left empty, if the editor then fills it with a placeholder. */
export function placeholderIn(model: Model, field: Holder): SceneComponent | undefined {
  return isScriptType(field.type)
    ? undefined
    : componentsOf(model, field.container).find((one) => isEmptyIn(one, field));
}

/** Whether the slot is filled in every instance that the game shows, with an object that no code is seen to destroy. */
export function isFilledInEachInstance(model: Model, slot: Holder, use: Node): boolean {
  if (!slot.declaration || !isSerialized(model, slot) || isUnsettled(model, use) || outlastsScenes(model, slot))
    return false;
  if (isSetByCode(model, slot) || destroySitesOf(model, slot).length > 0 || isEverDestroyed(model, slot.type))
    return false;
  const components = componentsOf(model, slot.container);
  // A prefab may leave the field to those who place it.
  const templates = new Set(components.map(({ source }) => source));
  const instances = components.filter((component) => !templates.has(component));
  return instances.length > 0 && instances.every((one) => !isEmptyIn(one, slot) && !mayDestroyItself(model, one, slot));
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
  const components = isEverDestroyed(model, slot.type) ? [] : componentsOf(model, slot.container);
  const isLive = (component: SceneComponent): boolean =>
    isEmptyIn(component, slot)
      ? isScriptType(slot.type)
      : !isNamed(slot.type, ...handles) || !mayDestroyItself(model, component, slot);
  return components.length > 0 && components.every(isLive);
});

/** The types by which one object follows another about. */
const handles = ['GameObject', 'Transform', 'Rigidbody', 'Rigidbody2D'].map((name) => `UnityEngine.${name}`);

/** Whether the field refers to another object, which has a script that some code destroys. */
function mayDestroyItself(model: Model, component: SceneComponent, field: Holder): boolean {
  const object = objectIn(component, ...keysOf(field));
  return !!object && object !== component.object && hasDestroyedScript(model, object);
}

function hasDestroyedScript(model: Model, { components }: SceneObject): boolean {
  return components.some((component) => {
    const script = component.scriptGuid === undefined ? undefined : classOf(component);
    return script !== undefined && destructionOf(model, script) !== undefined;
  });
}
