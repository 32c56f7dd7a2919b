import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { assetSuffixes } from '../assets/formats.js';
import { withoutBaseline } from '../review/baseline.js';
import { check } from '../review/check.js';
import { Scope } from '../review/scope.js';
import type { Settings } from '../review/settings/settings.js';
import { throughLfs } from '../review/through-lfs.js';
import { folderSnapshot, type DiskSnapshot } from '../source/folder-snapshot.js';
import { gitSnapshot } from '../source/git-snapshot.js';
import { localLfsStore } from '../source/lfs/store.js';
import { byPath, endsWithAny } from '../source/paths.js';
import type { Skipped } from '../source/snapshot.js';
import { analyseAndFix, exitCodeOf, printAnalysis, type Analyse } from './analysis.js';
import { readBaseline, updateBaseline } from './baseline.js';
import { writesFixes, type CheckFlags, type Invocation } from './flags.js';
import { pathInProject, pathsIn } from './named-paths.js';
import { localSettings } from './settings.js';
import { tellLines } from './terminal.js';

export async function checkCommand(named: readonly string[], flags: CheckFlags, at: Invocation): Promise<number> {
  const { rev } = flags;
  if (rev !== undefined && writesFixes(flags)) throw new Error('A revision cannot be fixed. Use --diff with --rev.');
  const typed = (named.length === 0 && at.startedIn ? ['.'] : named).map((path) => pathInProject(path, at));
  const revision = rev === undefined ? undefined : gitSnapshot(at.dir, rev);
  const snapshot = revision ?? filesOnDisk(at, typed);
  const paths = typed.length > 0 ? pathsIn(snapshot, typed, rev, at) : undefined;
  const settings = await localSettings(flags, snapshot, revision?.commit, at);

  const lfs = localLfsStore(at.dir);
  let baseline = readBaseline(flags, at);
  const analyse: Analyse = async (version, options) => {
    const found = await throughLfs(lfs, (open) => check({ snapshot: open(version), settings, paths, ...options }));
    if (flags.writeBaseline || flags.pruneBaseline) baseline = updateBaseline(baseline, found, paths, flags, at);
    const unusedSuppressions = flags.unusedSuppressions ? found.unusedSuppressions : [];
    return { ...withoutBaseline(found, baseline), unusedSuppressions };
  };
  const analysis = await analyseAndFix(snapshot, analyse, flags, at);
  const links = 'links' in snapshot ? skippedLinks(snapshot, settings, paths) : [];
  await printAnalysis({ ...analysis, skipped: [...analysis.skipped, ...links].sort(byPath) }, flags, settings, at);
  return exitCodeOf(analysis, flags, settings);
}

/** The symbolic links that hide something which would otherwise be checked. */
function skippedLinks(snapshot: DiskSnapshot, settings: Settings, paths: readonly string[] | undefined): Skipped[] {
  const scope = new Scope(snapshot, snapshot, settings, paths);
  return snapshot
    .links()
    .filter((path) => endsWithAny(path, ['/', '.cs', ...assetSuffixes]))
    .filter((path) => scope.covers(path.endsWith('/') ? `${path}_` : path))
    .map((path) => ({
      path: path.replace(/\/$/, ''),
      reason: 'it is a symbolic link, and ghostref does not follow those',
    }));
}

export function filesOnDisk(at: Invocation, include: readonly string[]): DiskSnapshot {
  const { dir } = at;
  // It holds no C#, and so would pass for a clean project.
  const isBare = ['HEAD', 'objects', 'refs'].every((name) => existsSync(join(dir, name)));
  if (isBare) throw new Error(`${dir} is a bare repository. Name a revision with --rev.`);
  return folderSnapshot(dir, { include, warn: (message) => tellLines(at, message) });
}
