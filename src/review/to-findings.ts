import { withUsings } from '../fixes/usings.js';
import type { ReportedEvidence, TextEdit } from '../rules/rule.js';
import type { Model } from '../semantics/model.js';
import type { Snapshot } from '../source/snapshot.js';
import { decode, type Decoded } from '../syntax/decode.js';
import { linesOf } from '../syntax/lines.js';
import type { Analysis, Edit, Evidence, Finding, Fix } from './finding.js';
import { digest } from './fingerprints.js';
import { asOne } from './groups.js';
import { causePlaceOf, inReportOrder, placeOfNode, rangeOf, type ConfirmedHit, type Hit } from './hit.js';

const largestQuotedAsset = 2 ** 20;

/** Turns each group of hits into one finding of plain data, with the text of the files that they are in. */
export function toFindings(
  groups: readonly (readonly ConfirmedHit[])[],
  model: Model,
): Pick<Analysis, 'findings' | 'merged' | 'sources' | 'notUtf8'> {
  const sources = sourcesOf(groups.flat(), model.snapshot);
  const taken = new Set<string>();
  const toFinding = (hit: ConfirmedHit): Finding => {
    const { rule, kind, level, path, range, report, conditions } = hit;
    // Two files can declare types of the same name with the same code.
    let { fingerprint } = hit;
    while (taken.has(fingerprint)) fingerprint = digest(fingerprint, path);
    taken.add(fingerprint);
    const causeAt = causePlaceOf(hit);
    return {
      rule: rule.id,
      kind,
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
      ...(hit.ignoreAt && { ignoreAt: hit.ignoreAt }),
      evidence: hit.evidence.map(toEvidence),
      fix: toFix(model, hit, sources.get(path)),
      ...(conditions && { conditions }),
    };
  };
  const merged: Record<string, Finding[]> = {};
  const findings = groups
    .toSorted((a, b) => inReportOrder(a[0]!, b[0]!))
    .map((hits) => {
      const members = hits.map(toFinding);
      if (hits[0]!.report.group) merged[members[0]!.fingerprint] = members;
      return asOne(members);
    });
  return {
    findings,
    merged,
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

function toFix(model: Model, { node, report: { fix } }: Hit, asset: Decoded | undefined): Fix | null {
  const source = node?.file ?? asset;
  if (!fix || !source) return null;
  const place = (edits: readonly TextEdit[]): Edit[] =>
    edits
      .toSorted((a, b) => a.start - b.start || a.end - b.end)
      .map((edit) => ({ ...rangeOf(linesOf(source), edit), text: edit.text.replace(/\r\n?/g, '\n') }));
  const importing = node && withUsings(model, node, fix.edits);
  const { safety, description } = fix;
  return { safety, description, edits: place(fix.edits), ...(importing && { editsWithUsings: place(importing) }) };
}
