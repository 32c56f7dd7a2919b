// What became of each hazard of a pull request that was merged.
import { renamedFingerprints } from '../../review/fingerprints.js';
import type { Tracked } from '../marks/check-marker.js';
import type { History } from './history.js';

export interface Ending {
  readonly rule: string;
  readonly outcome: 'fixed' | 'dismissed' | 'merged';
}

/** Nothing is known of a pull request whose last head was not reviewed. */
export function endingsOf({ checks, headSha }: History): Ending[] {
  const reviewed = checks.filter(({ fingerprints }) => fingerprints);
  if (reviewed.at(-1)?.headSha !== headSha) return [];
  const seen = new Map<string, Tracked>();
  for (const { tracked } of reviewed) {
    for (const former of renamedFingerprints(seen.keys(), tracked).keys()) seen.delete(former);
    for (const hazard of tracked) seen.set(hazard.fingerprint, hazard);
  }
  const last = new Set(reviewed.at(-1)!.tracked);
  return Array.from(seen.values(), (hazard) => ({
    rule: hazard.rule,
    outcome: !last.has(hazard) ? 'fixed' : hazard.isDismissed ? 'dismissed' : 'merged',
  }));
}
