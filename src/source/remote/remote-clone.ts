import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gitSnapshot, type GitSnapshot } from '../git-snapshot.js';
import { Git } from '../git.js';
import type { Snapshot } from '../snapshot.js';
import { SourceError, sourceError } from './errors.js';
import { Fetcher } from './fetcher.js';
import type { Remote } from './remote.js';
import { watchedSnapshot } from './watched-snapshot.js';

/** Nearly every review reads these, so they come in one batch. Any other file is fetched when it is read. */
const ALWAYS_READ = [
  '.cs',
  '.asmdef',
  '.asmdef.meta',
  '.asmref',
  '.csproj',
  '.props',
  'package.json',
  '.editorconfig',
  '.gitattributes',
  'ProjectVersion.txt',
  'ghostref.yml',
];

export interface Sides<T> {
  readonly base: T;
  readonly head: T;
}

/** A bare clone with no history and only the blobs that were asked for. Its folder must be the caller's alone. */
export class RemoteClone {
  /** The first failure to fetch or read a file after `snapshots` returned. To the analysis, that file was absent. */
  trouble: SourceError | undefined;
  /** Told when git starts and stops fetching. */
  onFetch: ((isFetching: boolean) => void) | undefined;
  private readonly git: Git;

  private constructor(
    private readonly dir: string,
    private readonly remote: Remote,
  ) {
    this.git = new Git(dir);
  }

  static async open(dir: string, remote: Remote): Promise<RemoteClone> {
    if (!existsSync(join(dir, 'HEAD'))) Fetcher.createRepository(dir);
    return new RemoteClone(dir, remote);
  }

  /** Rejects with a `SourceError`. */
  async snapshots(shas: Sides<string>): Promise<Sides<Snapshot>> {
    for (const sha of [shas.base, shas.head]) {
      if (!/^[0-9a-f]{40}$/.test(sha)) throw new Error(`Not a commit id: ${JSON.stringify(sha)}`);
    }
    const fetcher = new Fetcher(this.dir, this.remote, await this.remote.token());
    try {
      if (!this.git.findCommit(shas.head) || !this.git.findCommit(shas.base)) {
        this.fetching(() => fetcher.commits({ base: shas.base, head: shas.head }));
      }
      const head = gitSnapshot(this.dir, shas.head, { fetchMissing: (ids) => this.fetchOnDemand(fetcher, ids) });
      const base = head.at(shas.base);
      const wanted = this.absentAmong([base, head]);
      if (wanted.length > 0) this.fetching(() => fetcher.blobs(wanted));

      const onFault = (error: unknown): SourceError => this.note(error);
      return { base: watchedSnapshot(base, onFault), head: watchedSnapshot(head, onFault) };
    } catch (error) {
      throw this.explain(error);
    }
  }

  private absentAmong(snapshots: readonly GitSnapshot[]): string[] {
    const trees = snapshots.map(({ commit }) => `${commit}^{tree}`);
    const listing = this.git.text(['rev-list', '--objects', '--quiet', '--missing=print', ...trees]);
    const absent = new Set(listing.match(/(?<=^\?)\w+/gm));
    const ids = snapshots.flatMap((snapshot) => snapshot.list(...ALWAYS_READ).map(({ id }) => id));
    return [...new Set(ids)].filter((id) => absent.has(id));
  }

  private fetchOnDemand(fetcher: Fetcher, ids: readonly string[]): void {
    // After one failure, asking again for each further file would only use up the job's time.
    if (this.trouble) return;
    try {
      this.fetching(() => fetcher.blobs(ids));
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
