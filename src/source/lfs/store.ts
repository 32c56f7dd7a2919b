import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Git } from '../git.js';
import { oidOf, type Pointer } from './pointer.js';

/** Where the content behind LFS pointers comes from. */
export interface LfsStore {
  /** Set where one process serves several owners. A pointer is no proof of access, so caches must keep them apart. */
  readonly scope?: string;
  /** Gets ready to read these, the most wanted first. */
  prepare?(pointers: readonly Pointer[]): void;
  /** The content, or why it cannot be had. */
  read(pointer: Pointer): Uint8Array | string;
}

/** Git LFS's own layout. */
export function objectLocation(folder: string, oid: string): string {
  return join(folder, 'objects', oid.slice(0, 2), oid.slice(2, 4), oid);
}

export function holdsObject(folder: string, { oid, size }: Pointer): boolean {
  return statSync(objectLocation(folder, oid), { throwIfNoEntry: false })?.size === size;
}

/** Undefined if it is absent or damaged. */
export function readObject(folder: string, pointer: Pointer): Uint8Array | undefined {
  const bytes = holdsObject(folder, pointer) ? readFileSync(objectLocation(folder, pointer.oid)) : undefined;
  return bytes && oidOf(bytes) === pointer.oid ? bytes : undefined;
}

/** What `git lfs` has fetched for the repository that holds `dir`. It needs neither that program nor the network. */
export function localLfsStore(dir: string): LfsStore {
  let folder: string | undefined;
  const findFolder = (): string => {
    const git = new Git(dir);
    const gitDir = git.tryText(['rev-parse', '--git-common-dir']) ?? '.git';
    return resolve(dir, gitDir, git.tryText(['config', '--path', 'lfs.storage']) || 'lfs');
  };
  return {
    read: (pointer) =>
      readObject((folder ??= findFolder()), pointer) ?? 'this clone lacks its content, which `git lfs fetch` brings',
  };
}
