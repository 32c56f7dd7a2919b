// Shows that what a member holds lasts as long as the code that uses it. It reads assets, so ask it last.
import { classOf, componentsOfClass, SceneComponent, SceneObject, targetOf } from '../../assets/scene-graph/index.js';
import {
  assignmentsTo,
  bodyAround,
  calleesAt,
  canReach,
  originsOf,
  pathOfSymbol,
  receiverOf,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { FieldSymbol, PropertySymbol, Type, TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom, isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { isNullLiteral } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { enclosingFunction } from '../../syntax/walk.js';
import { messageAround } from '../../unity/lifecycle/index.js';
import { isOwnObject, type Lookup, lookupOf } from '../../unity/lookups.js';
import { audienceOf } from '../builds/index.js';
import { callSitesOf, isOnThis } from '../call-graph/index.js';
import { destructionOf, destructionsOf, makesObject, objectIn, scriptAround, singletonOf } from '../lifetime/index.js';
import { isSurelyThere } from '../lookup-results/index.js';
import {
  destroySitesOf,
  invocationsIn,
  isPersistent,
  isSceneObject,
  isStore,
  lastNameOf,
  sceneChangeOf,
  type Store,
  summaryOf,
  writesOf,
} from '../null-flow/index.js';
import { reachabilityOf } from '../reachability/index.js';
import { isSerialized, keysOf } from '../stored-data/index.js';

/** Whether the member holds only parts of its own object, or what its script makes and disposes of. */
export function holdsOwnParts(model: Model, holder: Store): boolean {
  const values = sourcesOf(model, holder);
  const isOwned = (value: Expression | undefined): boolean =>
    !!value && (lookupOf(model, value)?.scope === 'resources' || (!holder.isStatic && isOwnPart(model, holder, value)));
  return values.length > 0 && values.every(isOwned) && !isLeftDestroyed(model, holder);
}

/**
 * Whether nothing is seen to destroy the object while `use` can still run. An asset outlives scenes. Any other object
 * counts only in a game whose scenes show where it, its holder or its user is. A `Destroy` of some parent cannot be ruled out.
 */
export function isNeverDestroyedFirst(model: Model, holder: VariableSymbol, type: Type, use: Node): boolean {
  if (type.kind !== 'named' || isNamed(type, 'UnityEngine.Object') || isLeftDestroyed(model, holder)) return false;
  if (isDestroyedByOthers(model, holder, type)) return false;
  if (isStore(holder) && isSerialized(model, holder) && !isFilledToLast(model, holder)) return false;
  // What code makes is no asset: the editor destroys it when play mode ends or a scene is closed.
  if (!isSceneObject(type)) return !sourcesOf(model, holder).some((value) => value && makesObject(model, value));
  // In the editor people delete things, and a scene that closes destroys its objects in any order.
  if (audienceOf(model, use) === 'editor' || messageAround(model, use)?.phase === 'teardown') return false;
  if (outlastsScene(model, holder, type.symbol, use)) return false;

  const placed = componentsOf(model, type.symbol);
  if (placed.length > 0) return !placed.some(({ object }) => object && hasDestroyedScript(model, object));
  const users = [isStore(holder) ? holder.container : undefined, model.enclosingType(use)];
  return users.some((user) => user && componentsOf(model, user).length > 0);
}

/** Whether the assets say what the member holds: it is an Inspector field that no code sets, or a singleton. */
export function isSetByAssets(model: Model, holder: Store): boolean {
  return isSerialized(model, holder) ? sourcesOf(model, holder).length === 0 : !!singletonOf(model, holder);
}

/** What the variable is given, other than null and itself. Undefined stands for a value that cannot be named. */
const sourcesOf = memoized((model: Model, holder: VariableSymbol): (Expression | undefined)[] =>
  (isStore(holder) ? writesOf(model, holder) : assignmentsTo(model, holder))
    .flatMap(({ value }) => (value ? originsOf(model, value) : [undefined]))
    .filter((origin) => !origin || (!isNullLiteral(origin) && variableOf(model, origin) !== holder)),
);

/** Whether some code destroys what the variable holds, and leaves it there while its script lives on. */
const isLeftDestroyed = memoized((model, holder: VariableSymbol): boolean => {
  const path = pathOfSymbol(holder);
  const isReplacedAfter = (site: Expression): boolean => {
    const body = enclosingFunction(site);
    if (!body || (path.parent && messageAround(model, site)?.name === 'OnDestroy')) return true;
    const helpers = invocationsIn(model, body)
      .filter(isOnThis)
      .flatMap((call) => calleesAt(model, call));
    const writers = helpers.filter(
      ({ body: helper }) => summaryOf(model, helper, path).sets || summaryOf(model, helper, path).clears,
    );
    return [...assignmentsTo(model, holder), ...writers].some(({ at }) => at.start > site.start && canReach(site, at));
  };
  return destroySitesOf(model, holder).some(
    (site) =>
      !isReplacedAfter(site) && !callSitesOf(model, bodyAround(site)!)?.every((edge) => isReplacedAfter(edge.site)),
  );
});

function isDestroyedByOthers(model: Model, holder: VariableSymbol, type: Type): boolean {
  if (type.kind !== 'named' || type.symbol.declarations.length === 0) return false;
  const own = destroySitesOf(model, holder);
  return [type.symbol, ...model.subtypesOf(type.symbol)].some((each) =>
    destructionsOf(model, each).some((site) => !own.includes(site)),
  );
}

function isOwnPart(model: Model, holder: Store, value: Expression): boolean {
  if (!scriptAround(model, value)) return false;
  if (isOwnObject(model, value)) return value.kind !== 'this';
  const type = model.typeOf(value);
  if (makesObject(model, value)) {
    const isAdded = lastNameOf(value) === 'AddComponent' && isOwnObject(model, receiverOf(value));
    return (isAdded || destroySitesOf(model, holder).length > 0) && !isDestroyedByOthers(model, holder, type);
  }
  const lookup = lookupOf(model, value);
  if (!lookup || !isOwnObject(model, lookup.receiver) || lookup.scope === 'scene') return false;
  if (lookup.scope === 'children' || lookup.name.endsWith('InChildren'))
    return !isDestroyedByOthers(model, holder, type);
  const sites = type.kind === 'named' ? destroySitesOf(model, type.symbol) : [];
  const goesAlone = sites.some(({ args }) => lastNameOf(args[0]!.expression) !== 'gameObject');
  return !goesAlone && (!mayGivePlaceholder(lookup) || isSurelyThere(model, lookup));
}

/** Whether the variable can be read after a change of scene, with no such script there to fill it again. */
function outlastsScene(model: Model, holder: VariableSymbol, script: TypeSymbol, use: Node): boolean {
  if (!isStore(holder) || !sceneChangeOf(model) || isPersistent(model, script)) return false;
  const user = holder.isStatic ? scriptAround(model, use) : holder.container;
  if (!user || isPersistent(model, user) || derivesFrom(user, 'UnityEngine.ScriptableObject')) return true;
  const scenesOf = (type: TypeSymbol): string[] =>
    componentsOf(model, type)
      .map(({ graph }) => graph.path)
      .filter((path) => path.endsWith('.unity'));
  return holder.isStatic && scenesOf(user).some((scene) => !scenesOf(script).includes(scene));
}

/** In the editor, the lookup of a built-in component that is missing gives an object that only equals null. */
export function mayGivePlaceholder({ scope, sought }: Lookup): boolean {
  return scope === 'object' && derivesFrom(sought, 'UnityEngine.Component') && !isScriptType(sought);
}

function isScriptType(type: Type): boolean {
  return derivesFrom(type, 'UnityEngine.MonoBehaviour') || derivesFrom(type, 'UnityEngine.ScriptableObject');
}

/** Those that ship, if any do. None in a library, whose samples say nothing of how games will place its scripts. */
const componentsOf = memoized((model, type: TypeSymbol): SceneComponent[] => {
  const isInGame = type.declarations.some(({ file }) => model.assemblyOf(file.path).unityProject !== undefined);
  const components = isInGame ? componentsOfClass(model, type) : [];
  const shipping = components.filter(({ graph }) => reachabilityOf(model).ofAsset(graph.path).isReachable);
  return shipping.length > 0 ? shipping : components;
});

/** A component in which the field is left empty, if the editor then fills it with a placeholder. */
export function placeholderIn(model: Model, field: FieldSymbol | PropertySymbol): SceneComponent | undefined {
  const components = isScriptType(field.type) ? [] : componentsOf(model, field.container);
  // A prefab may leave the field to those who place it.
  const templates = new Set(components.map(({ source }) => source));
  return components.find((component) => {
    const value = component.field(...keysOf(field));
    return !templates.has(component) && (!value || targetOf(value).kind === 'null');
  });
}

/** Whether each instance gives the Inspector field a real null, or an object none of whose scripts is destroyed. */
const isFilledToLast = memoized((model, field: Store): boolean => {
  const components = componentsOf(model, field.container);
  if (field.kind === 'event' || components.length === 0 || placeholderIn(model, field)) return false;
  return components.every((component) => {
    const object = objectIn(component, ...keysOf(field));
    return !object || object === component.object || !hasDestroyedScript(model, object);
  });
});

function hasDestroyedScript(model: Model, { components }: SceneObject): boolean {
  return components.some((component) => {
    const script = component.scriptGuid === undefined ? undefined : classOf(component);
    return script !== undefined && destructionOf(model, script) !== undefined;
  });
}
