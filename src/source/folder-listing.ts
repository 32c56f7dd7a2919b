import { readdirSync, statSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { Git } from './git.js';

/** What git's index knows of a file. */
export interface Indexed {
  readonly id: string;
  readonly size: number;
  readonly modifiedMs: number;
}

export type Listing = Map<string, Indexed | undefined>;

const indexRecord = /(\d+) (\w+) (\d)\t([^\0]+)\0((?: {2}.*\n)*)/g;

/**
 * The tracked files and those that no `.gitignore` excludes; empty outside git. `git status` would run the
 * repository's filters, so we read the index's file times and compare them ourselves.
 */
export function listWorkTree(dir: string): Listing {
  const git = new Git(dir);
  const listing: Listing = new Map();
  const [inWorkTree, indexPath] =
    git.tryText(['rev-parse', '--is-inside-work-tree', '--git-path', 'index'])?.split('\n') ?? [];
  if (inWorkTree !== 'true') return listing;

  const indexedMs = statSync(resolve(dir, indexPath!), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const index = git.text(['ls-files', '--stage', '--debug', '-z']);
  for (const [, , id, stage, path, details] of index.matchAll(indexRecord)) {
    const [, seconds, nanoseconds, size] = /mtime: (\d+):(\d+)[^]*size: (\d+)/.exec(details!) ?? [];
    const modifiedMs = Number(seconds) * 1000 + Number(nanoseconds) / 1e6;
    // A file written in the same instant as the index may have changed again without a new time.
    const isReliable = stage === '0' && modifiedMs < indexedMs - 0.01;
    listing.set(path!, isReliable ? { id: id!, size: Number(size), modifiedMs } : undefined);
  }
  for (const path of git.text(['ls-files', '--others', '--exclude-standard', '-z']).split('\0')) {
    if (path !== '' && !path.endsWith('/')) listing.set(path, undefined);
  }
  return listing;
}

export function isAsIndexed(stats: Stats, indexed: Indexed): boolean {
  return stats.size === indexed.size && Math.abs(stats.mtimeMs - indexed.modifiedMs) < 0.01;
}

/** Every regular file below `folder`, which is relative to `root`. It follows no link. */
export function walkFolder(root: string, folder: string): string[] {
  const files: string[] = [];
  const pending = [folder];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    for (const child of readdirSync(join(root, next), { withFileTypes: true })) {
      const path = next === '' ? child.name : `${next}/${child.name}`;
      if (child.isFile()) files.push(path);
      else if (child.isDirectory() && child.name !== '.git') pending.push(path);
    }
  }
  return files;
}
