// What can happen once a scene has started: a prefab is spawned, an object is activated, a button is clicked, a key is pressed.
import { basename } from 'node:path/posix';
import { textAt } from '../../assets/scene-graph/index.js';
import { mentionsOf } from '../../semantics/flow/index.js';
import { memoized } from '../../semantics/model.js';
import type { MemberSymbol, TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom, elementTypeOf } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Invocation, Node } from '../../syntax/tree.js';
import { ancestor, walkMentions } from '../../syntax/walk.js';
import { isEditorOnly } from '../builds/index.js';
import { storedMembersOf } from '../stored-data/index.js';
import { pathOf, type Trigger } from './crashes.js';
import { eventModels, eventOn, spawn } from './engine/api.js';
import { type Component, EngineObject, type GameObject, gameObjectOf, isScript } from './engine/objects.js';
import { scriptsUnder, type World } from './engine/world.js';
import { effectsOf, rootsOf } from './language/effects.js';
import type { LibraryCall } from './language/machine.js';
import { declaredChainOf, methodNamed } from './language/members.js';
import { runMessage } from './language/skipping.js';
import { peek } from './language/storage.js';
import { Collection, Instance, Unknown, type Value } from './language/values.js';

export interface Probe extends Trigger {
  /** Probes with the same key are run once. */
  readonly key: unknown;
  run(): void;
}

/** The stored objects in a field, through lists, serializable classes and data assets, each with the field that holds it. */
function* objectsIn(
  world: World,
  holder: Instance,
  field: MemberSymbol,
  depth: number,
): Generator<[MemberSymbol, GameObject]> {
  const { m } = world;
  const type = elementTypeOf(field.type) ?? field.type;
  const isHolder = type.kind === 'named' && type.symbol.declarations.length > 0 && type.symbol.keyword !== 'enum';
  if (!isHolder && !derivesFrom(type, 'UnityEngine.GameObject') && !derivesFrom(type, 'UnityEngine.Component')) return;
  const { value } = peek(m, holder, field);
  for (const each of value instanceof Collection ? value.items.slice(0, 50) : [value]) {
    const object = gameObjectOf(each);
    m.steps++;
    if (object) yield [field, object];
    else if (each instanceof Instance && each.type.kind === 'named' && depth > 0)
      for (const inner of storedMembersOf(m.model, each.type.symbol)) yield* objectsIn(world, each, inner, depth - 1);
  }
}

/** Where code spawns what the field holds: in `Instantiate` itself, or in a call that leads to one, as of a pool. */
const spawnSiteOf = memoized((model, field: MemberSymbol): Node | undefined => {
  const isSpawn = (node: Node): boolean => node.kind === 'invocation' && calleeName(node) === 'Instantiate';
  const uses = mentionsOf(model, field as VariableSymbol).filter((use) => !isEditorOnly(model, use));
  for (const use of uses) {
    const owner = ancestor(use, 'method');
    const calls = owner ? callsIn(owner, '(') : [];
    const takesIt = ({ args }: Invocation): boolean =>
      args.some(({ expression }) => rootsOf(model, expression, 4).includes(field as VariableSymbol));
    const site = calls
      .filter(takesIt)
      .find((call) => isSpawn(call) || [...effectsOf(model, call).libraryUses].some(isSpawn));
    if (site) return site;
  }
  return undefined;
});

function callsIn(root: Node, word: string): Invocation[] {
  const calls: Invocation[] = [];
  walkMentions(root, word, (node) => node.kind !== 'invocation' || calls.push(node));
  return calls;
}

/** The fields on whose objects a class calls `SetActive` with something other than `false`. */
const activationsIn = memoized((model, type: TypeSymbol): ReadonlyMap<unknown, Node> => {
  const calls = declaredChainOf(model, type).flatMap(({ declarations }) =>
    declarations.flatMap((part) => callsIn(part, 'SetActive')),
  );
  return new Map(
    calls.flatMap((call) => {
      const { callee, args } = call;
      const activates =
        callee.kind === 'member' && callee.name === 'SetActive' && args[0] && textOf(args[0]) !== 'false';
      return activates && !isEditorOnly(model, call)
        ? rootsOf(model, callee.target, 4).map((root) => [root, call] as const)
        : [];
    }),
  );
});

