// Decides where in the diff a file's findings stand, and what their comments suggest.
import type { Edit, Finding } from '../../review/finding.js';
import type { Patch } from './patch.js';
import { collide, type Lines, linesOfEdits, type SourceText } from './source-text.js';

export interface FileView {
  readonly source: SourceText;
  readonly patch: Patch;
  /** GitHub writes a suggestion as UTF-8, which would damage a file in any other encoding. */
  readonly isUtf8: boolean;
}

/** Findings that share lines of the diff, and so one comment. */
export interface Anchor extends Lines {
  readonly findings: readonly Finding[];
  /** What replaces the lines, and the findings whose fixes it holds. */
  readonly suggestion: { readonly text: string; readonly fixes: readonly Finding[] } | undefined;
}

interface Placed extends Lines {
  readonly finding: Finding;
  readonly suggests: boolean;
}

/** A suggestion is stretched over this many lines at most to take in its finding. */
const longestStretch = 12;
const longestSuggestion = { lines: 80, characters: 8000 };

/** The findings come in the order of their priority, which decides between fixes that collide. */
export function anchorFindings(findings: readonly Finding[], file: FileView): Anchor[] {
  const placed = findings.flatMap((finding) => placeFix(finding, file) ?? placeAlone(finding, file) ?? []);
  const priority = new Map(findings.map((finding, index) => [finding, index]));
  return clustersOf(placed, file.source).map((cluster) => {
    cluster.sort((a, b) => priority.get(a.finding)! - priority.get(b.finding)!);
    const suggesting = cluster.filter((each) => each.suggests);
    const lines = suggesting.length > 0 ? spanOf(suggesting) : spanOf([cluster[0]!]);
    const fixable = suggesting.map((each) => each.finding);
    return { ...lines, findings: cluster.map((each) => each.finding), suggestion: suggest(fixable, lines, file) };
  });
}

function placeFix(finding: Finding, file: FileView): Placed | undefined {
  if (!finding.fix || finding.fix.edits.length === 0 || !file.isUtf8 || file.source.hasMixedLineEnds) return undefined;
  const edited = linesOfEdits(finding.fix.edits);
  const stretched = spanOf([edited, { first: finding.line, last: finding.line }]);
  const choices = stretched.last - stretched.first < longestStretch ? [stretched, edited] : [edited];
  const lines = choices.find((choice) => suggest([finding], choice, file));
  return lines && { ...lines, finding, suggests: true };
}

function placeAlone(finding: Finding, { source, patch }: FileView): Placed | undefined {
  for (let line = finding.line; line <= finding.endLine; line++) {
    if (patch.has(source.gitLine(line))) return { first: line, last: line, finding, suggests: false };
  }
  return undefined;
}

/** GitHub cannot apply two suggestions on one line in a batch. */
function clustersOf(placed: readonly Placed[], source: SourceText): Placed[][] {
  const clusters: Placed[][] = [];
  let lastLine = 0;
  for (const each of placed.toSorted((a, b) => a.first - b.first)) {
    if (source.gitLine(each.first) > lastLine) clusters.push([]);
    clusters.at(-1)!.push(each);
    lastLine = Math.max(lastLine, source.gitLine(each.last));
  }
  return clusters;
}

function spanOf(ranges: readonly Lines[]): Lines {
  return { first: Math.min(...ranges.map(({ first }) => first)), last: Math.max(...ranges.map(({ last }) => last)) };
}

function suggest(findings: readonly Finding[], lines: Lines, { source, patch }: FileView): Anchor['suggestion'] {
  if (findings.length === 0 || lines.last - lines.first >= longestSuggestion.lines) return undefined;
  // The texts differ where a byte-order mark or a lone CR would be lost.
  const before = source.slice(lines);
  if (patch.replaceable(source.gitLine(lines.first), source.gitLine(lines.last)) !== before) return undefined;

  const edits: Edit[] = [];
  const fixes: Finding[] = [];
  for (const finding of findings) {
    const own = finding.fix!.edits.filter((edit) => !edits.some((other) => isSameEdit(edit, other)));
    if (own.some((edit) => edits.some((other) => collide(edit, other)))) continue;
    edits.push(...own);
    fixes.push(finding);
  }
  const text = source.slice(lines, edits);
  // Markdown cannot carry a NUL, and GitHub drops a last line that is empty.
  const survivesMarkdown = !/\0|(^|\n)$/.test(text) && text.length <= longestSuggestion.characters;
  return text !== before && survivesMarkdown ? { text, fixes } : undefined;
}

function isSameEdit(a: Edit, b: Edit): boolean {
  return (['line', 'column', 'endLine', 'endColumn', 'text'] as const).every((key) => a[key] === b[key]);
}
