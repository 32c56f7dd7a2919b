import { createHash } from 'node:crypto';
import type { Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';
import { ownerName, ownTokens, parameterTypesAround } from './anchors.js';
import type { PlacedReport } from './hit.js';

export function digest(...parts: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 20);
}

/** One for each report, which must be in order. Reports that are alike within a member are numbered. */
export function fingerprintsOf(reports: readonly PlacedReport[], snapshot: Snapshot): string[] {
  const guids = assetGuids(reports, snapshot);
  const counts = new Map<string, number>();
  return reports.map(({ rule, report: { at, symbol }, path }) => {
    const identity =
      'kind' in at
        ? digest(rule.id, ownerName(at), parameterTypesAround(at), ownTokens(at))
        : digest(rule.id, guids.get(metaPathOf(path)) ?? path, at.key, symbol);
    const ordinal = counts.get(identity + path) ?? 0;
    counts.set(identity + path, ordinal + 1);
    return digest(identity, ordinal);
  });
}

function metaPathOf(path: string): string {
  return path.endsWith('.meta') ? path : `${path}.meta`;
}

/** An asset keeps its guid when it is renamed. */
function assetGuids(reports: readonly PlacedReport[], snapshot: Snapshot): Map<string, string | undefined> {
  const metaPaths = new Set(reports.filter(({ node }) => !node).map(({ path }) => metaPathOf(path)));
  const guids = new Map<string, string | undefined>();
  for (const [path, bytes] of snapshot.readMany([...metaPaths])) {
    guids.set(path, bytes && /^guid: *(\S+)/m.exec(decode(bytes.subarray(0, 512)).text)?.[1]);
  }
  return guids;
}
