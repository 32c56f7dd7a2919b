// Runs a scene: the way there, its start, its first frames, what can happen next, and its end.
import { memoized, type Model } from '../../semantics/model.js';
import type { MethodSymbol } from '../../semantics/symbols.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor, walkMentions } from '../../syntax/walk.js';
import { isEditorOnly } from '../builds/index.js';
import { buildOrderOf } from '../reachability/index.js';
import { acrossOrders, type Crash, crashOf, type Trigger } from './crashes.js';
import { abandon, resume } from './engine/coroutines.js';
import { hostOf } from './engine/host.js';
import type { Component } from './engine/objects.js';
import { type Order, orders, World } from './engine/world.js';
import { runFunction } from './language/calls.js';
import { type Host, limits } from './language/machine.js';
import { methodNamed } from './language/members.js';
import { runMessage } from './language/skipping.js';
import { actionsOf, arrivalsOf, type Probe } from './probes.js';

const maxSceneLoads = 8;

/** How far a scene is followed. */
export interface Depth {
  readonly frames: number;
  readonly maxSteps: number;
  /** Whether to try spawns, clicks and the like, and the second order even where the first shows no sign that it matters. */
  readonly triesEvents: boolean;
}

export const depths = {
  full: { frames: 3, maxSteps: limits.runSteps, triesEvents: true },
  start: { frames: 1, maxSteps: 100_000, triesEvents: false },
  /** A base that is cut short proves nothing, so it gets more room than its head. */
  base: { frames: 1, maxSteps: 200_000, triesEvents: false },
} satisfies Record<string, Depth>;

/** One scene in one order of scripts. */
export interface Run {
  readonly crashes: Crash[];
  /** The scripts that the scene had once it had started. */
  scripts: readonly Component[];
  isOffRoute: boolean;
  isOrderSensitive: boolean;
  steps: number;
  readonly cutShort: Set<string>;
  readonly entered: Set<Node>;
  readonly skips: Map<Node, string>;
}

/** The `[RuntimeInitializeOnLoadMethod]`s, and whether each runs before the first scene is loaded. */
const initializersOf = memoized((model, project: string) => {
  const word = 'RuntimeInitializeOnLoadMethod';
  const found: { method: MethodSymbol; isEarly: boolean }[] = [];
  for (const path of model.pathsMentioning(word).filter((each) => each.startsWith(project))) {
    const file = model.file(path);
    if (!file) continue;
    walkMentions(file.root, word, (node) => {
      const owner = node.kind === 'attribute' && !isEditorOnly(model, node) ? ancestor(node, 'method') : undefined;
      const method = owner && model.declaredSymbol(owner);
      if (method?.isStatic) found.push({ method, isEarly: /Before|Subsystem|Assemblies/.test(textOf(node)) });
    });
  }
  return found;
});

/** A game that has been launched. Each scene is then run from the state that the first scene leaves. */
export class Game {
  private readonly firstScene: string | undefined;
  private launched: { world: World; route: Set<string> } | undefined;

  constructor(
    private readonly model: Model,
    private readonly project: string,
    private readonly order: Order,
    private readonly depth: Depth,
    private readonly observe?: Host['observe'],
  ) {
    this.firstScene = buildOrderOf(model, project)[0]?.path;
  }

