// Finds the guids in a file without parsing it.

/** Guids end to end in one string, which takes a fraction of the memory of a set. */
export type GuidList = string;

const guidLength = 32;

export function guidListOf(guids: Iterable<string>): GuidList {
  // A copy, since a slice would keep its whole file in memory.
  return Buffer.from([...new Set(guids)].join(''), 'latin1').toString('latin1');
}

export function* guidsIn(list: GuidList): Generator<string> {
  for (let start = 0; start < list.length; start += guidLength) yield list.slice(start, start + guidLength);
}

/** Those of the guids that the list holds. */
export function guidsAmong(list: GuidList, guids: ReadonlySet<string>): string[] {
  const fewEnoughToSearchFor = 8;
  if (guids.size <= fewEnoughToSearchFor) return [...guids].filter((guid) => list.includes(guid));
  return [...guidsIn(list)].filter((guid) => guids.has(guid));
}

const isHexDigit = new Uint8Array(256);
for (const byte of Buffer.from('0123456789abcdef')) isHexDigit[byte] = 1;
const isSeparator = new Uint8Array(256);
for (const byte of Buffer.from('\\":= ')) isSeparator[byte] = 1;

/**
 * The offset of the next guid, or -1. A guid follows a word that ends in `id`: in a reference, and in `m_AssetGUID: …`, a shader
 * graph's `\"guid\":\"…` or a URL's `guid=…`. Looking backwards from where one would end passes over most bytes unread.
 */
export function nextGuid(bytes: Buffer, from: number): number {
  for (let start = from; start + guidLength <= bytes.length;) {
    let at = start + guidLength - 1;
    while (at >= start && isHexDigit[bytes[at]!]) at--;
    if (at >= start) {
      start = at + 1;
      continue;
    }
    let end = start + guidLength;
    while (end < bytes.length && isHexDigit[bytes[end]!]) end++;
    while (at > 1 && isSeparator[bytes[at]!]) at--;
    const lowerCase = 0x20;
    const followsId = (bytes[at - 1]! | lowerCase) === 0x69 && (bytes[at]! | lowerCase) === 0x64;
    if (end === start + guidLength && followsId) return start;
    start = end + 1;
  }
  return -1;
}

export function guidAt(bytes: Buffer, offset: number): string {
  return bytes.toString('latin1', offset, offset + guidLength);
}

/** A scene repeats its guids thousands of times, so they are told apart as bytes, before any string is made. */
export function guidsInText(bytes: Buffer): GuidList {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const firstByHash = new Map<number, number>();
  const offsets: number[] = [];
  for (let offset = nextGuid(bytes, 0); offset >= 0; offset = nextGuid(bytes, offset + guidLength)) {
    let hash = 0;
    for (let at = 0; at < guidLength; at += 4)
      hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(offset + at), 0x9e3779b1);
    const first = firstByHash.get(hash >> 2);
    let same = 0;
    while (first !== undefined && same < guidLength && view.getInt32(first + same) === view.getInt32(offset + same))
      same += 4;
    if (same === guidLength) continue;
    firstByHash.set(hash >> 2, offset);
    offsets.push(offset);
  }
  const list = Buffer.allocUnsafe(offsets.length * guidLength);
  offsets.forEach((offset, index) => {
    for (let at = 0; at < guidLength; at++) list[index * guidLength + at] = bytes[offset + at]!;
  });
  return list.toString('latin1');
}

/**
 * A binary asset lists the files that it refers to: an empty name, a guid with each byte's digits swapped, the type 2 or 3,
 * and an empty path. Other bytes can look the same, and give guids that no file has.
 */
export function* guidsInBinary(bytes: Buffer): Generator<string> {
  const longestHeader = 2 ** 20;
  const header = bytes.subarray(0, longestHeader);
  for (const type of [2, 3]) {
    const tail = Buffer.from([type, 0, 0, 0, 0]);
    for (let end = header.indexOf(tail, 17); end >= 0; end = header.indexOf(tail, end + 1)) {
      const guid = header.subarray(end - 16, end);
      if (header[end - 17] === 0 && !guid.includes('\0\0\0')) yield guid.toString('hex').replace(/(.)(.)/g, '$2$1');
    }
  }
}
