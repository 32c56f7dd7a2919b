import { isAscii } from 'node:buffer';
import { createRequire } from 'node:module';
import { detectEncoding, type Encoding } from './encodings.js';
import type { Span } from './tree.js';

export interface Decoded {
  /** Without the byte-order mark. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly markLength: number;
}

export interface Splice extends Span {
  readonly text: string;
}

/** Reads a source file in whichever encoding it was saved. */
export function decode(bytes: Uint8Array): Decoded {
  const { encoding, markLength } = detectEncoding(bytes);
  return { text: decodeAs(bytes.subarray(markLength), encoding), encoding, markLength };
}

/**
 * Applies edits, given as offsets into the decoded text, and changes no other byte. New text takes the file's
 * encoding and the line end of the line that it lands on. Throws if edits overlap or cannot be encoded.
 */
export function spliceBytes(bytes: Uint8Array, edits: readonly Splice[]): Uint8Array {
  const decoded = decode(bytes);
  const byteOffset = byteOffsets(bytes, decoded);
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const start = byteOffset(edit.start);
    if (start < copied) throw new Error('the edits overlap');
    const text = edit.text.replace(/\r\n?|\n/g, lineEndAt(decoded.text, edit.start));
    parts.push(bytes.subarray(copied, start), encode(text, decoded.encoding));
    copied = byteOffset(edit.end);
  }
  return Buffer.concat([...parts, bytes.subarray(copied)]);
}

function lineEndAt(text: string, offset: number): string {
  return (/\r\n?|\n/.exec(text.slice(offset)) ?? /\r\n?|\n/.exec(text))?.[0] ?? '\n';
}

function byteOffsets(bytes: Uint8Array, { text, encoding, markLength }: Decoded): (offset: number) => number {
  if (encoding.startsWith('utf-16')) return (offset) => markLength + offset * 2;
  if (text.length === bytes.length - markLength) return (offset) => markLength + offset;
  if (encoding === 'utf-8' && !text.includes('\uFFFD')) {
    return (offset) => markLength + Buffer.byteLength(text.slice(0, offset));
  }
  // Encoding the text again need not give the same bytes, so watch the decoder consume them.
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  const offsets = [markLength];
  for (let index = markLength; index < bytes.length; index++) {
    const { length } = decoder.decode(bytes.subarray(index, index + 1), { stream: true });
    for (let unit = 1; unit <= length; unit++) offsets.push(unit === length ? index + 1 : index);
  }
  return (offset) => offsets[offset] ?? bytes.length;
}

// Loaded on first use: few files need it, and its tables are large.
const iconv = (): typeof import('iconv-lite') => createRequire(import.meta.url)('iconv-lite');

function decodeAs(bytes: Uint8Array, encoding: Encoding): string {
  // Most files are ASCII, and Latin-1 decodes several times faster.
  if (encoding === 'utf-8' && isAscii(bytes))
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  // Some Node versions decode this page as Latin-1.
  if (encoding === 'windows-1252') return iconv().decode(Buffer.from(bytes), encoding);
  return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
}

function encode(text: string, encoding: Encoding): Uint8Array {
  const bytes = encoding === 'utf-8' ? Buffer.from(text) : iconv().encode(text, encoding);
  if (text.includes('\uFFFD') || decodeAs(bytes, encoding) !== text) {
    throw new Error(`the fix holds characters that cannot be written back as ${encoding}`);
  }
  return bytes;
}
