import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { run } from '../../src/cli/program.js';
import { lfsPointer } from '../support/assets.js';
import { Workspace } from '../support/workspace.js';
import { behaviour, creation, findingsOf, ghostref } from './ghostref.js';

const game = {
  'Game/ProjectSettings/ProjectVersion.txt': 'm_EditorVersion: 2022.3.20f1\n',
  'Game/Assets/A.cs': behaviour('A', creation),
  'Game/Assets/A.cs.meta': `guid: ${'a'.repeat(32)}\n`,
  'Game/Assets/[Bought]/Plugins/B.cs': behaviour('B', creation),
};
const settings = '.github/ghostref.yml';
const workflow = '.github/workflows/ghostref.yml';
const hook = '.git/hooks/pre-commit';

test("writes valid settings at the repository's root, and asks nothing without a terminal", async () => {
  const repo = Workspace.repository(game);
  const { code, stdout } = await ghostref(repo.at('Game/Assets'), 'init');
  expect([code, stdout]).toEqual([0, expect.stringContaining(`Wrote ${settings}.`)]);
  expect(stdout).not.toContain('Warning');
  expect(parse(readFileSync(repo.at(settings), 'utf8')).ignore).toEqual(['/Game/Assets/?Bought?/Plugins']);
  expect([workflow, hook].filter((path) => existsSync(repo.at(path)))).toEqual([]);

  const checked = await ghostref(repo.dir, 'check --rules new-unity-object');
  expect(checked.stderr).toBe('');
  expect(checked.stdout).not.toContain('imported');
  expect(await findingsOf(repo.dir, 'check --rules new-unity-object')).toEqual(['Game/Assets/A.cs:7 error']);
});

test('adds the workflow and the hook that a person asks for', async () => {
  const repo = Workspace.repository(game);
  const stdin = Object.assign(Readable.from(['acme/ghostref@v1\n', 'y\n']), { isTTY: true });
  const output = { isTTY: true, write() {} };
  expect(await run(['-C', repo.dir, 'init'], { stdin, stdout: output, stderr: output, env: {} })).toBe(0);
  const documented = /```yaml\n([^]*?)```/.exec(readFileSync('docs/action.md', 'utf8'))[1];
  expect(readFileSync(repo.at(workflow), 'utf8')).toBe(documented.replace('OWNER/ghostref@REF', 'acme/ghostref@v1'));
  expect(readFileSync(repo.at(hook), 'utf8')).toContain('ghostref review --staged');
});

test('the workflow runs again for a new base branch', async () => {
  const repo = Workspace.repository(game);
  await ghostref(repo.dir, 'init --workflow acme/ghostref@v1');
  expect(parse(readFileSync(repo.at(workflow), 'utf8')).on.pull_request.types).toContain('edited');
});

test('the hook reviews a commit although ghostref is not on the PATH', async () => {
  const repo = Workspace.repository(game);
  await ghostref(repo.dir, 'init --hook');
  repo.write({ 'Game/Assets/C.cs': behaviour('C', 'var made = new Camera();') });
  repo.git('add', '-A');
  const git = spawnSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).stdout.trim();
  const tools = new Workspace({});
  symlinkSync(git, tools.at('git'));
  const { status, stdout } = spawnSync(repo.at(hook), { cwd: repo.dir, env: { PATH: tools.dir }, encoding: 'utf8' });
  expect([status, stdout]).toEqual([1, expect.stringContaining('new-unity-object')]);
});

test('the settings that it writes fail a run that could not finish, unless nothing is to fail', async () => {
  const repo = Workspace.repository({
    ...game,
    'Game/Assets/A.cs': behaviour('A'),
    'Game/Assets/Town.unity': lfsPointer(500),
  });
  const check = (flags = '') => ghostref(repo.dir, `check --rules merge-damage${flags}`);
  expect((await check()).code).toBe(0);
  await ghostref(repo.dir, 'init');
  expect(await check()).toMatchObject({ code: 2, stderr: expect.stringMatching(/could not finish.*git lfs fetch/) });
  expect((await check(' --fail-on never')).code).toBe(0);
});

test('overwrites nothing', async () => {
  const mine = { '.github/ghostref.yaml': 'fail-on: never\n', [workflow]: 'mine\n', [hook]: '#!/bin/sh\n' };
  const repo = Workspace.repository(game);
  repo.write(mine);
  const { stdout } = await ghostref(repo.dir, 'init --workflow acme/ghostref@v1 --hook');
  expect(stdout.match(/is left as it is/g)).toHaveLength(3);
  for (const [path, text] of Object.entries(mine)) expect(readFileSync(repo.at(path), 'utf8')).toBe(text);
  expect(existsSync(repo.at(settings))).toBe(false);
});

test.each([
  [{ 'Game/Assets/Town.unity': new Uint8Array([0, 0, 1, 9, 0, 0, 7, 200]) }, 'Town.unity is saved in binary'],
  [{ '.gitignore': '*.meta\n' }, 'Git ignores the .meta files'],
  [{ '.gitmodules': '[submodule "core"]\n  path = core\n' }, 'The code in 1 submodule is not read'],
])('warns of what blinds it (%#)', async (files, warning) => {
  expect((await ghostref(Workspace.repository({ ...game, ...files }).dir, 'init')).stdout).toContain(warning);
});

test.each([
  [{ 'README.md': '' }, 'init', 'holds no C#'],
  [game, 'init --workflow ghostref', 'names no Action'],
  [game, 'init --hook', 'not in a git repository'],
])('writes nothing on bad input (%#)', async (files, args, reason) => {
  const folder = new Workspace(files);
  expect(await ghostref(folder.dir, args)).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
  expect(existsSync(folder.at('.github'))).toBe(false);
});
