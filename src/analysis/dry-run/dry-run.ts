// Runs scenes in both orders of their scripts, and puts the results together.
import { homeOf } from '../../assets/roots.js';
import { sceneGraphOf } from '../../assets/scene-graph/index.js';
import { storeOf } from '../../assets/store.js';
import { remember } from '../../semantics/collections.js';
import { selfType } from '../../semantics/generics.js';
import type { Model } from '../../semantics/model.js';
import { derivesFrom } from '../../semantics/types.js';
import { groupBy } from '../../source/group.js';
import type { Node } from '../../syntax/tree.js';
import { enclosingFunction } from '../../syntax/walk.js';
import { reachabilityOf } from '../reachability/index.js';
import { acrossOrders, type Crash, type Stage } from './crashes.js';
import { componentsOf } from './engine/holders.js';
import { orders, stepsToRead } from './engine/world.js';
import { isEverAdded } from './engine/unseen.js';

import { declaredChainOf } from './language/members.js';
import { Instance, isMissing, type Value } from './language/values.js';
import { type Depth, depths, Game, type Run } from './scene-run.js';

export interface SceneResult {
  readonly path: string;
  /** Why the scene was not run. */
  readonly unreadable?: string;
  /** The budgets that ran out. If there is one, the scene may have more crashes. */
  readonly cutShort: readonly string[];
  readonly crashes: readonly Crash[];
  /** It was not reached by the game's own scene loads. */
  readonly isOffRoute: boolean;
  readonly scripts: number;
  /** The methods of its scripts' classes, and how many of them were entered. */
  readonly methods: number;
  readonly methodsRun: number;
  /** What made the run skip code, and in how many places, the commonest first. */
  readonly unknowns: readonly { readonly reason: string; readonly places: number }[];
}

/** These are tried in both runs of a scene. */
const orderedStages: readonly Stage[] = ['start', 'spawn', 'activation'];

export class DryRun {
  private readonly games = new Map<string, Game[]>();
  private readonly results = new Map<string, SceneResult>();
  /** For each watched expression: the scripts in which it gave a live object, or false once it gave anything else. */
  private readonly sightings = new Map<Node, Set<Value | undefined> | false>();
  private readonly runs: Run[] = [];
  /** The work that all scenes have taken so far. */
  steps = 0;

  /** `watched` are the expressions that `isAlwaysSet` will be asked about. */
  constructor(
    private readonly model: Model,
    private readonly depth: Depth = depths.full,
    watched: readonly Node[] = [],
  ) {
    for (const node of watched) this.sightings.set(node, new Set());
  }

  scene(path: string, depth = this.depth): SceneResult {
    // What the run cannot read is unknown to it, and leaves no rule's work undone.
    const { unreadable } = storeOf(this.model);
    const listed = new Set(unreadable.keys());
    const result = remember(this.results, path, () => this.run(path, depth));
    for (const key of [...unreadable.keys()]) if (!listed.has(key)) unreadable.delete(key);
    return result;
  }

  /** Whether the expression, in a script's `Awake` or `Start`, gives a live object wherever the game has that script. */
  isAlwaysSet(node: Node): boolean {
    const { model } = this;
    const seen = this.sightings.get(node);
    const [owner, type] = [enclosingFunction(node), model.enclosingType(node)];
    if (!seen || seen.size === 0 || !type || owner?.kind !== 'method' || !/^(Awake|Start)$/.test(owner.name))
      return false;
    const scripts = this.runs.flatMap((run) => run.scripts).filter((script) => derivesFrom(script.type, type.fullName));
    if (!scripts.every((script) => seen.has(script)) || isEverAdded(model, selfType(type))) return false;
    const reachability = reachabilityOf(model);
    return [...componentsOf(model, type)].every(({ graph: { kind, path } }) => {
      if (kind !== 'scene') return !reachability.maySpawn(path);
      return this.results.has(path)
        ? this.results.get(path)!.cutShort.length === 0
        : !reachability.ofAsset(path).isReachable;
    });
  }

  private run(path: string, depth: Depth): SceneResult {
    const { model, sightings } = this;
    const empty = {
      path,
      cutShort: [],
      crashes: [],
      isOffRoute: false,
      scripts: 0,
      methods: 0,
      methodsRun: 0,
      unknowns: [],
    };
    const graph = sceneGraphOf(model, path);
    if (!graph) return { ...empty, unreadable: storeOf(model).unreadable.get(path)?.reason ?? 'it is not there' };
    const project = homeOf(model, path).project ?? '';
    const observe = (node: Node, value: Value, { frame }: { frame: { self: Value | undefined } }): void => {
      const seen = sightings.get(node);
      if (seen) sightings.set(node, value instanceof Instance && !isMissing(value) && seen.add(frame.self));
    };
    const games = remember(this.games, project, () =>
      orders.map((order) => new Game(model, project, order, this.depth, sightings.size > 0 ? observe : undefined)),
    );
    const isOrdered = ({ stage }: Crash): boolean => orderedStages.includes(stage);
    const first = games[0]!.run(path, depth);
    const mayDiffer = depth.triesEvents ? first.scripts.length > 0 : first.isOrderSensitive;
    const hasRace = first.crashes.some(isOrdered) || (mayDiffer && first.steps <= depth.maxSteps);
    const runs = hasRace ? [first, games[1]!.run(path, depth)] : [first];
    if (sightings.size > 0)
      this.runs.push(
        ...runs.map((run) => ({ ...run, scripts: run.scripts.filter((script) => this.isWatched(script)) })),
      );

    this.steps += runs.reduce((sum, { steps }) => sum + steps, stepsToRead(graph));
    const ordered = runs.map((run) => run.crashes.filter(isOrdered));
    const crashes = [
      ...acrossOrders(ordered[0]!, ordered[1] ?? []),
      ...first.crashes.filter((crash) => !isOrdered(crash)),
    ];
    const classes = new Set(
      first.scripts.flatMap(({ type }) => (type.kind === 'named' ? declaredChainOf(model, type.symbol) : [])),
    );
    const methods = [...classes].flatMap(({ members }) =>
      members.flatMap(({ declaration }) => (declaration?.kind === 'method' ? declaration : [])),
    );
    const skips = groupBy([...new Map(runs.flatMap((run) => [...run.skips])).values()], (reason) => reason);
    return {
      path,
      cutShort: [...new Set(runs.flatMap((run) => [...run.cutShort]))],
      crashes,
      isOffRoute: first.isOffRoute,
      scripts: first.scripts.length,
      methods: methods.length,
      methodsRun: methods.filter((method) =>
        runs.some(({ entered }) => [method, ...method.alternates].some((code) => entered.has(code))),
      ).length,
      unknowns: Array.from(skips, ([reason, { length }]) => ({ reason, places: length })).sort(
        (a, b) => b.places - a.places,
      ),
    };
  }

  private isWatched({ type }: Instance): boolean {
    const files = new Set(Array.from(this.sightings.keys(), ({ file }) => file));
    return (
      type.kind === 'named' &&
      declaredChainOf(this.model, type.symbol).some(({ declarations }) =>
        declarations.some(({ file }) => files.has(file)),
      )
    );
  }
}
