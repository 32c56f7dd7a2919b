import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { projectRoot } from '../source/project-root.js';
import type { Invocation } from './flags.js';
import { tell, type Terminal } from './terminal.js';

/** Runs in the folder that `-C` names, or else in the current one. */
export function inFolder(terminal: Terminal, named: string | undefined): Invocation {
  const { stdout, stderr, env } = terminal;
  const dir = resolve(terminal.cwd?.() ?? '.', named ?? '.');
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${named} is not a folder.`);
  return { stdout, stderr, env, dir: asSpelledOnDisk(dir) };
}

/** Runs in the folder that `-C` names, or else at the root of the project that the current one is in. */
export function inProject(terminal: Terminal, named: string | undefined): Invocation {
  const at = inFolder(terminal, named);
  const root = named === undefined ? projectRoot(at.dir) : at.dir;
  if (root === at.dir) return at;
  tell(at, `The project's root is ${root}. Paths in the report start there.`);
  return { ...at, dir: root, startedIn: at.dir };
}

/** Git compares paths letter by letter, even where the file system does not. */
function asSpelledOnDisk(dir: string): string {
  try {
    const real = realpathSync.native(dir);
    return real.toLowerCase() === dir.toLowerCase() ? real : dir;
  } catch {
    // Some RAM disks and network drives of Windows cannot answer.
    return dir;
  }
}
