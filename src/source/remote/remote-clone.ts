import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { listCommit, type Listing } from '../git-listing.js';
import { listedSnapshot } from '../git-snapshot.js';
import { Git } from '../git.js';
import { RemoteLfsStore } from '../lfs/remote-store.js';
import type { LfsStore } from '../lfs/store.js';
import { ALWAYS_READ, warmInputs } from '../review-inputs.js';
import type { Snapshot } from '../snapshot.js';
import { SourceError, sourceError } from './errors.js';
import { Fetcher } from './fetcher.js';
import { isolatedEnvironment, type Remote } from './remote.js';
import { watchedSnapshot } from './watched-snapshot.js';

export interface Sides<T> {
  readonly base: T;
  readonly head: T;
}

export interface Listings {
  get(commit: string): Listing | undefined;
  set(commit: string, listing: Listing): unknown;
}

/** A bare clone with no history and only the blobs that were asked for. Its folder must be the caller's alone. */
export class RemoteClone {
  /** The first failure to fetch or read a file after `snapshots` returned. To the analysis, that file was absent. */
  trouble: SourceError | undefined;
  /** A failure to download from Git LFS that a later attempt may not have. The analysis lists those assets. */
  lfsTrouble: SourceError | undefined;
  /** Told when git starts and stops fetching. */
  onFetch: ((isFetching: boolean) => void) | undefined;
  private readonly git: Git;

  private constructor(
    private readonly dir: string,
    private readonly remote: Remote,
  ) {
    // Named outright, since `safe.bareRepository` can forbid git to find a bare repository by itself.
    this.git = new Git(dir, { ...isolatedEnvironment(), GIT_DIR: resolve(dir) });
  }

  static async open(dir: string, remote: Remote): Promise<RemoteClone> {
    if (!existsSync(join(dir, 'HEAD'))) Fetcher.createRepository(dir);
    return new RemoteClone(dir, remote);
  }

  /** Rejects with a `SourceError`. `listings` keeps the base's list of files for later calls. */
  async snapshots(shas: Sides<string>, listings: Listings = new Map()): Promise<Sides<Snapshot>> {
    for (const sha of [shas.base, shas.head]) {
      if (!/^[0-9a-f]{40}$/.test(sha)) throw new Error(`Not a commit id: ${JSON.stringify(sha)}`);
    }
    const fetcher = new Fetcher(this.dir, this.remote, await this.remote.token());
    try {
      if (!this.git.findCommits([shas.base, shas.head])) {
        this.fetching(() => fetcher.commits({ base: shas.base, head: shas.head }));
        this.git.noteCommits([shas.base, shas.head]);
      }
      const listing = listings.get(shas.base) ?? listCommit(this.git, shas.base);
      listings.set(shas.base, listing);
      const absent = new Set<string>();
      const fetchMissing = (ids: readonly string[]): void => this.fetchOnDemand(() => fetcher.blobs(ids));
      const base = listedSnapshot(this.git, listing, { fetchMissing, absent });
      const head = base.at(shas.head);
      const present = this.presentObjects();
      for (const side of [base, head]) for (const { id } of side.list('')) if (!present.has(id)) absent.add(id);

      // These come in one batch. Any other file is fetched when it is read.
      const wanted = [base, head]
        .flatMap((side) => side.list(...ALWAYS_READ))
        .flatMap(({ id }) => (absent.delete(id) ? id : []));
      if (wanted.length > 0) this.fetching(() => fetcher.blobs(wanted));
      head.prepare(warmInputs(base, head));

      const onFault = (error: unknown): SourceError => this.note(error);
      return { base: watchedSnapshot(base, onFault), head: watchedSnapshot(head, onFault) };
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** The repository's LFS objects. They are kept with the clone, unless another folder is given. */
  async lfsStore(megabytes: number, folder = join(this.dir, 'lfs')): Promise<LfsStore> {
    const { url, retryDelayMs = 1000 } = this.remote;
    const around = (download: () => void): void => {
      try {
        this.fetching(download);
      } catch (error) {
        this.lfsTrouble ??= this.explain(error);
      }
    };
    return new RemoteLfsStore({ url, token: await this.remote.token(), retryDelayMs, folder, megabytes, around });
  }

  /** Git reads these off its pack indexes, which is several times faster than looking for each absent blob. */
  private presentObjects(): Set<string> {
    const args = ['cat-file', '--batch-all-objects', '--unordered', '--buffer', '--batch-check=%(objectname)'];
    return new Set(this.git.text(args).split('\n'));
  }

  private fetchOnDemand(fetch: () => void): void {
    // After one failure, asking again for each further file would only use up the job's time.
    if (this.trouble) return;
    try {
      this.fetching(fetch);
    } catch (error) {
      this.note(error);
    }
  }

  private fetching(fetch: () => void): void {
    this.onFetch?.(true);
    try {
      fetch();
    } finally {
      this.onFetch?.(false);
    }
  }

  private note(error: unknown): SourceError {
    return (this.trouble ??= this.explain(error));
  }

  private explain(error: unknown): SourceError {
    return error instanceof SourceError ? error : sourceError((error as Error).message, this.dir);
  }
}
