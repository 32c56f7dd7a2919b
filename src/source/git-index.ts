import { isAbsolute, relative } from 'node:path';
import { listingOf } from './git-listing.js';
import { listedSnapshot, type GitSnapshot } from './git-snapshot.js';
import { Git, GitError } from './git.js';

/** What git's index knows of a regular file. */
export interface Indexed {
  readonly path: string;
  readonly id: string;
  readonly size: number;
  readonly modifiedMs: number;
  readonly isConflicted: boolean;
  /** A sparse checkout leaves it off the disk. */
  readonly isSkipped: boolean;
  /** Added by `git add -N`, without content. */
  readonly isAnnounced: boolean;
}

const record = /(\d+) (\w+) (\d)\t([^\0]+)\0((?: {2}.*\n)*)/g;
const flagBits = { skipWorkTree: 0x4000_0000, intentToAdd: 0x2000_0000 };

/** Links and submodules are left out. */
export function readIndex(git: Git): Indexed[] {
  const files: Indexed[] = [];
  for (const [, mode, id, stage, path, details] of git
    .text(['ls-files', '--stage', '--debug', '-z'])
    .matchAll(record)) {
    if (!mode!.startsWith('100')) continue;
    const [, seconds, nanoseconds, size, flags] =
      /mtime: (\d+):(\d+)[^]*size: (\d+)\s+flags: (\w+)/.exec(details!) ?? [];
    const bits = parseInt(flags ?? '0', 16);
    files.push({
      path: path!,
      id: id!,
      size: Number(size),
      modifiedMs: Number(seconds) * 1000 + Number(nanoseconds) / 1e6,
      isConflicted: stage !== '0',
      isSkipped: (bits & flagBits.skipWorkTree) !== 0,
      isAnnounced: (bits & flagBits.intentToAdd) !== 0,
    });
  }
  return files;
}

/** Files of the index, with the content that git holds for them. */
export function snapshotOfIndexed(git: Git, files: readonly Indexed[]): GitSnapshot {
  // Whatever a partial clone lacks came with a commit.
  return listedSnapshot(git, listingOf(git.findCommit('HEAD') ?? '', files));
}

/** What `git commit` would commit. With `-a` or paths it prepares another index, and names that to its hooks. */
export function stagedSnapshot(dir: string, indexFile: string | undefined): GitSnapshot {
  const gitDir = new Git(dir).text(['rev-parse', '--absolute-git-dir']).trim();
  const isOwn = indexFile && (!isAbsolute(indexFile) || !/^(\.\.|\w:)/.test(relative(gitDir, indexFile)));
  const git = new Git(dir, isOwn ? { GIT_INDEX_FILE: indexFile } : {});
  const files = readIndex(git).filter(({ isAnnounced }) => !isAnnounced);
  const conflicted = files.find(({ isConflicted }) => isConflicted);
  if (conflicted) throw new GitError(`${conflicted.path} has a merge conflict. Resolve and stage it first.`);
  return snapshotOfIndexed(git, files);
}
