// A check's text names the open hazards, then after `also` the dismissed ones, and their rules as runs: `culture-parse:2`.
import type { Finding } from '../../review/finding.js';
import { groupBy } from '../../source/group.js';
import { marker, mostTracked, readList, readMarker } from './marker.js';

export interface Tracked {
  readonly fingerprint: string;
  readonly rule: string;
  readonly isDismissed: boolean;
}

export function checkMarker(open: readonly Finding[], dismissed: readonly Finding[], fixes: readonly string[]): string {
  const byRule = (findings: readonly Finding[], most: number): Finding[][] => [
    ...groupBy(findings.slice(0, Math.max(0, most)), ({ rule }) => rule).values(),
  ];
  const [first, second] = [byRule(open, mostTracked), byRule(dismissed, mostTracked - open.length)];
  const rules = [...first, ...second].map((run) => `${run[0]!.rule}:${run.length}`);
  return marker('check', first.flat(), second.flat(), { rules, fixes });
}

/** A marker of version 0.1 names no rules, and so tracks nothing. */
export function trackedIn(text: string | null): Tracked[] {
  const { fingerprints = [], explained = [] } = readMarker('check', text) ?? {};
  const rules = readList('rules', text).flatMap((run) => {
    const [rule, count] = run.split(':');
    return fingerprints.slice(0, Number(count)).map(() => rule!);
  });
  return fingerprints
    .slice(0, rules.length)
    .map((fingerprint, index) => ({ fingerprint, rule: rules[index]!, isDismissed: index >= explained.length }));
}
