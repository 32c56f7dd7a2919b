import type { Range } from '../review/finding.js';
import type { LineMap } from '../syntax/lines.js';
import { printable } from './plain.js';

const widestLine = 160;
const wideCharacter =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303F\uFF01-\uFF60]/gu;

function shown(source: string): string {
  return printable(source.replaceAll('\t', '    '));
}

/** How many terminal cells some source takes. */
function widthOf(source: string): number {
  return [...shown(source).replace(/\p{M}/gu, '').replace(wideCharacter, '  ')].length;
}

/** A line of source as it is safe to print, cut down to the part around a column if it is very long. */
export function sourceLine(text: string, column = 1): { text: string; widthUpTo(column: number): number } {
  const start = text.length > widestLine ? Math.max(0, column - 1 - widestLine / 4) : 0;
  const end = start + widestLine;
  const opening = start > 0 ? '…' : '';
  return {
    text: opening + shown(text.slice(start, end)) + (end < text.length ? '…' : ''),
    widthUpTo: (upTo) => opening.length + widthOf(text.slice(start, Math.min(end, upTo - 1))),
  };
}

/** The first line of a range, and the marks that underline the range in it. */
export function underlined(lines: LineMap, range: Range): { text: string; indent: string; marks: string } {
  const source = lines.lineText(range.line);
  const { text, widthUpTo } = sourceLine(source, range.column);
  const from = widthUpTo(range.column);
  const to = widthUpTo(range.endLine === range.line ? range.endColumn : source.length + 1);
  return { text, indent: ' '.repeat(from), marks: '^'.repeat(Math.max(1, to - from)) };
}
