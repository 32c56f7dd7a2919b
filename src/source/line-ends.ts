const [lineFeed, carriageReturn] = [0x0a, 0x0d];

/** The bytes with LF in place of each CRLF and lone CR. They are the same object if there is none. */
export function withLineFeeds(bytes: Uint8Array): Uint8Array {
  if (!Buffer.prototype.includes.call(bytes, carriageReturn)) return bytes;
  const result = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index]!;
    if (byte !== carriageReturn) result[length++] = byte;
    else if (bytes[index + 1] !== lineFeed) result[length++] = lineFeed;
  }
  return result.subarray(0, length);
}
