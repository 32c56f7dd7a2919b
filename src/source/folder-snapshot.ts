import { lstatSync, readFileSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { isAsIndexed, listWorkTree, walkFolder, type Indexed, type Listing } from './folder-listing.js';
import { blobId } from './memory-snapshot.js';
import { endsWithAny, isWithin, maxReadBytes } from './paths.js';
import type { Snapshot, SnapshotEntry } from './snapshot.js';

export interface FolderSnapshotOptions {
  /** Files and folders to list even if git ignores them, relative to the folder. */
  readonly include?: readonly string[];
}

/** The files in a folder as they are on disk. In a git work tree, what `.gitignore` excludes is left out. */
export function folderSnapshot(dir: string, { include = [] }: FolderSnapshotOptions = {}): Snapshot {
  const root = resolve(dir);
  const listing = listWorkTree(root);
  // The root itself has no listed file when it lies outside git, or in a folder that git ignores.
  for (const wanted of ['', ...include]) {
    if (listing.has(wanted) || [...listing.keys()].some((path) => isWithin(path, wanted))) continue;
    const isFolder = wanted === '' || statsOf(join(root, wanted))?.isDirectory();
    for (const path of isFolder ? walkFolder(root, wanted) : [wanted]) listing.set(path, undefined);
  }
  return new FolderSnapshot(root, listing);
}

class FolderSnapshot implements Snapshot {
  private readonly paths: readonly string[];
  private readonly files = new Map<string, FolderFile | undefined>();
  private readonly realFolders = new Map([['', true]]);

  constructor(
    private readonly root: string,
    private readonly listing: Listing,
  ) {
    this.paths = [...listing.keys()].sort();
  }

  list(...suffixes: string[]): readonly SnapshotEntry[] {
    return this.paths.filter((path) => endsWithAny(path, suffixes)).flatMap((path) => this.entry(path) ?? []);
  }

  entry(path: string): FolderFile | undefined {
    if (!this.files.has(path) && this.listing.has(path)) {
      const location = join(this.root, path);
      const stats = this.isInRealFolder(path) ? statsOf(location) : undefined;
      this.files.set(path, stats?.isFile() ? new FolderFile(path, location, stats, this.listing.get(path)) : undefined);
    }
    return this.files.get(path);
  }

  read(path: string): Uint8Array | undefined {
    return this.entry(path)?.read();
  }

  *readMany(paths: readonly string[]): Generator<readonly [string, Uint8Array | undefined]> {
    for (const path of paths) yield [path, this.read(path)];
  }

  sizeOf(path: string): number | undefined {
    return this.entry(path)?.size;
  }

  /** A tracked folder may have been replaced by a link to somewhere else. */
  private isInRealFolder(path: string): boolean {
    const folder = path.slice(0, Math.max(0, path.lastIndexOf('/')));
    let isReal = this.realFolders.get(folder);
    if (isReal === undefined) {
      isReal = this.isInRealFolder(folder) && statsOf(join(this.root, folder))?.isDirectory() === true;
      this.realFolders.set(folder, isReal);
    }
    return isReal;
  }
}

class FolderFile implements SnapshotEntry {
  readonly size: number;
  private knownId: string | undefined;

  constructor(
    readonly path: string,
    private readonly location: string,
    stats: Stats,
    indexed: Indexed | undefined,
  ) {
    this.size = stats.size;
    if (indexed && isAsIndexed(stats, indexed)) this.knownId = indexed.id;
  }

  /** Hashed on demand, since most files of a project are never asked about. */
  get id(): string {
    if (this.knownId === undefined) {
      const bytes = this.read();
      this.knownId = bytes ? blobId(bytes) : `unread:${this.location}`;
    }
    return this.knownId;
  }

  read(): Uint8Array | undefined {
    try {
      return this.size <= maxReadBytes ? readFileSync(this.location) : undefined;
    } catch {
      return undefined;
    }
  }
}

function statsOf(location: string): Stats | undefined {
  try {
    return lstatSync(location);
  } catch {
    return undefined;
  }
}
