import { isUtf8 } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' | 'shift_jis' | 'gbk';

const marks: readonly (readonly [Encoding, readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** A file's encoding, and the length of its byte-order mark. */
export function detectEncoding(bytes: Uint8Array): { encoding: Encoding; markLength: number } {
  for (const [encoding, mark] of marks) {
    if (mark.every((byte, index) => bytes[index] === byte)) return { encoding, markLength: mark.length };
  }
  return { encoding: unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : likeliestCodePage(bytes)), markLength: 0 };
}

/** Source is mostly ASCII, so in UTF-16 every other byte is zero. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  const sample = bytes.subarray(0, 512);
  if (!sample.includes(0)) return undefined;
  const mostlyZero = (parity: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 4;
  if (mostlyZero(1) === mostlyZero(0)) return undefined;
  return mostlyZero(1) ? 'utf-16le' : 'utf-16be';
}

/** Byte pairs of everyday text: kana, punctuation and first-level kanji; and GB 2312. */
const everydayPairs: readonly (readonly [Encoding, RegExp])[] = [
  ['shift_jis', /[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc]/g],
  ['gbk', /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/g],
];

/**
 * Nothing in a file names its code page. The guess matters to the parse only in the double-byte pages, whose second
 * byte can look like `\`. A wrong guess loses nothing, since fixes splice bytes.
 */
function likeliestCodePage(bytes: Uint8Array): Encoding {
  const raw = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

  const asUtf8 = new TextDecoder().decode(bytes);
  if (count(asUtf8, /\uFFFD/g) * 4 < count(asUtf8, /[\u0080-\uFFFC]/g)) return 'utf-8';

  // Western text has its accents and curly quotes alone among ASCII letters.
  const characters = count(raw, /[\x80-\xff][^]?/g);
  const western = count(raw, /(?<![\x80-\xff])[\x91-\x97\xa0-\xff](?![\x80-\xff\\])/g);
  if (western * 2 > characters) return 'windows-1252';

  const found = everydayPairs.find(([encoding, pair]) => count(raw, pair) * 2 > characters && decodes(bytes, encoding));
  return found?.[0] ?? 'windows-1252';
}

function decodes(bytes: Uint8Array, encoding: Encoding): boolean {
  return !new TextDecoder(encoding).decode(bytes).includes('\uFFFD');
}
