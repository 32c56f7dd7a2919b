// A fault in assets that nothing loads, or in code that nothing runs, hurts no player.
import { hasBuildList, isLive, reachabilityOf } from '../analysis/reachability/index.js';
import type { Change, Conditions, ReportedEvidence } from '../rules/rule.js';
import { bodyAround } from '../semantics/flow/index.js';
import type { Model } from '../semantics/model.js';
import { isTestCode } from '../semantics/test-code.js';
import { unloadedEvidence, unrunEvidence, wayEvidence } from '../wording/ways.js';
import type { Hit } from './hit.js';
import { levelOfGrade } from './levels.js';

export interface ReachVerdict {
  readonly lowerIf: Conditions;
  /** If one of these holds, the finding is at most a warning. */
  readonly capIf: Conditions;
  /** The way by which a player gets there, or that there is none. */
  readonly evidence: readonly ReportedEvidence[];
}

/** A notice has no lower level to go to, and what fails the build does so wherever it is. */
export function dependsOnReach(model: Model, { rule, grade, node, path, report }: Hit): boolean {
  if (levelOfGrade(grade) === 'notice' || rule.breaksBuild) return false;
  return !node || report.about !== undefined || hasBuildList(model, path);
}

/** `change` is given in a review. */
export function reachOf(model: Model, { node, path, report }: Hit, change: Change | undefined): ReachVerdict {
  const reachability = reachabilityOf(model, change);
  const { about = node ? [] : [path] } = report;
  const assets = [...new Set((typeof about === 'function' ? about() : about).map((one) => one.replace(/\.meta$/, '')))];
  // A declaration stands for the assets that store its values, where the report names them.
  const isCode = node && !isTestCode(model, node) && (!report.about || bodyAround(node));
  const code = isCode ? reachability.ofCode(node) : undefined;
  if (code && !isLive(code))
    return { lowerIf: { 'unreachable-code': true }, capIf: {}, evidence: [unrunEvidence(node!)] };

  const reaches = assets.map((asset) => reachability.ofAsset(asset));
  if (assets.length > 0 && !reaches.some(isLive))
    return { lowerIf: { 'unreachable-asset': true }, capIf: {}, evidence: [unloadedEvidence(assets)] };

  // A rule names the worst-affected asset first.
  const ways = (assets.length > 0 || !code ? reaches : [code]).flatMap(({ way }) => way ?? []);
  const way = ways.find(({ root }) => root.kind !== 'edited') ?? ways[0];
  const isNew = code?.isNew === true || (assets.length > 0 && !reaches.some(({ isReachable }) => isReachable));
  // Work on an asset outside the build is worth a comment, but hurts no player yet.
  const isOnlyEdited = way?.root.kind === 'edited' && reaches.every((reach) => !reach.isReachable || reach.way);
  return {
    lowerIf: {},
    capIf: { 'no-caller-yet': isNew, 'not-in-build-yet': isOnlyEdited },
    evidence: way ? wayEvidence(model, way) : [],
  };
}
