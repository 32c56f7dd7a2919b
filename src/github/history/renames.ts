import type { Finding } from '../../review/finding.js';
import { renamedFingerprints } from '../../review/fingerprints.js';
import type { History, Statement } from './history.js';

/** The history, with the findings of its threads under the fingerprints that they have since a rename. */
export function followingRenames(history: History, findings: readonly Finding[]): History {
  // A thread that we resolved was fixed: the same code elsewhere is a new finding.
  const standing = history.threads.filter(({ resolvedBy }) => resolvedBy !== 'us');
  const renamed = renamedFingerprints(
    standing.flatMap(({ fingerprints }) => fingerprints),
    findings,
  );
  const current = (fingerprints: readonly string[]): string[] => fingerprints.map((old) => renamed.get(old) ?? old);
  const restated = <Said extends Statement>(said: Said): Said => ({
    ...said,
    fingerprints: current(said.fingerprints),
    explained: current(said.explained),
  });
  return {
    ...history,
    threads: history.threads.map(restated),
    reviews: history.reviews.map(restated),
    checks: history.checks.map((check) => ({
      ...check,
      fingerprints: check.fingerprints && current(check.fingerprints),
    })),
  };
}
