import MarkdownIt from 'markdown-it';
import type { ReviewComment } from './records.js';

/** The lines that a comment suggests, as a Markdown parser sees them. */
export function suggestionOf(comment: Pick<ReviewComment, 'body'>): string[] | undefined {
  const fences = new MarkdownIt({ html: true }).parse(comment.body, {}).filter((token) => token.info === 'suggestion');
  if (fences.length > 1) throw new Error('A comment holds more than one suggestion.');
  return fences[0]?.content.split('\n').slice(0, -1);
}

/** Applies a suggestion as GitHub does: whole lines, in UTF-8, with the file's line ends. */
export function applySuggestion(comment: ReviewComment, commented: string, current: string): string {
  const suggestion = suggestionOf(comment);
  if (!suggestion) throw new Error('The comment suggests nothing.');
  const first = (comment.start_line ?? comment.line) - 1;
  const anchored = commented.split('\n').slice(first, comment.line);
  const lines = current.split('\n');
  const [at] = [...lines.keys()]
    .filter((index) => anchored.every((line, offset) => lines[index + offset] === line))
    .sort((a, b) => Math.abs(a - first) - Math.abs(b - first));
  if (at === undefined) throw new Error('The suggestion is outdated.');
  const ending = anchored[0]!.endsWith('\r') ? '\r' : '';
  const result = lines.toSpliced(at, anchored.length, ...suggestion.map((line) => line + ending)).join('\n');
  if (result === current) throw new Error('The suggestion changes nothing.');
  return result;
}