/** The prefabs that the scripts can spawn and the objects that they can activate, at some later time. */
export function* arrivalsOf(world: World, scripts: readonly Component[]): Generator<Probe> {
  const { m } = world;
  for (const script of scripts) {
    if (script.type.kind !== 'named' || script.isInDoubt) continue;
    const { symbol } = script.type;
    const held: [MemberSymbol, GameObject][] = [];
    runMessage(m, () => {
      for (const field of storedMembersOf(m.model, symbol)) held.push(...objectsIn(world, script, field, 2));
    });
    for (const [field, object] of held) {
      const isPrefab = !object.parent && !object.scene;
      const isHidden = !object.activeSelf && (object.parent?.isActive ?? !isPrefab) && !object.isDoomed;
      if (!(isPrefab ? object.activeSelf : isHidden) || scriptsUnder([object]).length === 0) continue;
      const site = isPrefab ? spawnSiteOf(m.model, field) : activationsIn(m.model, symbol).get(field);
      if (!site) continue;
      const key = object.node;
      // Whoever spawns it may set its fields first, so they count as old.
      const asSpawned = (): void => void spawn(world, object, new Unknown('a parent'), () => world.jump());
      const asActivated = (): void => {
        world.jump();
        m.changing(object).activeSelf = true;
        world.refresh(scriptsUnder([object]));
      };
      if (isPrefab) yield { stage: 'spawn', subject: basename(object.node!.graph.path), site, key, run: asSpawned };
      else yield { stage: 'activation', subject: pathOf(object)!, site, key, run: asActivated };
    }
  }
}

function canBeClicked(button: Component): boolean {
  const { node, object, enabled, cells } = button;
  if (!enabled || isScript(button) || node?.className !== 'MonoBehaviour' || !node.field('m_OnClick')) return false;
  const groups = object.lineage.flatMap(({ components }) =>
    components.filter((each) => each.node?.className === 'CanvasGroup'),
  );
  const isOff = groups.some((group) =>
    ['m_Alpha', 'm_Interactable', 'm_BlocksRaycasts'].some((key) => textAt(group.node!.field(key)) === '0'),
  );
  return !isOff && (cells.get('isInteractable')?.value ?? textAt(node.field('m_Interactable')) !== '0') === true;
}

/** What the player can do at once, with the game as it is. */
export function* actionsOf(world: World, scripts: readonly Component[]): Generator<Probe> {
  const { m } = world;
  const member = m.model.findType('UnityEngine.UI.Button')!.membersNamed('onClick')[0];
  const objects = world.roots
    .filter(({ activeSelf }) => activeSelf)
    .flatMap((root) => root.subtree(({ activeSelf }) => activeSelf));
  for (const button of objects.flatMap(({ components }) => components.filter(canBeClicked))) {
    const run = (): void => {
      const listeners = (eventOn(button, { m, member }) as Instance | undefined)?.listeners;
      if (listeners && listeners.unknown === undefined)
        eventModels.Invoke!(listeners, { m, args: [] as Value[] } as unknown as LibraryCall);
    };
    yield { stage: 'click', subject: pathOf(button)!, key: button.node, run };
  }
  for (const [input, askers] of [...world.inputs]) {
    const listening = [...askers].filter((asker) => scripts.includes(asker)).slice(0, 10);
    const run = (): void => {
      world.changing.input = input;
      for (const message of ['FixedUpdate', 'Update', 'LateUpdate'])
        for (const script of listening) world.send(script, message);
      world.changing.input = undefined;
    };
    if (listening.length > 0) yield { stage: 'input', subject: input, key: input, run };
  }
  for (const script of scripts) yield* contactsOf(world, script, objects);
}

/** A trigger is entered by a collider of the scene that has a tag which the handler names, or else by an unknown one. */
function* contactsOf(world: World, script: Component, objects: readonly GameObject[]): Generator<Probe> {
  for (const message of ['OnTriggerEnter', 'OnTriggerEnter2D', 'OnCollisionEnter', 'OnCollisionEnter2D']) {
    const declaration = methodNamed(world.m.model, script.type, message)?.declaration;
    if (!declaration) continue;
    const kind = message.endsWith('2D') ? 'UnityEngine.Collider2D' : 'UnityEngine.Collider';
    const colliderOn = ({ components }: GameObject): Component | undefined =>
      components.find(({ type }) => derivesFrom(type, kind));
    if (!colliderOn(script.object)) continue;
    const text = textOf(declaration);
    const isNamed = (object: GameObject): boolean =>
      object !== script.object && typeof object.tag === 'string' && text.includes(`"${object.tag}"`);
    const other = message.includes('Trigger')
      ? objects
          .filter(isNamed)
          .map(colliderOn)
          .find((each) => each)
      : undefined;
    const run = (): void => {
      world.jump();
      world.send(script, message, [other ?? new Unknown('a collision')]);
    };
    const subject = other instanceof EngineObject ? pathOf(other)! : '';
    yield { stage: 'collision', subject, key: script.node?.original ?? declaration, run };
  }
}
