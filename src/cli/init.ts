// `ghostref init`: writes a project's first settings, and offers the workflow and the hook. It overwrites nothing.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { fileURLToPath } from 'node:url';
import { printable } from '../report/plain.js';
import { Scope } from '../review/scope.js';
import { defaultSettings, settingsPath } from '../review/settings/settings.js';
import { folderSnapshot } from '../source/folder-snapshot.js';
import { Git } from '../source/git.js';
import type { Snapshot } from '../source/snapshot.js';
import { blindSpotsOf } from './blind-spots.js';
import type { Invocation } from './flags.js';
import { hookScript, settingsFile, workflowFile } from './starter-files.js';

export interface InitFlags {
  /** The Action, as `OWNER/ghostref@REF`. */
  readonly workflow?: string;
  readonly hook?: boolean;
}

const workflowPath = '.github/workflows/ghostref.yml';
const program = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const actionReference = /^[\w.-]+\/[\w./-]+@[\w./-]+$/;

export async function initCommand(flags: InitFlags, at: Invocation): Promise<void> {
  const git = new Git(at.dir);
  const isInGit = git.tryText(['rev-parse', '--is-inside-work-tree']) === 'true';
  // GitHub reads `.github` only at the repository's root.
  const root = isInGit ? resolve(at.dir, git.tryText(['rev-parse', '--show-cdup']) ?? '') : at.dir;
  const snapshot = folderSnapshot(root);
  if (snapshot.list('.cs', 'ProjectVersion.txt').length === 0)
    throw new Error(`${root} holds no C# and no Unity project.`);
  if (flags.hook && !isInGit) throw new Error(`${root} is not in a git repository, so it can have no hook.`);
  if (flags.workflow !== undefined) requireReference(flags.workflow);

  const say = (line: string): unknown => at.stdout.write(`${printable(line)}\n`);
  const create = (path: string, text: string, mode?: number): void => {
    const name = relative(root, resolve(root, path)).split(sep).join('/');
    say(writeNew(resolve(root, path), text, mode) ? `Wrote ${name}.` : `${name} exists, and is left as it is.`);
  };
  const projects = snapshot.list('ProjectSettings/ProjectVersion.txt').map(({ path }) => dirname(dirname(path)));
  say(
    projects.length > 0
      ? `Found a Unity project in ${projects.map((path) => join(root, path)).join(', ')}.`
      : `Found C# in ${root}.`,
  );
  create(existingSettings(root) ?? settingsPath, settingsFile(importedIn(snapshot)));

  const { workflow, hook } = await choices(flags, at, {
    workflow: !existsSync(join(root, workflowPath)),
    hook: isInGit,
  });
  if (workflow) create(workflowPath, workflowFile(workflow));
  if (hook) create(join(hooksFolder(root), 'pre-commit'), hookScript(process.execPath, program), 0o755);

  for (const warning of blindSpotsOf(snapshot, isInGit ? new Git(root) : undefined)) say(`Warning: ${warning}`);
  say('');
  say('Next:');
  say('  ghostref check                               see what the project holds today');
  if (!workflow) say('  ghostref init --workflow OWNER/ghostref@REF  review pull requests with the Action');
  if (!hook && isInGit) say('  ghostref init --hook                         review each commit before it is made');
}

/** It asks only on a terminal, and only when no flag has answered. */
async function choices(
  flags: InitFlags,
  at: Invocation,
  open: { workflow: boolean; hook: boolean },
): Promise<InitFlags> {
  if (!at.stdin?.isTTY || !at.stdout.isTTY || flags.workflow !== undefined || flags.hook) return flags;
  const lines = createInterface({ input: at.stdin, terminal: false });
  const answers = lines[Symbol.asyncIterator]();
  const ask = async (question: string): Promise<string> => {
    at.stdout.write(question);
    return String((await answers.next()).value ?? '').trim();
  };
  try {
    const workflow =
      open.workflow && (await ask('To add a workflow, name the Action (OWNER/ghostref@REF), or press Enter: '));
    if (workflow) requireReference(workflow);
    const hook = open.hook && /^y/i.test(await ask('Review each commit with a pre-commit hook? [y/N] '));
    return { ...(workflow && { workflow }), hook };
  } finally {
    lines.close();
  }
}

function hooksFolder(root: string): string {
  const git = new Git(root);
  // The last value is the one with which we switch hooks off for our own commands.
  const configured = git.tryText(['config', '--type=path', '--get-all', 'core.hooksPath'])?.split('\n').at(-2);
  return resolve(root, configured ?? join(git.text(['rev-parse', '--git-common-dir']).trim(), 'hooks'));
}

function requireReference(action: string): void {
  if (!actionReference.test(action)) throw new Error(`"${action}" names no Action. Write it as OWNER/ghostref@REF.`);
}

function existingSettings(root: string): string | undefined {
  const names = existsSync(join(root, '.github')) ? readdirSync(join(root, '.github')) : [];
  const name = names.find((name) => /^ghostref\.ya?ml$/i.test(name));
  return name && `.github/${name}`;
}

function importedIn(snapshot: Snapshot): ReturnType<Scope['imported']> {
  const scope = new Scope(snapshot, snapshot, defaultSettings, undefined);
  for (const { path } of snapshot.list('.cs')) scope.covers(path);
  return scope.imported();
}

/** False if something is there already. */
function writeNew(location: string, text: string, mode: number | undefined): boolean {
  mkdirSync(dirname(location), { recursive: true });
  try {
    writeFileSync(location, text, { flag: 'wx', ...(mode && { mode }) });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}
