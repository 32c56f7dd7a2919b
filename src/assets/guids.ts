// Finds the guids in a file without parsing it.

/** Guids end to end in one string, which takes a fraction of the memory of a set. */
export type GuidList = string;

const guidLength = 32;

/** In a reference, and in what stands for one: `m_AssetGUID: …`, a shader graph's `\"guid\":\"…`, a URL's `guid=…`. */
export const guidPattern = /(?:uid|UID)[\\":= ]{1,6}([0-9a-f]{32})/g;

export function guidListOf(guids: Iterable<string>): GuidList {
  // A copy, since a slice would keep its whole file in memory.
  return Buffer.from([...new Set(guids)].join(''), 'latin1').toString('latin1');
}

export function* guidsIn(list: GuidList): Generator<string> {
  for (let start = 0; start < list.length; start += guidLength) yield list.slice(start, start + guidLength);
}

export function* guidsInText(text: string): Generator<string> {
  let last: string | undefined;
  for (const match of text.matchAll(guidPattern)) {
    if (match[1] !== last) yield (last = match[1]!);
  }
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
