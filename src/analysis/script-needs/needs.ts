// Finds the objects that lack something their script needs. A need is a filled field or another component.
import { isReachableFromCode, unreadableBeside } from '../../assets/catalogue.js';
import { pathOfGuid } from '../../assets/meta.js';
import {
  arePlacementsCut,
  chainOf,
  type Placement,
  placementsIn,
  placementsOf,
  scriptGuidsIn,
} from '../../assets/placements.js';
import { scriptClassIn, scriptFamilyOf, type ScriptFile } from '../../assets/scripts.js';
import { storeOf } from '../../assets/store.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Conditions } from '../../diagnostics/report.js';
import { remember } from '../../semantics/collections.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { groupBy } from '../../source/group.js';
import type { Node, SourceFile } from '../../syntax/tree.js';
import { changedPaths, changedTypes, linesWith } from '../stored-data/index.js';
import type { Exposure } from './certainty.js';

/** The code that makes a need real. */
export interface Demand {
  readonly node: Node;
  /** A field is marked as `required`. A component is `declared` in a `[RequireComponent]`, which proves no use. */
  readonly kind: Exposure | 'required' | 'declared';
  /** The tag of a guess that the code avoids this use. */
  readonly doubt?: string;
}

export interface Need {
  /** They name the same need in another version of the script. */
  readonly keys: readonly string[];
  /** A change that touches no line with one of these words cannot have made the demand. */
  readonly words: readonly string[];
  /** Undefined when the assets do not tell. */
  isUnmetAt(placement: Placement): boolean | undefined;
  /** Whether the code that makes the demand cannot run on this object. */
  isIdleAt?(placement: Placement): boolean;
  demand(): Demand | undefined;
  /** A use that is no demand only because of its `doubt`. */
  doubtedDemand?(): Demand | undefined;
}

export interface Shortfall<Kind extends Need> {
  readonly script: ScriptFile;
  readonly need: Kind;
  readonly demand: Demand;
  readonly placements: readonly Placement[];
  /** The guesses by which these placements are no fault. Undefined when there is none. */
  readonly dropIf: Conditions | undefined;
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
  model: Model,
  paths: readonly string[],
  needsOf: NeedsOf<Kind>,
): Generator<Shortfall<Kind>> {
  const underReview = new Set(paths);
  const judges = new Map<Need, Judge<Kind>>();
  for (const asset of storeOf(model).load(paths)) {
    for (const guid of scriptGuidsIn(model, asset)) {
      const path = pathOfGuid(model, '.cs', guid, asset.path);
      const type = path === undefined ? undefined : scriptClassIn(model, path);
      if (path === undefined || !type) continue;

      const script = { type, path, guid };
      for (const need of needsOf(model, type)) {
        const unmet = placementsIn(model, asset, guid).filter((placement) => need.isUnmetAt(placement));
        const demand = unmet.length > 0 && (need.demand() ?? need.doubtedDemand?.());
        if (!demand) continue;
        const judge = judges.get(need) ?? new Judge(model, script, need, demand, (other) => underReview.has(other));
        judges.set(need, judge);
        for (const found of judge.shortfallsAmong(unmet))
          yield { ...found, placements: found.placements.slice(0, maxRepeats) };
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
        const demand = need.demand();
        const wasDemanded = (key: string): boolean => {
          const old = oldNeeds().get(key)?.demand();
          return old !== undefined && (old.kind !== 'declared' || demand?.kind === 'declared');
        };
        if (!demand || need.keys.some(wasDemanded)) continue;

        const judge = new Judge(model, script, need, demand, () => true);
        const unmet = placementsOf(model, script).filter(
          (placement) => !touched.has(placement.asset.path) && need.isUnmetAt(placement),
        );
        // A need is reported once, at the code.
        const found = judge.shortfallsAmong(unmet);
        if (found[0]) yield found.find(({ dropIf }) => !dropIf) ?? found[0];
      }
    }
  }
}

function filesOf(type: TypeSymbol): SourceFile[] {
  return baseChain(type).flatMap(({ declarations }) => declarations.map(({ file }) => file));
}

/** Decides which of the placements that share a fault, from a prefab out to a scene, is the one to report. */
class Judge<Kind extends Need> {
  private templates: Set<Placement> | undefined;

  constructor(
    private readonly model: Model,
    private readonly script: ScriptFile,
    private readonly need: Kind,
    private readonly demand: Demand,
    private readonly isReported: (path: string) => boolean,
  ) {}

  /** One shortfall for each set of doubts. */
  shortfallsAmong(unmet: readonly Placement[]): Shortfall<Kind>[] {
    const { script, need, demand } = this;
    const isSaidAt = (source: Placement): boolean =>
      this.isReported(source.asset.path) && need.isUnmetAt(source) === true && !this.templateDoubtAt(source);
    const judged = unmet
      .filter((placement) => !chainOf(placement).slice(1).some(isSaidAt))
      .map((placement) => ({ placement, doubts: this.doubtsAt(placement) }));
    return [...groupBy(judged, ({ doubts }) => doubts.join()).values()].map((group) => {
      const { doubts } = group[0]!;
      const dropIf = doubts.length > 0 ? Object.fromEntries(doubts.map((tag) => [tag, true])) : undefined;
      return { script, need, demand, placements: group.map(({ placement }) => placement), dropIf };
    });
  }

  private doubtsAt(placement: Placement): string[] {
    return [
      this.demand.doubt,
      this.demand.kind === 'selective' && this.isMetSomewhere() && 'met-on-another-object',
      this.need.isIdleAt?.(placement) && 'control-never-interactable',
      this.templateDoubtAt(placement),
    ].flatMap((tag) => tag || []);
  }

  /** Code that picks its objects may well pick only those that meet the need. */
  private isMetSomewhere(): boolean {
    return this.completed().size > 0;
  }

  /** The placements that may meet the need, and those that they come from. */
  private completed(): ReadonlySet<Placement> {
    const { model, script, need } = this;
    return (this.templates ??= new Set(
      placementsOf(model, script)
        .filter((other) => !need.isUnmetAt(other))
        .flatMap(chainOf),
    ));
  }

  /** A prefab is no fault while some instance or variant completes it, or an unreadable scene may. */
  private templateDoubtAt(placement: Placement): string | undefined {
    const { model } = this;
    if (placement.asset.kind !== 'prefab') return undefined;
    if (this.completed().has(placement)) return 'completed-by-an-instance';
    if (arePlacementsCut(model)) return 'too-many-instances-to-read';
    if (unreadableBeside(model, placement.asset.path).length === 0) return undefined;
    // Several empty references are the mark of a prefab that is wired up in a scene.
    const isSpawnedAsItIs = isReachableFromCode(model, placement.asset) && placement.script.emptyReferences.length <= 1;
    return isSpawnedAsItIs ? undefined : 'unreadable-scene-may-complete-it';
  }
}
