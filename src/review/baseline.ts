import { groupBy } from '../source/group.js';
import { conflictLine } from '../syntax/conflicts.js';
import type { Analysis, Finding } from './finding.js';
import { renamedFingerprints } from './fingerprints.js';

/** Only the fingerprint is matched. The rest is for people who read the file, and for pruning a part of it. */
export interface BaselineEntry {
  readonly path: string;
  readonly rule: string;
  readonly fingerprint: string;
}

/** One entry to a line, in a fixed order, so that branches merge well. */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const lines = entries.map(({ path, rule, fingerprint }) => `\n    ${JSON.stringify({ path, rule, fingerprint })}`);
  return `{\n  "version": 1,\n  "findings": [${lines.sort().join(',')}\n  ]\n}\n`;
}

/** Throws, with the reason, if the text is not a baseline. */
export function parseBaseline(text: string): BaselineEntry[] {
  const conflict = conflictLine(text);
  if (conflict)
    throw new Error(`line ${conflict} starts an unresolved merge conflict. Keep both sides, or write it anew`);
  const file = JSON.parse(text) as { version?: unknown; findings?: unknown } | null;
  if (file?.version !== 1 || !Array.isArray(file.findings)) {
    throw new Error('it must hold "version": 1 and a list of "findings"');
  }
  return file.findings.map((entry: Partial<Record<keyof BaselineEntry, unknown>> | null, index) => {
    const { path, rule, fingerprint } = entry ?? {};
    if (typeof path !== 'string' || typeof rule !== 'string' || typeof fingerprint !== 'string') {
      throw new Error(`entry ${index + 1} needs a "path", a "rule" and a "fingerprint"`);
    }
    return { path, rule, fingerprint };
  });
}

export function withoutBaseline(analysis: Analysis, entries: readonly BaselineEntry[]): Analysis {
  const known = new Set(followingRenames(entries, analysis.findings).map(({ fingerprint }) => fingerprint));
  return { ...analysis, findings: analysis.findings.filter(({ fingerprint }) => !known.has(fingerprint)) };
}

/** The entries that are still found, under their present paths, and those that the run could not have found. */
export function pruneBaseline(
  entries: readonly BaselineEntry[],
  findings: readonly Finding[],
  wasSought: (entry: BaselineEntry) => boolean,
): BaselineEntry[] {
  const found = new Map(findings.map((finding) => [finding.fingerprint, finding]));
  return followingRenames(entries, findings).flatMap(
    (entry) => found.get(entry.fingerprint) ?? (wasSought(entry) ? [] : entry),
  );
}

/** Only within a file: an entry of another may be unfound just because that file was not checked. */
function followingRenames(entries: readonly BaselineEntry[], findings: readonly Finding[]): BaselineEntry[] {
  const findingsByPath = groupBy(findings, ({ path }) => path);
  return [...groupBy(entries, ({ path }) => path)].flatMap(([path, group]) => {
    const renamed = renamedFingerprints(
      group.map(({ fingerprint }) => fingerprint),
      findingsByPath.get(path) ?? [],
    );
    return group.map((entry) => ({ ...entry, fingerprint: renamed.get(entry.fingerprint) ?? entry.fingerprint }));
  });
}
