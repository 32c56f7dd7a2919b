// Reads assets on demand, in batches, and keeps their summaries.
import { LRUCache } from 'lru-cache';
import { perModel } from '../semantics/model.js';
import type { Snapshot } from '../source/snapshot.js';
import { asBuffer } from './documents.js';
import { absent, type AssetKind, kindOf, refuseContent, refuseSize, type Unreadable } from './formats.js';
import { scanAsset } from './scan.js';
import type { Summary } from './summary.js';

export interface Asset {
  readonly path: string;
  readonly kind: AssetKind;
  readonly summary: Summary;
}

/** A record takes about 150 bytes, so this is about 75 MB. */
const maxCachedRecords = 500_000;
/** What an empty summary's maps take, in records. */
const summaryOverhead = 12;

const byBlobId = new LRUCache<string, Summary | Unreadable>({
  maxSize: maxCachedRecords,
  sizeCalculation: (content) => ('weight' in content ? content.weight + summaryOverhead : 1),
});

const maxContentBytes = 48 * 2 ** 20;
const smallestUncopied = 4 * 2 ** 20;

export class AssetStore {
  /** The assets that were asked for and could not be read. */
  readonly unreadable = new Map<string, Unreadable>();
  private readonly assets = new Map<string, Asset>();
  private readonly contents = new LRUCache<string, Buffer>({
    maxSize: maxContentBytes,
    // A huge scene must fit beside its prefabs, or it would be read again for each value.
    sizeCalculation: ({ length }) => Math.min(length + 1, (maxContentBytes * 2) / 3),
  });

  constructor(private readonly snapshot: Snapshot) {}

  /** The readable assets among the paths. */
  load(paths: readonly string[]): Asset[] {
    const wanted = paths.filter((path) => !this.assets.has(path) && !this.unreadable.has(path));
    const uncached = wanted.filter((path) => !this.settleWithoutReading(path));
    for (const [path, bytes] of uncached.length > 0 ? this.snapshot.readMany(uncached) : []) {
      // A remote clone learns a file's size only by downloading it.
      const content = bytes ? summarize(asBuffer(bytes)) : (refuseSize(this.snapshot.sizeOf(path)) ?? absent);
      // An absent blob, or the content behind a pointer, may be there next time.
      if (bytes && !('cause' in content && content.cause === 'pointer'))
        byBlobId.set(this.snapshot.entry(path)!.id, content);
      this.settle(path, content);
      if (bytes && 'weight' in content) this.keep(path, bytes);
    }
    return paths.flatMap((path) => this.assets.get(path) ?? []);
  }

  /** The bytes of a text asset. The most recently used are kept. */
  contentOf(path: string): Buffer | undefined {
    if (!this.contents.has(path)) this.preload([path]);
    return this.contents.get(path);
  }

  /** Reads in one batch what `contentOf` is about to be asked for, as far as it can be kept. */
  preload(paths: Iterable<string>): void {
    let room = maxContentBytes;
    const wanted = [...new Set(paths)].filter((path) => !this.contents.has(path));
    const fitting = wanted.filter(
      (path, index) => (room -= this.assets.get(path)?.summary.size ?? 0) > 0 || index === 0,
    );
    for (const [path, bytes] of fitting.length > 0 ? this.snapshot.readMany(fitting) : []) {
      if (bytes) this.keep(path, bytes);
    }
  }

  isLoaded(path: string): boolean {
    return this.assets.has(path);
  }

  get(path: string): Asset | undefined {
    return this.assets.get(path) ?? this.load([path])[0];
  }

  /** Values are often asked for after a scan, and reading a file again can cost a process. A small file is a part of its batch. */
  private keep(path: string, bytes: Uint8Array): void {
    this.contents.set(path, bytes.length < smallestUncopied ? Buffer.from(bytes) : asBuffer(bytes));
  }

  private settleWithoutReading(path: string): boolean {
    const entry = this.snapshot.entry(path);
    if (!entry) return true;
    const content = byBlobId.get(entry.id) ?? refuseSize(this.snapshot.sizeOf(path));
    if (content) this.settle(path, content);
    return content !== undefined;
  }

  private settle(path: string, content: Summary | Unreadable): void {
    if ('cause' in content) this.unreadable.set(path, content);
    else this.assets.set(path, { path, kind: kindOf(path), summary: content });
  }
}

function summarize(bytes: Buffer): Summary | Unreadable {
  return refuseSize(bytes.length) ?? refuseContent(bytes) ?? scanAsset(bytes);
}

export const storeOf = perModel((model) => new AssetStore(model.snapshot));
