import { execFile } from 'node:child_process';
import { mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { git, gitText } from '../support/github/git.js';
import type { Permissions, Pull } from '../support/github/index.js';
import { nextId, person, type User } from '../support/github/records.js';
import { useStandIn } from './support/jobs.js';
import { blunder, hazard, mended, settingsPath, turret } from './support/project.js';

const world = useStandIn();
const { open } = world;

const actionsBot: User = { login: 'github-actions[bot]', type: 'Bot' };
const writing: Permissions = { metadata: 'read', contents: 'write', pull_requests: 'write' };
const readOnly: Permissions = { metadata: 'read', contents: 'read', pull_requests: 'read' };

function node(args: string[], env: NodeJS.ProcessEnv, cwd = world.github.folder) {
  const options = { cwd, env: { PATH: process.env.PATH, GITHUB_API_URL: world.github.apiUrl, ...env } };
  return new Promise<{ code: number | null; stdout: string; stderr: string }>((done) => {
    const child = execFile(process.execPath, args, options, (_, stdout, stderr) =>
      done({ code: child.exitCode, stdout, stderr }),
    );
  });
}

function cli(pull: Pull, token: string | undefined, ...flags: string[]) {
  const reference = `${pull.repository.fullName}#${pull.number}`;
  return node([resolve('dist/cli/main.js'), 'review', '--pr', reference, ...flags], { GITHUB_TOKEN: token });
}

/** Runs action.yml as a runner does: inputs become variables, with their defaults. */
async function action(pull: Pull, permissions: Permissions, inputs: Record<string, string> = {}, cwd?: string) {
  const { runs, inputs: declared } = parse(await readFile('action.yml', 'utf8'));
  const token = world.github.issueToken(pull.repository, permissions, actionsBot);
  const variables = Object.entries<{ default?: string }>(declared).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    inputs[name] ?? input.default?.replace('${{ github.token }}', token) ?? '',
  ]);
  const temp = await mkdtemp(join(world.github.folder, 'runner-'));
  const files = { GITHUB_EVENT_PATH: join(temp, 'event.json'), GITHUB_STEP_SUMMARY: join(temp, 'summary.md') };
  await writeFile(files.GITHUB_EVENT_PATH, JSON.stringify({ pull_request: pull }));
  const env = { ...Object.fromEntries(variables), ...files, GITHUB_REPOSITORY: pull.repository.fullName };
  const result = await node([resolve(runs.main)], env, cwd);
  return { ...result, summary: await readFile(files.GITHUB_STEP_SUMMARY, 'utf8').catch(() => '') };
}

describe('review --pr', () => {
  it("posts nothing without --post, and obeys the default branch's settings", async () => {
    const pull = await open(turret(hazard('target')), { onMain: { [settingsPath]: 'fail-on: warning' } });
    const { code, stdout } = await cli(pull, world.github.issueToken(pull.repository, writing), '--format', 'json');
    expect([code, pull.reviews.length]).toEqual([1, 0]);
    expect(JSON.parse(stdout).findings).toMatchObject([{ rule: 'unity-null-conditional', line: 5 }]);
  });

  it("leaves a person's own pending review alone, and posts once it is gone", async () => {
    const pull = await open(turret(hazard('target')));
    const user = person('developer');
    const token = world.github.issueToken(pull.repository, writing, user);
    pull.reviews.push({ id: nextId(), user, body: 'My notes', commit_id: pull.headSha, state: 'PENDING' });
    expect((await cli(pull, token, '--post')).stderr).toContain('one pending review');
    expect(pull.reviews.splice(0)).toMatchObject([{ body: 'My notes' }]);

    await cli(pull, token, '--post');
    await cli(pull, token, '--post');
    expect(pull.comments).toMatchObject([{ user, line: 5 }]);
  });

  it.each([
    [undefined, 'needs a token in GITHUB_TOKEN'],
    ['wrong', 'GitHub rejected the token'],
  ])('explains the token %s', async (token, message) => {
    expect(await cli(await open({ 'README.md': '' }), token)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('the Action', () => {
  it('reviews from a shallow checkout, which it leaves as it was, and resolves its thread later', async () => {
    const pull = await open(turret(hazard('target')));
    await pull.push({ 'README.md': 'More\n' });
    const checkout = join(world.github.folder, 'shallow');
    await git(world.github.folder, [
      'clone',
      '--depth=1',
      '-b',
      pull.branch,
      `file://${pull.repository.gitDir}`,
      checkout,
    ]);

    const first = await action(pull, writing, {}, checkout);
    expect(first).toMatchObject({ code: 0, summary: expect.stringContaining('## ghostref: 1 warning') });
    expect(first.stdout).not.toContain('::warning');
    expect(pull.comments).toMatchObject([{ user: actionsBot, line: 5 }]);
    expect(await gitText(checkout, 'rev-list', '--count', '--all')).toBe('1');

    await pull.push(turret(mended('target')));
    expect((await action(pull, writing)).summary).toContain('1 fixed');
    expect(pull.comments).toMatchObject([{ resolvedBy: actionsBot }]);
  });

  it('passes on the run after a dismissal by someone who may push', async () => {
    const pull = await open(turret(blunder));
    await action(pull, writing);
    await pull.reply(pull.comments[0], '/ghostref ignore please', 'visitor');
    expect((await action(pull, writing)).code).toBe(1);

    await pull.reply(pull.comments[0], '/ghostref ignore only in a tool');
    const { code, stdout, summary } = await action(pull, writing);
    expect([code, stdout.includes('::error')]).toEqual([0, false]);
    expect(summary).toContain('By `developer`: only in a tool');
  });

  it('falls back to workflow annotations with the read-only token of a fork', async () => {
    const pull = await open(turret(hazard('target'), blunder), { fork: true });
    const { code, stdout, stderr } = await action(pull, readOnly);
    expect(code).toBe(1);
    expect(stdout.match(/^::\w+ file=[^,]+,line=\d+/gm)!.sort()).toEqual([
      '::error file=Assets/Turret.cs,line=6',
      '::warning file=Assets/Turret.cs,line=5',
    ]);
    expect(stderr).toContain('Resource not accessible');
  });

  it('takes its inputs', async () => {
    const pull = await open(turret(hazard('target'), blunder));
    const { code, stdout } = await action(pull, writing, {
      post: 'false',
      'fail-on': 'never',
      rules: 'new-unity-object',
    });
    expect([code, pull.reviews.length, stdout.match(/^::(error|warning)/gm)]).toEqual([0, 0, ['::error']]);
  });
});
