import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSettings } from '../review/settings/load.js';
import { settingsPath, settingsPaths, type Settings } from '../review/settings/settings.js';
import { Git } from '../source/git.js';
import { foldersAbove } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';
import type { AnalysisFlags, Invocation } from './flags.js';
import { locationOf } from './named-paths.js';
import { tell } from './terminal.js';

interface SettingsFile {
  readonly name: string;
  readonly text: string | undefined;
  readonly pathPrefix: string;
}

/** The way from the repository's root to `dir`, such as `Client/`. It is empty at the root and outside git. */
export function repositoryPrefix(dir: string): string {
  if (existsSync(join(dir, '.git'))) return '';
  return new Git(dir).tryText(['rev-parse', '--show-prefix']) ?? '';
}

/** The settings beside the code under review. `commit` is the snapshot's, if it is a revision. */
export function localSettings(
  flags: Pick<AnalysisFlags, 'config'>,
  snapshot: Snapshot,
  commit: string | undefined,
  at: Invocation,
): Promise<Settings> {
  return settingsFrom(namedFile(flags, at) ?? nearestFile(snapshot, commit, at), at);
}

/** The settings of a pull request's default branch. */
export function remoteSettings(flags: AnalysisFlags, text: string | undefined, at: Invocation): Promise<Settings> {
  return settingsFrom(namedFile(flags, at) ?? { name: settingsPath, text, pathPrefix: '' }, at);
}

async function settingsFrom(file: SettingsFile | undefined, at: Invocation): Promise<Settings> {
  const { settings, problems } = await loadSettings(file?.text);
  for (const { line, message } of problems) tell(at, `${file!.name}:${line}: ${message}`);
  if (problems.length > 0) tell(at, 'The other settings still apply.');
  return { ...settings, pathPrefix: file?.pathPrefix ?? '' };
}

function namedFile({ config }: Pick<AnalysisFlags, 'config'>, at: Invocation): SettingsFile | undefined {
  if (config === undefined) return undefined;
  const bytes = onDisk(locationOf(config, at));
  if (!bytes) throw new Error(`The settings file ${config} does not exist.`);
  return { name: config, text: decode(bytes).text, pathPrefix: '' };
}

/** Looks in the project's root, then in each folder above it up to the repository's. */
function nearestFile(snapshot: Snapshot, commit: string | undefined, at: Invocation): SettingsFile | undefined {
  const { dir } = at;
  const prefix = repositoryPrefix(dir);
  for (const [depth, folder] of foldersAbove(prefix).reverse().entries()) {
    const [found, other] = settingsPaths.flatMap((path) => {
      const name = '../'.repeat(depth) + path;
      let bytes = depth === 0 ? snapshot.read(name) : undefined;
      if (!commit) bytes ??= onDisk(join(dir, name));
      if (depth > 0 && (commit || (!bytes && isLeftOut(dir, name))))
        bytes = inGit(dir, `${commit ?? ''}:${folder}${path}`);
      return bytes ? { name, text: decode(bytes).text, pathPrefix: prefix.slice(folder.length) } : [];
    });
    if (other) tell(at, `${other.name} is not read, since there is also ${found!.name}.`);
    if (found) return found;
  }
  return undefined;
}

/** Whether a sparse checkout keeps the file off the disk. */
function isLeftOut(dir: string, path: string): boolean {
  return new Git(dir).tryText(['ls-files', '-t', '--', path])?.startsWith('S') ?? false;
}

function onDisk(location: string): Uint8Array | undefined {
  return existsSync(location) ? readFileSync(location) : undefined;
}

function inGit(dir: string, object: string): Uint8Array | undefined {
  const git = new Git(dir);
  const id = git.tryText(['rev-parse', '--verify', '--quiet', object]);
  return id === undefined ? undefined : git.bytes(['cat-file', 'blob', id]);
}
