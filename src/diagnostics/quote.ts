const longestQuote = 80;

/** Quotes text from the code under review as one short code span that it cannot break out of. */
export function code(text: string): string {
  const line = text
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
    .replaceAll('`', "'")
    .trim();
  return `\`${line.length > longestQuote ? `${line.slice(0, longestQuote - 1)}…` : line || ' '}\``;
}
