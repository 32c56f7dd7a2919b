// Versions 0.1 and 0.2 wrote no ledger. What they did write says enough to make one.
import type { Level } from '../../rules/rule.js';
import { emptyLedger, type Ledger, shortSha } from '../marks/ledger.js';
import { readList, readMarker } from '../marks/marker.js';

/**
 * Their checks name the open hazards, then after `also` the dismissed ones. 0.2 adds the rules, as runs such as
 * `culture-parse:2`. Neither names levels, so any hazard of a red check may be the reason for it.
 */
export function ledgerOfOldCheck(text: string | null | undefined, headSha: string, isRed: boolean): Ledger | undefined {
  const marked = readMarker('check', text);
  if (!marked || readList('ledger', text).length > 0) return undefined;
  const rules = readList('rules', text).flatMap((run) => {
    const [rule, count] = run.split(':');
    return marked.fingerprints.slice(0, Number(count)).map(() => rule!);
  });
  const entries = marked.fingerprints.map((fingerprint, index) => {
    const isDismissed = index >= marked.explained.length;
    const level: Level = isRed || isDismissed ? 'error' : 'warning';
    return { fingerprint, level, rule: rules[index] ?? '', since: '', isDismissed, isUnlinked: true };
  });
  return { ...emptyLedger, head: shortSha(headSha), entries };
}

export interface Heading {
  readonly title: string;
  readonly level: Level;
  readonly rule: string;
}

/** In every version, each finding that a comment explains starts with `**Title** · level · `rule``. */
export function headingsIn(body: string): Heading[] {
  const headings = body.matchAll(/^\*\*(.+)\*\* · (error|warning) · `([\w-]+)`/gm);
  return Array.from(headings, ([, title, level, rule]) => ({ title: title!, level: level as Level, rule: rule! }));
}
