// The members of Unity's API that the run models.
import { basename } from 'node:path/posix';
import type { Type } from '../../../semantics/symbols.js';
import { derivesFrom } from '../../../semantics/types.js';
import { buildOrderOf } from '../../reachability/index.js';
import { callDelegate } from '../language/calls.js';
import { contentsOf } from '../language/enumeration.js';
import type { LibraryCall } from '../language/machine.js';
import { isSameTarget, operate } from '../language/operators.js';
import { escape } from '../language/skipping.js';
import { register } from '../language/storage.js';
import * as v from '../language/values.js';
import { asNumber, asString, Instance, Null, Num, Unknown, unsure, type Value, VOID } from '../language/values.js';
import type { Models } from '../library/index.js';
import { addTransform, clone, newGameObject } from './loading.js';
import { hasKnownChildren, requiredBy, wantedType } from './lookups.js';
import { Component, EngineObject, GameObject, gameObjectOf, isScript, type LoadedScene } from './objects.js';
import { deserialize } from './serialization.js';
import { frameTime, scriptsUnder, type World } from './world.js';

export type StaticModels = Readonly<Record<string, (call: LibraryCall) => Value | undefined>>;

const noReferences = (): Value => new Unknown('a reference');

function addComponent(world: World, object: GameObject, type: Type): Value {
  const { m } = world;
  if (type.kind !== 'named' || derivesFrom(type, 'UnityEngine.Transform')) unsure();
  const component = register(m, new Component(type, m.clock, object));
  m.changing(object).components.push(component);
  m.spend(20 + object.components.length);
  // Unity adds what a component requires.
  object.hasHiddenParts ||= !isScript(component) || requiredBy(m.model, type.symbol).length > 0;
  if (!isScript(component)) return component;
  deserialize(world, component, undefined, noReferences);
  world.changing.scripts.push(component);
  world.refresh([component]);
  return component;
}

export function createGameObject(world: World, { args: [name, ...types] }: LibraryCall): Value {
  const object = newGameObject(
    world,
    name === undefined ? 'New Game Object' : typeof name === 'string' ? name : v.unknownOf(name),
  );
  addTransform(world, object);
  object.hasUnknownChildren = object.hasHiddenParts = types.length > 0;
  world.attach(object, undefined, world.state.scenes[0] ?? world.persistent);
  return object;
}

/** `parent` is a transform, null, or unknown. */
export function spawn(
  world: World,
  original: EngineObject,
  parent: Value | undefined,
  beforeWaking?: () => void,
): Value {
  const copy = clone(world, original, gameObjectOf(original));
  const root = gameObjectOf(copy);
  if (!root) return (world.wakeAsset(copy), copy);
  root.hasUnknownParent = parent instanceof Unknown;
  world.attach(root, gameObjectOf(parent), world.state.scenes[0] ?? world.persistent);
  beforeWaking?.();
  world.introduce([root]);
  return copy;
}

function instantiate(world: World, call: LibraryCall): Value | undefined {
  const { m, node, member, args } = call;
  const [original] = args;
  const at = node?.kind === 'invocation' ? node.args[0]?.expression : node;
  if (v.isMissing(original)) m.raise('ArgumentException', at, original, 'the object to instantiate is null');
  const parent = args[member?.kind === 'method' ? member.parameters.findIndex(({ name }) => name === 'parent') : -1];
  if (parent instanceof Unknown) world.changing.mayHaveMovedObjects = true;
  if (original instanceof EngineObject) return spawn(world, original, parent);
  if (derivesFrom(call.type, 'UnityEngine.Material')) return undefined;
  if (parent instanceof Component) m.changing(parent.object).hasUnknownChildren = true;
  world.changing.unseenAt = m.clock++;
  return undefined;
}

function destroy(world: World, { name, node, args: [target, delay] }: LibraryCall): Value {
  const isLater = name === 'Destroy' && delay !== undefined && !(delay instanceof Num && delay.value <= 0);
  const isPart = target instanceof GameObject || (target instanceof Component && target !== target.object.transform);
  if (!isPart || isLater || target.isDoomed || !gameObjectOf(target)!.root.scene) return VOID;
  world.doom(target, node);
  if (name === 'DestroyImmediate') world.sweep([target]);
  return VOID;
}

