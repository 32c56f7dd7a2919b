// Follows each finding of the last ledger into this review: it is still there, has moved, is fixed, or is out of sight.
import type { Finding } from '../../review/finding.js';
import { renamedFingerprints } from '../../review/fingerprints.js';
import { levelRank } from '../../review/levels.js';
import { groupBy } from '../../source/group.js';
import { type Entry, type Ledger, namesOf } from '../marks/ledger.js';
import { fileId } from '../marks/marker.js';
import type { Gaps } from './gaps.js';

/** An entry for the next ledger. Without a finding it is carried over: this review could not check it. */
export interface Tracked extends Entry {
  readonly finding?: Finding;
}

export interface Tracking {
  /** One for each finding, notices included, and for each entry that is carried over. */
  readonly tracked: readonly Tracked[];
  /** How many open errors and warnings were shown to be fixed. */
  readonly fixed: number;
}

const mostFormerNames = 20;
const mostFiles = 20;
const longestTitle = 120;

/** `head` is the `shortSha` of the reviewed commit. */
export function track(findings: readonly Finding[], last: Ledger, gaps: Gaps, head: string): Tracking {
  const named = last.entries.filter(({ count }) => count === undefined);
  const earlier = pairWithEntries(findings, named, gaps);
  const found = new Map([...earlier].map(([finding, entry]) => [entry, finding]));
  const present = new Set(findings.map(({ fingerprint }) => fingerprint));

  // An error whose evidence cannot be read may come back as a notice, which does not show that it is fixed.
  const isConfirmed = (entry: Entry): boolean =>
    found.has(entry) ? levelRank(found.get(entry)!.level) >= levelRank(entry.level) : present.has(entry.fingerprint);
  const carried = new Set(named.filter((entry) => !isConfirmed(entry) && gaps.mayHide(entry)));
  const gone = named.filter((entry) => !found.has(entry) && !present.has(entry.fingerprint) && !carried.has(entry));
  const shown = findings.filter((finding) => !carried.has(earlier.get(finding)!));

  // Findings that the ledger could only count are taken to be the last of those that it does not name.
  const counted = last.entries.filter(({ count }) => count !== undefined);
  const total = counted.reduce((sum, { count }) => sum + count!, 0);
  const unnamed = shown
    .filter((finding) => !earlier.has(finding) && finding.level !== 'notice')
    .sort((a, b) => levelRank(a.level) - levelRank(b.level));
  const seenBefore = new Set(unnamed.slice(0, total));
  const hidden = counted.filter((entry) => gaps.mayHide(entry));

  const tracked = shown.map((finding): Tracked => {
    const entry = earlier.get(finding);
    const formerly = entry ? namesOf(entry).filter((name) => name !== finding.fingerprint) : [];
    return {
      finding,
      fingerprint: finding.fingerprint,
      level: finding.level,
      rule: finding.rule,
      since: entry?.since ?? (seenBefore.has(finding) ? counted[0]!.since : head),
      // The oldest name is the one that its thread has.
      formerly: formerly.length > 0 ? formerly.slice(-mostFormerNames) : undefined,
      details: detailsOf(finding, gaps),
    };
  });
  const fixed = gone.filter(({ level, isDismissed }) => level !== 'notice' && !isDismissed).length;
  return {
    tracked: [...tracked, ...carried, ...hidden],
    fixed: fixed + (hidden.length > 0 ? 0 : total - seenBefore.size),
  };
}

function pairWithEntries(findings: readonly Finding[], entries: readonly Entry[], gaps: Gaps): Map<Finding, Entry> {
  const byFingerprint = new Map(findings.map((finding) => [finding.fingerprint, finding]));
  const pairs = new Map<Finding, Entry>();
  const missing = new Map<string, Entry>();
  for (const entry of entries) {
    const finding = byFingerprint.get(entry.fingerprint);
    if (finding) pairs.set(finding, entry);
    else if (!gaps.coverPlaceOf(entry)) missing.set(entry.fingerprint, entry);
  }

  // A finding that had an entry of its own is not where another has moved to.
  const candidates = findings.filter((finding) => pairs.get(finding)?.isUnlinked ?? !pairs.has(finding));
  for (const [former, present] of renamedFingerprints(missing.keys(), candidates)) {
    pairs.set(byFingerprint.get(present)!, missing.get(former)!);
    missing.delete(former);
  }

  // A deleted script is reported in the first asset that uses it. Once that one is fixed, it is in the next.
  const byTitle = groupBy(
    candidates.filter((finding) => !pairs.has(finding)),
    ({ rule, title }) => `${rule} ${title.slice(0, longestTitle)}`,
  );
  for (const entry of missing.values()) {
    const { title, path, files = [] } = entry.details ?? {};
    const isCited = (other: Finding): boolean =>
      !pairs.has(other) && other.path !== path && !other.path.endsWith('.cs') && files.includes(fileId(other.path));
    const next = byTitle.get(`${entry.rule} ${title}`)?.find(isCited);
    if (next) pairs.set(next, entry);
  }
  return pairs;
}

function detailsOf({ title, path, line, cause, causeAt, evidence }: Finding, gaps: Gaps): Entry['details'] {
  const paths = [...new Set([path, causeAt?.path ?? path, ...evidence.map((place) => place.path)])];
  return {
    title: title.slice(0, longestTitle),
    path,
    line,
    cause,
    files: paths.slice(0, mostFiles).map(fileId),
    citesAssets: paths.some((cited) => !cited.endsWith('.cs')),
    gaps: gaps.ids,
  };
}
