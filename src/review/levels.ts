import { levelRank } from '../diagnostics/levels.js';
import type { Level } from '../rules/rule.js';

export { levelOfGrade, levelRank, levels } from '../diagnostics/levels.js';

export type FailOn = Level | 'never';

/** Whether any finding is at the `fail-on` level or above. */
export function reaches(findings: readonly { readonly level: Level }[], failOn: FailOn): boolean {
  return failOn !== 'never' && findings.some(({ level }) => levelRank(level) >= levelRank(failOn));
}
