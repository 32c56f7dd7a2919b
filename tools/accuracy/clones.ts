import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Git } from '../../src/source/git.js';
import type { Row } from './tables.js';

export interface Clones {
  /** By repository. */
  readonly folders: ReadonlyMap<string, string>;
  /** The repositories with no clone, or with one that lacks the benchmark's commits. */
  readonly missing: readonly string[];
}

/** Looks in `root` for `OWNER+NAME` or `OWNER/NAME`, or for a clone that is the `repo` folder of either. */
export function findClones(root: string, games: readonly Row<'games'>[]): Clones {
  const folders = new Map<string, string>();
  for (const { repo, head } of games) {
    const folder = [repo.replace('/', '+'), repo]
      .flatMap((name) => [join(root, name, 'repo'), join(root, name)])
      .find((candidate) => existsSync(candidate) && new Git(candidate).findCommit(head));
    if (folder) folders.set(repo, folder);
  }
  return { folders, missing: games.map(({ repo }) => repo).filter((repo) => !folders.has(repo)) };
}
