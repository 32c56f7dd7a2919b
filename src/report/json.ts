import type { Analysis } from '../review/finding.js';

export function jsonReport(analysis: Analysis): string {
  const { findings, skipped, imported = [], addedSuppressions, unusedSuppressions, compared, notes } = analysis;
  const report = {
    version: 1,
    compared,
    findings,
    skipped,
    ...(imported.length > 0 && { imported }),
    notes,
    scenes: analysis.scenes,
    ...(addedSuppressions.length > 0 && { addedSuppressions }),
    ...(unusedSuppressions.length > 0 && { unusedSuppressions }),
  };
  return `${inertJson(report)}\n`;
}

/** JSON escapes the C0 controls only. A terminal obeys these too, and an Actions runner obeys `##[`. */
export function inertJson(value: object): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, null, 2).replace(/[\u007F-\u009F\u202A-\u202E\u2066-\u2069]|#(?=#\[)/g, escape);
}