function setParent(world: World, self: GameObject, { m, args: [given] }: LibraryCall): Value {
  const parent = gameObjectOf(given);
  if (given instanceof Unknown) m.changing(self).hasUnknownParent = world.changing.mayHaveMovedObjects = true;
  else if (self.root.scene && !parent?.lineage.includes(self) && (!parent || parent.root.scene)) {
    world.attach(self, parent);
    self.hasUnknownParent = false;
    world.refresh(scriptsUnder([self]));
  }
  return VOID;
}

/** The run cannot tell whether the scripts are on, so it stops sending them messages. */
export function doubtScripts(world: World, scripts: readonly Component[]): Value {
  for (const script of scripts) world.m.changing(script).isInDoubt = true;
  if (scripts.some(({ isRunning }) => !isRunning)) world.changing.unseenAt = world.m.clock++;
  return VOID;
}

function childrenOf(world: World, self: GameObject): GameObject[] {
  const { mayHaveMovedObjects, jumpedAt } = world.state;
  return hasKnownChildren(self) && !mayHaveMovedObjects && jumpedAt < self.born ? self.children : unsure();
}

function send(world: World, objects: readonly GameObject[], { args: [name, argument] }: LibraryCall): Value {
  const scripts = objects.filter(({ isActive }) => isActive).flatMap(({ components }) => components.filter(isScript));
  const isOption = argument instanceof Num && argument.enumType?.name === 'SendMessageOptions';
  for (const script of scripts)
    world.send(script, asString(name), argument === undefined || isOption ? [] : [argument]);
  return VOID;
}

/** The members of a GameObject, which its components and its transform pass on to it. */
export function gameObjectModels(world: World): Models<GameObject> {
  const isSure = (self: GameObject): boolean => Math.max(world.state.unseenAt, world.state.jumpedAt) < self.born;
  const known = <Known>(self: GameObject, value: Known): Known => (self.hasUnknownParent ? unsure() : value);
  return {
    gameObject: (self) => self,
    transform: (self) => self.transform,
    scene: (self) => self.root.scene,
    tag: (self) => self.tag,
    set_tag: (self, { m, args: [tag] }) => (m.changing(self).tag = typeof tag === 'string' ? tag : v.unknownOf(tag)),
    CompareTag: (self, { args }) => asString(self.tag) === asString(args[0]),
    activeSelf: (self) => (isSure(self) || self.activeSelf ? self.activeSelf : undefined),
    activeInHierarchy: (self) => (isSure(self) || self.isActive ? self.isActive : undefined),
    SetActive: (self, { m, args: [isActive] }) => {
      const scripts = scriptsUnder([self]);
      m.spend(scripts.length);
      if (typeof isActive !== 'boolean') {
        world.changing.unseenAt = m.clock++;
        return doubtScripts(world, scripts);
      }
      if (self.activeSelf === isActive) return VOID;
      m.changing(self).activeSelf = isActive;
      world.refresh(scripts);
      return VOID;
    },
    AddComponent: (self, call) => addComponent(world, self, wantedType(call)),
    SendMessage: (self, call) => send(world, [self], call),
    SendMessageUpwards: (self, call) => send(world, self.lineage, call),
    BroadcastMessage: (self, call) => send(world, self.subtree(), call),
    parent: (self, { node }) => {
      const mayHaveMoved = !self.parent && (world.state.mayHaveMovedObjects || world.state.jumpedAt > self.born);
      const none = node && new Null({ kind: 'lookup', node, sought: 'a parent', on: self });
      return mayHaveMoved ? undefined : known(self, self.parent?.transform ?? none);
    },
    root: (self) => known(self.root, self.root.transform),
    set_parent: (self, call) => setParent(world, self, call),
    SetParent: (self, call) => setParent(world, self, call),
    DetachChildren: () => void (world.changing.mayHaveMovedObjects = true),
    SetSiblingIndex: (self, { m }) => void (self.parent && (m.changing(self.parent).hasUnknownChildren = true)),
    childCount: (self) => new Num(childrenOf(world, self).length),
    GetEnumerator: (self) =>
      new v.Sequence(
        () =>
          childrenOf(world, self)
            .map(({ transform }) => transform)
            .values(),
        [],
      ),
    GetChild: (self, { m, node, args }) => {
      const [children, index] = [childrenOf(world, self), asNumber(args[0])];
      const detail = `child ${index} is asked for, and the object has ${children.length}`;
      return children[index]?.transform ?? m.raise('UnityEngine.UnityException', node, self, detail);
    },
  };
}

