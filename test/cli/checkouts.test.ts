import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parse } from 'yaml';
import {
  game,
  guid,
  lostValue,
  metaWith,
  rename,
  scenePath,
  sceneWith,
  scriptPath,
  turret,
} from '../support/stored-field.js';
import { Workspace } from '../support/workspace.js';
import { behaviour, creation, findingsOf, ghostref } from './ghostref.js';

const review = 'review --rules serialized-field-renamed,missing-script';
const startsThere = true;

function branched(files = {}): Workspace {
  const repo = Workspace.repository({ ...game, ...files });
  repo.git('switch', '-qc', 'feature');
  repo.commit(rename);
  repo.git('switch', '-q', 'main');
  return repo;
}

function cloneOf(origin: Workspace, ...flags: string[]): Workspace {
  const clone = new Workspace();
  clone.git('clone', '-q', ...flags, `file://${origin.dir}`, '.');
  return clone;
}

describe('the base', () => {
  test.each([['--depth=1'], ['--single-branch']])('is not the branch itself after clone %s', async (flag) => {
    const clone = cloneOf(branched(), flag, '-b', 'feature');
    const { code, stderr } = await ghostref(clone.dir, review);
    expect(code).toBe(2);
    expect((await ghostref(clone.dir, `${review} --base origin/main`)).stderr).toContain('git fetch');
    clone.git(
      ...stderr
        .match(/with: git (.*)/)[1]
        .replaceAll('"', '')
        .split(' '),
    );
    expect(await findingsOf(clone.dir, review)).toEqual(lostValue);
  });

  test('is the only branch of a whole repository', async () => {
    const repo = Workspace.repository(game);
    repo.git('branch', '-m', 'work');
    repo.write(rename);
    expect(await findingsOf(repo.dir, review)).toEqual(lostValue);
  });

  test.each(['text', 'github', 'json', 'sarif'])('is named in the format %s', async (format) => {
    const clone = cloneOf(branched(), '-b', 'feature');
    const { stdout } = await ghostref(clone.dir, `${review} --format ${format}`);
    for (const part of ['origin/main', clone.git('rev-parse', '--short=7', 'origin/main'), 'the files on disk']) {
      expect(stdout).toContain(part);
    }
  });
});

test('SARIF gives code scanning the fingerprint that it reads, and links the evidence', async () => {
  const { stdout } = await ghostref(branched().dir, `${review} --head feature --format sarif`);
  const [{ partialFingerprints, message, relatedLocations }] = JSON.parse(stdout).runs[0].results;
  expect(partialFingerprints.primaryLocationLineHash).toBe(`${partialFingerprints['ghostref/v1']}:1`);
  expect(message.text).toContain(`[Main.unity:15](${relatedLocations[0].id})`);
});

describe('from a folder inside the project', () => {
  const nested = Object.fromEntries(Object.entries(game).map(([path, text]) => [`Client/${path}`, text]));

  test('review sees the assets, and -C still names the root', async () => {
    const repo = Workspace.repository(nested);
    repo.write({ [`Client/${scriptPath}`]: turret('reach') });
    const inside = repo.at('Client/Assets/Scripts');
    const { code, stdout, stderr } = await ghostref(inside, `${review} --format json`, { startsThere });
    expect([code, JSON.parse(stdout).findings[0].path]).toEqual([1, scriptPath]);
    expect(stderr).toContain(`root is ${repo.at('Client')}.`);
    expect(await findingsOf(inside, review)).toEqual(['Turret.cs:4 warning']);
  });

  test('check reports on that folder, and arguments start there', async () => {
    const hazards = { 'Assets/A/A.cs': behaviour('A', creation), 'Assets/B/B.cs': behaviour('B', creation) };
    const folder = new Workspace({ ...game, ...hazards, 'Assets/A/own.yml': 'fail-on: never' });
    const run = (args: string) =>
      ghostref(folder.at('Assets/A'), `check --rules new-unity-object ${args}`, { startsThere });
    const pathsOf = ({ stdout }) => JSON.parse(stdout).findings.map(({ path }) => path);
    expect(pathsOf(await run('--format json'))).toEqual(['Assets/A/A.cs']);
    expect(pathsOf(await run('--format json ../B/B.cs'))).toEqual(['Assets/B/B.cs']);
    expect((await run('--config own.yml')).code).toBe(0);
  });
});

