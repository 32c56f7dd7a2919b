// The order in which people read findings, and the reports that take one line for each.
import type { Finding } from '../review/finding.js';
import { levelRank } from '../review/levels.js';
import { groupBy } from '../source/group.js';
import { printable, withoutLogCommands } from './plain.js';

const gravestFirst = (findings: readonly Finding[]): Finding[] =>
  findings.toSorted((a, b) => levelRank(b.level) - levelRank(a.level));

/** The findings of each cause. Errors come first, among the causes and within each. */
export function byCause(findings: readonly Finding[]): Finding[][] {
  return [...groupBy(gravestFirst(findings), (finding) => finding.cause ?? finding).values()];
}

export function conciseLine({ path, line, column, level, title, rule }: Finding): string {
  return withoutLogCommands(printable(`${path}:${line}:${column}: ${level}: ${title} [${rule}]`));
}

export function conciseLines(findings: readonly Finding[]): string[] {
  return byCause(findings).flat().map(conciseLine);
}

export interface Statistic {
  readonly rule: string;
  readonly level: Finding['level'];
  readonly count: number;
  /** How many have a safe fix. */
  readonly fixable: number;
}

/** One row for each rule and level: the gravest, then the commonest, first. */
export function statisticsOf(findings: readonly Finding[]): Statistic[] {
  const rows = Array.from(groupBy(findings, ({ rule, level }) => `${rule} ${level}`).values(), (group) => ({
    rule: group[0]!.rule,
    level: group[0]!.level,
    count: group.length,
    fixable: group.filter(({ fix }) => fix?.safety === 'safe').length,
  }));
  return rows.sort(
    (a, b) => levelRank(b.level) - levelRank(a.level) || b.count - a.count || a.rule.localeCompare(b.rule),
  );
}

export function statisticsLines(findings: readonly Finding[]): string[] {
  const rows = statisticsOf(findings);
  const width = Math.max(0, ...rows.map(({ count }) => String(count).length));
  return rows.map(({ rule, level, count, fixable }) => {
    const fixes = fixable > 0 ? `  (${fixable} with a safe fix)` : '';
    return `${String(count).padStart(width)}  ${level.padEnd(7)}  ${rule}${fixes}`;
  });
}
