import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ruleIds } from '../../src/rules/registry.js';
import { Workspace } from '../support/workspace.js';
import { behaviour, conditional, creation, findingsOf, ghostref, parsing, rules } from './ghostref.js';

const check = `check ${rules}`;
const project = { 'Assets/A.cs': behaviour('A', conditional), 'Assets/B.cs': behaviour('B', creation) };

test('the built program prints the JSON contract and sets its exit code', () => {
  const args = ['dist/cli/main.js', '-C', new Workspace(project).dir, ...check.split(' '), '--format', 'json'];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(status).toBe(1);
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({ version: 1, skipped: [], findings: { length: 2 } });
  expect(report.findings[0]).toMatchObject({
    rule: 'unity-null-conditional',
    level: 'warning',
    path: 'Assets/A.cs',
    line: 7,
    endLine: 7,
    column: expect.any(Number),
    endColumn: expect.any(Number),
    message: expect.stringContaining('lamp'),
    guidance: expect.stringMatching(/^https:/),
    fingerprint: expect.stringMatching(/^[\da-f]{20}$/),
    evidence: expect.any(Array),
    fix: { safety: 'safe', description: expect.any(String), edits: expect.any(Array) },
  });
});

test.each([
  ['', 1],
  [' --fail-on never', 0],
  [' Assets/A.cs', 0],
  [' ./Assets/A.cs --fail-on warning', 1],
])('check%s exits with %i', async (args, code) => {
  expect((await ghostref(new Workspace(project).dir, check + args)).code).toBe(code);
});

test.each([
  ['check --rules unity-nul-conditional', 'Did you mean "unity-null-conditional"?'],
  ['check --format xml', 'Allowed choices'],
  ['check Missing.cs', 'Missing.cs does not exist'],
  ['check Missing --rev HEAD', 'Missing does not exist in HEAD'],
  ['check ../other', 'is outside'],
  ['check Link.cs', 'symbolic link'],
  ['check --rev nowhere', '"nowhere" is not a commit'],
  ['check --rev HEAD --fix', 'cannot be fixed'],
  ['check --config none.yml', 'does not exist'],
  ['check --baseline none.json', '--write-baseline'],
  ['check --baseline Assets/A.cs --write-baseline', 'is not a baseline'],
  ['check --prune-baseline', '--baseline FILE'],
  ['review --post', 'needs a pull request'],
  ['review --head HEAD --fix', 'Only the files on disk'],
  ['explain culture-prase', 'Did you mean "culture-parse"?'],
  ['-C /nowhere check', 'is not a folder'],
  ['chek', 'unknown command'],
])('%s fails with a reason', async (args, reason) => {
  const repo = Workspace.repository(project);
  symlinkSync('Assets/A.cs', repo.at('Link.cs'));
  expect(await ghostref(repo.dir, args)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(reason),
  });
});

test('a bare repository is checked by revision, and a missing blob is listed', async () => {
  const repo = Workspace.repository(project);
  const blob = repo.git('rev-parse', 'HEAD:Assets/B.cs');
  rmSync(repo.at(`.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`));
  repo.git('config', 'core.bare', 'true');
  const { stdout } = await ghostref(repo.at('.git'), `${check} --rev main --format json`);
  expect(JSON.parse(stdout)).toMatchObject({ findings: [{ path: 'Assets/A.cs' }], skipped: [{ path: 'Assets/B.cs' }] });
  expect(await ghostref(repo.at('.git'), check)).toMatchObject({ code: 2, stderr: expect.stringContaining('--rev') });
});

test('colour is for terminals only', async () => {
  const { dir } = new Workspace(project);
  const isColoured = async (options: object) => (await ghostref(dir, check, options)).stdout.includes('\x1b[');
  expect(await isColoured({})).toBe(false);
  expect(await isColoured({ isTTY: true })).toBe(true);
  expect(await isColoured({ isTTY: true, env: { NO_COLOR: '1' } })).toBe(false);
});

describe('settings', () => {
  const settings = (text: string) => ({ '.github/ghostref.yml': text });

  test("come from the repository's root when a subfolder is checked, on disk or in a revision", async () => {
    const repo = Workspace.repository({ ...project, ...settings('ignore: [Assets/B.cs]\nfail-on: warning') });
    repo.write(settings('ignore: [Assets/A.cs]'));
    expect(await findingsOf(repo.at('Assets'), check)).toEqual(['B.cs:7 error']);
    expect(await findingsOf(repo.at('Assets'), `${check} --rev HEAD`)).toEqual(['A.cs:7 warning']);
    const { code, stdout } = await ghostref(repo.at('Assets'), `${check} --rev HEAD --format github`);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^::warning file=Assets\/A.cs,/)]);
  });

  test('that are bad give a message, and the rest counts', async () => {
    const { dir } = new Workspace({ ...project, ...settings('ignore: [Assets/A.cs]\nfailon: never') });
    expect((await ghostref(dir, check)).stderr).toContain('.github/ghostref.yml:2: `failon` is not a setting');
    expect(await findingsOf(dir, check)).toEqual(['Assets/B.cs:7 error']);
  });
});

