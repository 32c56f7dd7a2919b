import type { Damage } from './damage.js';
import type { Component, GameObject, Instance, Script, StandIn, Summary } from './summary.js';

/** A summary while its asset is scanned. */
export class SummaryBuilder implements Summary {
  readonly components = new Map<bigint, Component>();
  readonly objects = new Map<bigint, GameObject>();
  readonly componentsByOwner = new Map<bigint, Component[]>();
  readonly scriptsByGuid = new Map<string, Script[]>();
  readonly instances = new Map<bigint, Instance>();
  readonly standIns = new Map<bigint, StandIn>();
  readonly standInIds = new Map<bigint, Map<bigint, bigint>>();
  readonly referencedGuids = new Set<string>();
  readonly referencedIds = new Set<bigint>();
  damage: readonly Damage[] = [];
  weight = 1;

  private readonly texts = new Map<string, string>();
  private readonly shapes = new Map<string, readonly string[]>();

  constructor(readonly size: number) {}

  /** One shared copy of a text. A slice would keep its whole document in memory. */
  keep(text: string): string {
    let kept = this.texts.get(text);
    if (kept === undefined) {
      kept = Buffer.from(text).toString();
      this.texts.set(kept, kept);
      this.weight++;
    }
    return kept;
  }

  keepKeys(keys: readonly string[]): readonly string[] {
    const shape = keys.join('\n');
    let kept = this.shapes.get(shape);
    if (!kept) this.shapes.set(shape, (kept = keys.map((key) => this.keep(key))));
    return kept;
  }

  addStandIn(id: bigint, standIn: StandIn): void {
    this.standIns.set(id, standIn);
    const ids = this.standInIds.get(standIn.instance) ?? new Map<bigint, bigint>();
    this.standInIds.set(standIn.instance, ids.set(standIn.source, id));
  }
}
