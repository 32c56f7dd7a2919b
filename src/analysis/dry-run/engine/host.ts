// Connects the interpreter to the engine: which model a call goes to, and what skipped calls of the engine leave in doubt.
import { remember } from '../../../semantics/collections.js';
import { derivesFrom, isNamed } from '../../../semantics/types.js';
import { calleeName, unwrap } from '../../../syntax/expressions.js';
import type { Expression, Node } from '../../../syntax/tree.js';
import { accessMember } from '../language/access.js';
import type { Host, LibraryCall, Scope } from '../language/machine.js';
import { methodNamed } from '../language/members.js';
import { skipMember } from '../language/skipping.js';
import { Collection, Delegate, Instance, Unknown, unknownOf, type Value } from '../language/values.js';
import { callClassLibrary, modelIn } from '../library/index.js';
import * as api from './api.js';
import { coroutineModels, createWait } from './coroutines.js';
import { componentLookups, sceneLookups } from './lookups.js';
import { Component, EngineObject, GameObject, gameObjectOf, isScript, LoadedScene } from './objects.js';
import { newEvent } from './serialization.js';
import { doubtAbout } from './unseen.js';
import { scriptsUnder, type World } from './world.js';

/** These work on a destroyed object too. */
const managedMembers = /^(ToString|Equals|GetHashCode|GetType|GetInstanceID)$/;

export function hostOf(world: World): Host {
  const statics = { ...api.staticModels(world), ...sceneLookups(world) };
  const ofGameObjects = { ...api.gameObjectModels(world), ...componentLookups(world) };
  const ofComponents = { ...api.componentModels(world), ...coroutineModels(world) };
  const ofScenes = api.sceneModels(world);

  const onObject = (self: EngineObject, call: LibraryCall): Value | undefined => {
    const { m, node, name, member, args } = call;
    if (!member || managedMembers.test(name)) return callClassLibrary(call);
    // What a script of a package does once it is destroyed is up to its code.
    const isNative = member.container.namespace === 'UnityEngine';
    if (self.isDestroyed && isNative) m.raise('UnityEngine.MissingReferenceException', node, self);
    if (self.isDestroyed) return undefined;
    const object = gameObjectOf(self);
    if (name === 'name') return world.state.mayHaveRenamedObjects ? undefined : (object ?? self).name;
    if (name === 'set_name') {
      if (typeof args[0] !== 'string') world.changing.mayHaveRenamedObjects = true;
      return (m.changing(object ?? self).name = typeof args[0] === 'string' ? args[0] : unknownOf(args[0]));
    }
    if (!name.startsWith('set_') && derivesFrom(member.type, 'UnityEngine.Events.UnityEventBase'))
      return api.eventOn(self, call);
    if (/^set_(value|isOn|text)$/.test(name)) api.mayRaiseEvents(self, call);
    const own = self instanceof Component ? modelIn(ofComponents, name) : undefined;
    if (own) return own(self as Component, call);
    const passesOn = isNamed(
      member.container,
      'UnityEngine.GameObject',
      'UnityEngine.Component',
      'UnityEngine.Transform',
    );
    return object && passesOn ? modelIn(ofGameObjects, name)?.(object, call) : undefined;
  };

  const call = (call: LibraryCall): Value | undefined => {
    const { self, name, member, type, node } = call;
    if (self instanceof EngineObject) return onObject(self, call);
    if (self instanceof LoadedScene) return modelIn(ofScenes, name)?.(self, call);
    if (self instanceof Instance && isNamed(member?.container, 'UnityEngine.Events.UnityEvent'))
      return modelIn(api.eventModels, name)?.(
        (call.m.changing(self).listeners ??= newEvent(world, type).listeners!),
        call,
      );
    if (name === '.ctor') {
      if (isNamed(type, 'UnityEngine.GameObject')) return api.createGameObject(world, call);
      if (isNamed(type, 'UnityEngine.Events.UnityEvent')) return newEvent(world, type);
      return createWait(call) ?? callClassLibrary(call);
    }
    const isEngine = self === undefined && member?.container.namespace.startsWith('UnityEngine');
    const model = isEngine ? modelIn(statics, `${member!.container.name}.${name}`) : undefined;
    if (model) return model(call);
    if (node && (self instanceof Unknown || !member || isEngine)) noteSkipped(world, node, undefined);
    return callClassLibrary(call);
  };
  return {
    call,
    doubt: (holder, field, cell) => {
      const { value, time, writer } = cell;
      // Scripts that only add themselves to a list or an event do not depend on each other.
      const use = value instanceof Collection ? world.m.stack.at(-1)?.at : undefined;
      const isAdding = use?.parent?.kind === 'member' && use.parent.name === 'Add';
      if (writer && !(value instanceof Delegate)) world.notice(time);
      if (value instanceof Collection && !isAdding) world.notice(value.changedAt);
      return doubtAbout(world, holder, field, cell);
    },
    skipped: (uses, scope) => {
      const notable = remember(notableUses, uses, () => [...uses].filter((node) => notableNames.test(nameOf(node))));
      world.m.steps += notable.length;
      for (const node of notable) noteSkipped(world, node, scope);
    },
  };
}

