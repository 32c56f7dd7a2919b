import { createHash } from 'node:crypto';
import { groupBy } from '../source/group.js';
import type { Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';
import { ownerName, ownTokens, parameterTypesAround } from './anchors.js';
import type { PlacedReport } from './hit.js';

/** A fingerprint's first half says what the code is, and its second where it stands. */
const halfLength = 10;

export function digest(...parts: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 20);
}

/** One for each report, which must be in order. Reports that are alike within a member are numbered. */
export function fingerprintsOf(reports: readonly PlacedReport[], snapshot: Snapshot): string[] {
  const guids = assetGuids(reports, snapshot);
  const counts = new Map<string, number>();
  return reports.map(({ rule, report: { at, symbol }, path }) => {
    const subject = 'kind' in at ? ownTokens(at) : [guids.get(metaPathOf(path)) ?? path, at.key, symbol];
    const what = digest(rule.id, subject).slice(0, halfLength);
    const owner = 'kind' in at ? `${ownerName(at)}(${String(parameterTypesAround(at))})` : '';
    const ordinal = counts.get(what + owner + path) ?? 0;
    counts.set(what + owner + path, ordinal + 1);
    return what + digest(owner, ordinal).slice(0, halfLength);
  });
}

/**
 * What has become of fingerprints whose type or member was renamed: each `earlier` one that is gone is paired with
 * a new one about the same code.
 */
export function renamedFingerprints(
  earlier: Iterable<string>,
  findings: readonly { fingerprint: string }[],
): Map<string, string> {
  const known = new Set(earlier);
  const present = new Set(findings.map(({ fingerprint }) => fingerprint));
  const whatOf = (fingerprint: string): string => fingerprint.slice(0, halfLength);
  const fresh = groupBy(
    [...present].filter((fingerprint) => !known.has(fingerprint)),
    whatOf,
  );
  const renamed = new Map<string, string>();
  for (const fingerprint of known) {
    const successor = present.has(fingerprint) ? undefined : fresh.get(whatOf(fingerprint))?.shift();
    if (successor) renamed.set(fingerprint, successor);
  }
  return renamed;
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
