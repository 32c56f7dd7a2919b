import { existsSync, lstatSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { readIndex, type Indexed } from './git-index.js';
import { GitError, type Git } from './git.js';
import { foldersUpFrom } from './project-root.js';

export interface WorkTree {
  readonly indexed: readonly Indexed[];
  /** The files that are not tracked, and that no `.gitignore` excludes. */
  readonly untracked: readonly string[];
  /** When the index was written. */
  readonly indexedMs: number;
}

const noWorkTree: WorkTree = { indexed: [], untracked: [], indexedMs: 0 };

/** Empty outside git. `git status` would run the repository's filters, so we compare the index's file times ourselves. */
export function listWorkTree(git: Git, warn: (message: string) => void): WorkTree {
  let answers: string[];
  try {
    answers = git.text(['rev-parse', '--is-inside-work-tree', '--git-path', 'index']).split('\n');
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const isInGit = foldersUpFrom(git.dir).some((folder) => existsSync(join(folder, '.git')));
    if (isInGit) warn(`${error.message}\nContinuing without git, so files that .gitignore excludes are read too.`);
    return noWorkTree;
  }
  if (answers[0] !== 'true') return noWorkTree;
  const others = git.text(['ls-files', '--others', '--exclude-standard', '-z']).split('\0');
  return {
    indexedMs: statSync(resolve(git.dir, answers[1]!), { throwIfNoEntry: false })?.mtimeMs ?? 0,
    indexed: readIndex(git),
    untracked: others.filter((path) => path !== '' && !path.endsWith('/')),
  };
}

/** The symbolic links that git tracks. Empty outside git. */
export function trackedLinks(git: Git): string[] {
  const records = git.tryText(['ls-files', '--stage', '-z'])?.split('\0') ?? [];
  return records.flatMap((record) => (record.startsWith('120000 ') ? record.slice(record.indexOf('\t') + 1) : []));
}

/** What a symbolic link points to, if that exists and is outside `root`. Undefined for any other path. */
export function outsideTargetOf(root: string, path: string): Stats | undefined {
  try {
    const location = join(root, path);
    if (!lstatSync(location).isSymbolicLink()) return undefined;
    const isInside = (realpathSync(location) + sep).startsWith(realpathSync(root) + sep);
    return isInside ? undefined : statSync(location);
  } catch {
    return undefined;
  }
}

export function isAsIndexed(stats: Stats, indexed: Indexed, { indexedMs }: WorkTree): boolean {
  // A file written in the same instant as the index may have changed again without a new time.
  const isReliable = !indexed.isConflicted && !indexed.isAnnounced && indexed.modifiedMs < indexedMs - 0.01;
  return isReliable && stats.size === indexed.size && Math.abs(stats.mtimeMs - indexed.modifiedMs) < 0.01;
}

/** Every regular file and symbolic link below `folder`, which is relative to `root`. It follows no link. */
export function walkFolder(root: string, folder: string): string[] {
  const files: string[] = [];
  const pending = [folder];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    for (const child of readdirSync(join(root, next), { withFileTypes: true })) {
      const path = next === '' ? child.name : `${next}/${child.name}`;
      if (child.isFile() || child.isSymbolicLink()) files.push(path);
      else if (child.isDirectory() && child.name !== '.git') pending.push(path);
    }
  }
  return files;
}
