// The loaded scenes of one run, and the messages that Unity sends to their scripts.
import { type SceneGraph, sceneGraphOf, type SceneNode } from '../../../assets/scene-graph/index.js';
import { remember } from '../../../semantics/collections.js';
import type { Model } from '../../../semantics/model.js';
import type { Type } from '../../../semantics/symbols.js';
import type { Node } from '../../../syntax/tree.js';
import { executionOrderOf } from '../../../unity/lifecycle/index.js';
import { callDelegate, callMethod } from '../language/calls.js';
import { CutShort, type Host, Machine, type Thrown } from '../language/machine.js';
import { methodNamed } from '../language/members.js';
import { runMessage, skipMember } from '../language/skipping.js';
import { Null, Num, nullAt, Sequence, Unknown, type Value } from '../language/values.js';
import { resumeRoutines, type Routine, startRoutine } from './coroutines.js';
import { LoadedGraph } from './loading.js';
import { Component, EngineObject, GameObject, isScript, LoadedScene } from './objects.js';

const maxObjects = 40_000;
/** What reading an asset costs, as steps. */
export const stepsToRead = (graph: SceneGraph): number => 200 + (graph.asset.summary.size >> 6);
/** The length of a frame, in seconds. */
export const frameTime = 0.02;

/** Scripts of equal execution order get each message in the order of their scene, or in the opposite one. */
export const orders = ['listed', 'reversed'] as const;
export type Order = (typeof orders)[number];

export interface SceneRequest {
  /** Undefined for a scene that cannot be told. */
  readonly path: string | undefined;
  readonly isAdditive: boolean;
}

export class World {
  readonly m: Machine;
  readonly persistent: LoadedScene;
  /** All of it is in the machine's journal. */
  readonly state = {
    scenes: [] as LoadedScene[],
    scripts: [] as Component[],
    routines: [] as Routine[],
    doomed: [] as (GameObject | Component)[],
    requests: [] as SceneRequest[],
    /** The handlers of `SceneManager.sceneLoaded`. */
    onSceneLoaded: nullAt(undefined) as Value,
    preferences: new Map<string, Value>(),
    assets: new Map<SceneGraph, LoadedGraph>(),
    objectCount: 0,
    frame: 0,
    /** The key or button that the player holds. */
    input: undefined as string | undefined,
    /** When the run last jumped ahead, over play that it did not follow. */
    jumpedAt: -1,
    /** The scene was entered from one that the run did not follow. */
    isOffRoute: false,
    /** When skipped code last may have spawned or activated an object, or loaded a scene beside this one. */
    unseenAt: -1,
    mayHaveMovedObjects: false,
    mayHaveRenamedObjects: false,
    mayHaveSavedPreferences: false,
  };
  /** The keys and buttons that scripts have asked about. */
  readonly inputs = new Map<string, Set<Component>>();
  /** The exceptions that were thrown while a scene was unloaded. */
  readonly thrownInTeardown = new Set<Thrown>();
  /** A script has used what another did in the same round of `Awake` or `Start`, so the other order may differ. */
  isOrderSensitive = false;
  private round = { began: Infinity, messageBegan: 0, script: undefined as Component | undefined };
  private readonly plainAssets = new Map<string, EngineObject>();

  constructor(
    model: Model,
    /** The folder of the Unity project, with its slash. */
    readonly project: string,
    readonly order: Order,
    hostOf: (world: World) => Host,
  ) {
    this.m = new Machine(model, hostOf(this));
    this.persistent = this.newScene('');
  }

  get changing(): World['state'] {
    return this.m.changing(this.state);
  }

  /** Notes that the running script uses something that dates from `time`. */
  notice(time: number): void {
    this.isOrderSensitive ||= this.round.began <= time && time < this.round.messageBegan;
  }

  private inRound(send: () => void): void {
    this.round.began = ++this.m.clock;
    send();
    this.round.began = Infinity;
  }

  /** Moves on by an unknown time, in which the player may have done anything. */
  jump(): void {
    this.changing.jumpedAt = ++this.m.clock;
    this.m.clock++;
  }

  newScene(path: string): LoadedScene {
    return new LoadedScene(this.m.typeNamed('UnityEngine.SceneManagement.Scene'), path);
  }

  count(objects: number): void {
    if ((this.changing.objectCount += objects) > maxObjects) throw new CutShort('too many objects', this.m.trace());
  }

  isComplete(path: string): boolean {
    return sceneGraphOf(this.m.model, path)?.isComplete === true;
  }

