import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { withoutBaseline } from '../review/baseline.js';
import { check } from '../review/check.js';
import { folderSnapshot } from '../source/folder-snapshot.js';
import { gitSnapshot } from '../source/git-snapshot.js';
import { isWithin } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import { analyseAndFix, exitCodeOf, printAnalysis, type Analyse } from './analysis.js';
import { readBaseline, updateBaseline } from './baseline.js';
import { writesFixes, type CheckFlags, type Invocation } from './flags.js';
import { localSettings } from './settings.js';

export async function checkCommand(named: readonly string[], flags: CheckFlags, at: Invocation): Promise<number> {
  const { rev } = flags;
  if (rev !== undefined && writesFixes(flags)) throw new Error('A revision cannot be fixed. Use --diff with --rev.');
  const paths = named.length > 0 ? named.map((path) => pathInProject(path, at.dir)) : undefined;
  const revision = rev === undefined ? undefined : gitSnapshot(at.dir, rev);
  const snapshot = revision ?? filesOnDisk(at.dir, paths);
  for (const path of paths ?? []) requirePresent(path, snapshot, rev, at);
  const settings = await localSettings(flags, revision, at);

  let baseline = readBaseline(flags, at);
  const analyse: Analyse = async (version, options) => {
    const found = await check({ snapshot: version, settings, paths, ...options });
    if (flags.writeBaseline || flags.pruneBaseline) baseline = updateBaseline(baseline, found, paths, flags, at);
    const unusedSuppressions = flags.unusedSuppressions ? found.unusedSuppressions : [];
    return { ...withoutBaseline(found, baseline), unusedSuppressions };
  };
  const analysis = await analyseAndFix(snapshot, analyse, flags, at);
  await printAnalysis(analysis, flags, at);
  return exitCodeOf(analysis, flags, settings);
}

function filesOnDisk(dir: string, include: readonly string[] = []): Snapshot {
  // It holds no C#, and so would pass for a clean project.
  const isBare = ['HEAD', 'objects', 'refs'].every((name) => existsSync(join(dir, name)));
  if (isBare) throw new Error(`${dir} is a bare repository. Name a revision with --rev.`);
  return folderSnapshot(dir, { include });
}

function pathInProject(path: string, dir: string): string {
  const isInside = (way: string): boolean => way.split(sep)[0] !== '..' && !isAbsolute(way);
  const location = resolve(dir, path);
  let way = relative(dir, location);
  if (!isInside(way) && existsSync(location)) way = relative(realpathSync(dir), realpathSync(location));
  if (!isInside(way)) throw new Error(`${path} lies outside ${dir}. Choose the project's folder with -C.`);
  return way.split(sep).join('/');
}

function requirePresent(path: string, snapshot: Snapshot, rev: string | undefined, { dir }: Invocation): void {
  if (snapshot.entry(path)) return;
  if (rev === undefined) {
    if (!existsSync(join(dir, path))) throw new Error(`${path} does not exist in ${dir}.`);
    const isLinked = realpathSync(join(dir, path)) !== join(realpathSync(dir), path);
    if (isLinked) throw new Error(`${path} leads through a symbolic link, and those are not followed.`);
  } else if (!snapshot.list('').some((entry) => isWithin(entry.path, path))) {
    throw new Error(`${path} does not exist in ${rev}.`);
  }
}
