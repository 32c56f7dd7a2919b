// Whether a hazard can hurt anyone in the code that it lies in.
import { areCompiledTogether, audienceOf } from '../analysis/builds/index.js';
import type { Report, ReportedEvidence } from '../rules/rule.js';
import type { Model } from '../semantics/model.js';
import type { PlacedReport } from './hit.js';

/** The conditions that follow from who runs the report's code. */
export function audienceConditions(model: Model, { rule, node }: PlacedReport): Pick<Report, 'dropIf' | 'lowerIf'> {
  const hurts = rule.hurts ?? (rule.family === 'frame' ? 'players' : 'users');
  if (!node || hurts === 'anyone') return {};
  const audience = audienceOf(model, node);
  if (hurts === 'players') return { dropIf: { 'not-in-player': audience !== 'players' } };
  return { lowerIf: { 'test-code': audience === 'tests' } };
}

/** Whether all the code that a finding cites is under an `#if` that excludes the finding's own. */
export function restsOnOtherBuilds(model: Model, { node }: PlacedReport, cited: readonly ReportedEvidence[]): boolean {
  if (!node || cited.length === 0) return false;
  return cited.every((evidence) => 'node' in evidence && !areCompiledTogether(model, node, evidence.node));
}
