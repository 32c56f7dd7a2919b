// A light scan of C# text that tells code from comments, literals and directives, without parsing.
import { maxNesting } from './limits.js';
import type { Span } from './tree.js';

export interface Island extends Span {
  readonly kind: 'comment' | 'literal' | 'directive';
}

/** Every comment, string or character literal and preprocessor line, in order. */
export function islandsOf(text: string): Island[] {
  const islands: Island[] = [];
  const opening = /\/[/*]|["'#]/g;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const island = islandAt(text, match.index);
    if (!island) continue;
    islands.push(island);
    opening.lastIndex = island.end;
  }
  return islands;
}

/** The island that the `/`, quote or `#` at `offset` opens, if it opens one. */
export function islandAt(text: string, offset: number, depth = 0): Island | undefined {
  switch (text[offset]) {
    case '/':
      return spanned('comment', offset, matchEnd(comment, text, offset));
    case "'":
      return spanned('literal', offset, matchEnd(character, text, offset));
    case '#':
      return opensLine(text, offset) ? spanned('directive', offset, matchEnd(restOfLine, text, offset)) : undefined;
    default:
      return stringAt(text, offset, depth);
  }
}

/** The offset of the next character that is not white space, a comment or a directive. */
export function skipTrivia(text: string, offset: number): number {
  const next = text.charCodeAt(offset);
  const canOpenTrivia = next <= 0x20 || next === 0x2f || next === 0x23 || next > 0x7f;
  return canOpenTrivia ? matchEnd(trivia, text, offset) : offset;
}

const comment = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/y;
const character = /'(?:[^'\\\r\n]|\\[^\r\n][0-9a-fA-F]{0,8})'/y;
const restOfLine = /[^\r\n]*/y;
const trivia = /(?:\s+|\/\/[^\r\n]*|\/\*[^]*?\*\/|#[^\r\n]*)*/y;
const quotes = /"+/y;

function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

function spanned(kind: Island['kind'], start: number, end: number): Island | undefined {
  return end > start ? { kind, start, end } : undefined;
}

function opensLine(text: string, offset: number): boolean {
  let before = offset - 1;
  while (before >= 0 && /[^\S\r\n]/.test(text[before]!)) before--;
  return before < 0 || text[before] === '\n' || text[before] === '\r';
}

function stringAt(text: string, quote: number, depth: number): Island {
  let start = quote;
  while (text[start - 1] === '$' || text[start - 1] === '@') start--;
  const prefix = text.slice(start, quote);
  const verbatim = prefix.includes('@');
  const fence = text.slice(quote, matchEnd(quotes, text, quote));
  if (fence.length >= 3 && !verbatim) {
    const close = text.indexOf(fence, quote + fence.length);
    return { kind: 'literal', start, end: close < 0 ? text.length : close + fence.length };
  }

  const hasHoles = prefix.includes('$') && depth < maxNesting;
  let at = quote + 1;
  while (at < text.length) {
    const char = text[at];
    const isDoubled = (char === '{' || (char === '"' && verbatim)) && text[at + 1] === char;
    if (isDoubled || (char === '\\' && !verbatim)) at += 2;
    else if (char === '"') return { kind: 'literal', start, end: at + 1 };
    else if (!verbatim && (char === '\n' || char === '\r')) break;
    else at = char === '{' && hasHoles ? holeEnd(text, at + 1, depth + 1) : at + 1;
  }
  return { kind: 'literal', start, end: Math.min(at, text.length) };
}

function holeEnd(text: string, offset: number, depth: number): number {
  let open = 0;
  for (let at = offset; at < text.length; at++) {
    const char = text[at]!;
    if (char === '"' || char === "'") at = (islandAt(text, at, depth)?.end ?? at + 1) - 1;
    else if ('([{'.includes(char)) open++;
    else if (open > 0 && ')]}'.includes(char)) open--;
    else if (open === 0 && (char === '}' || char === ':' || char === ';')) return at + 1;
  }
  return text.length;
}
