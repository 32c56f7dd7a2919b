// Why an object that lacks something may never run the code that needs it.
import { copiesOf, persistentCallsOf, SceneComponent, targetOf } from '../../assets/scene-graph/index.js';
import { scriptFamilyOf } from '../../assets/scripts.js';
import type { RuleContext } from '../../diagnostics/context.js';
import { receiverOf } from '../../semantics/flow/index.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import { memoized, type Model } from '../../semantics/model.js';
import { usesIn } from '../../semantics/references.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import type { Node } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { assetCallersOf, bodyOf, callTaking, entryPointsOf, isOnThis } from '../call-graph/index.js';
import { isLive, mayBeInteractable, reachabilityOf } from '../reachability/index.js';
import { isSerialized, keysOf, type StoredMember } from '../stored-data/index.js';
import { waitsForCaller } from './branches.js';
import type { Demand, Need, Shortfall } from './needs.js';

/** Unity sends these only to a script that is enabled. */
const enabledMessages = /^(?:OnEnable|Start|(?:Fixed|Late)?Update|OnGUI)$/;

/** Each is the tag of a condition. */
export type Obstacle =
  | 'inactive-and-unreferenced'
  | 'disabled-and-unreferenced'
  | 'prefab-never-spawned'
  | 'nothing-can-call-it'
  | 'unreachable-use';

export interface Outlook {
  /** Where the lack shows in the game: the component itself, or an instance of its prefab with the same lack. */
  readonly component: SceneComponent;
  readonly obstacle?: Obstacle | undefined;
  /** Whether the game, or an asset that the change edits, loads that component's asset. */
  readonly isLoaded: boolean;
}

/** An asset that nothing loads is left to the engine, which says so. */
export function outlookOf({ model, change }: RuleContext, shortfall: Shortfall<Need>, own: SceneComponent): Outlook {
  const { script, need, demand } = shortfall;
  const reachability = reachabilityOf(model, change);
  const isLoaded = ({ graph }: SceneComponent): boolean => isLive(reachability.ofAsset(graph.path));
  const obstacleAt = (component: SceneComponent): Obstacle | undefined => {
    const { graph } = component;
    if (graph.kind === 'prefab' && !reachability.maySpawn(graph.path)) return 'prefab-never-spawned';
    // Whoever holds a script can call it while its object is inactive.
    if (component.isReferenced || !component.object || !isLoaded(component)) return undefined;
    if (!reachability.mayBeActive(component)) return 'inactive-and-unreferenced';
    if (staysDisabled(model, script.type, component, demand)) return 'disabled-and-unreferenced';
    const isHeld = graph.kind === 'prefab' && !component.object.parent;
    return !isHeld && isNeverCalled(model, script.type, demand) ? 'nothing-can-call-it' : undefined;
  };
  const instances = copiesOf(own).slice(1);
  const live = instances.filter((instance) => need.isUnmetAt(instance) && isLoaded(instance) && !obstacleAt(instance));
  const scenes = live.filter(({ graph }) => graph.kind === 'scene');
  const placed = scenes.find((instance) => !isInUnbuiltScene(instance)) ?? scenes[0];
  const obstacle = live.length > 0 ? undefined : obstacleAt(own);
  const isUnreachable = !obstacle && isLoaded(own) && demand.methods && !isLive(reachability.ofCode(demand.node));
  const component = placed ?? (obstacleAt(own) ? live[0] : undefined) ?? own;
  return { component, obstacle: isUnreachable ? 'unreachable-use' : obstacle, isLoaded: isLoaded(component) };
}

/** Even if the change edits it: a test scene or a backup is saved with whatever it lacks. */
export function isInUnbuiltScene({ graph }: SceneComponent): boolean {
  return graph.kind === 'scene' && !reachabilityOf(graph.model).ofAsset(graph.path).isReachable;
}