const notableNames =
  /^(Instantiate|Spawn|AddComponent|Destroy|Load[SL]|Set[APIFS]|Invoke|StartCor|\w+Message|(enabled|parent|name|tag)$)/;
const notableUses = new WeakMap<ReadonlySet<Node>, readonly Node[]>();

function nameOf(node: Node): string {
  return node.kind === 'invocation'
    ? (calleeName(node) ?? '')
    : node.kind === 'member' || node.kind === 'name'
      ? node.name
      : '';
}

function noteSkipped(world: World, node: Node, scope: Scope | undefined): void {
  const { m } = world;
  const isCall = node.kind === 'invocation';
  const name = nameOf(node);
  if (!notableNames.test(name)) return;
  const assigned = node.parent?.kind === 'assignment' && node.parent.left === node ? node.parent.right : undefined;
  const first = isCall ? node.args[0]?.expression : assigned;
  if (!isCall && !assigned) return;
  const isSwitch = name === 'SetActive' || name === 'enabled';
  const literal = first?.kind === 'literal' ? first.value : undefined;
  const isAdditive = isCall && /^Load(Scene|Level)/.test(name) && (node.args.length > 1 || name.includes('Additive'));
  const spawns = /^(Instantiate|Spawn|AddComponent)/.test(name);

  if (spawns || isAdditive || (isSwitch && literal !== 'false')) world.changing.unseenAt = m.clock++;
  if (isAdditive) world.changing.isOffRoute = true;
  const hasParent = name === 'Instantiate' && isCall && (node.args.length === 2 || node.args.length === 4);
  if (hasParent || name === 'SetParent' || name === 'parent') world.changing.mayHaveMovedObjects = true;
  if (name === 'name' || name === 'tag') world.changing.mayHaveRenamedObjects = true;
  if (
    /^Set(Int|Float|String)$/.test(name) &&
    isCall &&
    isNamed(m.model.callOf(node)?.method.container, 'UnityEngine.PlayerPrefs')
  )
    world.changing.mayHaveSavedPreferences = true;
  if (literal !== undefined && /^(Invoke|InvokeRepeating|StartCoroutine|SendMessage|BroadcastMessage)/.test(name))
    skipNamed(world, literal);

  // `if (!isLocalPlayer) enabled = false;` as a script starts decides whether the rest of it runs.
  const isStarting =
    scope?.frame.self instanceof Component &&
    m.stack.some(({ code }) => code.kind === 'method' && /^(Awake|OnEnable|Start)$/.test(code.name));
  if (isStarting && (name.startsWith('Destroy') || (isSwitch && literal !== 'true'))) {
    const accessed = isCall ? node.callee : (node as Expression);
    const target = isSwitch ? (accessed.kind === 'member' ? accessed.target : undefined) : first;
    const value = valueOfName(scope, target);
    const scripts =
      value instanceof GameObject
        ? scriptsUnder([value])
        : value instanceof Component && isScript(value)
          ? [value]
          : [];
    api.doubtScripts(world, scripts);
  }
}

const skipping = new Set<string>();

function skipNamed({ m, state }: World, name: string): void {
  if (skipping.has(name)) return;
  skipping.add(name);
  try {
    const methods = [...new Set(state.scripts.map(({ type }) => type))].flatMap(
      (type) => methodNamed(m.model, type, name) ?? [],
    );
    for (const method of methods) skipMember(m, method, 'a method that is called by its name');
  } finally {
    skipping.delete(name);
  }
}

/** The value of `this`, `gameObject`, `field` or `field.gameObject`, which takes no code to work out. */
function valueOfName(scope: Scope, written: Expression | undefined): Value | undefined {
  const { m, frame } = scope;
  const node = written && unwrap(written);
  if (!node || node.kind === 'this') return frame.self;
  if (node.kind !== 'name' && node.kind !== 'member') return undefined;
  if (node.name === 'gameObject')
    return gameObjectOf(valueOfName(scope, node.kind === 'member' ? node.target : undefined));
  const symbol = node.kind === 'name' ? m.model.symbolOf(node) : undefined;
  const isOwn =
    symbol?.kind === 'field' &&
    !symbol.isStatic &&
    frame.self instanceof Instance &&
    derivesFrom(frame.self.type, symbol.container.fullName);
  return isOwn ? accessMember(m, symbol, { self: frame.self, args: [] }) : undefined;
}
