// Text from the code under review must stay text: no markup, link, mention or hidden marker.

/** Controls, line breaks, and marks that reorder or hide text. */
const unprintable = /[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]+/gu;
const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** GitHub finds mentions, references and addresses after it has undone escapes. This breaks them, unseen. */
const wordJoiner = '\u2060';

function escapeInline(text: string): string {
  return text
    .replace(unprintable, ' ')
    .replace(/@|#(?=\d)|\bGH-(?=\d)|:(?=\/\/|[\w+-]+:)|\bwww(?=\.)/gi, `$&${wordJoiner}`)
    .replace(/[&<>]/g, (character) => entities[character]!)
    .replace(/[\\`*_[\]|~$]/g, '\\$&');
}

/** Keeps the start of a line from opening a heading, a list or a code block. */
function escapeLineStart(markdown: string): string {
  return markdown.replace(/^ +/, ' ').replace(/^( ?)(?:([#+=-])|(\d+)([.)])(?= |$))/, '$1$3\\$2$4');
}

/** Any text as one inert line of Markdown. */
export function escapeAll(text: string): string {
  return escapeLineStart(escapeInline(text));
}

/** Plain text in which code stands between backticks, as one inert line of Markdown. */
export function escape(text: string): string {
  const parts = text.split(/(?<!`)`([^`]+)`(?!`)/);
  return escapeLineStart(parts.map((part, index) => (index % 2 === 1 ? codeSpan(part) : escapeInline(part))).join(''));
}

function ticksAround(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

/** Any text as inline code. */
export function codeSpan(text: string): string {
  // Markers are found in a comment's source, where a code span would not hide one.
  const line = text.replace(unprintable, ' ').replaceAll('<!--', `<${wordJoiner}!--`) || ' ';
  const ticks = ticksAround(line, 1);
  const padding = ticks.length > 1 ? ' ' : '';
  return ticks + padding + line + padding + ticks;
}

/** A fenced block that the text cannot close. The text is kept exactly, as a suggested change needs. */
export function fence(text: string, info = ''): string {
  const ticks = ticksAround(text, 3);
  const body = text === '' || text.endsWith('\n') ? text : `${text}\n`;
  return `${ticks}${info}\n${body}${ticks}`;
}

/** `text` is plain text with code between backticks. */
export function link(text: string, url: string): string {
  const target = url.replace(/[\s\p{Cc}()<>\\`"|]/gu, (character) =>
    character === '(' ? '%28' : character === ')' ? '%29' : encodeURIComponent(character),
  );
  return `[${escape(text)}](${target})`;
}

/** In a table a `|` ends the cell even inside a code span. */
export function tableCell(markdown: string): string {
  return markdown.replace(/\s*\n\s*/g, ' ').replace(/\\?\|/g, '\\|');
}
