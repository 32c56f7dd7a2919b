import { islandsOf } from './scanner.js';

/** The words, literals and single punctuation marks of some C#: all that reformatting leaves as it is. */
export function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  let offset = 0;
  const takeCodeUpTo = (end: number): void => {
    for (const [token] of text.slice(offset, end).matchAll(/[\p{L}\p{N}\p{M}_]+|\S/gu)) tokens.push(token);
  };
  for (const { kind, start, end } of islandsOf(text)) {
    takeCodeUpTo(start);
    if (kind === 'literal') tokens.push(text.slice(start, end).replace(/\r\n?/g, '\n'));
    offset = end;
  }
  takeCodeUpTo(text.length);
  return tokens;
}