test('unused suppressions are reported on request', async () => {
  const { dir } = new Workspace({ 'A.cs': behaviour('A', 'lamp.Reset(); // ghostref-ignore culture-parse: old') });
  expect(await ghostref(dir, check)).toMatchObject({ code: 0, stdout: 'No findings in 1 file.\n' });
  const reported = await ghostref(dir, `${check} --unused-suppressions`);
  expect(reported).toMatchObject({ code: 1, stdout: expect.stringContaining('A.cs:7: culture-parse (old)') });
});

describe('fixes', () => {
  const saved = (text: string) => Buffer.from(`// Größe\n${text}`.replaceAll('\n', '\r\n').trimEnd(), 'latin1');
  const source = behaviour('A', conditional, parsing);
  const fixed = source.replace(conditional, 'if (lamp != null) lamp.Reset();');

  test('--fix applies the safe ones and changes no other byte', async () => {
    const folder = new Workspace({ 'A.cs': saved(source) });
    const { stdout, stderr } = await ghostref(folder.dir, `${check} --fix`);
    expect(readFileSync(folder.at('A.cs'))).toEqual(saved(fixed));
    expect(stderr).toContain('Applied 1 fix in 1 file.');
    expect(stdout.match(/(?<=\[)[a-z-]+(?=\])/g)).toEqual(['culture-parse']);
  });

  test('--fix-all applies the others too', async () => {
    const folder = new Workspace({ 'A.cs': source });
    expect(await findingsOf(folder.dir, `${check} --fix-all`)).toEqual([]);
    expect(folder.read('A.cs')).toContain('InvariantCulture');
  });

  test('--diff writes nothing, and prints a patch that git applies', async () => {
    const path = 'Größe 1/"A".cs';
    const repo = Workspace.repository({ [path]: saved(source), 'B b.cs': behaviour('B', conditional) });
    const { bytes } = await ghostref(repo.dir, `${check} --diff`);
    expect(repo.git('status', '--short')).toBe('');
    repo.write({ 'fixes.patch': bytes });
    repo.git('apply', 'fixes.patch');
    expect(readFileSync(repo.at(path))).toEqual(saved(fixed));
    expect(repo.read('B b.cs')).toContain('if (lamp != null)');
  });
});

test('a baseline hides old findings through moves, and is pruned only where the run looked', async () => {
  const folder = new Workspace(project);
  const withBaseline = `${check} --baseline baseline.json`;
  const listed = () => JSON.parse(folder.read('baseline.json')).findings.map(({ path }: any) => path);
  expect((await ghostref(folder.dir, `${withBaseline} --write-baseline`)).code).toBe(0);

  folder.write({
    'Assets/A.cs': null,
    'Moved/A.cs': behaviour('A', creation, conditional),
    'Assets/B.cs': behaviour('B'),
  });
  expect(await findingsOf(folder.dir, withBaseline)).toEqual(['Moved/A.cs:7 error']);
  await ghostref(folder.dir, `${withBaseline} --prune-baseline Moved`);
  expect(listed()).toEqual(['Assets/B.cs', 'Moved/A.cs']);
  await ghostref(folder.dir, `${withBaseline} --prune-baseline`);
  expect(listed()).toEqual(['Moved/A.cs']);
});

test('rules lists every rule, and explain prints its page', async () => {
  const { stdout } = await ghostref('.', 'rules');
  for (const id of ruleIds()) expect(stdout).toContain(`  ${id} `);
  expect(JSON.parse((await ghostref('.', 'rules --format json')).stdout).map(({ id }: any) => id)).toEqual(ruleIds());
  const page = (await ghostref('.', 'explain unity-null-conditional')).stdout;
  for (const part of ['\nWhy it fails\n', '\n    +  ', 'ghostref-ignore', 'https://']) {
    expect(page).toContain(part);
  }
  expect(page).not.toMatch(/```|^#|\]\(/m);
  const prose = page.split('\n').filter((line) => !line.startsWith('    ') && !line.includes('https://'));
  expect(prose.filter((line) => line.length > 80)).toEqual([]);
  expect((await ghostref('.', 'explain unt0008')).stdout).toContain(page);
});
