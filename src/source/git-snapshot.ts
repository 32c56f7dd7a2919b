import { extname } from 'node:path/posix';
import { GitBlobs } from './git-blobs.js';
import { listCommit, listCommitFrom, type Listing } from './git-listing.js';
import { Git, type GitEnvironment } from './git.js';
import { maxReadBytes } from './paths.js';
import type { ReadOptions, Snapshot, SnapshotEntry } from './snapshot.js';

export interface GitSnapshotOptions {
  /** Added to the environment of each git process. */
  readonly env?: GitEnvironment;
  /** Brings absent blobs into the repository. It is called at most once for each `read` or `readMany`. */
  readonly fetchMissing?: (ids: readonly string[]) => void;
  /** The blobs that a partial clone lacks, of every revision that will be used. It spares asking git. */
  readonly absent?: ReadonlySet<string>;
}

export interface GitSnapshot extends Snapshot {
  readonly commit: string;
  /** Another revision of the same repository, which shares the blobs that were read. */
  at(rev: string): GitSnapshot;
  /** Reads and keeps these blobs of the repository, with one process. They must be present. */
  prepare(ids: readonly string[]): void;
  /** Like `prepare`, while the caller does other work. It never rejects, and an absent blob does no harm. */
  preload(ids: readonly string[]): Promise<void>;
}

/** The files of a commit. `dir` is a bare repository, a work tree, or a folder in one, which then is the root. */
export function gitSnapshot(dir: string, rev: string, options: GitSnapshotOptions = {}): GitSnapshot {
  const git = new Git(dir, options.env);
  return listedSnapshot(git, listCommit(git, git.resolveCommit(rev)), options);
}

export function listedSnapshot(git: Git, listing: Listing, options: GitSnapshotOptions = {}): GitSnapshot {
  return new CommitSnapshot(git, listing, new GitBlobs(git), options);
}

const largeKind = 2000;
const mostAskedAlone = 4;
const readAheadFiles = 128;
const largestReadAhead = 32 * 1024;

class CommitSnapshot implements GitSnapshot {
  readonly commit: string;
  private readonly measuredKinds = new Map<string, readonly SnapshotEntry[]>();
  private readonly requested = new Set<string>();
  private askedAlone = 0;
  private absent: ReadonlySet<string> | undefined;

  constructor(
    private readonly git: Git,
    private readonly listing: Listing,
    private readonly blobs: GitBlobs,
    private readonly options: GitSnapshotOptions,
  ) {
    this.commit = listing.commit;
    this.absent = options.absent;
  }

  at(rev: string): GitSnapshot {
    const { git } = this;
    return new CommitSnapshot(git, listCommitFrom(git, this.listing, git.resolveCommit(rev)), this.blobs, this.options);
  }

  prepare(ids: readonly string[]): void {
    this.blobs.prepare(ids);
  }

  preload(ids: readonly string[]): Promise<void> {
    return this.blobs.preload(ids);
  }

  list(...suffixes: string[]): readonly SnapshotEntry[] {
    return this.listing.bySuffix.endingIn(suffixes);
  }

  entry(path: string): SnapshotEntry | undefined {
    return this.listing.byPath.get(path);
  }

  sizeOf(path: string): number | undefined {
    const entry = this.entry(path);
    if (!entry) return undefined;
    if (this.blobs.sizeOf(entry.id) !== undefined) return this.blobs.sizeOf(entry.id);
    if (this.goesAlone(entry)) this.blobs.prepare(this.askable([entry.id]));
    else this.measureKindOf(entry);
    return this.blobs.sizeOf(entry.id);
  }

  read(path: string): Uint8Array | undefined {
    const entry = this.entry(path);
    if (!entry) return undefined;
    const kept = this.blobs.keptBlob(entry.id);
    if (kept) return kept;
    const [first] = this.readMany(this.goesAlone(entry) ? [path] : [path, ...this.neighboursOf(entry)]);
    return first?.[1];
  }

  *readMany(paths: readonly string[], options: ReadOptions = {}): Generator<readonly [string, Uint8Array | undefined]> {
    const ids = paths.map((path) => this.entry(path)?.id);
    this.obtain(ids.filter((id) => id !== undefined));
    const readable = ids.map((id) => (id && (this.blobs.sizeOf(id) ?? 0) <= maxReadBytes ? id : undefined));
    let index = 0;
    for (const bytes of this.blobs.read(readable, options)) yield [paths[index++]!, bytes];
  }

  /** Measuring a kind of many thousand files costs as much as several processes, and a review may need just one file. */
  private goesAlone({ path }: SnapshotEntry): boolean {
    const extension = extname(path);
    if (!extension || this.measuredKinds.has(extension) || this.list(extension).length < largeKind) return false;
    return this.askedAlone++ < mostAskedAlone;
  }

  /** Whoever reads one small file tends to read others of its kind nearby, and they cost no further process. */
  private neighboursOf(entry: SnapshotEntry): string[] {
    const kind = this.measureKindOf(entry);
    const start = Math.max(0, kind.indexOf(entry) - readAheadFiles / 2);
    return kind
      .slice(start, start + readAheadFiles)
      .filter(({ id }) => (this.blobs.sizeOf(id) ?? Infinity) <= largestReadAhead)
      .map(({ path }) => path);
  }

  /** Measures all files with this one's extension at once, and returns them. */
  private measureKindOf(entry: SnapshotEntry): readonly SnapshotEntry[] {
    const extension = extname(entry.path);
    let kind = this.measuredKinds.get(extension);
    if (!kind) {
      kind = extension ? this.list(extension) : this.listing.entries.filter(({ path }) => !extname(path));
      this.measuredKinds.set(extension, kind);
      this.blobs.measure(this.askable(kind.map(({ id }) => id)));
    }
    return kind;
  }

  private obtain(ids: readonly string[]): void {
    const { fetchMissing } = this.options;
    const unknown = (): string[] =>
      [...new Set(ids)].filter((id) => this.blobs.sizeOf(id) === undefined && !this.requested.has(id));
    // Another snapshot may have fetched some since we last looked.
    if (fetchMissing && unknown().some((id) => this.absent?.has(id))) this.absent = undefined;
    this.blobs.prepare(this.askable(unknown()));

    const missing = unknown();
    if (fetchMissing && missing.length > 0) {
      fetchMissing(missing);
      this.absent = undefined;
      this.blobs.prepare(this.askable(missing));
    }
    missing.forEach((id) => this.requested.add(id));
  }

  /** The ids that git can be asked about without trying to fetch them. */
  private askable(ids: readonly string[]): readonly string[] {
    if (ids.length === 0 || !(this.options.absent ?? this.blobs.isPartialClone)) return ids;
    if (!this.absent) {
      const listing = this.git.text(['rev-list', '--objects', '--quiet', '--missing=print', `${this.commit}^{tree}`]);
      this.absent = new Set(listing.match(/(?<=^\?)\w+/gm));
    }
    return ids.filter((id) => !this.absent!.has(id));
  }
}
