// The Action as a gate. Each run is a process, so each test makes few.
import { expect, it } from 'vitest';
import { scriptPath, turret as storedTurret } from '../support/stored-field.js';
import { answersOn, idsIn } from './support/deliveries.js';
import { routes, useStandIn } from './support/jobs.js';
import { openLfsGame } from './support/lfs-game.js';
import { blunder, blunders, settingsPath, turret } from './support/project.js';
import { action, writing } from './support/token.js';

const world = useStandIn();

/** What the documented workflow grants. It cannot resolve threads. */
const documented = { ...writing, contents: 'read' } as const;
const quota = { status: 403, body: { message: 'This repository exceeded its LFS budget.' } };
const lfsAnswers = (reply: object) => world.github.faults.once('lfs', () => reply, 100);

it('keeps an error open while its scene cannot be had, but not once it was fixed', async () => {
  const pull = await openLfsGame(world.github);
  await action(pull, documented);
  await pull.push({ [scriptPath]: `${storedTurret('reach')}// More\n` });
  lfsAnswers(quota);
  expect(await action(pull, documented)).toMatchObject({ code: 1, summary: expect.stringContaining('Still open') });

  world.github.faults.clear();
  await pull.push({ [scriptPath]: `${storedTurret('range')}// More\n` });
  expect((await action(pull, documented)).summary).toContain('1 fixed');
  await pull.push({ [scriptPath]: storedTurret('distance') });
  lfsAnswers(quota);
  expect((await action(pull, documented)).code).toBe(0);
});

it.each([
  ['neutral', quota, 0],
  ['neutral', { status: 503, body: { message: 'Back soon' } }, 0],
  ['fail', quota, 2],
])('with `incomplete: %s`, says that LFS answered %j', async (incomplete, reply, code) => {
  const pull = await openLfsGame(world.github, () => ({ [settingsPath]: `incomplete: ${incomplete}` }));
  lfsAnswers(reply);
  expect(await action(pull, documented)).toMatchObject({
    code,
    stdout: expect.stringMatching(`::warning file=Assets/Scenes/Main.unity.*${reply.body.message}`),
    summary: expect.stringMatching(`artial review[^]*${reply.body.message}`),
  });
});

it('with `post: false`, takes dismissals, and lets no later unfinished review through', async () => {
  const pull = await openLfsGame(world.github);
  await action(pull, documented);
  await pull.reply(pull.comments[0], '/ghostref ignore the values are obsolete');
  expect((await action(pull, documented, { post: 'false' })).code).toBe(0);

  await pull.push({ 'README.md': 'More\n' });
  lfsAnswers(quota);
  const { code, stderr } = await action(pull, documented, { post: 'false' });
  await pull.say(`/ghostref ignore ${idsIn(stderr).at(-1)} the quota is back next month`);
  expect([code, (await action(pull, documented, { post: 'false' })).code]).toEqual([2, 0]);
});

it("reviews the merge queue's commit", async () => {
  const pull = await world.open({ 'README.md': 'More\n' });
  const group = await pull.enqueue(turret(blunder));
  expect(await action(pull, documented, {}, { group })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('::error file=Assets/Turret.cs'),
  });
  expect(pull.reviews).toEqual([]);
});

it('fails with a summary when the source cannot be had', async () => {
  const pull = await world.open(turret());
  world.github.faults.once(routes.compare, () => ({ status: 403, body: { message: 'Repository access blocked' } }));
  expect(await action(pull, documented)).toMatchObject({
    code: 2,
    summary: expect.stringMatching(/## ghostref: Not reviewed[^]*access blocked/),
  });
});

it('answers a mistyped command, and leaves a second between its writes', async () => {
  const files = blunders(2);
  const pull = await world.open(files);
  Object.keys(files).forEach((path) => pull.repository.withoutPatch.add(path));
  await pull.say('/ghostref dismiss');
  await action(pull, documented);
  const times = world.github.requests.filter(({ route }) => /^(POST|PUT) \/repos/.test(route)).map(({ at }) => at);
  expect(pull.comments).toHaveLength(2);
  expect(Math.min(...times.slice(1).map((at, index) => at - times[index]))).toBeGreaterThanOrEqual(1000);
  expect(answersOn(pull)).toHaveLength(1);
});
