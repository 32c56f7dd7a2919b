import type { Analysis } from '../review/finding.js';

export function jsonReport({
  findings,
  skipped,
  imported = [],
  addedSuppressions,
  unusedSuppressions,
}: Analysis): string {
  const report = {
    version: 1,
    findings,
    skipped,
    ...(imported.length > 0 && { imported }),
    ...(addedSuppressions.length > 0 && { addedSuppressions }),
    ...(unusedSuppressions.length > 0 && { unusedSuppressions }),
  };
  // JSON escapes the C0 controls only; a terminal obeys these too.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(report, null, 2).replace(/[\u007F-\u009F\u202A-\u202E\u2066-\u2069]/g, escape)}\n`;
}
