import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { loadSettings } from '../review/settings/load.js';
import { settingsPath, type Settings } from '../review/settings/settings.js';
import type { GitSnapshot } from '../source/git-snapshot.js';
import { Git } from '../source/git.js';
import { foldersAbove } from '../source/paths.js';
import { decode } from '../syntax/decode.js';
import type { AnalysisFlags, Invocation } from './flags.js';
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

/** The settings beside the code under review: on disk, or in `revision`. */
export function localSettings(
  flags: AnalysisFlags,
  revision: GitSnapshot | undefined,
  at: Invocation,
): Promise<Settings> {
  return settingsFrom(namedFile(flags, at) ?? nearestFile(at.dir, revision), at);
}

/** The settings of a pull request's default branch. */
export function remoteSettings(flags: AnalysisFlags, text: string | undefined, at: Invocation): Promise<Settings> {
  return settingsFrom(namedFile(flags, at) ?? { name: settingsPath, text, pathPrefix: '' }, at);
}

async function settingsFrom(file: SettingsFile | undefined, at: Invocation): Promise<Settings> {
  const { settings, problems } = await loadSettings(file?.text);
  for (const { line, message } of problems) tell(at, `${file!.name}:${line}: ${message}`);
  if (problems.length > 0) tell(at, 'Going on with the default settings.');
  return { ...settings, pathPrefix: file?.pathPrefix ?? '' };
}

function namedFile({ config }: AnalysisFlags, { dir }: Invocation): SettingsFile | undefined {
  if (config === undefined) return undefined;
  if (!existsSync(resolve(dir, config))) throw new Error(`The settings file ${config} does not exist.`);
  return { name: config, text: decode(readFileSync(resolve(dir, config))).text, pathPrefix: '' };
}

/** Looks in `dir`, then in each folder above it up to the repository's root. */
function nearestFile(dir: string, revision: GitSnapshot | undefined): SettingsFile | undefined {
  const prefix = repositoryPrefix(dir);
  for (const [depth, folder] of foldersAbove(prefix).reverse().entries()) {
    const name = '../'.repeat(depth) + settingsPath;
    let bytes: Uint8Array | undefined;
    if (!revision) bytes = onDisk(join(dir, name));
    else if (depth === 0) bytes = revision.read(name);
    else bytes = inCommit(dir, `${revision.commit}:${folder}${settingsPath}`);
    if (bytes) return { name, text: decode(bytes).text, pathPrefix: prefix.slice(folder.length) };
  }
  return undefined;
}

function onDisk(location: string): Uint8Array | undefined {
  return existsSync(location) ? readFileSync(location) : undefined;
}

function inCommit(dir: string, object: string): Uint8Array | undefined {
  const git = new Git(dir);
  const id = git.tryText(['rev-parse', '--verify', '--quiet', object]);
  return id === undefined ? undefined : git.bytes(['cat-file', 'blob', id]);
}
