import { lstatSync, readFileSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  isAsIndexed,
  listWorkTree,
  outsideTargetOf,
  trackedLinks,
  walkFolder,
  type WorkTree,
} from './folder-listing.js';
import { snapshotOfIndexed, type Indexed } from './git-index.js';
import { Git } from './git.js';
import { maxReadBytes, spelledAsIn } from './paths.js';
import type { Snapshot, SnapshotEntry } from './snapshot.js';
import { storedIds } from './stored-ids.js';
import { SuffixIndex } from './suffix-index.js';

export interface FolderSnapshotOptions {
  /** Files and folders to list even if git ignores them, relative to the folder. */
  readonly include?: readonly string[];
  /** Called when the folder is in a repository that git will not read. */
  readonly warn?: (message: string) => void;
}

export interface DiskSnapshot extends Snapshot {
  /** The symbolic links to files and folders outside the snapshot, which are not followed. A folder ends in `/`. */
  links(): string[];
}

/**
 * The files in a folder as they are on disk. In a git work tree, what `.gitignore` excludes is left out, and what a
 * sparse checkout leaves out comes from git.
 */
export function folderSnapshot(
  dir: string,
  { include = [], warn = () => {} }: FolderSnapshotOptions = {},
): DiskSnapshot {
  const git = new Git(resolve(dir));
  const tree = listWorkTree(git, warn);
  const listing = new Map<string, Indexed | undefined>(tree.indexed.map((file) => [file.path, file]));
  for (const path of tree.untracked) listing.set(path, undefined);
  // The root itself has no listed file when it is outside git, or in a folder that git ignores.
  for (const wanted of ['', ...include]) {
    if (listing.has(wanted) || spelledAsIn([...listing.keys()], wanted) !== undefined) continue;
    const isFolder = wanted === '' || statsOf(join(git.dir, wanted))?.isDirectory();
    for (const path of isFolder ? walkFolder(git.dir, wanted) : [wanted]) listing.set(path, undefined);
  }
  return new FolderSnapshot(git, tree, listing);
}

class FolderSnapshot implements DiskSnapshot {
  private readonly root: string;
  private readonly paths: SuffixIndex<{ readonly path: string }>;
  private readonly files = new Map<string, FolderFile | undefined>();
  private readonly realFolders = new Map([['', true]]);
  private readonly sparse: Snapshot | undefined;
  private readonly idOf;

  constructor(
    private readonly git: Git,
    private readonly tree: WorkTree,
    private readonly listing: ReadonlyMap<string, Indexed | undefined>,
  ) {
    this.root = git.dir;
    this.paths = new SuffixIndex([...listing.keys()].sort().map((path) => ({ path })));
    this.idOf = storedIds(git, tree.indexed);
    const leftOut = tree.indexed.filter(({ path, isSkipped }) => isSkipped && !this.onDisk(path));
    this.sparse = leftOut.length > 0 ? snapshotOfIndexed(git, leftOut) : undefined;
  }

  list(...suffixes: string[]): readonly SnapshotEntry[] {
    return this.paths.endingIn(suffixes).flatMap(({ path }) => this.entry(path) ?? []);
  }

  entry(path: string): SnapshotEntry | undefined {
    return this.onDisk(path) ?? this.sparse?.entry(path);
  }

  read(path: string): Uint8Array | undefined {
    return this.onDisk(path)?.read() ?? this.sparse?.read(path);
  }

  *readMany(paths: readonly string[]): Generator<readonly [string, Uint8Array | undefined]> {
    const isInGit = (path: string): boolean => this.sparse?.entry(path) !== undefined;
    const fromGit = this.sparse?.readMany(paths.filter(isInGit))[Symbol.iterator]();
    for (const path of paths) yield isInGit(path) ? fromGit!.next().value : [path, this.read(path)];
  }

  sizeOf(path: string): number | undefined {
    return this.onDisk(path)?.size ?? this.sparse?.sizeOf(path);
  }

  links(): string[] {
    const unread = [...this.listing.keys()].filter((path) => !this.onDisk(path));
    return [...new Set([...trackedLinks(this.git), ...unread])].sort().flatMap((path) => {
      const target = outsideTargetOf(this.root, path);
      return target ? (target.isDirectory() ? `${path}/` : path) : [];
    });
  }

  private onDisk(path: string): FolderFile | undefined {
    if (!this.files.has(path) && this.listing.has(path)) {
      const location = join(this.root, path);
      const stats = this.isInRealFolder(path) ? statsOf(location) : undefined;
      const indexed = this.listing.get(path);
      const id = stats && indexed && isAsIndexed(stats, indexed, this.tree) ? indexed.id : undefined;
      this.files.set(path, stats?.isFile() ? new FolderFile(path, location, stats.size, id, this.idOf) : undefined);
    }
    return this.files.get(path);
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
  constructor(
    readonly path: string,
    private readonly location: string,
    readonly size: number,
    private knownId: string | undefined,
    private readonly idOf: (path: string, bytes: Uint8Array) => string,
  ) {}

  /** Hashed on demand, since most files of a project are never asked about. */
  get id(): string {
    if (this.knownId === undefined) {
      const bytes = this.read();
      this.knownId = bytes ? this.idOf(this.path, bytes) : `unread:${this.location}`;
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