describe('review --staged', () => {
  test('reads the index, not the disk', async () => {
    const repo = Workspace.repository(game);
    repo.write(rename);
    expect(await findingsOf(repo.dir, `${review} --staged`)).toEqual([]);
    repo.git('add', '-A');
    repo.write(game);
    expect(await findingsOf(repo.dir, `${review} --staged`)).toEqual(lostValue);
    expect((await ghostref(repo.dir, `${review} --staged --fix`)).code).toBe(2);
  });

  test('works before the first commit', async () => {
    const repo = new Workspace({ 'A.cs': behaviour('A', creation) });
    repo.git('init', '-q');
    repo.git('add', '-A');
    expect(await findingsOf(repo.dir, 'review --staged --rules new-unity-object')).toEqual(['A.cs:7 error']);
  });

  test("as pre-commit's entry, stops `git commit -a`, whose index is another file", () => {
    const [{ entry }] = parse(readFileSync('.pre-commit-hooks.yaml', 'utf8'));
    const repo = Workspace.repository(game);
    const command = entry.replace('ghostref', `"${process.execPath}" "${resolve('dist/cli/main.js')}"`);
    repo.write({ ...rename, '.git/hooks/pre-commit': `#!/bin/sh\nexec ${command}\n` });
    chmodSync(repo.at('.git/hooks/pre-commit'), 0o755);
    expect(() => repo.git('commit', '-am', 'Rename')).toThrow('serialized-field-renamed');
  });
});

test.each([[[]], [['--sparse-index']]])('a sparse checkout %j changes no finding', async (flags) => {
  const repo = branched({ '.github/ghostref.yml': 'fail-on: never' });
  repo.git('sparse-checkout', 'set', ...flags, 'Assets/Scenes');
  expect(await findingsOf(repo.dir, review)).toEqual([]);
  repo.git('switch', '-q', 'feature');
  repo.git('sparse-checkout', 'set', ...flags, 'Assets/Scripts');
  expect(await findingsOf(repo.dir, review)).toEqual(lostValue);
  expect((await ghostref(repo.dir, review)).code).toBe(0);
});

describe('core.autocrlf', () => {
  test('hides no unstaged rename of a script and its field', async () => {
    const clone = cloneOf(Workspace.repository(game), '-c', 'core.autocrlf=true');
    renameSync(clone.at(`${scriptPath}.meta`), clone.at('Assets/Scripts/Gun.cs.meta'));
    clone.write({ [scriptPath]: null, 'Assets/Scripts/Gun.cs': turret('reach', 'Gun').replaceAll('\n', '\r\n') });
    expect(await findingsOf(clone.dir, review)).toEqual(['Assets/Scripts/Gun.cs:4 error']);
  });

  test('gives a tree and its commit the same findings in one process', async () => {
    const clone = cloneOf(branched({ [scenePath]: sceneWith('Twice') }), '-c', 'core.autocrlf=true', '-b', 'feature');
    // The index trusts the times of files only once it is newer than they are.
    await new Promise((done) => setTimeout(done, 20));
    clone.git('update-index', '--force-write-index');
    expect(clone.read(scenePath)).toContain('\r\n');
    expect(await findingsOf(clone.dir, `${review} --head HEAD`)).toEqual(lostValue);
    expect(await findingsOf(clone.dir, review)).toEqual(lostValue);
  });
});

test('a path is found in any letter case', async () => {
  const repo = Workspace.repository({ 'Assets/A.cs': behaviour('A', creation) });
  for (const path of ['assets', 'ASSETS/a.cs', 'assets --rev HEAD']) {
    expect(await findingsOf(repo.dir, `check --rules new-unity-object ${path}`)).toEqual(['Assets/A.cs:7 error']);
  }
});

test('a repository of dubious ownership is named as the reason why .gitignore does not count', async () => {
  const repo = Workspace.repository(game);
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('GIT_CONFIG_GLOBAL', '/dev/null').stubEnv('GIT_CONFIG_NOSYSTEM', '1');
  vi.stubEnv('GIT_TEST_ASSUME_DIFFERENT_OWNER', '1');
  expect(spawnSync('git', ['-C', repo.dir, 'status']).status).not.toBe(0);
  expect((await ghostref(repo.dir, 'check')).stderr).toMatch(/dubious ownership[^]*safe\.directory[^]*\.gitignore/);
});

test.each([
  ['Turret.CS', 'lower-case'],
  ['Empty', 'has no files'],
])('naming %s, which holds nothing to read, is no success', async (path, reason) => {
  const repo = Workspace.repository({ 'Turret.CS': behaviour('Turret', creation), 'A.cs': '' });
  mkdirSync(repo.at('Empty'));
  expect(await ghostref(repo.dir, `check ${path}`)).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
  expect(await ghostref(repo.dir, `check A.cs ${path}`)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(reason),
  });
});

