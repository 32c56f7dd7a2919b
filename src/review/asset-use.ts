// A fault in assets that nothing loads hurts no player.
import { ships, wayTo } from '../analysis/asset-graph/index.js';
import type { ReportedEvidence } from '../rules/rule.js';
import { memoized, type Model } from '../semantics/model.js';
import { unusedEvidence, wayEvidence } from '../wording/ways.js';
import type { Hit } from './hit.js';
import { levelOfGrade } from './levels.js';

export interface AssetUse {
  readonly isUnused: boolean;
  /** The way by which the build gets to one of the assets, or that there is none. */
  readonly evidence: readonly ReportedEvidence[];
}

/** Whether the hit can be about assets at all. A notice has no lower level to go to. */
export function dependsOnAssets({ node, report, grade }: Hit): boolean {
  return levelOfGrade(grade) !== 'notice' && (report.about !== undefined || !node);
}

const knownWays = memoized((_model, _edited: unknown) => new Map<string, readonly ReportedEvidence[]>());

/** `edited` is given in a review. */
export function assetUseOf(model: Model, hit: Hit, edited: ReadonlySet<string> | undefined): AssetUse {
  const { about = [hit.path] } = hit.report;
  const named = typeof about === 'function' ? about() : about;
  const assets = [...new Set(named.map((path) => path.replace(/\.meta$/, '')))];
  if (assets.length > 0 && !assets.some((path) => ships(model, path, edited))) {
    return { isUnused: true, evidence: [unusedEvidence(assets)] };
  }
  const ways = assets.flatMap((path) => wayTo(model, path, edited) ?? []);
  const way = ways.find(({ root }) => root.kind !== 'edited') ?? ways[0];
  if (!way) return { isUnused: false, evidence: [] };
  const known = knownWays(model, edited);
  const asset = way.assets.at(-1)!;
  if (!known.has(asset)) known.set(asset, wayEvidence(model, way));
  return { isUnused: false, evidence: known.get(asset)! };
}
