import { withLineFeeds } from '../source/line-ends.js';
import { decode } from './decode.js';

const opening = /^\s*(?:%YAML|--- !u!)/;

/**
 * A `.meta` file or text asset as Unity writes it: UTF-8 with LF and no byte-order mark. Readers then need to know one
 * form, and offsets hold for every checkout of a blob. Other files are returned as they are.
 */
export function asUnityWritesIt(path: string, bytes: Uint8Array): Uint8Array {
  if (path.endsWith('.cs')) return bytes;
  const { text, encoding, markLength } = decode(bytes.subarray(0, 32));
  if (!path.endsWith('.meta') && !opening.test(text)) return bytes;
  return withLineFeeds(encoding.startsWith('utf-16') ? Buffer.from(decode(bytes).text) : bytes.subarray(markLength));
}
