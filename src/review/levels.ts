import type { Grade, Level } from '../rules/rule.js';

export type FailOn = Level | 'never';

/** The most serious first. */
export const levels = ['error', 'warning', 'notice'] as const;

export function levelOfGrade(grade: Grade): Level {
  return grade === 'advice' ? 'notice' : grade;
}

/** Higher is more serious. */
export function levelRank(level: Level): number {
  return levels.length - levels.indexOf(level);
}

/** Whether any finding is at the `fail-on` level or above. */
export function reaches(findings: readonly { readonly level: Level }[], failOn: FailOn): boolean {
  return failOn !== 'never' && findings.some(({ level }) => levelRank(level) >= levelRank(failOn));
}
