import type { Grade, Level, Report, ReportedEvidence, Rule } from '../rules/rule.js';
import { linesOf, type LineMap } from '../syntax/lines.js';
import type { Node, Span } from '../syntax/tree.js';
import type { Place, Range } from './finding.js';

/** A rule's report with its place worked out. It still holds its node, so it is not yet plain data. */
export interface Hit {
  readonly rule: Rule;
  readonly report: Report;
  readonly path: string;
  readonly range: Range;
  /** Undefined in an asset. */
  readonly node: Node | undefined;
  readonly kind: string;
  /** What the table of levels gives the kind. */
  readonly grade: Grade;
  /** The conditions that hold, as `drop:TAG`, `lower:TAG` or `advice:TAG`. Given only with the option `tagConditions`. */
  readonly conditions?: readonly string[];
  /** The level after the settings. */
  readonly level: Level;
  readonly fingerprint: string;
}

/** A hit that is going to be shown. */
export interface ConfirmedHit extends Hit {
  readonly evidence: readonly ReportedEvidence[];
  readonly ignoreAt?: Required<Place> | undefined;
}

export type PlacedReport = Omit<Hit, 'level' | 'fingerprint'>;

export function placeReport(rule: Rule, report: Report): PlacedReport {
  const { at, kind } = report;
  const grade = rule.kinds[kind];
  if (!grade) throw new Error(`The table of levels has no kind "${kind}" for ${rule.id}.`);
  if ('kind' in at) {
    const span = report.span ?? ('nameSpan' in at && at.kind !== 'member' ? at.nameSpan : at);
    return { rule, report, kind, grade, path: at.file.path, range: rangeOf(linesOf(at.file), span), node: at };
  }
  const column = at.text.length - at.text.trimStart().length + 1;
  const endColumn = Math.max(column, at.text.trimEnd().length + 1);
  return {
    rule,
    report,
    kind,
    grade,
    path: at.path,
    range: { line: at.line, column, endLine: at.line, endColumn },
    node: undefined,
  };
}

/** For a declaration, the line of its name. */
export function placeOfNode(node: Node): Required<Place> {
  const { start } = 'nameSpan' in node ? node.nameSpan : node;
  return { path: node.file.path, line: linesOf(node.file).positionAt(start).line };
}

export function causePlaceOf({ report }: PlacedReport): Place | undefined {
  const at = report.cause?.at;
  if (!at) return undefined;
  return 'file' in at ? placeOfNode(at) : { path: at.path, ...(at.line !== undefined && { line: at.line }) };
}

export function rangeOf(lines: LineMap, { start, end }: Span): Range {
  const { line: endLine, column: endColumn } = lines.positionAt(end);
  return { ...lines.positionAt(start), endLine, endColumn };
}

export function inReportOrder(a: PlacedReport, b: PlacedReport): number {
  if (a.path !== b.path) return a.path < b.path ? -1 : 1;
  const byPosition = a.range.line - b.range.line || a.range.column - b.range.column;
  return byPosition || a.rule.id.localeCompare(b.rule.id, 'en');
}