export function componentModels(world: World): Models<Component> {
  const isOwn = (self: Component): boolean =>
    isScript(self) && !self.isInDoubt && (self.enabled || world.state.unseenAt < 0);
  return {
    enabled: (self) => (isOwn(self) ? self.enabled : undefined),
    isActiveAndEnabled: (self) => (isOwn(self) && self.isRunning ? true : undefined),
    set_enabled: (self, { m, args: [enabled] }) => {
      if (typeof enabled !== 'boolean') return doubtScripts(world, [self]);
      m.changing(self).enabled = enabled;
      if (isScript(self) && self.isAwake) world.refresh([self]);
      return VOID;
    },
    set_interactable: (self, { m, args }) => (
      m.changing(self).cells.set('isInteractable', { value: args[0]!, time: m.clock }),
      VOID
    ),
  };
}

export const eventModels: Models<v.Collection> = {
  AddListener: (self, { m, args }) => (m.changing(self).items.push(args[0]!), VOID),
  RemoveListener: (self, { m, args: [removed] }) => {
    const target = removed instanceof v.Delegate ? removed.targets[0]! : unsure(removed);
    m.changing(self).items = self.items.filter(
      (each) => !(each instanceof v.Delegate && isSameTarget(each.targets[0]!, target)),
    );
    return VOID;
  },
  Invoke: (self, { m, node, args }) => {
    for (const listener of [...contentsOf(self)]) {
      // Unity leaves out a listener whose object is destroyed.
      const target = listener instanceof v.Delegate ? listener.targets[0] : undefined;
      if (!(listener instanceof Null) && !(target && 'self' in target && v.isMissing(target.self)))
        callDelegate(m, listener, { args, node });
    }
    return VOID;
  },
};

export function sceneModels(world: World): Models<LoadedScene> {
  return {
    name: ({ path }) => (path === '' ? 'DontDestroyOnLoad' : basename(path, '.unity')),
    buildIndex: ({ path }, { m }) => {
      const listed = buildOrderOf(m.model, world.project).find((scene) => scene.path === path);
      return listed && new Num(listed.index);
    },
  };
}

function requestScene(world: World, { m, args: [which, mode] }: LibraryCall): undefined {
  const isIt = (path: string): boolean =>
    typeof which === 'string' &&
    `/${path}`.toLowerCase().endsWith(`/${which.replace(/\.unity$/, '')}.unity`.toLowerCase());
  const listed = buildOrderOf(m.model, world.project).find(({ path, index }) =>
    which instanceof Num ? index === which.value : isIt(path),
  );
  const isSingle = mode === undefined || (mode instanceof Num && mode.name === 'Single');
  const isKnown = isSingle || (mode instanceof Num && mode.name === 'Additive');
  world.changing.requests.push({ path: isKnown ? listed?.path : undefined, isAdditive: !isSingle });
}

function preference(world: World, { args: [key] }: LibraryCall): Value | undefined {
  const { jumpedAt, mayHaveSavedPreferences, preferences } = world.state;
  return jumpedAt >= 0 || mayHaveSavedPreferences ? unsure() : preferences.get(asString(key));
}

function isHeld(world: World, { m, name, args: [key] }: LibraryCall): boolean {
  const input = `${name.includes('Mouse') ? 'mouse button ' : ''}${key instanceof Num ? (key.name ?? key.value) : typeof key === 'string' ? key : ''}`;
  const asker = m.stack[0]?.self;
  if (asker instanceof Component && input !== '')
    world.inputs.set(input, (world.inputs.get(input) ?? new Set()).add(asker));
  return input === world.state.input && !name.endsWith('Up');
}

