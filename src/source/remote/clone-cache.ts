import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export interface CloneKey {
  readonly installationId: number;
  readonly repositoryId: number;
}

export interface CloneCacheLimits {
  readonly maxBytes: number;
  /** A clone that was not used for this long is deleted. */
  readonly maxIdleMs: number;
  /** No job takes this long, so an older lease was left by a process that died. */
  readonly maxLeaseMs: number;
}

/** A folder that is the holder's alone. It may not exist yet. */
export interface Lease {
  readonly dir: string;
  /** Hands the clone back for the next job. */
  keep(): Promise<void>;
  discard(): Promise<void>;
}

const IDLE = 'idle';
/** Each fetch adds a pack. Starting afresh is cheaper than repacking, and drops old commits. */
const MAX_PACKS = 100;

/**
 * Clones on disk, at ROOT/INSTALLATION/REPOSITORY/idle.
 *
 * A job takes a clone by renaming it, and renames it back when all went well. That needs no lock, even between
 * processes: a second job finds no clone and fetches its own, and whatever a killed job left is never used again.
 */
export class CloneCache {
  /** Measured once for each use of a clone. */
  private sizes = new Map<string, { usedAt: number; bytes: number }>();

  constructor(
    private readonly root: string,
    private readonly limits: CloneCacheLimits,
  ) {}

  async lease(key: CloneKey): Promise<Lease> {
    const home = this.folderOf(key.installationId, key.repositoryId);
    await mkdir(home, { recursive: true, mode: 0o700 });
    const idle = join(home, IDLE);
    const dir = leaseName(home);
    await tryRename(idle, dir);

    const keep = async (): Promise<void> => {
      const packs = (await namesIn(join(dir, 'objects/pack'))).filter((name) => name.endsWith('.pack'));
      await utimes(dir, new Date(), new Date()).catch(() => {});
      if (packs.length > MAX_PACKS || !(await tryRename(dir, idle))) await remove(dir);
    };
    return { dir, keep, discard: () => remove(dir) };
  }

  /** Deletes all that is held of a repository or a whole installation, clones in use included. */
  async forget(installationId: number, repositoryId?: number): Promise<void> {
    await remove(this.folderOf(installationId, repositoryId));
  }

  /** The repositories of which something is held. */
  async keys(): Promise<CloneKey[]> {
    const keys: CloneKey[] = [];
    for (const installationId of await idsIn(this.root)) {
      for (const repositoryId of await idsIn(this.folderOf(installationId)))
        keys.push({ installationId, repositoryId });
    }
    return keys;
  }

  /** Deletes abandoned and long unused clones, then the least recently used down to the bound. Gives the bytes left. */
  async trim(maxBytes = this.limits.maxBytes): Promise<number> {
    const sizes: typeof this.sizes = new Map();
    for (const { installationId, repositoryId } of await this.keys()) {
      const home = this.folderOf(installationId, repositoryId);
      await this.removeAbandoned(home);
      const idle = join(home, IDLE);
      const usedAt = (await stat(idle).catch(() => undefined))?.mtimeMs;
      if (usedAt === undefined) continue;
      const known = this.sizes.get(idle);
      sizes.set(idle, known?.usedAt === usedAt ? known : { usedAt, bytes: await bytesUnder(idle) });
    }
    this.sizes = sizes;

    let total = [...sizes.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    for (const [idle, { usedAt, bytes }] of [...sizes].sort(([, a], [, b]) => a.usedAt - b.usedAt)) {
      if (total <= maxBytes && Date.now() - usedAt < this.limits.maxIdleMs) break;
      const doomed = leaseName(dirname(idle));
      if (await tryRename(idle, doomed)) await remove(doomed);
      total -= bytes;
    }
    return total;
  }

  private async removeAbandoned(home: string): Promise<void> {
    for (const name of await namesIn(home)) {
      const leasedAt = Number(/^leased-(\d+)-/.exec(name)?.[1]);
      if (Date.now() - leasedAt > this.limits.maxLeaseMs) await remove(join(home, name));
    }
  }

  /** Only numbers make up a path, so no name from outside leads anywhere. */
  private folderOf(installationId: number, repositoryId?: number): string {
    const ids = repositoryId === undefined ? [installationId] : [installationId, repositoryId];
    if (!ids.every((id) => Number.isSafeInteger(id) && id >= 0)) throw new Error(`Not an id: ${ids.join('/')}`);
    return join(this.root, ...ids.map(String));
  }
}

function leaseName(home: string): string {
  return join(home, `leased-${Date.now()}-${randomUUID()}`);
}

/** False when the source is gone or the target is taken, which is how a race is lost. */
function tryRename(from: string, to: string): Promise<boolean> {
  return rename(from, to).then(
    () => true,
    () => false,
  );
}

function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 5 });
}

function namesIn(dir: string): Promise<string[]> {
  return readdir(dir).catch(() => []);
}

async function idsIn(dir: string): Promise<number[]> {
  return (await namesIn(dir)).filter((name) => /^\d{1,15}$/.test(name)).map(Number);
}

async function bytesUnder(dir: string): Promise<number> {
  const names = await readdir(dir, { recursive: true }).catch(() => []);
  const stats = await Promise.all(names.map((name) => stat(join(dir, name)).catch(() => undefined)));
  return stats.reduce((sum, file) => sum + (file?.size ?? 0), 0);
}
