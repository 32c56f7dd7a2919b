import type { ReportedEvidence } from '../rules/rule.js';
import type { Snapshot } from '../source/snapshot.js';
import { decode, type Decoded } from '../syntax/decode.js';
import { linesOf } from '../syntax/lines.js';
import type { Analysis, Evidence, Finding, Fix } from './finding.js';
import { digest } from './fingerprints.js';
import { causePlaceOf, inReportOrder, placeOfNode, rangeOf, type ConfirmedHit, type Hit } from './hit.js';

const largestQuotedAsset = 2 ** 20;

/** Turns hits into plain data, with the text of the files that they are in. */
export function toFindings(
  hits: readonly ConfirmedHit[],
  snapshot: Snapshot,
): Pick<Analysis, 'findings' | 'sources' | 'notUtf8'> {
  const sources = sourcesOf(hits, snapshot);
  const taken = new Set<string>();
  const findings = hits.toSorted(inReportOrder).map((hit): Finding => {
    const { rule, level, path, range, report } = hit;
    // Two files can declare types of the same name with the same code.
    let { fingerprint } = hit;
    while (taken.has(fingerprint)) fingerprint = digest(fingerprint, path);
    taken.add(fingerprint);
    const causeAt = causePlaceOf(hit);
    return {
      rule: rule.id,
      level,
      path,
      ...range,
      title: report.title,
      message: report.message,
      symbol: report.symbol,
      guidance: rule.guidance.links[0].url,
      fingerprint,
      cause: report.cause ? digest(report.cause.key) : digest(rule.id, path, report.symbol),
      ...(causeAt && { causeAt }),
      evidence: hit.evidence.map(toEvidence),
      fix: toFix(hit, sources.get(path)),
    };
  });
  return {
    findings,
    sources: Object.fromEntries([...sources].map(([path, { text }]) => [path, text])),
    notUtf8: [...sources].filter(([, { encoding }]) => encoding !== 'utf-8').map(([path]) => path),
  };
}

function sourcesOf(hits: readonly Hit[], snapshot: Snapshot): Map<string, Decoded> {
  const quoted = hits.filter(
    ({ node, path, report: { fix, at } }) =>
      node ?? fix ?? ('text' in at && at.text !== '' && (snapshot.sizeOf(path) ?? Infinity) <= largestQuotedAsset),
  );
  const sources = new Map<string, Decoded>();
  for (const [path, bytes] of snapshot.readMany([...new Set(quoted.map((hit) => hit.path))])) {
    if (bytes) sources.set(path, decode(bytes));
  }
  return sources;
}

function toEvidence(evidence: ReportedEvidence): Evidence {
  if (!('node' in evidence)) return { path: evidence.path, line: evidence.line, note: evidence.note };
  return { ...placeOfNode(evidence.node), note: evidence.note };
}

function toFix({ node, report: { fix } }: Hit, asset: Decoded | undefined): Fix | null {
  const source = node?.file ?? asset;
  if (!fix || !source) return null;
  const edits = fix.edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => ({ ...rangeOf(linesOf(source), edit), text: edit.text.replace(/\r\n?/g, '\n') }));
  return { safety: fix.safety, description: fix.description, edits };
}
