// The two sides of a change in the local repository.
import type { Compared } from '../review/finding.js';
import { commitsToCompare, defaultBranch } from '../source/default-branch.js';
import { folderSnapshot } from '../source/folder-snapshot.js';
import { stagedSnapshot } from '../source/git-index.js';
import { listCommit } from '../source/git-listing.js';
import { listedSnapshot, type GitSnapshot } from '../source/git-snapshot.js';
import { Git, GitError } from '../source/git.js';
import { memorySnapshot } from '../source/memory-snapshot.js';
import type { Snapshot } from '../source/snapshot.js';
import type { Invocation, ReviewFlags } from './flags.js';

export interface LocalChange {
  readonly base: Snapshot;
  readonly head: Snapshot;
  /** The head, where it is a commit. */
  readonly revision?: GitSnapshot;
  readonly compared: Compared;
}

type Sides = Pick<ReviewFlags, 'base' | 'head' | 'staged'>;

export function localChange(flags: Sides, at: Invocation): LocalChange {
  const git = new Git(at.dir);
  try {
    return changeIn(git, flags, at);
  } catch (error) {
    if (!isOutsideGit(git)) throw error;
    const advice = 'To check the files as they are, run "ghostref check".';
    throw new Error(`${at.dir} is not a git repository, so there is no change to compare. ${advice}`, { cause: error });
  }
}

/** False also where git is missing, or refuses the repository. */
function isOutsideGit(git: Git): boolean {
  try {
    git.text(['rev-parse', '--git-dir']);
    return false;
  } catch (error) {
    return error instanceof GitError && error.message.includes('not a git repository');
  }
}

function changeIn(git: Git, flags: Sides, at: Invocation): LocalChange {
  if (flags.head === undefined && git.text(['rev-parse', '--is-inside-work-tree']).trim() !== 'true') {
    throw new Error(`${at.dir} has no work tree. Name a revision with --head.`);
  }
  const uncommitted = (): Snapshot =>
    flags.staged ? stagedSnapshot(at.dir, at.env.GIT_INDEX_FILE) : folderSnapshot(at.dir);
  const headSide = { name: flags.staged ? 'the staged files' : 'the files on disk' };
  if (flags.staged && flags.base === undefined && !git.findCommit('HEAD')) {
    return { base: memorySnapshot({}), head: uncommitted(), compared: { base: { name: 'nothing' }, head: headSide } };
  }

  const baseRef = flags.base ?? (flags.staged ? 'HEAD' : defaultBranch(git));
  const commits = commitsToCompare(git, baseRef, flags.head ?? 'HEAD');
  const base = listedSnapshot(git, listCommit(git, commits.mergeBase));
  const baseSide = { name: baseRef.replace(/^refs\/(heads|remotes)\//, ''), commit: commits.mergeBase };
  if (flags.head === undefined) return { base, head: uncommitted(), compared: { base: baseSide, head: headSide } };
  const revision = base.at(commits.head);
  const compared = { base: baseSide, head: { name: flags.head, commit: commits.head } };
  return { base, head: revision, revision, compared };
}
