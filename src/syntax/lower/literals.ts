import type { RawNode } from '../raw-tree.js';
import type { Literal } from '../tree.js';
import type { Lowering } from './context.js';

const literalKinds = new Map<string, Literal['literal']>([
  ['null_literal', 'null'],
  ['boolean_literal', 'bool'],
  ['integer_literal', 'integer'],
  ['real_literal', 'real'],
  ['character_literal', 'char'],
  ['string_literal', 'string'],
  ['verbatim_string_literal', 'string'],
  ['raw_string_literal', 'string'],
]);

const escapes: Readonly<Record<string, string>> = {
  0: '\0',
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

export function lowerLiteral(raw: RawNode, context: Lowering): Literal | undefined {
  const literal = literalKinds.get(raw.type);
  if (!literal) return undefined;
  const text = context.text(raw);
  const isQuoted = literal === 'string' || literal === 'char';
  const isMaskedInterpolation = text === '""' && context.file.text[raw.start - 1] === '$';
  const span = isMaskedInterpolation ? { start: raw.start - 1, end: raw.end } : raw;
  return context.make('literal', span, { literal, value: isQuoted ? contentOf(text.replace(/u8$/i, '')) : text });
}

function contentOf(quoted: string): string {
  if (quoted.startsWith('@')) return quoted.slice(2, -1).replaceAll('""', '"');
  if (quoted.startsWith('"""')) return rawContentOf(quoted);
  return quoted.slice(1, -1).replace(/\\(?:u(.{4})|U(.{8})|x([\da-fA-F]{1,4})|(.))/g, (all, short, long, hex, char) => {
    if (char !== undefined) return escapes[char] ?? char;
    const codePoint = parseInt(short ?? long ?? hex, 16);
    return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : all;
  });
}

/** The closing quotes of a multi-line raw string set the indentation that is removed. */
function rawContentOf(quoted: string): string {
  const fence = /^"+/.exec(quoted)![0].length;
  const lines = quoted.slice(fence, -fence).split(/\r\n?|\n/);
  if (lines.length === 1) return lines[0]!;
  const indent = lines.at(-1)!.length;
  return lines
    .slice(1, -1)
    .map((line) => line.slice(indent))
    .join('\n');
}
