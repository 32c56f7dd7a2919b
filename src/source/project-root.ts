import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Git } from './git.js';

/** The folder, then each one above it. */
export function foldersUpFrom(dir: string): string[] {
  const folder = resolve(dir);
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/**
 * The root of the project that a folder lies in: the nearest Unity project, else the nearest solution, else the
 * repository. It is never outside the repository, and is the folder itself where nothing tells.
 */
export function projectRoot(dir: string): string {
  const above = foldersUpFrom(dir);
  const top = above.findIndex((folder) => existsSync(join(folder, '.git')));
  const folders = top < 0 ? above : above.slice(0, top + 1);
  const unity = folders.find(isUnityProject);
  if (unity || top <= 0) return unity ?? above[0]!;
  // A folder that holds nothing tracked is no part of the repository, which may be a whole home folder.
  if (!new Git(dir).tryText(['ls-tree', '--name-only', 'HEAD'])) return above[0]!;
  const assets = folders.slice(0, -1).findLast((folder) => basename(folder) === 'Assets');
  return (assets && dirname(assets)) ?? folders.find(holdsSolution) ?? folders.at(-1)!;
}

export function isUnityProject(folder: string): boolean {
  return existsSync(join(folder, 'ProjectSettings', 'ProjectVersion.txt'));
}

function holdsSolution(folder: string): boolean {
  return readdirSync(folder).some((name) => /\.slnx?$/i.test(name));
}
