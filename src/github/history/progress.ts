// Compares the head's findings with what was said before.
import type { Analysis, Finding } from '../../review/finding.js';
import { renamedFingerprints } from '../../review/fingerprints.js';
import { levelRank } from '../../review/levels.js';
import { fileId, mostTracked } from '../marks/marker.js';
import type { History, Statement, Thread } from './history.js';

export interface Counts {
  readonly fresh: number;
  readonly stillOpen: number;
  readonly fixed: number;
}

export interface Progress {
  readonly counts: Counts;
  /** Hazards that no review has named yet, the most serious first. */
  readonly unsaid: readonly Finding[];
  readonly toResolve: readonly Thread[];
  readonly toReopen: readonly Thread[];
}

/** Errors and warnings, the most serious first, and otherwise in the order of the files. */
export function hazardsOf(findings: readonly Finding[]): Finding[] {
  return findings.filter(({ level }) => level !== 'notice').sort((a, b) => levelRank(b.level) - levelRank(a.level));
}

/** The causes that threads discuss. A rename changes some causes, so those of the threads' findings count too. */
export function causesIn(threads: readonly Thread[], findings: readonly Finding[]): Set<string> {
  const threaded = fingerprintsIn(threads);
  const named = findings.filter(({ fingerprint }) => threaded.has(fingerprint));
  return new Set([...threads.flatMap(({ causes }) => causes), ...named.map(({ cause }) => cause)]);
}

function fingerprintsIn(statements: readonly Statement[]): Set<string> {
  return new Set(statements.flatMap((statement) => statement.fingerprints));
}

/** A finding that is missing from one of the `unseenPaths` has not been fixed: its file was skipped. */
export function trackProgress(
  analysis: Analysis,
  history: History,
  unseenPaths: ReadonlySet<string>,
  undismissed: readonly Finding[],
): Progress {
  const hazards = hazardsOf(undismissed);
  const present = new Set(analysis.findings.map((finding) => finding.fingerprint));
  const causes = new Set(hazardsOf(analysis.findings).map(({ cause }) => cause));
  const isPresent = (thread: Thread): boolean =>
    thread.fingerprints.some((fingerprint) => present.has(fingerprint)) ||
    thread.causes.some((cause) => causes.has(cause));
  const open = history.threads.filter((thread) => !thread.resolvedBy);
  const unseenFiles = new Set([...unseenPaths].map(fileId));
  const isUnseen = (thread: Thread): boolean =>
    unseenPaths.has(thread.path) || thread.files.some((file) => unseenFiles.has(file));
  const toResolve = open.filter((thread) => !isPresent(thread) && !isUnseen(thread));

  const previous = history.checks.findLast((check) => check.fingerprints && check.headSha !== history.headSha);
  const openBefore = previous?.fingerprints ?? [];
  const statements = [...history.threads, ...history.reviews];
  const earlier = fingerprintsIn(statements.filter((statement) => statement.headSha !== history.headSha));
  const known = new Set([...earlier, ...openBefore]);
  const stillOpen = hazards.filter((finding) => known.has(finding.fingerprint)).length;
  // A check does not record paths, so in a partial review only threads can prove a fix.
  const candidates = new Set([
    ...asLastSeen(fingerprintsIn(toResolve), openBefore),
    ...(analysis.skipped.length > 0 ? [] : openBefore),
  ]);
  const fixed = [...candidates].filter((fingerprint) => !present.has(fingerprint)).length;

  return {
    counts: { fresh: hazards.length - stillOpen, stillOpen, fixed },
    unsaid: unsaidOf(hazards.slice(0, mostTracked), history),
    toResolve,
    toReopen: history.threads.filter((thread) => thread.resolvedBy === 'us' && isPresent(thread)),
  };
}

/** A thread keeps the fingerprint that its finding had before a rename, and a check has the later one. */
function asLastSeen(threaded: ReadonlySet<string>, openBefore: readonly string[]): string[] {
  const renamed = renamedFingerprints(
    threaded,
    openBefore.map((fingerprint) => ({ fingerprint })),
  );
  return [...threaded].map((fingerprint) => renamed.get(fingerprint) ?? fingerprint);
}

function unsaidOf(hazards: readonly Finding[], history: History): Finding[] {
  const said = fingerprintsIn([...history.threads, ...history.reviews]);
  const discussed = causesIn(history.threads, hazards);
  return hazards.filter(({ fingerprint, cause }) => !said.has(fingerprint) && !discussed.has(cause));
}
