import { diffArrays } from 'diff';
import { applyEdits } from '../review/edits.js';
import type { Fix, Range } from '../review/finding.js';
import type { LineMap } from '../syntax/lines.js';
import { printable } from './plain.js';
import { widthOf } from './wrap.js';

const maxLineWidth = 160;
const minLineWidth = 20;

function shown(source: string): string {
  return printable(source.replaceAll('\t', '    '));
}

/** A line of source as it is safe to print. If it is wider than `room`, it is cut down to the part around a column. */
function sourceLine(text: string, column: number, room: number): { text: string; widthUpTo(column: number): number } {
  const width = Math.max(minLineWidth, Math.min(room, maxLineWidth));
  const fits = (start: number, end: number, cells: number): boolean =>
    end - start <= cells && widthOf(shown(text.slice(start, end))) <= cells;
  let [start, end] = [0, text.length];
  if (!fits(start, end, width)) {
    const indent = text.length - text.trimStart().length;
    const startsEarly = fits(indent, end, width - 1) || column - 1 - indent < width / 2;
    start = startsEarly ? Math.min(indent, column - 1) : column - 1 - Math.floor(width / 4);
    end = Math.min(end, start + width);
    while (!fits(start, end, width - Number(start > 0) - Number(end < text.length))) end--;
  }
  const opening = start > 0 ? '…' : '';
  return {
    text: opening + shown(text.slice(start, end)) + (end < text.length ? '…' : ''),
    widthUpTo: (upTo) => opening.length + widthOf(shown(text.slice(start, Math.min(end, upTo - 1)))),
  };
}

/** The first line of a range, and the marks that underline the range in it. */
export function underlined(
  lines: LineMap,
  range: Range,
  room: number,
): { text: string; indent: string; marks: string } {
  const source = lines.lineText(range.line);
  const { text, widthUpTo } = sourceLine(source, range.column, room);
  const from = widthUpTo(range.column);
  const to = widthUpTo(range.endLine === range.line ? range.endColumn : source.length + 1);
  return { text, indent: ' '.repeat(from), marks: '^'.repeat(Math.max(1, to - from)) };
}

export interface ChangedLine {
  readonly sign: '-' | '+';
  readonly text: string;
}

/** The lines that a fix removes and adds. */
export function changedLines({ edits }: Fix, lines: LineMap): ChangedLine[] {
  const first = Math.min(...edits.map(({ line }) => line));
  const last = Math.max(...edits.map(({ endLine }) => endLine));
  const before = Array.from({ length: last - first + 1 }, (_, index) => lines.lineText(first + index));
  const shifted = edits.map((edit) => ({ ...edit, line: edit.line - first + 1, endLine: edit.endLine - first + 1 }));
  const after = applyEdits(before.join('\n'), shifted).split('\n');
  return diffArrays(before, after)
    .filter(({ added, removed }) => added || removed)
    .flatMap(({ added, value }) =>
      value.map((line): ChangedLine => ({ sign: added ? '+' : '-', text: sourceLine(line, 1, Infinity).text })),
    );
}
