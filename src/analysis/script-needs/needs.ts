// Finds the objects that lack something their script needs. A need is a filled field or another component.
import { isReachableFromCode, unreadableBeside } from '../../assets/catalogue.js';
import { pathOfGuid } from '../../assets/meta.js';
import {
  allSceneGraphs,
  componentsOfScript,
  type SceneComponent,
  sceneGraphsOf,
} from '../../assets/scene-graph/index.js';
import { scriptClassIn, scriptFamilyOf, type ScriptFile } from '../../assets/scripts.js';
import type { ChangeContext, RuleContext } from '../../diagnostics/context.js';
import type { Conditions } from '../../diagnostics/report.js';
import { remember } from '../../semantics/collections.js';
import { type Model, perModel } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { groupBy } from '../../source/group.js';
import type { Node, SourceFile } from '../../syntax/tree.js';
import { isLive, reachabilityOf } from '../reachability/index.js';
import { changedPaths, changedTypes, linesWith } from '../stored-data/index.js';
import type { Exposed, Exposure } from './exposure.js';
import { isBehindLockedControls, isCalledByInspector, isCalledInItsScene } from './obstacles.js';
import { sourcesOf } from './stored-references.js';

/** The code that makes a need real. */
export interface Demand extends Partial<Omit<Exposed, 'kind'>> {
  readonly node: Node;
  /** A field is marked as `required`. A component is `declared` in a `[RequireComponent]`, which proves no use. */
  readonly kind: Exposure | 'required' | 'declared';
  /** The use is in another class, which got the value from the field or through a getter. */
  readonly isInOtherScript?: boolean;
  /** The tag of a guess that the code avoids this use. */
  readonly doubt?: string;
}

export interface Need {
  /** They name the same need in another version of the script. */
  readonly keys: readonly string[];
  /** A change that touches no line with one of these words cannot have made the demand. */
  readonly words: readonly string[];
  /** Undefined when the assets do not tell. */
  isUnmetAt(component: SceneComponent): boolean | undefined;
  /** Every use, the surest first, with those that are no demand only because of their `doubt`. */
  demands(): readonly Demand[];
}

export interface Shortfall<Kind extends Need> {
  readonly script: ScriptFile;
  readonly need: Kind;
  readonly demand: Demand;
  readonly components: readonly SceneComponent[];
  /** The guesses by which these components are no fault. Undefined when there is none. */
  readonly dropIf: Conditions | undefined;
}

export function demandOf(need: Need): Demand | undefined {
  return need.demands().find(({ doubt }) => !doubt);
}

/** A demand is worked out only when an asset calls for it, and then kept. */
export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}

type NeedsOf<Kind extends Need> = (model: Model, script: TypeSymbol) => readonly Kind[];

/** A scene with more of one fault than this has one cause for them all. */
const maxRepeats = 50;

/** The unmet needs in the given assets. The others are read only when a prefab has one, to see who fills it. */
export function* shortfallsIn<Kind extends Need>(
  context: RuleContext,
  paths: readonly string[],
  needsOf: NeedsOf<Kind>,
): Generator<Shortfall<Kind>> {
  const { model } = context;
  const underReview = new Set(paths);
  const judges = new Map<Need, Judge<Kind>>();
  for (const graph of sceneGraphsOf(model, paths)) {
    for (const guid of graph.scriptGuids) {
      const path = pathOfGuid(model, '.cs', guid, graph.path);
      const type = path === undefined ? undefined : scriptClassIn(model, path);
      if (path === undefined || !type) continue;

      const script = { type, path, guid };
      for (const need of needsOf(model, type)) {
        const unmet = graph.componentsWithScript(guid).filter((component) => need.isUnmetAt(component));
        if (unmet.length === 0 || need.demands().length === 0) continue;
        const judge = judges.get(need) ?? new Judge(context, script, need, (other) => underReview.has(other));
        judges.set(need, judge);
        for (const found of judge.shortfallsAmong(unmet))
          yield { ...found, components: found.components.slice(0, maxRepeats) };
      }
    }
  }
}

/** The needs that a change to the code adds and that untouched assets do not meet. No asset is read until there is one. */
export function* newShortfalls<Kind extends Need>(
  context: ChangeContext,
  needsOf: NeedsOf<Kind>,
): Generator<Shortfall<Kind>> {
  const { base, model, changes } = context;
  const touched = new Set(changedPaths(changes, 'headPath'));
  const seen = new Set<TypeSymbol>();
  for (const { before, after } of changedTypes(context)) {
    if (after.keyword !== 'class') continue;
    const [allOld, allNew] = [filesOf(before), filesOf(after)];
    const oldFiles = allOld.filter(({ text }) => !allNew.some((file) => file.text === text));
    const newFiles = allNew.filter(({ text }) => !allOld.some((file) => file.text === text));
    const verdicts = new Map<string, boolean>();
    const differs = (word: string): boolean =>
      linesWith(word, oldFiles).join('\n') !== linesWith(word, newFiles).join('\n');
    const isEdited = ({ words }: Need): boolean => words.some((word) => remember(verdicts, word, () => differs(word)));
    if (!needsOf(model, after).some(isEdited)) continue;

    for (const script of scriptFamilyOf(model, after).filter(({ type }) => !seen.has(type))) {
      seen.add(script.type);
      const former = script.type === after ? before : base.findType(script.type.fullName);
      const oldNeeds = once(() => {
        return new Map((former ? needsOf(base, former) : []).flatMap((old) => old.keys.map((key) => [key, old])));
      });
      for (const need of needsOf(model, script.type).filter(isEdited)) {
        const demand = demandOf(need);
        const wasDemanded = (key: string): boolean => {
          const oldNeed = oldNeeds().get(key);
          const old = oldNeed && demandOf(oldNeed);
          return old !== undefined && (old.kind !== 'declared' || demand?.kind === 'declared');
        };
        if (!demand || need.keys.some(wasDemanded)) continue;

        const judge = new Judge(context, script, need, () => true);
        const unmet = componentsOfScript(model, script).filter(
          (component) => !touched.has(component.graph.path) && need.isUnmetAt(component),
        );
        // A need is reported once, at the code.
        const found = judge.shortfallsAmong(unmet);
        if (found[0]) yield found.find(({ dropIf }) => !dropIf) ?? found[0];
      }
    }
  }
}

