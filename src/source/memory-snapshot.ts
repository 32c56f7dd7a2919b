import { createHash } from 'node:crypto';
import type { Snapshot, SnapshotEntry } from './snapshot.js';

/** The id that git gives a blob with this content. */
export function blobId(bytes: Uint8Array, algorithm = 'sha1'): string {
  return createHash(algorithm).update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** A snapshot of files held in memory. Strings are stored as UTF-8. */
export function memorySnapshot(files: Readonly<Record<string, string | Uint8Array>>): Snapshot {
  const contents = new Map<string, Uint8Array>();
  const entries = new Map<string, SnapshotEntry>();
  for (const [path, content] of Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    contents.set(path, bytes);
    entries.set(path, { path, id: blobId(bytes) });
  }
  return {
    list: (...suffixes) => [...entries.values()].filter(({ path }) => suffixes.some((end) => path.endsWith(end))),
    entry: (path) => entries.get(path),
    read: (path) => contents.get(path),
    readMany: (paths) => paths.map((path) => [path, contents.get(path)] as const),
    sizeOf: (path) => contents.get(path)?.length,
  };
}
