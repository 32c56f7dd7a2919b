import { existsSync, readFileSync } from 'node:fs';
import { counted } from '../report/plain.js';
import { entriesOf, formatBaseline, parseBaseline, pruneBaseline, type BaselineEntry } from '../review/baseline.js';
import type { Analysis } from '../review/finding.js';
import { familyOf } from '../rules/registry.js';
import { isWithin } from '../source/paths.js';
import { writeAtomically } from '../source/write-file.js';
import { decode } from '../syntax/decode.js';
import type { CheckFlags, Invocation } from './flags.js';
import { locationOf } from './named-paths.js';
import { tell } from './terminal.js';

export function readBaseline({ baseline, writeBaseline, pruneBaseline }: CheckFlags, at: Invocation): BaselineEntry[] {
  if (baseline === undefined) {
    if (writeBaseline || pruneBaseline) throw new Error('Name the file with --baseline FILE.');
    return [];
  }
  const location = locationOf(baseline, at);
  if (!existsSync(location)) {
    if (writeBaseline) return [];
    throw new Error(`The baseline ${baseline} does not exist. Add --write-baseline to create it.`);
  }
  try {
    return parseBaseline(decode(readFileSync(location)).text);
  } catch (error) {
    throw new Error(`${baseline} is not a baseline: ${(error as Error).message}`, { cause: error });
  }
}

/** Writes or prunes the file, and returns its new entries. Those for paths and rules that were not run stay. */
export function updateBaseline(
  entries: readonly BaselineEntry[],
  analysis: Analysis,
  paths: readonly string[] | undefined,
  { baseline, writeBaseline, rules }: CheckFlags,
  at: Invocation,
): BaselineEntry[] {
  const unknown = new Set(analysis.skipped.map(({ path }) => path));
  const wasSought = ({ path, rule }: BaselineEntry): boolean =>
    !unknown.has(path) &&
    (paths?.some((named) => isWithin(path, named)) ?? true) &&
    (!Array.isArray(rules) || rules.includes(rule) || rules.includes(familyOf(rule)));
  const kept = pruneBaseline(entries, analysis, wasSought);
  const listed = new Set(kept.map(({ fingerprint }) => fingerprint));
  const updated = writeBaseline
    ? [...kept, ...entriesOf(analysis).filter(({ fingerprint }) => !listed.has(fingerprint))]
    : kept;
  writeAtomically(locationOf(baseline!, at), formatBaseline(updated));
  const changes = `${updated.length - kept.length} added, ${Math.max(0, entries.length - kept.length)} removed`;
  tell(at, `${baseline} lists ${counted(updated.length, 'finding')} (${changes}).`);
  return updated;
}
