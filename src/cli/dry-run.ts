import { basename } from 'node:path/posix';
import { DryRun, reachableScenes } from '../analysis/dry-run/index.js';
import { LfsAssets } from '../assets/lfs-assets.js';
import { dryRunText, sceneData } from '../report/dry-run.js';
import { inertJson } from '../report/json.js';
import { Scope } from '../review/scope.js';
import { createModel } from '../semantics/create-model.js';
import { gitSnapshot } from '../source/git-snapshot.js';
import { localLfsStore } from '../source/lfs/store.js';
import type { Snapshot } from '../source/snapshot.js';
import { initParser } from '../syntax/parse.js';
import { filesOnDisk } from './check.js';
import type { Invocation } from './flags.js';
import { pathInProject } from './named-paths.js';
import { localSettings } from './settings.js';

export interface DryRunFlags {
  readonly rev?: string;
  readonly format: 'text' | 'json';
}

/** The exit code is 1 if a scene has a crash that is an error. */
export async function dryRunCommand(
  named: readonly string[],
  { rev, format }: DryRunFlags,
  at: Invocation,
): Promise<number> {
  const revision = rev === undefined ? undefined : gitSnapshot(at.dir, rev);
  const snapshot = revision ?? filesOnDisk(at, []);
  const [settings] = await Promise.all([localSettings({}, snapshot, revision?.commit, at), initParser()]);
  const model = createModel(new LfsAssets(localLfsStore(at.dir)).over(snapshot), settings);
  const scope = new Scope(snapshot, snapshot, settings, undefined);
  const paths =
    named.length > 0
      ? named.map((name) => sceneNamed(snapshot, name, at))
      : reachableScenes(model).filter((path) => scope.covers(path));
  const run = new DryRun(model);
  const scenes = [...new Set(paths)].map((path) => sceneData(run.scene(path)));
  at.stdout.write(`${format === 'json' ? inertJson({ version: 1, scenes }) : dryRunText(scenes)}\n`);
  return scenes.some(({ crashes }) => crashes.some(({ level }) => level === 'error')) ? 1 : 0;
}

/** A scene is given by its path, or by its name if no other has that. */
function sceneNamed(snapshot: Snapshot, name: string, at: Invocation): string {
  const scenes = snapshot.list('.unity').map(({ path }) => path);
  const typed = /[\\/]/.test(name) ? pathInProject(name, at) : undefined;
  const found = scenes.filter((path) => path === typed || basename(path, '.unity') === name.replace(/\.unity$/, ''));
  if (found.length === 0) throw new Error(`There is no scene ${name}.`);
  if (found.length > 1) throw new Error(`${name} can be ${found.join(' or ')}. Give its path.`);
  return found[0]!;
}