  /** An object of a prefab or of an `.asset` file. */
  asset(node: SceneNode): Value {
    const known = this.state.assets.get(node.graph);
    if (known) return known.resolve(node);
    if (this.state.objectCount + node.graph.asset.summary.objects.size > maxObjects)
      return new Unknown('a very large prefab');
    this.m.steps += stepsToRead(node.graph);
    const loaded = new LoadedGraph(this, node.graph, 0);
    this.changing.assets.set(node.graph, loaded);
    loaded.deserializeScripts();
    return loaded.resolve(node);
  }

  /** A sprite, a clip or the like, of which only the identity is known. */
  plainAsset(key: string, type: Type): EngineObject {
    return remember(this.plainAssets, key, () =>
      Object.assign(new EngineObject(type, 0), { name: new Unknown('the name of an asset') }),
    );
  }

  /** Unity wakes a `ScriptableObject` at some time before its first use, so what that does is not known. */
  wakeAsset({ type }: EngineObject): void {
    for (const name of ['Awake', 'OnEnable']) {
      const method = methodNamed(this.m.model, type, name, 0);
      if (method) skipMember(this.m, method, `the \`${name}\` of an asset`);
    }
  }

  get roots(): GameObject[] {
    return [...this.state.scenes, this.persistent].flatMap(({ roots }) => roots);
  }

  /** In the order in which they get a message. */
  inOrder(scripts: readonly Component[]): Component[] {
    const rankOf = ({ type }: Component): number =>
      (type.kind === 'named' && executionOrderOf(this.m.model, type.symbol)) || 0;
    return (this.order === 'listed' ? [...scripts] : scripts.toReversed()).sort((a, b) => rankOf(a) - rankOf(b));
  }

  send(script: Component, message: string, args: readonly Value[] = []): void {
    const { m } = this;
    const method = methodNamed(m.model, script.type, message);
    if (!method || method.parameters.length > args.length || script.isDestroyed) return;
    if (/^(Awake|OnEnable|Start)$/.test(message)) m.changing(script).times = { [message]: ++m.clock, ...script.times };
    if (m.stack.length === 0 && script !== this.round.script)
      Object.assign(this.round, { script, messageBegan: ++m.clock });
    runMessage(m, () => {
      if (script.isInDoubt) return skipMember(m, method, 'a script that may be switched off');
      const result = callMethod(m, method, { self: script, args });
      if (result instanceof Sequence) startRoutine(this, script, result);
    });
  }

  /** Puts an object under a parent, or else at the top of a scene. It sends no message. */
  attach(object: GameObject, parent: GameObject | undefined, scene = object.root.scene): void {
    const { m } = this;
    this.detach(object);
    Object.assign(m.changing(object), { parent, scene: parent ? undefined : scene });
    if (parent) m.changing(parent).children.push(object);
    else if (scene) m.changing(scene).roots.push(object);
  }

  private detach(object: GameObject): void {
    const siblings = object.parent
      ? this.m.changing(object.parent).children
      : object.scene && this.m.changing(object.scene).roots;
    const index = siblings?.lastIndexOf(object) ?? -1;
    if (index >= 0) siblings!.splice(index, 1);
  }

  /** Takes new objects into the game, and wakes their scripts. */
  introduce(roots: readonly GameObject[]): void {
    const scripts = scriptsUnder(roots);
    for (const script of scripts) this.changing.scripts.push(script);
    this.refresh(scripts);
  }

  /** Sends `Awake`, `OnEnable` or `OnDisable` to each script whose state calls for it. */
  refresh(scripts: readonly Component[]): void {
    for (const script of this.inOrder(scripts)) {
      const isThere = (): boolean => script.object.isActive && !script.isDoomed;
      if (isThere() && !script.isAwake) {
        this.m.changing(script).isAwake = true;
        this.send(script, 'Awake');
      }
      if (!isThere() && script.hasRoutines)
        this.changing.routines = this.state.routines.filter(({ owner }) => owner !== script);
      if (script.isRunning === (isThere() && script.enabled)) continue;
      this.m.changing(script).isRunning = !script.isRunning;
      this.send(script, script.isRunning ? 'OnEnable' : 'OnDisable');
    }
  }

  /** `Destroy`: scripts are disabled at once, and the rest waits for `sweep`. */
  doom(target: GameObject | Component, by: Node | LoadedScene | undefined): void {
    const parts = partsOf(target);
    for (const part of parts) Object.assign(this.m.changing(part), { isDoomed: true, destroyedBy: by });
    this.m.steps += parts.length >> 2;
    this.changing.doomed.push(target);
    this.refresh(parts.filter((part): part is Component => part instanceof Component && part.isAwake));
  }