/** The prefabs that some asset places without its graph having their content. */
const prefabsWithUnreadInstances = perModel(
  (model) => new Set(allSceneGraphs(model).flatMap(({ gaps }) => gaps.flatMap((gap) => gap.prefabPath ?? []))),
);

function filesOf(type: TypeSymbol): SourceFile[] {
  return baseChain(type).flatMap(({ declarations }) => declarations.map(({ file }) => file));
}

/** Decides which of the components that share a fault, from a prefab out to a scene, is the one to report. */
class Judge<Kind extends Need> {
  private templates: Set<SceneComponent> | undefined;

  private readonly model: Model;
  /** The surest use that can run, or else the surest. */
  private readonly demand = once((): Demand => {
    const demands = this.need.demands();
    const reachability = reachabilityOf(this.model, this.context.change);
    return demands.find(({ node }) => demands.length === 1 || isLive(reachability.ofCode(node))) ?? demands[0]!;
  });

  constructor(
    private readonly context: RuleContext,
    private readonly script: ScriptFile,
    private readonly need: Kind,
    private readonly isReported: (path: string) => boolean,
  ) {
    this.model = context.model;
  }

  /** One shortfall for each set of doubts. */
  shortfallsAmong(unmet: readonly SceneComponent[]): Shortfall<Kind>[] {
    const { script, need } = this;
    const isSaidAt = (source: SceneComponent): boolean =>
      this.isReported(source.graph.path) && need.isUnmetAt(source) === true && !this.templateDoubtAt(source);
    const judged = unmet
      .filter((component) => !sourcesOf(component).slice(1).some(isSaidAt))
      .map((component) => ({ component, doubts: this.doubtsAt(component) }));
    return [...groupBy(judged, ({ doubts }) => doubts.join()).values()].map((group) => {
      const { doubts } = group[0]!;
      const dropIf = doubts.length > 0 ? Object.fromEntries(doubts.map((tag) => [tag, true])) : undefined;
      return { script, need, demand: this.demand(), components: group.map(({ component }) => component), dropIf };
    });
  }

  private doubtsAt(component: SceneComponent): string[] {
    const demand = this.demand();
    // Code that picks its objects may well pick only those that meet the need.
    const isMeant = (): boolean => isCalledByInspector(component, demand) || isCalledInItsScene(component, demand);
    const isPicked = demand.kind === 'selective' && !(demand.phase === undefined && isMeant());
    const isLocked = ({ node }: Demand): boolean => isBehindLockedControls(this.model, component, node);
    return [
      demand.doubt,
      isPicked && this.completed().size > 0 && 'met-on-another-object',
      demand.phase === 'event' && this.need.demands().every(isLocked) && 'control-never-interactable',
      this.templateDoubtAt(component),
    ].flatMap((tag) => tag || []);
  }

  /** The components that may meet the need, and those that they come from. */
  private completed(): ReadonlySet<SceneComponent> {
    const { model, script, need } = this;
    return (this.templates ??= new Set(
      componentsOfScript(model, script)
        .filter((other) => !need.isUnmetAt(other))
        .flatMap(sourcesOf),
    ));
  }

  /** A prefab is no fault while some instance or variant completes it, or an unreadable scene may. */
  private templateDoubtAt(component: SceneComponent): string | undefined {
    const { model } = this;
    if (component.graph.kind !== 'prefab') return undefined;
    // What code spawns is the prefab as it was saved, whatever its instances set.
    if (this.completed().has(component))
      return reachabilityOf(model, this.context.change).isHeldByCode(component.graph.path)
        ? undefined
        : 'completed-by-an-instance';
    if (prefabsWithUnreadInstances(model).has(component.graph.path)) return 'too-many-instances-to-read';
    if (unreadableBeside(model, component.graph.path).length === 0) return undefined;
    // Several empty references are the mark of a prefab that is wired up in a scene.
    const isSpawnedAsItIs =
      isReachableFromCode(model, component.graph.asset) && component.script!.emptyReferences.length <= 1;
    return isSpawnedAsItIs ? undefined : 'unreadable-scene-may-complete-it';
  }
}
