import { maxReadBytes } from '../paths.js';
import type { Snapshot } from '../snapshot.js';

/**
 * Tells `onFault` of each read that fails, and throws the error that it gives. The analysis would only skip the file,
 * but in a clone it is a sign of damage, which a new clone mends.
 */
export function watchedSnapshot(snapshot: Snapshot, onFault: (error: unknown) => Error): Snapshot {
  const watch = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw onFault(error);
    }
  };
  const checked = (path: string, bytes: Uint8Array | undefined): Uint8Array | undefined => {
    const isLost = !bytes && snapshot.entry(path) && (snapshot.sizeOf(path) ?? 0) <= maxReadBytes;
    if (isLost) onFault(new Error('a file is missing from the clone'));
    return bytes;
  };

  return {
    list: (...suffixes) => snapshot.list(...suffixes),
    entry: (path) => snapshot.entry(path),
    sizeOf: (path) => watch(() => snapshot.sizeOf(path)),
    read: (path) => watch(() => checked(path, snapshot.read(path))),
    *readMany(paths, options) {
      try {
        for (const [path, bytes] of snapshot.readMany(paths, options)) yield [path, checked(path, bytes)];
      } catch (error) {
        throw onFault(error);
      }
    },
  };
}