  sweep(targets = this.changing.doomed.splice(0)): void {
    for (const target of targets.filter(({ isDestroyed }) => !isDestroyed)) {
      this.finish(target);
      if (target instanceof GameObject) this.detach(target);
      else this.m.changing(target.object).loadedComponents = target.object.components.filter((each) => each !== target);
    }
    if (targets.length === 0) return;
    this.m.steps += this.state.scripts.length >> 4;
    this.changing.scripts = this.state.scripts.filter(({ isDestroyed }) => !isDestroyed);
  }

  private finish(target: GameObject | Component): void {
    const parts = partsOf(target);
    const scripts = parts.filter((part): part is Component => part instanceof Component && part.isAwake);
    for (const script of this.inOrder(scripts)) this.send(script, 'OnDestroy');
    for (const part of parts) this.m.changing(part).isDestroyed = true;
  }

  /** Runs a frame with all scripts, or only with some. */
  runFrame(takesPart: (script: Component) => boolean = () => true): void {
    this.changing.frame++;
    const ready = (): Component[] =>
      this.inOrder(this.state.scripts.filter((script) => script.isRunning && takesPart(script)));
    const start = (): void => {
      for (let waiting; (waiting = ready().filter(({ hasStarted }) => !hasStarted)).length > 0 && !this.m.isSpent;) {
        for (const script of waiting) {
          if (!script.isRunning || script.hasStarted) continue;
          this.m.changing(script).hasStarted = true;
          this.send(script, 'Start');
        }
        this.m.steps += this.state.scripts.length;
      }
    };
    for (const message of ['FixedUpdate', 'Update', 'LateUpdate']) {
      this.inRound(start);
      for (const script of ready()) if (script.isRunning && script.hasStarted) this.send(script, message);
      if (message === 'Update') resumeRoutines(this);
    }
    this.sweep();
  }

  unloadScenes(order = this.order): void {
    const before = this.m.uncaught.length;
    for (const scene of this.state.scenes) {
      for (const root of order === 'listed' ? [...scene.roots] : scene.roots.toReversed()) {
        this.doom(root, scene);
        this.finish(root);
      }
    }
    this.sweep();
    this.changing.scenes = [];
    this.changing.objectCount = 0;
    for (const thrown of this.m.uncaught.slice(before)) this.thrownInTeardown.add(thrown);
  }

  /** Loads a scene up to its `OnEnable` and `sceneLoaded`. False if it cannot be loaded. */
  loadScene(path: string, isAdditive = false): boolean {
    const { m } = this;
    const graph = sceneGraphOf(m.model, path);
    if (!graph) return false;
    if (!isAdditive) this.unloadScenes();
    const scene = this.newScene(path);
    let loaded: LoadedGraph | undefined;
    runMessage(m, () => {
      this.count(graph.asset.summary.objects.size + graph.instances.size);
      loaded = new LoadedGraph(this, graph, m.clock);
    });
    if (!loaded) return false;
    scene.roots = [...loaded.roots];
    for (const root of scene.roots) root.scene = scene;
    this.changing.scenes.push(scene);
    loaded.deserializeScripts();
    this.inRound(() => this.introduce(scene.roots));
    const mode = m.model.findType('UnityEngine.SceneManagement.LoadSceneMode');
    const args = [scene, new Num(NaN, 'int', mode, isAdditive ? 'Additive' : 'Single')];
    const handlers = this.state.onSceneLoaded;
    if (!(handlers instanceof Null)) runMessage(m, () => callDelegate(m, handlers, { args }));
    for (const script of this.state.scripts.filter(({ isRunning }) => isRunning)) {
      const method = methodNamed(m.model, script.type, 'OnLevelWasLoaded');
      if (method) runMessage(m, () => skipMember(m, method, '`OnLevelWasLoaded`'));
    }
    return true;
  }
}

function partsOf(target: GameObject | Component): EngineObject[] {
  return target instanceof GameObject
    ? target.loadedSubtree.flatMap((object) => [object, ...object.loadedComponents])
    : [target];
}

export function scriptsUnder(roots: readonly GameObject[]): Component[] {
  return roots
    .flatMap((root) => root.loadedSubtree)
    .flatMap(({ loadedComponents }) => loadedComponents.filter(isScript));
}
