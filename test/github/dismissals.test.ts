import { describe, expect, it } from 'vitest';
import { useApp } from './support/app.js';
import { blunder, hazard, mended, script, turret } from './support/project.js';

const world = useApp();
const { open, settled } = world;

const command = '/ghostref ignore only ever runs in a tool';

describe('/ghostref ignore', () => {
  it('turns a red check green, and lasts across pushes until the reply is deleted', async () => {
    const pull = await open(turret(blunder));
    expect((await settled(pull)).conclusion).toBe('failure');
    const [thread] = pull.comments;

    await pull.reply(thread, `${command} <img src=x> @everyone`);
    const check = await settled(pull);
    expect(check).toMatchObject({ conclusion: 'success', annotations: [], output: { title: '1 finding dismissed' } });
    expect(check.output.summary).toMatch(/### Dismissed\s+- .*Turret\.cs:4.* By `developer`: only ever runs in a tool/);
    expect(check.output.summary).not.toMatch(/[^\\]<img|\d fixed/);

    await pull.push({ 'Assets/Turret.cs': null, 'Assets/Tower.cs': script('Tower', '// moved', blunder) });
    expect((await settled(pull)).conclusion).toBe('success');
    expect(pull.comments).toHaveLength(1);

    await pull.deleteLastReply(thread);
    expect((await settled(pull)).conclusion).toBe('failure');
  });

  it('changes nothing from someone who may not push, now or at the next push', async () => {
    const pull = await open(turret(blunder));
    await settled(pull);
    await pull.reply(pull.comments[0], command, 'visitor');
    await settled(pull);
    expect(pull.checks).toMatchObject([{ conclusion: 'failure' }]);

    await pull.push(turret('// more', blunder));
    expect((await settled(pull)).conclusion).toBe('failure');
  });

  it("leaves other threads' findings open, and keeps the button off the dismissed one", async () => {
    const pull = await open(turret(hazard('target'), blunder));
    await settled(pull);
    await pull.reply(
      pull.comments.find(({ body }) => body.includes('· warning ·')),
      command,
    );
    expect(await settled(pull)).toMatchObject({
      conclusion: 'failure',
      actions: [],
      output: { title: '1 error, 1 finding dismissed' },
    });
  });

  it('counts in the merge queue, and in a re-run there', async () => {
    const pull = await open(turret(blunder));
    await settled(pull);
    await pull.reply(pull.comments[0], command);
    await settled(pull);
    const { repository } = pull;
    const branch = `gh-readonly-queue/main/pr-${pull.number}-${pull.baseTip}`;
    const head_sha = await repository.commit(branch, turret(blunder));
    const merge_group = { head_sha, head_ref: `refs/heads/${branch}`, base_sha: pull.baseTip };
    await repository.emit('merge_group', { action: 'checks_requested', merge_group });
    await settled(pull);
    await pull.rerun(repository.checkRuns.at(-1));
    await settled(pull);
    expect(repository.checkRuns.slice(-2)).toMatchObject(Array(2).fill({ head_sha, conclusion: 'success' }));
  });
});

it('counts, at the merge, what was fixed, dismissed or merged as it was', async () => {
  const pull = await open(turret(blunder, hazard('a'), hazard('b'), hazard('c')));
  await settled(pull);
  await pull.reply(pull.comments[0], command);
  await pull.push({
    'Assets/Turret.cs': null,
    'Assets/Tower.cs': script('Tower', blunder, mended('a'), hazard('b'), hazard('c')),
  });
  await settled(pull);
  await pull.merge();
  await settled(pull);
  const metrics = await (await fetch(`${world.stage.app.url}/metrics`)).text();
  expect(metrics.match(/(?<=^ghostref_finding_outcomes_total).*/gm).sort()).toEqual([
    '{rule="new-unity-object",outcome="dismissed"} 1',
    '{rule="unity-null-conditional",outcome="fixed"} 1',
    '{rule="unity-null-conditional",outcome="merged"} 2',
  ]);
});
