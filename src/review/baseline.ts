import { groupBy } from '../source/group.js';
import { byPath } from '../source/paths.js';
import { conflictLine } from '../syntax/conflicts.js';
import type { Analysis } from './finding.js';
import { renamedFingerprints } from './fingerprints.js';
import { asOne } from './groups.js';

/** Only the fingerprint is matched. The rest is for people who read the file, and for pruning a part of it. */
export interface BaselineEntry {
  readonly path: string;
  readonly rule: string;
  readonly fingerprint: string;
  /** It excuses no other finding of its group. Version 0.1 listed a group's first finding for them all. */
  readonly alone?: true | undefined;
}

/** One entry to a line, in a fixed order, so that branches merge well. */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const lines = entries.map(
    ({ path, rule, fingerprint, alone }) => `\n    ${JSON.stringify({ path, rule, fingerprint, alone })}`,
  );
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
    const { path, rule, fingerprint, alone } = entry ?? {};
    if (typeof path !== 'string' || typeof rule !== 'string' || typeof fingerprint !== 'string') {
      throw new Error(`entry ${index + 1} needs a "path", a "rule" and a "fingerprint"`);
    }
    return { path, rule, fingerprint, ...(alone === true && { alone }) };
  });
}

/** It is applied to each finding of a group, so an old fault of a type does not hide a new one. */
export function withoutBaseline(analysis: Analysis, entries: readonly BaselineEntry[]): Analysis {
  const known = new Set(upToDate(entries, analysis).map(({ fingerprint }) => fingerprint));
  const findings = analysis.findings.flatMap((finding) => {
    const members = analysis.merged?.[finding.fingerprint] ?? [finding];
    const fresh = members.filter(({ fingerprint }) => !known.has(fingerprint));
    return fresh.length === 0 ? [] : asOne(fresh);
  });
  return { ...analysis, findings: findings.sort((a, b) => byPath(a, b) || a.line - b.line || a.column - b.column) };
}

/** An entry for each finding, and for each that was merged into one. */
export function entriesOf({ findings, merged }: Analysis): BaselineEntry[] {
  return findings.flatMap(
    (finding): BaselineEntry[] =>
      merged?.[finding.fingerprint]?.map((member) => ({ ...member, alone: true })) ?? [finding],
  );
}

/** The entries that are still found, under their present paths, and those that the run could not have found. */
export function pruneBaseline(
  entries: readonly BaselineEntry[],
  analysis: Analysis,
  wasSought: (entry: BaselineEntry) => boolean,
): BaselineEntry[] {
  const found = new Map(entriesOf(analysis).map((entry) => [entry.fingerprint, entry]));
  const kept = upToDate(entries, analysis).flatMap(
    (entry) => found.get(entry.fingerprint) ?? (wasSought(entry) ? [] : entry),
  );
  return [...new Set(kept)];
}

/** Follows renames, and spells out the entries that stand for the rest of a group. */
function upToDate(entries: readonly BaselineEntry[], analysis: Analysis): BaselineEntry[] {
  const withFollowers = new Map(
    Object.values(analysis.merged ?? {}).flatMap((members) =>
      members.map(({ fingerprint }, index) => [fingerprint, () => members.slice(index)] as const),
    ),
  );
  return followingRenames(entries, entriesOf(analysis)).flatMap(
    (entry): BaselineEntry[] => (entry.alone ? undefined : withFollowers.get(entry.fingerprint)?.()) ?? [entry],
  );
}

/** Only within a file: an entry of another may be unfound just because that file was not checked. */
function followingRenames(entries: readonly BaselineEntry[], findings: readonly BaselineEntry[]): BaselineEntry[] {
  const findingsByPath = groupBy(findings, ({ path }) => path);
  return [...groupBy(entries, ({ path }) => path)].flatMap(([path, group]) => {
    const renamed = renamedFingerprints(
      group.map(({ fingerprint }) => fingerprint),
      findingsByPath.get(path) ?? [],
    );
    return group.map((entry) => ({ ...entry, fingerprint: renamed.get(entry.fingerprint) ?? entry.fingerprint }));
  });
}
