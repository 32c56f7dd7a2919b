import type { Snapshot } from './snapshot.js';

/** A snapshot whose files pass through `filter` as they are read. */
export function filteredSnapshot(under: Snapshot, filter: (path: string, bytes: Uint8Array) => Uint8Array): Snapshot {
  return {
    list: (...suffixes) => under.list(...suffixes),
    entry: (path) => under.entry(path),
    sizeOf: (path) => under.sizeOf(path),
    read(path) {
      const bytes = under.read(path);
      return bytes && filter(path, bytes);
    },
    *readMany(paths, options) {
      for (const [path, bytes] of under.readMany(paths, options)) yield [path, bytes && filter(path, bytes)];
    },
  };
}