  run(scene: string, depth: Depth): Run {
    const run: Run = {
      crashes: [],
      scripts: [],
      isOffRoute: false,
      isOrderSensitive: false,
      steps: 0,
      cutShort: new Set(),
      entered: new Set(),
      skips: new Map(),
    };
    if (scene !== this.firstScene) this.launched ??= this.launch(undefined);
    // The game itself goes to the first scene, and to those that it loads as it starts.
    const isOnRoute = scene === this.firstScene || this.launched!.route.has(scene);
    const { world } = isOnRoute ? this.launch(scene) : this.launched!;
    const { m } = world;
    m.maxSteps = depth.maxSteps;
    m.rollBack(() => {
      if (!isOnRoute) {
        for (const routine of world.state.routines)
          runMessage(m, () => abandon(world, routine, 'a coroutine of an earlier scene'));
        world.unloadScenes();
        forgetRun(world);
        world.jump();
        Object.assign(world.changing, {
          isOffRoute: true,
          requests: [],
          unseenAt: -1,
          mayHaveMovedObjects: false,
          mayHaveRenamedObjects: false,
          frame: 0,
        });
        m.host.observe = this.observe;
        world.loadScene(scene);
      }
      run.isOffRoute = !isOnRoute;
      if (isLoaded(world, scene)) new SceneRun(world, scene, run, depth).follow();
    });
    if (m.isSpent) run.cutShort.add('too many steps in all');
    run.steps = m.steps;
    run.isOrderSensitive = world.isOrderSensitive;
    for (const reason of m.cutShort) run.cutShort.add(reason);
    for (const code of m.entered) run.entered.add(code);
    for (const [node, reason] of m.skips) run.skips.set(node, reason);
    m.host.observe = undefined;
    forgetRun(world);
    return run;
  }

  /** Starts the game, and follows its own scene loads until `target` is loaded or they end. */
  private launch(target: string | undefined): { world: World; route: Set<string> } {
    const world = new World(this.model, this.project, this.order, hostOf);
    const { m } = world;
    const route = new Set<string>();
    m.maxSteps = this.depth.maxSteps;
    const initialize = (isEarly: boolean): void => {
      const methods = initializersOf(this.model, this.project).filter((each) => each.isEarly === isEarly);
      for (const { method } of methods) runMessage(m, () => runFunction(m, method, { self: undefined, args: [] }));
    };
    const load = (path: string, isAdditive: boolean): boolean => {
      if (!isAdditive) world.unloadScenes();
      if (path === target && route.size > 0) forgetRun(world);
      if (path === target) m.host.observe = this.observe;
      route.add(path);
      return world.loadScene(path, isAdditive);
    };
    initialize(true);
    if (this.firstScene !== undefined) load(this.firstScene, false);
    initialize(false);
    for (let frames = this.depth.frames; frames > 0 && !(target !== undefined && route.has(target)); frames--) {
      world.runFrame();
      for (const { path, isAdditive } of world.changing.requests.splice(0)) {
        if (path === undefined || route.has(path) || route.size > maxSceneLoads || !load(path, isAdditive))
          markUnseenScene(world);
        else frames = this.depth.frames + 1;
      }
    }
    return { world, route };
  }
}

function forgetRun(world: World): void {
  const { m, inputs } = world;
  world.isOrderSensitive = false;
  m.steps = m.uncaught.length = 0;
  for (const learnt of [m.cutShort, m.entered, m.summarized, m.skips, inputs]) learnt.clear();
}

function isLoaded(world: World, scene: string): boolean {
  return world.state.scenes.some(({ path }) => path === scene);
}

function markUnseenScene(world: World): void {
  Object.assign(world.changing, { unseenAt: world.m.clock++, isOffRoute: true });
}

class SceneRun {
  private readonly probed = new Set<unknown>();

  constructor(
    private readonly world: World,
    private readonly scene: string,
    private readonly run: Run,
    private readonly depth: Depth,
  ) {}

