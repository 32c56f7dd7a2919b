import { blobId } from './memory-snapshot.js';
import type { Snapshot, SnapshotEntry } from './snapshot.js';

/** A snapshot in which some files have other content. A file given as `undefined` is listed, but cannot be read. */
export function overlaySnapshot(under: Snapshot, contents: ReadonlyMap<string, Uint8Array | undefined>): Snapshot {
  if (contents.size === 0) return under;
  const ids = new Map([...contents].map(([path, bytes]) => [path, bytes ? blobId(bytes) : `unread:${path}`]));
  const overlay = (entry: SnapshotEntry): SnapshotEntry => {
    const id = ids.get(entry.path);
    return id === undefined ? entry : { path: entry.path, id };
  };
  return {
    list: (...suffixes) => under.list(...suffixes).map(overlay),
    entry(path) {
      const entry = under.entry(path);
      return entry && overlay(entry);
    },
    read: (path) => (contents.has(path) ? contents.get(path) : under.read(path)),
    *readMany(paths) {
      const others = under.readMany(paths.filter((path) => !contents.has(path)))[Symbol.iterator]();
      for (const path of paths) yield contents.has(path) ? [path, contents.get(path)] : others.next().value;
    },
    sizeOf: (path) => (contents.has(path) ? contents.get(path)?.length : under.sizeOf(path)),
  };
}
