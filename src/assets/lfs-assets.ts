// Shows the analysis a text asset in place of its Git LFS pointer.
import { readPointer, type Pointer } from '../source/lfs/pointer.js';
import type { LfsStore } from '../source/lfs/store.js';
import { endsWithAny } from '../source/paths.js';
import type { Snapshot, SnapshotEntry } from '../source/snapshot.js';
import { assetSuffixes, isNamedAsBaked, kindOf, refuseSize } from './formats.js';
import { yamlSuffixes } from './links.js';

type Files = ReturnType<Snapshot['readMany']>;

/** A pointer has 126 bytes for a file of under ten, and one more for each further digit or CR. */
const mayBePointer = (size: number): boolean => size >= 126 && size <= 140;

/** Media and baked data stay pointers, and so are never fetched. */
const isTextAsset = (path: string): boolean => yamlEnding.test(path) && !isNamedAsBaked(path);
const yamlEnding = new RegExp(`\\.(?:${yamlSuffixes.map((suffix) => suffix.slice(1)).join('|')})$`);

/** Listings outlive a review, and an id that was a cache key before is quicker to look up than an equal new one. */
const scopedEntries = new WeakMap<SnapshotEntry, { scope: string; entry: SnapshotEntry }>();

function scopedEntry(scope: string, plain: SnapshotEntry): SnapshotEntry {
  if (plain.path.endsWith('.meta')) return plain;
  const known = scopedEntries.get(plain);
  if (known?.scope === scope) return known.entry;
  const entry = isTextAsset(plain.path) ? { path: plain.path, id: `${scope} ${plain.id}` } : plain;
  scopedEntries.set(plain, { scope, entry });
  return entry;
}

/** Where not all can be had, scenes and prefabs matter most, then what else can hold a script. */
const rankOf = (path: string): number => (kindOf(path) !== 'data' ? 0 : endsWithAny(path, assetSuffixes) ? 1 : 2);

export class LfsAssets {
  /** The paths at which a pointer was met. */
  readonly met = new Set<string>();
  /** Those that stayed pointers, with the cause. */
  readonly unread = new Map<string, string>();

  constructor(private readonly store: LfsStore) {}

  over(under: Snapshot): Snapshot {
    const { scope } = this.store;
    const scoped = (entry: SnapshotEntry): SnapshotEntry => (scope ? scopedEntry(scope, entry) : entry);
    return {
      list: (...suffixes) => (scope ? under.list(...suffixes).map(scoped) : under.list(...suffixes)),
      entry(path) {
        const entry = under.entry(path);
        return entry && scoped(entry);
      },
      sizeOf(path) {
        const size = under.sizeOf(path);
        return (size !== undefined && mayBePointer(size) ? pointerIn(path, under.read(path))?.size : undefined) ?? size;
      },
      read: (path) => [...this.resolved(under, [[path, under.read(path)]])][0]![1],
      readMany: (paths, options) => this.resolved(under, under.readMany(paths, options)),
    };
  }

  /**
   * Files from the first pointer on wait for the end, so that all pointers share one download and the order holds.
   * The other files among them could fill the memory, and are read a second time instead.
   */
  private *resolved(under: Snapshot, files: Files): Files {
    const waiting: { path: string; bytes: Uint8Array | undefined; pointer: Pointer | undefined }[] = [];
    for (const [path, bytes] of files) {
      const pointer = pointerIn(path, bytes);
      if (pointer || waiting.length > 0) waiting.push({ path, bytes: pointer && bytes, pointer });
      else yield [path, bytes];
    }
    const wanted = waiting
      .flatMap(({ path, pointer }) => (pointer && !refuseSize(pointer.size) ? { ...pointer, rank: rankOf(path) } : []))
      .sort((a, b) => a.rank - b.rank || a.size - b.size);
    if (wanted.length > 0) this.store.prepare?.(wanted.map(({ oid, size }) => ({ oid, size })));
    const others = under.readMany(waiting.flatMap(({ path, pointer }) => (pointer ? [] : path)))[Symbol.iterator]();
    for (const { path, bytes, pointer } of waiting) {
      yield pointer ? [path, this.contentOf(path, pointer) ?? bytes] : others.next().value;
    }
  }

  private contentOf(path: string, pointer: Pointer): Uint8Array | undefined {
    this.met.add(path);
    const content = refuseSize(pointer.size)?.reason ?? this.store.read(pointer);
    if (typeof content !== 'string') return content;
    this.unread.set(path, `the asset is in Git LFS, and ${content}`);
    return undefined;
  }
}

function pointerIn(path: string, bytes: Uint8Array | undefined): Pointer | undefined {
  return bytes && isTextAsset(path) ? readPointer(bytes) : undefined;
}
