import type { Grade, Level } from './report.js';

/** The most serious first. */
export const levels = ['error', 'warning', 'notice'] as const;

export function levelOfGrade(grade: Grade): Level {
  return grade === 'advice' ? 'notice' : grade;
}

/** Higher is more serious. */
export function levelRank(level: Level): number {
  return levels.length - levels.indexOf(level);
}
