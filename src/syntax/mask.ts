// Prepares text for the grammar. Every change keeps the length, so offsets stay those of the file.
import type { Span } from './tree.js';

/**
 * The grammar gives `?.` and `?[` the precedence of `?:`. With the `?` blanked it reads them as `.` and `[`, whose
 * precedence they really have, and lowering finds the `?` again in the file's own text.
 */
const conditionalAccess = /\?(?<![?\\]\?)(?=\s*\.(?![\d.])|\[(?!\s*[\],]))/g;

/** The grammar cannot read an empty interpolated string, or these contextual keywords as names. */
const emptyInterpolation = /\$(?=""(?!"))/g;
const keywordAsName = /\bwith\b(?!\s*[{/])|\b(?:async|await|partial|required)(?=\s*[=;,.)\]])/g;

/**
 * In `a is null && b is T && …` the grammar tries every way to end each pattern, in cubic time. Shown as `a == null`,
 * the test has one reading, and lowering finds the `is` again in the file's own text.
 */
const simpleTest = /is(?<=\sis)(\s+not)?(?=\s+(?:null|[A-Z][\w.]*)\s*(?:&&|\|\|))/g;

/** After `is`, a generic name can be read as comparisons. After `as` it can only be a type. */
const genericTest = /is(?<=\sis)(?=\s+[\w.]+<[\w\s.,<>[\]?]*>\s*(?:&&|\|\||[);]))/g;

/** The grammar cannot follow a pointer through two casts. It is shown a `~`, which binds as `*` does. */
const doubleCast = /\*(?=\([\w.<>]+\*+\)\s*\()(?<=(?:[=(,]|\breturn)\s{0,99}\*)/g;

/** The text with each character of the spans replaced by `filler`. */
export function covered(text: string, spans: readonly Span[], filler: string): string {
  let masked = '';
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (end <= masked.length) continue;
    masked += text.slice(masked.length, start);
    masked += filler.repeat(end - masked.length);
  }
  return masked + text.slice(masked.length);
}

export function maskForGrammar(text: string, hidden: readonly Span[]): string {
  const masked = covered(text, hidden, ' ');
  // Old DOS editors end a file with Ctrl+Z, which C# allows.
  const content = masked.endsWith('\x1a') ? masked.slice(0, -1) : masked;
  return content
    .replace(conditionalAccess, ' ')
    .replace(simpleTest, (words) => (words === 'is' ? '==' : `==${words.slice(2, -3)}  ~`))
    .replace(genericTest, 'as')
    .replace(doubleCast, '~')
    .replace(emptyInterpolation, ' ')
    .replace(keywordAsName, (keyword) => `${keyword.slice(0, -1)}_`);
}
