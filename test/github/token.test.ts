import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { asset, gameObject, meta } from '../support/assets.js';
import { git, gitText } from '../support/github/git.js';
import { nextId, person } from '../support/github/records.js';
import { useStandIn } from './support/jobs.js';
import { blunder, hazard, mended, settingsPath, turret } from './support/project.js';
import { action, actionsBot, cli, readOnly, writing } from './support/token.js';

const world = useStandIn();
const { open } = world;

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

    const first = await action(pull, writing, {}, { cwd: checkout });
    expect(first).toMatchObject({ code: 0, summary: expect.stringContaining('## ghostref: 1 warning') });
    expect(first.stdout).not.toContain('::warning');
    expect(pull.comments).toMatchObject([{ user: actionsBot, line: 5 }]);
    expect(await gitText(checkout, 'rev-list', '--count', '--all')).toBe('1');

    await pull.push(turret(mended('target')));
    expect((await action(pull, writing)).summary).toContain('1 fixed');
    expect(pull.comments).toMatchObject([{ resolvedBy: actionsBot }]);
  });

  it("tells in the job's summary what changes in a scene", async () => {
    const level = (name: string) => ({
      'Assets/Level.unity': asset(gameObject(1, name)),
      'Assets/Level.unity.meta': meta('Level'),
    });
    const { code, summary } = await action(await open(level('Keg'), { onMain: level('Barrel') }), writing);
    expect([code, summary]).toEqual([0, expect.stringContaining('`name` | `Barrel` | `Keg`')]);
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
