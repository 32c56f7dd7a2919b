import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { SourceError } from '../remote/errors.js';
import { isolatedEnvironment } from '../remote/remote.js';
import type { DownloadJob, Miss } from './download.js';
import type { Pointer } from './pointer.js';
import { holdsObject, objectLocation, readObject, type LfsStore } from './store.js';

export interface RemoteLfsOptions extends Omit<DownloadJob, 'pointers'> {
  /** How much this review may download. What the folder holds already is free. */
  readonly megabytes: number;
  /** Runs each download. It is to take a `SourceError` as trouble that a later attempt may not have. */
  around(download: () => void): void;
}

const program = new URL('../../../dist/cli/lfs-download.js', import.meta.url);

/** Downloads objects from the repository's own host into a folder, where they stay for later reviews. */
export class RemoteLfsStore implements LfsStore {
  readonly scope: string;
  private readonly misses = new Map<string, string>();
  private bytesLeft: number;
  /** Why the server gives nothing at all. It is then not asked again in this review. */
  private stoppedBy: string | undefined;

  constructor(private readonly options: RemoteLfsOptions) {
    this.scope = options.url;
    this.bytesLeft = options.megabytes * 2 ** 20;
  }

  prepare(pointers: readonly Pointer[]): void {
    const { folder, megabytes, around } = this.options;
    const wanted: Pointer[] = [];
    for (const pointer of pointers) {
      if (this.misses.has(pointer.oid) || holdsObject(folder, pointer)) continue;
      const limit =
        megabytes === 0 ? '`max-lfs-mb: 0` forbids downloads' : `it does not fit in \`max-lfs-mb: ${megabytes}\``;
      const fits = megabytes > 0 && pointer.size <= this.bytesLeft;
      this.misses.set(pointer.oid, fits ? (this.stoppedBy ?? 'it could not be downloaded') : limit);
      if (!fits || this.stoppedBy) continue;
      this.bytesLeft -= pointer.size;
      wanted.push(pointer);
    }
    if (wanted.length > 0) around(() => this.download(wanted));
  }

  read(pointer: Pointer): Uint8Array | string {
    const { folder } = this.options;
    const content = readObject(folder, pointer) ?? this.misses.get(pointer.oid);
    if (content) return content;
    // The copy on disk is damaged.
    rmSync(objectLocation(folder, pointer.oid), { force: true });
    this.prepare([pointer]);
    return this.read(pointer);
  }

  /** In a process of its own, since the analysis asks in mid-question and cannot wait for a promise. */
  private download(pointers: readonly Pointer[]): void {
    const { url, token, folder, retryDelayMs } = this.options;
    const input = JSON.stringify({ url, token, folder, retryDelayMs, pointers } satisfies DownloadJob);
    const options = {
      input,
      env: isolatedEnvironment(),
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
      windowsHide: true,
    } as const;
    const { status, stdout } = spawnSync(process.execPath, [fileURLToPath(program)], options);
    const misses = status === 0 ? (JSON.parse(stdout) as Miss[]) : undefined;
    for (const { oid, reason } of misses ?? []) this.misses.set(oid, reason.replaceAll(folder, ''));
    this.stoppedBy = misses
      ? misses.find(({ stopsAll }) => stopsAll)?.reason.replaceAll(folder, '')
      : 'it could not be downloaded';
    if (misses?.some(({ isTemporary }) => isTemporary) ?? true) {
      throw new SourceError('unreachable', 'Assets could not be downloaded from Git LFS.');
    }
  }
}
