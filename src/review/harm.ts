// Whether a hazard can hurt anyone in the code that it lies in.
import { areCompiledTogether, audienceOf } from '../analysis/builds/index.js';
import type { Level, ReportedEvidence } from '../rules/rule.js';
import type { Model } from '../semantics/model.js';
import type { PlacedReport } from './hit.js';

/** The report's level, given who runs its code. Undefined where it hurts nobody. */
export function levelForAudience(model: Model, { rule, report, node }: PlacedReport): Level | undefined {
  const hurts = rule.hurts ?? (rule.family === 'frame' ? 'players' : 'users');
  if (!node || hurts === 'anyone') return report.level;
  const audience = audienceOf(model, node);
  if (hurts === 'players') return audience === 'players' ? report.level : undefined;
  return audience === 'tests' ? 'notice' : report.level;
}

/** Whether all the code that a finding cites is under an `#if` that excludes the finding's own. */
export function restsOnOtherBuilds(model: Model, { node }: PlacedReport, cited: readonly ReportedEvidence[]): boolean {
  if (!node || cited.length === 0) return false;
  return cited.every((evidence) => 'node' in evidence && !areCompiledTogether(model, node, evidence.node));
}
