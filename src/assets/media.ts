// The size and header of audio and texture files, which must never be downloaded in bulk.
import { perModel, type Model } from '../semantics/model.js';
import { maxPointerBytes } from '../source/lfs/pointer.js';
import { asBuffer } from './documents.js';
import { absent, maxAssetBytes, pointedSize, type Unreadable } from './formats.js';
import { storeOf } from './store.js';

export interface Media {
  readonly path: string;
  readonly size: number;
  /** Undefined when only the size is known, as for a file in Git LFS. */
  readonly bytes: Buffer | undefined;
}

/** How many files of unknown size one run may download: enough for a change that adds a few. */
export const maxDownloads = 8;

const downloadsOf = perModel(() => new Set<string>());

const notDownloaded: Unreadable = {
  cause: 'absent',
  reason: `its size is not known, and no more than ${maxDownloads} audio and texture files are downloaded`,
};

/** Those of the files that have at least `minSize` bytes, one at a time. */
export function* mediaOf(model: Model, paths: readonly string[], minSize: number): Generator<Media> {
  const { snapshot } = model;
  const downloads = downloadsOf(model);
  const toRead: string[] = [];
  for (const path of paths.filter((path) => snapshot.entry(path))) {
    const size = snapshot.sizeOf(path);
    if (size === undefined) {
      if (downloads.size < maxDownloads) downloads.add(path);
      if (downloads.has(path)) toRead.push(path);
      else storeOf(model).unreadable.set(path, notDownloaded);
    } else if (size > maxAssetBytes) {
      yield { path, size, bytes: undefined };
    } else if (size >= minSize || size <= maxPointerBytes) {
      toRead.push(path);
    }
  }

  for (const [path, bytes] of toRead.length > 0 ? snapshot.readMany(toRead) : []) {
    if (!bytes) {
      storeOf(model).unreadable.set(path, absent);
      continue;
    }
    const pointed = pointedSize(bytes);
    const size = pointed ?? bytes.length;
    if (size >= minSize) yield { path, size, bytes: pointed === undefined ? asBuffer(bytes) : undefined };
  }
}