/** Whether the demand's message waits until something switches the object or the script on. `Awake` needs only the object. */
export function startsSwitchedOff({ object, enabled }: SceneComponent, { message }: Demand): boolean {
  return message !== undefined && (object?.activeInHierarchy === false || (!enabled && enabledMessages.test(message)));
}

/** For a component that nothing refers to. A disabled script still gets `Awake` and the physics messages. */
function staysDisabled(
  model: Model,
  script: TypeSymbol,
  { enabled }: SceneComponent,
  { message = '' }: Demand,
): boolean {
  if (enabled || !enabledMessages.test(message)) return false;
  const parts = baseChain(script).flatMap(({ declarations }) => declarations);
  return !mayBeLookedUp(model, script) && !parts.some((part) => usesIn(part, 'enabled').some(isOnThis));
}

/** For a component that nothing refers to. A clip calls the scripts of the object that plays it. */
function isNeverCalled(model: Model, script: TypeSymbol, { kind, node }: Demand): boolean {
  if (kind !== 'selective' || !waitsForCaller(model, node) || mayBeLookedUp(model, script)) return false;
  const entries = [bodyOf(node)!, ...Array.from(entryPointsOf(model, node), ({ body }) => body)];
  return entries.every((body) => assetCallersOf(model, body).every((edge) => edge.kind === 'inspector-event'));
}

/** Whether code can get hold of such a script without a stored reference: by `GetComponent<T>()`, or as it hands out `this`. */
const mayBeLookedUp = memoized((model, script: TypeSymbol): boolean =>
  baseChain(script).some(({ name, declarations, interfaces }) => {
    if (declarations.length === 0) return false;
    const handsItselfOut = (part: Node): boolean =>
      descendants(part, 'this').some(({ parent }) => parent?.kind !== 'member');
    if (interfaces.length > 0 || declarations.some(handsItselfOut)) return true;
    const written = nodesMentioning(model, model.pathsMentioning(name), { kind: 'namedType', word: name });
    return written.some((node) => node.name === name && !/^(?:field|property|arrayType|type)$/.test(node.parent!.kind));
  }),
);

/** Whether an event in the component's own asset calls a method that leads to the demand, on this very component. */
export function isCalledByInspector(component: SceneComponent, { methods = [] }: Demand): boolean {
  if (!component.isReferenced) return false;
  return component.graph.componentsWithCalls.flatMap(persistentCallsOf).some((call) => {
    const target = !call.isOff && methods.includes(call.method) ? call.target() : undefined;
    return (
      target?.kind === 'node' && target.node === component && mayBeInteractable(component.graph.model, call.holder)
    );
  });
}

/** Whether a script of the same scene calls this class, which has no other object there that it could mean. */
export function isCalledInItsScene(component: SceneComponent, { callers = [] }: Demand): boolean {
  const { graph } = component;
  const inScene = (type: TypeSymbol): SceneComponent[] =>
    scriptFamilyOf(graph.model, type).flatMap(({ guid }) => graph.componentsWithScript(guid));
  if (graph.kind !== 'scene' || graph.componentsWithScript(component.scriptGuid!).length > 1) return false;
  return callers.some((caller) => inScene(caller).some((other) => other !== component && other.isActiveAndEnabled));
}

/** Whether the node runs only in listeners, as of `button.onClick.AddListener(…)`, of controls that stay locked. */
export function isBehindLockedControls(model: Model, component: SceneComponent, node: Node): boolean {
  const entries = [...entryPointsOf(model, node, { readsAssets: true })];
  return (
    entries.length > 0 &&
    entries.every(({ trigger }) => {
      const call = trigger?.kind === 'subscription' ? callTaking(trigger.site) : undefined;
      const event = call && receiverOf(call);
      const holder = event && receiverOf(event);
      const field = holder && isOnThis(holder) ? variableOf(model, holder) : undefined;
      const value = isSerialized(model, field) ? component.field(...keysOf(field as StoredMember)) : undefined;
      const target = value && targetOf(value);
      return target?.kind === 'node' && target.node instanceof SceneComponent && !mayBeInteractable(model, target.node);
    })
  );
}