test('a submodule that is named is checked', async () => {
  const repo = Workspace.repository(game);
  repo.git('clone', '-q', Workspace.repository({ 'A.cs': behaviour('A', creation) }).dir, 'Module');
  repo.commit();
  expect(await findingsOf(repo.dir, 'check --rules new-unity-object Module')).toEqual(['Module/A.cs:7 error']);
});

describe('files as they are saved', () => {
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const conflict = '<<<<<<< HEAD\nint a;\n=======\nint b;\n>>>>>>> other\n';

  test.each([
    ['a .meta in UTF-16', { [`${scriptPath}.meta`]: utf16(metaWith(guid)) }],
    ['a scene in UTF-16', { [scenePath]: utf16(sceneWith()) }],
    ['a scene with CR line ends', { [scenePath]: sceneWith().replaceAll('\n', '\r') }],
  ])('%s changes no finding', async (_, saved) => {
    const repo = Workspace.repository(game);
    repo.write({ ...saved, ...rename });
    expect(await findingsOf(repo.dir, review)).toEqual(lostValue);
  });

  test.each([
    ['Assets/Game.asmdef', '{ "name": "Game" "references": [] }', 'not valid JSON'],
    ['Assets/Game.asmdef', conflict, 'line 1 starts an unresolved merge conflict'],
    ['Assets/A.cs', `class A {\n${conflict}}`, 'line 2 starts an unresolved merge conflict'],
    [`${scriptPath}.meta`, '', 'no guid'],
    ['Assets/A.CS', 'class A {}', 'lower-case'],
  ])('%s is listed with its cause', async (path, text, reason) => {
    const repo = Workspace.repository(game);
    repo.write({ [path]: text });
    for (const command of ['check', 'review']) {
      const { skipped } = JSON.parse((await ghostref(repo.dir, `${command} --rules culture --format json`)).stdout);
      expect(skipped).toEqual([{ path, reason: expect.stringContaining(reason) }]);
    }
  });

  test('a malformed .asmdef draws no false finding', async () => {
    const files = {
      ...game,
      'Assets/Tools/T.cs': 'using UnityEditor;\nclass T { void M() { AssetDatabase.Refresh(); } }\n',
    };
    const found = (text: string) =>
      findingsOf(new Workspace({ ...files, 'Assets/Tools/T.asmdef': text }).dir, 'check --rules editor-code-in-player');
    expect(await found('{ "name": "T" }')).toEqual([expect.stringMatching(/T.cs:\d error/)]);
    expect(await found('{ "name": "T" "includePlatforms": ["Editor"] }')).toEqual([]);
  });

  test('a conflict in a baseline is named', async () => {
    const { dir } = new Workspace({ 'baseline.json': `{\n${conflict}}` });
    expect((await ghostref(dir, 'check --baseline baseline.json')).stderr).toContain(
      'line 2 starts an unresolved merge',
    );
  });

  test.each(['github', 'text', 'json', 'sarif'])("an object's name gives a runner no command in %s", async (format) => {
    const repo = Workspace.repository({ ...game, [scenePath]: sceneWith("'##[error]Tower'") });
    repo.write(rename);
    const { stdout } = await ghostref(repo.dir, `${review} --format ${format}`);
    expect(stdout).toContain('[error]Tower');
    expect(stdout).not.toContain('##[');
  });
});

describe('settings', () => {
  const check = 'check --rules new-unity-object';
  const project = { 'Assets/Scenes/A.cs': behaviour('A', creation) };

  test.each(['Assets\\Scenes', '"Assets\\Scenes\\*.cs"', '.\\Assets\\Scenes\\'])(
    'in ghostref.yaml can ignore %s',
    async (pattern) => {
      const { dir } = new Workspace({ ...project, '.github/ghostref.yaml': `ignore:\n  - ${pattern}` });
      expect(await ghostref(dir, check)).toMatchObject({ code: 0, stderr: '' });
    },
  );

  test('with a pattern that matches nothing say so', async () => {
    const { dir } = new Workspace({ ...project, '.github/ghostref.yml': 'ignore: [assets/scenes]\ninclude: [Assets]' });
    expect((await ghostref(dir, check)).stderr).toBe(
      'ghostref: The pattern `assets/scenes` under `ignore` matches no file. Letter case counts, and there is `Assets/Scenes/A.cs`.\n',
    );
  });
});
