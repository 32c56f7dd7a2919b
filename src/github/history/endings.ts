// What became of each hazard of a pull request that was merged.
import { renamedFingerprints } from '../../review/fingerprints.js';
import type { Entry } from '../marks/ledger.js';
import type { History } from './history.js';

export interface Ending {
  readonly rule: string;
  readonly outcome: 'fixed' | 'dismissed' | 'merged';
}

/** Nothing is known of a pull request whose last head was not reviewed. */
export function endingsOf({ checks, headSha }: History): Ending[] {
  const reviewed = checks.filter(({ ledger }) => ledger && !ledger.isSupplement);
  if (reviewed.at(-1)?.headSha !== headSha) return [];
  const seen = new Map<string, Entry>();
  for (const { ledger } of reviewed) {
    const hazards = ledger!.entries.filter(({ rule, level }) => rule !== '' && level !== 'notice');
    for (const former of renamedFingerprints(seen.keys(), hazards).keys()) seen.delete(former);
    for (const hazard of hazards) seen.set(hazard.fingerprint, hazard);
  }
  const last = new Set(reviewed.at(-1)!.ledger!.entries);
  return Array.from(seen.values(), (hazard) => ({
    rule: hazard.rule,
    outcome: !last.has(hazard) ? 'fixed' : hazard.isDismissed ? 'dismissed' : 'merged',
  }));
}
