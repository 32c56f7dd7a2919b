// Splits a scene, prefab or `.asset` file into its documents without decoding them.

/** One `--- !u!CLASS &ID` section. `start` and `end` are byte offsets. */
export interface AssetDocument {
  readonly classId: number;
  readonly id: bigint;
  /** A stand-in, without fields, for an object that lives in a prefab. */
  readonly isStripped: boolean;
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

const lineFeed = 0x0a;
const dash = 0x2d;
const longestHeader = 64;
const header = /^--- !u!(\d{1,10}) &(-?\d{1,20})( stripped)?/;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function* documentsOf(bytes: Buffer): Generator<AssetDocument> {
  let open: { -readonly [Key in keyof AssetDocument]: AssetDocument[Key] } | undefined;
  let line = 1;
  for (let start = 0; start < bytes.length; line++) {
    const found = bytes.indexOf(lineFeed, start);
    const end = found < 0 ? bytes.length : found;
    const match = bytes[start] === dash && header.exec(bytes.toString('latin1', start, start + longestHeader));
    if (match) {
      if (open) {
        open.end = start;
        yield open;
      }
      const [, classId, id, stripped] = match;
      open = { classId: Number(classId), id: BigInt(id!), isStripped: !!stripped, line, start, end: bytes.length };
    }
    start = end + 1;
  }
  if (open) yield open;
}

const opening = '\n--- !u!';

function endOfDocument(text: string, from: number): number {
  return text.indexOf(opening, from) + 1 || text.length;
}

/** Gives the document around each offset, for offsets that never decrease. It looks at no other document. */
export function documentFinder(bytes: Buffer): (offset: number) => AssetDocument | undefined {
  const text = bytes.toString('latin1');
  const lineAt = lineCounter(text, 1);
  let document: AssetDocument | undefined;
  let end = 0;
  return (offset) => {
    if (offset < end) return document;
    const start = text.lastIndexOf(opening, offset) + 1;
    const [, classId, id, stripped] = header.exec(text.slice(start, start + longestHeader)) ?? [];
    end = endOfDocument(text, offset);
    document = id
      ? { classId: Number(classId), id: BigInt(id), isStripped: !!stripped, line: lineAt(start), start, end }
      : undefined;
    return document;
  };
}

/** The first line of each `MonoBehaviour` document, and a line that is past its end. */
export function linesOfScripts(bytes: Buffer): { line: number; nextLine: number }[] {
  const text = bytes.toString('latin1');
  const lineAt = lineCounter(text, 1);
  return Array.from(text.matchAll(/^--- !u!114 &/gm), ({ index }) => {
    const [line, end] = [lineAt(index), endOfDocument(text, index)];
    return { line, nextLine: end === text.length ? Infinity : lineAt(end) };
  });
}

/** Gives the line of each offset in a text, for offsets that never decrease. */
export function lineCounter(text: string, firstLine: number): (offset: number) => number {
  let line = firstLine;
  let nextFeed = text.indexOf('\n');
  return (offset) => {
    for (; nextFeed >= 0 && nextFeed < offset; line++) nextFeed = text.indexOf('\n', nextFeed + 1);
    return line;
  };
}