  follow(): void {
    const { world, scene, run } = this;
    const { m } = world;
    const goesOn = this.playFirstFrames() && this.depth.triesEvents;
    run.scripts = [...world.state.scripts];
    this.collect({ stage: 'start' });
    if (m.isSpent || m.cutShort.has('too many objects')) return;
    if (goesOn) {
      const running = run.scripts.filter(({ isRunning }) => isRunning);
      this.probeArrivals(running, 2);
      if (world.order === 'listed') for (const probe of actionsOf(world, running)) this.probe(probe);
    }
    if (world.order !== 'listed') return;
    this.tearDown();
    if (!goesOn) return;
    m.rollBack(() => {
      world.changing.routines = [];
      world.unloadScenes();
      m.uncaught.length = 0;
      const keepsState = m.heap.statics.size > 0 || world.persistent.roots.length > 0;
      if (!keepsState || !world.loadScene(scene)) return;
      world.runFrame();
      this.collect({ stage: 'reload' });
    });
    // A running iterator cannot be rolled back, so this comes last.
    const waiting = world.state.routines.filter(({ delay }) => delay !== undefined).sort((a, b) => a.delay! - b.delay!);
    world.jump();
    for (const routine of waiting) if (world.state.routines.includes(routine)) resume(world, routine);
    this.collect({ stage: 'delay' });
  }

  /** Unloads the scene in both orders of its objects. */
  private tearDown(): void {
    const { world, run } = this;
    const hasCleanUp = ({ type, isAwake }: Component): boolean =>
      isAwake && ['OnDisable', 'OnDestroy'].some((name) => methodNamed(world.m.model, type, name));
    if (!run.scripts.some(hasCleanUp)) return;
    const [listed, reversed] = orders.map((order) => {
      const before = run.crashes.length;
      world.m.rollBack(() => {
        world.changing.routines = [];
        world.unloadScenes(order);
        this.collect({ stage: 'teardown' });
      });
      return run.crashes.splice(before);
    });
    run.crashes.push(...acrossOrders(listed!, reversed!));
  }

  /** False if the scene loads another in its place. */
  private playFirstFrames(): boolean {
    const { world } = this;
    for (let frames = this.depth.frames; frames > 0; frames--) {
      world.runFrame();
      const requests = world.changing.requests.splice(0);
      if (requests.some(({ isAdditive }) => !isAdditive)) return false;
      for (const { path } of requests) {
        const canLoad = path !== undefined && !isLoaded(world, path) && world.state.scenes.length < maxSceneLoads;
        if (canLoad && world.loadScene(path, true)) frames = this.depth.frames + 1;
        else markUnseenScene(world);
      }
    }
    return true;
  }

  private probeArrivals(scripts: readonly Component[], depth: number): void {
    for (const probe of arrivalsOf(this.world, scripts))
      this.probe(probe, depth > 1 ? (arrived) => this.probeArrivals(arrived, depth - 1) : undefined);
  }

  /** Lets something happen, runs the scripts that it starts, and takes it all back. */
  private probe(probe: Probe, goOn?: (arrived: readonly Component[]) => void): void {
    const { world } = this;
    if (world.m.isSpent || this.probed.size === this.probed.add(probe.key).size) return;
    world.m.rollBack(() => {
      const old = new Set(world.state.scripts.filter(({ isRunning }) => isRunning));
      world.m.steps += world.state.scripts.length;
      Object.assign(world.changing, { routines: [], requests: [] });
      runMessage(world.m, () => probe.run());
      for (let frame = 0; frame < 2 && world.state.requests.length === 0; frame++)
        world.runFrame((script) => !old.has(script));
      const { stage, subject, site } = probe;
      this.collect({ stage, ...(subject !== undefined && { subject }), site });
      goOn?.(world.state.scripts.filter((script) => script.isRunning && !old.has(script)));
    });
  }

  private collect(trigger: Trigger): void {
    for (const thrown of this.world.m.uncaught.splice(0)) {
      const crash = crashOf(this.world, thrown, this.scene, trigger);
      const isKnown = ({ key, stage, cause }: Crash): boolean => {
        const isElsewhere =
          cause.kind === 'stored' && crash!.cause.kind === 'stored' && cause.place.line !== crash!.cause.place.line;
        return key === crash!.key && (stage === crash!.stage || stage === 'start') && !isElsewhere;
      };
      if (crash && this.run.crashes.length < 500 && !this.run.crashes.some(isKnown)) this.run.crashes.push(crash);
    }
  }
}
