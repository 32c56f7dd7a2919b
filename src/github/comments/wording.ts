// Pieces of text that comments, reviews and check summaries share.
import { escape } from '../../report/markdown.js';
import type { Finding } from '../../review/finding.js';
import { isStep } from '../../review/steps.js';
import type { Skipped } from '../../source/snapshot.js';
import { countOf, type Counts } from '../history/assessment.js';
import { findingId } from '../marks/command.js';
import type { Entry } from '../marks/ledger.js';
import type { Links } from './links.js';

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** Such as `1 error and 2 warnings`. Notices are left out. */
export function tally(findings: readonly Pick<Entry, 'level' | 'count'>[]): string {
  return (['error', 'warning'] as const)
    .map((level) => ({ level, count: countOf(findings.filter((finding) => finding.level === level)) }))
    .filter(({ count }) => count > 0)
    .map(({ level, count }) => plural(count, level))
    .join(' and ');
}

/** Such as `2 files and 19 steps`. A step is a rule's work on the whole change. */
export function skippedTally(skipped: readonly Skipped[]): string {
  const paths = [...new Set(skipped.map(({ path }) => path))];
  const steps = paths.filter(isStep).length;
  const files = paths.length - steps;
  return [files > 0 && plural(files, 'file'), steps > 0 && plural(steps, 'step')].filter(Boolean).join(' and ');
}

export function describeCounts({ fresh, stillOpen, fixed }: Counts): string {
  return `${fresh} new · ${stillOpen} still open · ${fixed} fixed`;
}

export function clip(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

export function paragraphs(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function folded(summary: string, markdown: string): string {
  return `<details><summary>${summary}</summary>\n\n${markdown}\n\n</details>`;
}

/** A bulleted list of as many items as fit in `bytes`, which then counts the rest. */
export function boundedList<T>(items: readonly T[], bytes: number, describe: (item: T) => string): string {
  const rows: string[] = [];
  let left = bytes;
  for (const item of items) {
    const row = `- ${describe(item)}`;
    left -= Buffer.byteLength(row) + 1;
    if (left < 0) break;
    rows.push(row);
  }
  if (rows.length < items.length) rows.push(`- … and ${items.length - rows.length} more`);
  return rows.join('\n');
}

export function findingRow(finding: Finding, links: Links, withId = false): string {
  const rule = `[\`${finding.rule}\`](<${links.guidanceUrl(finding)}>)`;
  const id = withId ? ` · \`${findingId(finding)}\`` : '';
  return `${links.place(finding)} ${escape(finding.title)} · ${finding.level} · ${rule}${id}`;
}
