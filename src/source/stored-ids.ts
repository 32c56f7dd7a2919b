import type { Indexed } from './git-index.js';
import type { Git } from './git.js';
import { pointerTo } from './lfs/pointer.js';
import { withLineFeeds } from './line-ends.js';
import { blobId } from './memory-snapshot.js';

/**
 * Gives the id under which git would store a file from the disk. Git may convert its line ends or move it to LFS, by
 * filters that we must not run, so the form that the index already knows is taken.
 */
export function storedIds(git: Git, indexed: readonly Indexed[]): (path: string, bytes: Uint8Array) => string {
  if (indexed.length === 0) return (_, bytes) => blobId(bytes);
  const algorithm = indexed[0]!.id.length === 64 ? 'sha256' : 'sha1';
  let known: Set<string> | undefined;
  let convertsLineEnds: boolean | undefined;
  return (path, bytes) => {
    known ??= new Set(indexed.map(({ id }) => id));
    const plain = blobId(bytes, algorithm);
    if (known.has(plain)) return plain;
    const isText = !bytes.subarray(0, 8000).includes(0);
    const converted = isText ? withLineFeeds(bytes) : bytes;
    const withFeeds = converted === bytes ? plain : blobId(converted, algorithm);
    if (known.has(withFeeds)) return withFeeds;
    const pointer = path.endsWith('.cs') ? undefined : blobId(pointerTo(bytes), algorithm);
    if (pointer && known.has(pointer)) return pointer;
    if (withFeeds === plain) return plain;
    convertsLineEnds ??= /^(true|input)$/i.test(git.tryText(['config', 'core.autocrlf']) ?? '');
    return convertsLineEnds ? withFeeds : plain;
  };
}
