// `.meta` files: the guid by which assets refer to a file, and a script's place in the execution order.
import { LRUCache } from 'lru-cache';
import { addTo } from '../semantics/collections.js';
import { memoized, type Model } from '../semantics/model.js';
import type { Snapshot, SnapshotEntry } from '../source/snapshot.js';
import { asBuffer } from './documents.js';
import { hasConflict } from './formats.js';
import { canSee } from './roots.js';
import { type GuidList, guidListOf, guidsInText } from './guids.js';

export interface Meta {
  readonly guid: string | undefined;
  readonly executionOrder: number;
  /** The other guids that it mentions, such as those of a model's materials. */
  readonly references: GuidList;
  readonly isFolder: boolean;
  readonly isInBundle: boolean;
  /** The file id of a `.asset` file's main object, which tells its class. */
  readonly mainObject: number | undefined;
  readonly hasConflict: boolean;
}

const byBlobId = new LRUCache<string, Meta>({ maxSize: 100_000, sizeCalculation: () => 1 });

/** What the `.meta` files of the paths say, by path. Those that are absent are left out. */
export function metasOf(snapshot: Snapshot, paths: readonly string[]): Map<string, Meta> {
  return metasIn(
    snapshot,
    paths.flatMap((path) => snapshot.entry(`${path}.meta`) ?? []),
  );
}

/** The same, given the `.meta` files themselves. */
export function metasIn(snapshot: Snapshot, entries: readonly SnapshotEntry[]): Map<string, Meta> {
  const metas = new Map<string, Meta>();
  const uncached: string[] = [];
  for (const { path, id } of entries) {
    const cached = byBlobId.get(id);
    if (cached) metas.set(path.slice(0, -'.meta'.length), cached);
    else uncached.push(path);
  }
  for (const [metaPath, bytes] of uncached.length > 0 ? snapshot.readMany(uncached) : []) {
    if (!bytes) continue;
    const meta = parseMeta(asBuffer(bytes));
    byBlobId.set(snapshot.entry(metaPath)!.id, meta);
    metas.set(metaPath.slice(0, -'.meta'.length), meta);
  }
  return metas;
}

/** The files and folders that the `.meta` files among the paths describe. */
export function describedAmong(paths: readonly string[]): string[] {
  return paths.flatMap((path) => (path.endsWith('.meta') ? path.slice(0, -'.meta'.length) : []));
}

function parseMeta(bytes: Buffer): Meta {
  const text = bytes.toString('latin1');
  const guid = /^guid: ["']?([0-9a-f]{32})/im.exec(text)?.[1]?.toLowerCase();
  return {
    guid: guid && guidListOf([guid]),
    references: guidsInText(bytes).replace(guid ?? '', ''),
    isFolder: text.includes('\nfolderAsset: yes'),
    isInBundle: /\n {2}assetBundleName: *\S/.test(text),
    mainObject: Number(/\n {2}mainObjectFileID: (\d{1,10})/.exec(text)?.[1]) || undefined,
    hasConflict: hasConflict(bytes),
    executionOrder: Number(/^ {2}executionOrder: (-?\d{1,9})/m.exec(text)?.[1] ?? 0),
  };
}

export const metaOf = memoized((model, path: string) => metasOf(model.snapshot, [path]).get(path));

const pathsByGuid = memoized(({ snapshot }, suffix: string) => {
  const paths = new Map<string, string[]>();
  const listed = snapshot.list(suffix).map(({ path }) => path);
  for (const [path, { guid }] of metasOf(snapshot, listed)) {
    if (guid) addTo(paths, guid, path);
  }
  return paths;
});

/** The files with the suffix that have a guid and that the file at `from` can see. Copied folders give several. */
export function pathsWithGuid(model: Model, suffix: string, guid: string, from: string): string[] {
  return (pathsByGuid(model, suffix).get(guid) ?? []).filter((path) => canSee(model, path, from));
}

/** The one file with the suffix that a guid names. Undefined for one from a package, which may well exist. */
export function pathOfGuid(model: Model, suffix: string, guid: string, from: string): string | undefined {
  const paths = pathsWithGuid(model, suffix, guid, from);
  return paths.length === 1 ? paths[0] : undefined;
}