export function staticModels(world: World): StaticModels {
  const each = (names: string, model: StaticModels[string]): StaticModels =>
    Object.fromEntries(names.split(' ').map((name) => [name, model]));
  const seconds = (value: number): Value => new Num(Math.fround(value), 'float');
  const saved = (blank: Value) => (call: LibraryCall) => preference(world, call) ?? call.args[1] ?? blank;
  const subscribe =
    (operator: string) =>
    ({ m, args, type, node }: LibraryCall) =>
      (world.changing.onSceneLoaded = operate(m, operator, world.state.onSceneLoaded, args[0]!, type, node!));
  return {
    'Object.Instantiate': (call) => instantiate(world, call),
    ...each('Object.Destroy Object.DestroyImmediate', (call) => destroy(world, call)),
    'Object.DontDestroyOnLoad': ({ args }) => {
      const object = gameObjectOf(args[0]);
      if (object?.scene) world.attach(object, undefined, world.persistent);
      return VOID;
    },
    'ScriptableObject.CreateInstance': (call) => {
      const made = register(call.m, new EngineObject(wantedType(call), call.m.clock));
      deserialize(world, made, undefined, noReferences);
      world.wakeAsset(made);
      return made;
    },
    ...each('SceneManager.LoadScene SceneManager.LoadSceneAsync Application.LoadLevel', (call) =>
      requestScene(world, call),
    ),
    'SceneManager.GetActiveScene': () => (world.state.scenes.length === 1 ? world.state.scenes[0] : undefined),
    'SceneManager.add_sceneLoaded': subscribe('+'),
    'SceneManager.remove_sceneLoaded': subscribe('-'),
    ...each('Time.deltaTime Time.fixedDeltaTime Time.unscaledDeltaTime', () => seconds(frameTime)),
    ...each('Time.time Time.timeSinceLevelLoad', () =>
      world.state.jumpedAt < 0 ? seconds(world.state.frame * frameTime) : undefined,
    ),
    'Application.isPlaying': () => true,
    'Application.isEditor': () => false,
    ...each(
      'Input.GetKey Input.GetKeyDown Input.GetKeyUp Input.GetButton Input.GetButtonDown Input.GetButtonUp',
      (call) => isHeld(world, call),
    ),
    ...each('Input.GetMouseButton Input.GetMouseButtonDown Input.GetMouseButtonUp', (call) => isHeld(world, call)),
    ...each('Input.anyKey Input.anyKeyDown', () => world.state.input !== undefined),
    ...each('Input.GetAxis Input.GetAxisRaw', () => seconds(0)),
    'Input.touchCount': () => new Num(0),
    // As on the first launch.
    'PlayerPrefs.HasKey': (call) => preference(world, call) !== undefined,
    'PlayerPrefs.GetInt': saved(new Num(0)),
    'PlayerPrefs.GetFloat': saved(seconds(0)),
    'PlayerPrefs.GetString': saved(''),
    ...each(
      'PlayerPrefs.SetInt PlayerPrefs.SetFloat PlayerPrefs.SetString PlayerPrefs.DeleteKey PlayerPrefs.DeleteAll',
      ({ args: [key, value] }) => {
        if (typeof key === 'string' && value !== undefined) world.changing.preferences.set(key, value);
        else world.changing.mayHaveSavedPreferences = true;
        return VOID;
      },
    ),
    ...each('Debug.Log Debug.LogWarning Debug.LogError MonoBehaviour.print', () => VOID),
  };
}

/** `button.onClick` and the like, with the calls that the Inspector gave it. */
export function eventOn(self: Instance, { m, member }: Pick<LibraryCall, 'm' | 'member'>): Value | undefined {
  const known = self.cells.get(member!.name)?.value ?? self.stored?.(member!);
  if (known !== undefined) m.changing(self).cells.set(member!.name, { value: known, time: m.clock });
  return known;
}

/** `slider.value = 1` calls the slider's listeners. */
export function mayRaiseEvents(self: Instance, { m }: LibraryCall): void {
  for (const [name, { value }] of self.cells)
    if (typeof name === 'string' && name !== 'onClick') escape(m, value, 'an event of a control');
}
