// The files and folders that a command line names.
import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isWithin, spelledAsIn } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import type { Invocation } from './flags.js';
import { tell } from './terminal.js';

/** Where an argument such as `--config FILE` leads. */
export function locationOf(path: string, { dir, startedIn = dir }: Invocation): string {
  return resolve(startedIn, path);
}

/** The way from the project's root to a named path, with `/` separators. */
export function pathInProject(path: string, at: Invocation): string {
  const isInside = (way: string): boolean => way.split(sep)[0] !== '..' && !isAbsolute(way);
  const location = locationOf(path, at);
  let way = relative(at.dir, location);
  if (!isInside(way) && existsSync(location)) way = relative(realpathSync(at.dir), realpathSync(location));
  if (!isInside(way)) throw new Error(`${path} is outside ${at.dir}. Choose the project's folder with -C.`);
  return way.split(sep).join('/');
}

/** The paths as the snapshot spells them. It throws rather than pass for clean what holds nothing to read. */
export function pathsIn(
  snapshot: Snapshot,
  named: readonly string[],
  rev: string | undefined,
  at: Invocation,
): string[] {
  let listed: string[] | undefined;
  const idle: string[] = [];
  const paths = named.map((typed) => {
    const files = snapshot.entry(typed) ? [typed] : (listed ??= snapshot.list('').map(({ path }) => path));
    const path = spelledAsIn(files, typed);
    if (path === undefined) requireOnDisk(typed, rev, at);
    const isRead = (file: string): boolean => !/\.cs$/i.test(file) || file.endsWith('.cs');
    if (path === undefined)
      idle.push(`${typed || '.'} has no files. If it is a submodule, run: git submodule update --init`);
    else if (!files.some((file) => isWithin(file, path) && isRead(file))) {
      idle.push(`${path} is not read: only files that end in a lower-case .cs are C#.`);
    }
    return path ?? typed;
  });
  if (idle.length === named.length) throw new Error(idle.join('\n'));
  for (const message of idle) tell(at, message);
  return paths;
}

function requireOnDisk(path: string, rev: string | undefined, { dir }: Invocation): void {
  if (rev !== undefined) throw new Error(`${path} does not exist in ${rev}, or is a submodule.`);
  if (!existsSync(join(dir, path))) throw new Error(`${path} does not exist in ${dir}.`);
  const isLinked = realpathSync(join(dir, path)) !== join(realpathSync(dir), path);
  if (isLinked)
    throw new Error(
      `${path} is behind a symbolic link, and ghostref does not follow those. Run it in the folder that the link points to.`,
    );
}
