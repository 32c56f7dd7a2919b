import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Progress } from '../../src/cli/progress.js';
import { kindsByRule } from '../../src/rules/levels.js';
import { game, rename, scenePath, scriptPath } from '../support/stored-field.js';
import { Workspace } from '../support/workspace.js';
import { behaviour, creation, ghostref, parsing, rules } from './ghostref.js';

describe('progress', () => {
  function written(isTTY: boolean, step: string): unknown[] {
    const chunks: unknown[] = [];
    const stderr = { isTTY, write: (text: unknown) => chunks.push(text) };
    let clock = 0;
    const progress = new Progress({ stdout: stderr, stderr, env: {} }, () => clock);
    progress.update('A.cs', 0, 2);
    clock = 60_000;
    progress.update(step, 1, 2);
    progress.clear();
    return chunks;
  }

  test('appears only once a run is long, and is erased', () =>
    expect(written(true, 'B.cs')).toEqual(['\r\x1b[KChecking 1/2 B.cs', '\r\x1b[K']));

  test('shows no internal name', () =>
    expect(written(true, '<merge-damage>')[0]).toBe('\r\x1b[KChecking the whole project'));

  test('stays out of a log', () => expect(written(false, 'B.cs')).toEqual([]));
});

test.each(['check', 'rules'])('%s fits the width of the terminal', async (command) => {
  const { dir } = new Workspace({ 'A.cs': behaviour('A', creation, parsing) });
  const args = command === 'check' ? `check ${rules}` : command;
  const tooWide = async (env: object) =>
    (await ghostref(dir, args, { env })).stdout
      .split('\n')
      .filter((line) => line.length > 80 && !line.includes('https:'));
  expect(await tooWide({ COLUMNS: '80' })).toEqual([]);
  expect(await tooWide({})).not.toEqual([]);
});

test.each([
  [parsing, 'There is no safe fix. --fix-all applies 1 fix that you should review.'],
  ['', 'There is no automatic fix to apply.'],
])('--fix says why it changes nothing in "%s"', async (statement, message) => {
  const { dir } = new Workspace({ 'A.cs': behaviour('A', statement) });
  expect((await ghostref(dir, `check ${rules} --fix`)).stderr).toBe(`ghostref: ${message}\n`);
});

test('the hook suggests a command that can apply the fix', async () => {
  const repo = Workspace.repository(game);
  repo.write(rename);
  repo.git('add', '-A');
  const { stdout } = await ghostref(repo.dir, 'review --staged --rules serialized-field-renamed');
  const command = /ghostref (review .*--fix\S*) /.exec(stdout)[1];
  await ghostref(repo.dir, `${command} --rules serialized-field-renamed`);
  expect(repo.read(scriptPath)).toContain('FormerlySerializedAs');
});

test.each(['review', 'review --head HEAD', 'review --staged', 'diff', 'diff HEAD'])(
  '%s outside git points to check',
  async (args) => {
    const { code, stderr } = await ghostref(new Workspace().dir, args);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/is not a git repository.*"ghostref check"/)]);
  },
);

test.each(['outside git', 'untracked', 'tracked'])('a linked folder that is %s is listed as skipped', async (state) => {
  const files = { 'Assets/Own/A.cs': behaviour('A'), '.github/ghostref.yml': 'ignore: [Assets/Ignored]' };
  const project = state === 'outside git' ? new Workspace(files) : Workspace.repository(files);
  const shared = new Workspace({ 'B.cs': behaviour('B', creation) });
  for (const name of ['Shared', 'Ignored']) symlinkSync(shared.dir, project.at(`Assets/${name}`));
  symlinkSync('Own', project.at('Assets/Alias'));
  if (state === 'tracked') project.commit();
  const report = async (paths = '') =>
    JSON.parse((await ghostref(project.dir, `check ${rules} --format json${paths}`)).stdout);
  expect(await report()).toMatchObject({
    findings: [],
    skipped: [{ path: 'Assets/Shared', reason: expect.stringContaining('symbolic link') }],
  });
  expect((await report(' Assets/Own')).skipped).toEqual([]);
});

test('an empty asset is listed as empty', async () => {
  const { dir } = new Workspace({ ...game, 'Assets/Blank.prefab': '', [scenePath]: '\n' });
  const { skipped } = JSON.parse((await ghostref(dir, 'check --rules serialization --format json')).stdout);
  expect(skipped).toContainEqual({ path: 'Assets/Blank.prefab', reason: 'the file is empty' });
});

test("--format gitlab gives a review's findings with paths from the repository's root", async () => {
  const below = (files: object) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`Client/${path}`, text]));
  const repo = Workspace.repository(below(game));
  repo.write(below(rename));
  const { code, stdout } = await ghostref(repo.at('Client'), 'review --rules serialized-field-renamed --format gitlab');
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    {
      check_name: 'serialized-field-renamed',
      location: { path: 'Client/Assets/Scripts/Turret.cs', lines: { begin: 4 } },
    },
  ]);
});

test("a rule's page lists each kind under its level", async () => {
  const { stdout } = await ghostref('.', 'explain use-after-destroy');
  const items = stdout.split('\n- ');
  for (const [kind, level] of Object.entries(kindsByRule['use-after-destroy'])) {
    expect(items.find((item) => item.includes(`\`${kind}\``))?.toLowerCase()).toContain(level);
  }
});
