// What was open before this review, from all the places that say so.
import { renamedFingerprints } from '../../review/fingerprints.js';
import { levelRank } from '../../review/levels.js';
import { emptyLedger, type Entry, type Ledger, namesOf, readLedger, shortSha } from '../marks/ledger.js';
import { fileId } from '../marks/marker.js';
import type { History, Thread } from './history.js';
import type { PastCheck } from './past-checks.js';

export function lastLedger({ checks, reviews, threads }: History): Ledger {
  const ledger = ledgerOfChecks(checks) ?? readLedger(reviews[0]?.body) ?? emptyLedger;
  // A job can be killed after its comments and before its ledger. Older versions wrote only the comments.
  const later = threads.slice(ledger.threads).filter(({ resolvedBy }) => resolvedBy !== 'us');
  return withThreadEntries(ledger, later.flatMap(entriesOf));
}

/** The newest whole ledger, with the supplements that came after it. */
export function ledgerOfChecks(checks: readonly PastCheck[]): Ledger | undefined {
  const ledgers = checks.flatMap(({ ledger }) => ledger ?? []);
  const start = ledgers.findLastIndex(({ isSupplement }) => !isSupplement);
  return ledgers.length === 0 ? undefined : ledgers.slice(Math.max(start, 0)).reduce(joinLedgers);
}

/** The first ledger with the entries of both, each at its higher level. */
export function joinLedgers(first: Ledger, second: Ledger): Ledger {
  const entries = new Map(first.entries.map((entry) => [entry.fingerprint, entry]));
  for (const entry of second.entries) {
    const known = entries.get(entry.fingerprint);
    if (!known) entries.set(entry.fingerprint, { ...entry, isUnlinked: true });
    else if (levelRank(entry.level) > levelRank(known.level))
      entries.set(entry.fingerprint, { ...known, level: entry.level, details: entry.details });
  }
  return { ...first, entries: [...entries.values()] };
}

/** An unlinked entry that a thread is about takes the level and the details that the thread has. */
function withThreadEntries(ledger: Ledger, threaded: readonly Entry[]): Ledger {
  const unlinked = ledger.entries.filter(({ isUnlinked }) => isUnlinked);
  const linked = ledger.entries.filter(({ isUnlinked }) => !isUnlinked);
  const known = new Set(linked.flatMap(namesOf));
  const missing = threaded.filter(({ fingerprint }) => !known.has(fingerprint));
  const moves = renamedFingerprints(
    missing.map(({ fingerprint }) => fingerprint),
    unlinked,
  );
  const entries = new Map([...linked, ...unlinked].map((entry) => [entry.fingerprint, entry]));
  for (const entry of missing) {
    const fingerprint = moves.get(entry.fingerprint) ?? entry.fingerprint;
    const recorded = entries.get(fingerprint);
    entries.set(fingerprint, {
      ...entry,
      // An entry with details has its true level. One from an old check has only a guess.
      ...(recorded?.details ? recorded : { isDismissed: recorded?.isDismissed }),
      fingerprint,
      formerly: fingerprint === entry.fingerprint ? undefined : [entry.fingerprint],
      isUnlinked: undefined,
    });
  }
  return { ...ledger, entries: [...entries.values()] };
}

/** A comment does not record what its findings depend on, so any of them may depend on assets. */
function entriesOf({ fingerprints, headings, levels, causes, path, files, headSha = '' }: Thread): Entry[] {
  return fingerprints.map((fingerprint, index) => {
    // The other places of a cause have no heading. The first is the most serious.
    const { title = '', level = 'error', rule = '' } = headings[index] ?? headings[0] ?? {};
    const cause = causes[index] ?? causes[0] ?? '';
    const details = { title, path, line: 0, cause, files: [fileId(path), ...files], citesAssets: true, gaps: [] };
    return { fingerprint, level: levels[index] ?? level, rule, since: shortSha(headSha), details };
  });
}
