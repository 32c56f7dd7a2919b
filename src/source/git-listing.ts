import type { Git } from './git.js';
import { byPath, isSafePath } from './paths.js';
import type { SnapshotEntry } from './snapshot.js';
import { SuffixIndex } from './suffix-index.js';

/** The regular files of a commit. Symlinks have the mode 120000, and submodules 160000. */
export interface Listing {
  readonly commit: string;
  /** Sorted by path. */
  readonly entries: readonly SnapshotEntry[];
  readonly byPath: ReadonlyMap<string, SnapshotEntry>;
  readonly bySuffix: SuffixIndex<SnapshotEntry>;
}

export function listCommit(git: Git, commit: string): Listing {
  const files = git.text(['ls-tree', '-r', '-z', commit]).matchAll(/(?:^|\0)100\d{3} blob (\w+)\t([^\0]+)/g);
  return listingOf(
    commit,
    Array.from(files, ([, id, path]) => ({ path: path!, id: id! })),
  );
}

export function listingOf(commit: string, files: readonly SnapshotEntry[]): Listing {
  const entries = files.filter(({ path }) => isSafePath(path)).sort(byPath);
  const known = new Map<string, SnapshotEntry>();
  for (const entry of entries) known.set(entry.path, entry);
  return { commit, entries, byPath: known, bySuffix: new SuffixIndex(entries) };
}

/** Lists a commit by how it differs from one that is known, which costs git only as much as the change is large. */
export function listCommitFrom(git: Git, known: Listing, commit: string): Listing {
  const changes = git.text([
    'diff-tree',
    '-r',
    '-z',
    '--raw',
    '--no-renames',
    '--relative',
    known.commit,
    commit,
    '--',
  ]);
  const files = new Map(known.byPath);
  for (const [, mode, id, path] of changes.matchAll(/:\d+ (\d+) \w+ (\w+) \w+\0([^\0]+)\0/g)) {
    if (mode!.startsWith('100') && isSafePath(path!)) files.set(path!, { path: path!, id: id! });
    else files.delete(path!);
  }
  const entries = [...files.values()].sort(byPath);
  return { commit, entries, byPath: files, bySuffix: new SuffixIndex(entries) };
}
