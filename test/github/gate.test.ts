// A finding ends only when it is shown to be fixed, or is dismissed.
import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { rename, scenePath, sceneWith, scriptPath, turret as storedTurret } from '../support/stored-field.js';
import { gitDown, hangOn, idsIn, outOfTime, quotaGone, redeliver, settle } from './support/deliveries.js';
import { analyserOf, reviewed, routes, useStandIn } from './support/jobs.js';
import { openLfsGame } from './support/lfs-game.js';
import { blunder, hazard, script, settingsPath, turret } from './support/project.js';

const world = useStandIn();
const { open } = world;

const strict = { onMain: { [settingsPath]: 'incomplete: fail' } };
const note = { 'README.md': 'More\n' };

describe('an open error', () => {
  it.each([
    ['git answers 503', gitDown],
    ['its file hangs', hangOn('Assets/Turret.cs')],
    ['the file of a type that it needs hangs', hangOn('Assets/Enemy.cs')],
    ['time runs out', outOfTime],
  ])('stays open on a push and a re-run when %s', async (_, trouble) => {
    const pull = await open(turret(blunder));
    await settle(pull);
    await pull.rerun();
    expect((await settle(pull, trouble)).conclusion).toBe('failure');
    await pull.push(note);
    const { conclusion, output } = await settle(pull, trouble);
    expect([conclusion, output.title]).toEqual(['failure', expect.stringMatching(/^1 error, .*Re-run to try again$/)]);
    expect(output.summary).toMatch(/0 fixed[^]*### Still open.*\s+- `Assets\/Turret\.cs:4`/);
    expect(pull.comments).toMatchObject([{ resolvedBy: undefined }]);

    await pull.push(turret());
    expect((await settle(pull)).output.summary).toContain('1 fixed');
    expect(pull.comments).toMatchObject([{ resolvedBy: world.github.bot }]);
  });

  it('stays open when its scene can no longer be had from LFS', async () => {
    const pull = await openLfsGame(world.github);
    await settle(pull);
    await pull.push({ [scriptPath]: `${storedTurret('reach')}// More\n` });
    const { conclusion, output } = await settle(pull, quotaGone);
    expect([conclusion, pull.comments]).toMatchObject(['failure', [{ resolvedBy: undefined }]]);
    expect(output.summary).toContain('0 new · 1 still open · 0 fixed');
  });

  it('stays open when its code no longer parses', async () => {
    const pull = await open(turret(blunder));
    await settle(pull);
    await pull.push(turret('public Enemy Spawn() { if ( ] return new Enemy(); }'));
    expect((await settle(pull)).conclusion).toBe('failure');
  });

  it('is fixed although a scene that it does not depend on cannot be had', async () => {
    const spawner = (...members: string[]) => ({ 'Assets/Spawner.cs': script('Spawner', ...members) });
    // A scene that another test has read is known by its content, and needs no download.
    const unseen = (add) => ({ [scenePath]: add(`${sceneWith()}--- !u!1 &987\nGameObject:\n  m_Name: Unseen\n`) });
    const pull = await openLfsGame(world.github, unseen, spawner(blunder));
    await settle(pull);
    await pull.push({ ...spawner(), ...rename });
    const { conclusion, output } = await settle(pull, quotaGone);
    expect([conclusion, output.summary]).toEqual(['neutral', expect.stringContaining('1 fixed')]);
  });

  it('is fixed although a file that was skipped all along still is', async () => {
    const pull = await open({ ...turret(blunder), 'Assets/Slow.cs': script('Slow') });
    await settle(pull, hangOn('Assets/Slow.cs'));
    await pull.push(turret());
    expect((await settle(pull, hangOn('Assets/Slow.cs'))).conclusion).toBe('neutral');
  });

  it.each([
    [{ scenes: [{ path: 'Assets/Town.unity', outcome: 'cut-short' }] }, 'failure'],
    [{ scenes: [{ path: 'Assets/Cave.unity', outcome: 'cut-short' }] }, 'success'],
  ])('that was seen in a scene is not fixed by a dry run that stops short of it: %j', async (notes, conclusion) => {
    const pull = await open(turret(blunder));
    const changing = (change: (analysis) => object) => ({
      force: true,
      analyser: {
        analyse: (request) =>
          analyserOf(pull)
            .analyse(request)
            .then((found) => ({ ...found, ...change(found) })),
      },
    });
    const evidence = [{ path: 'Assets/Town.unity', line: 1, note: 'The scene starts it' }];
    await reviewed(
      pull,
      changing(({ findings }) => ({ findings: [{ ...findings[0], evidence }] })),
    );
    expect(
      (
        await reviewed(
          pull,
          changing(() => ({ findings: [], ...notes })),
        )
      ).conclusion,
    ).toBe(conclusion);
  });

  it('is remembered without a thread, across a force-push and a long push', async () => {
    const pull = await open(turret(blunder), { draft: true });
    await settle(pull);
    await pull.forcePush(turret('// Again', blunder));
    expect((await settle(pull, gitDown)).conclusion).toBe('failure');
    const { length } = world.github.deliveries;
    for (let count = 0; count < 31; count++) await pull.push({ 'README.md': `${count}\n` });
    world.github.deliveries.splice(length, 30);
    expect((await settle(pull, gitDown)).conclusion).toBe('failure');
  });

  it('is remembered although GraphQL was down when it was found', async () => {
    const pull = await open(turret(blunder));
    world.github.faults.once(routes.graphql, 'error', 100);
    await settle(pull);
    world.github.faults.clear();
    await pull.push(note);
    expect((await settle(pull, gitDown)).conclusion).toBe('failure');
  });

  it('stays open in the merge queue, in a re-run and in the next group', async () => {
    const pull = await open(note);
    await settle(pull);
    await pull.enqueue(turret(blunder));
    const check = await settle(pull);
    await pull.rerun(check);
    expect((await settle(pull, gitDown)).conclusion).toBe('failure');
    await pull.enqueue(turret(blunder));
    expect((await settle(pull, gitDown)).conclusion).toBe('failure');

    await pull.say(`/ghostref ignore ${idsIn(check.output.summary)[0]} only runs in a tool`);
    await pull.enqueue(turret(blunder));
    expect((await settle(pull)).conclusion).toBe('success');
  });
});

describe('a review that could not finish', () => {
  it('lets the merge through by default, and is retried on each redelivery', async () => {
    const pull = await open(turret(blunder));
    for (let count = 0; count < 3; count++) {
      expect((await settle(pull, outOfTime)).conclusion).toBe('neutral');
      redeliver(pull);
    }
    expect((await settle(pull)).conclusion).toBe('failure');
    redeliver(pull);
    await settle(pull);
    expect(pull.checks).toHaveLength(4);
  });

  it('counts files apart from the steps of rules', async () => {
    const { output } = await settle(await open(turret(blunder)), outOfTime);
    expect(output.title).toBe('Partial review (1 file and 3 steps skipped)');
  });

  it.each([
    [gitDown, /^Not reviewed: The source could not be fetched.*503.*\. Re-run to try again$/],
    [outOfTime, /^Partial review .*: the review's time limit of 300 s was reached\. Re-run to try again$/],
  ])('blocks the merge and its queue with `incomplete: fail`, and says why (%#)', async (trouble, title) => {
    const pull = await open(turret(), strict);
    expect(await settle(pull, trouble)).toMatchObject({
      conclusion: 'failure',
      output: { title: expect.stringMatching(title) },
    });
    await pull.enqueue(turret());
    expect((await settle(pull, trouble)).conclusion).toBe('failure');
    await pull.rerun();
    expect((await settle(pull)).conclusion).toBe('success');
  });

  it('can be accepted, for that commit alone', async () => {
    const pull = await open(turret(), strict);
    const [id] = idsIn((await settle(pull, gitDown)).output.summary);
    await pull.say(`/ghostref ignore ${id} git is down and we must ship`);
    const { conclusion, output } = await settle(pull, gitDown);
    expect([conclusion, output.summary]).toEqual(['neutral', expect.stringContaining('`developer` accepted')]);
    await pull.push(note);
    expect((await settle(pull, gitDown)).conclusion).toBe('failure');
  });

  it('is not one that met a binary scene, or code that does not parse', async () => {
    const files = { 'Assets/Town.unity': Buffer.from([0, 0, 1, 9]), ...turret('void Broken( { ]') };
    const { conclusion, output } = await settle(await open(files, strict));
    expect([conclusion, output.title]).toEqual(['neutral', expect.stringMatching(/^Partial review/)]);
  });

  it('blocks the merge when not even the settings or the past can be read', async () => {
    const pull = await open(turret(), strict);
    world.github.faults.once(routes.settings, 'error', 100);
    expect((await settle(pull, gitDown)).output.summary).toContain('With `incomplete: fail`');

    const lenient = await open(turret());
    world.github.faults.clear();
    world.github.faults.once(routes.graphql, 'error', 100);
    expect((await settle(lenient, gitDown)).conclusion).toBe('failure');
  });
});

describe('very many findings', () => {
  /** The real finding of the pull request, again and again with other fingerprints. */
  const copies = (pull, count: number) => ({
    analyser: {
      async analyse(request) {
        const analysis = await analyserOf(pull).analyse(request);
        const fingerprintOf = (index: number) => createHash('md5').update(`${index}`).digest('hex').slice(0, 20);
        const copy = (_, index: number) => ({ ...analysis.findings[0], fix: null, fingerprint: fingerprintOf(index) });
        return { ...analysis, findings: Array.from({ length: count }, copy) };
      },
    },
  });

  it.each([2500, 6000])('are new only once: %i', async (count) => {
    const pull = await open(turret(blunder), { draft: true });
    await reviewed(pull, copies(pull, count));
    await pull.push(note);
    expect((await reviewed(pull, copies(pull, count + 1))).output.summary).toContain(
      `1 new · ${count} still open · 0 fixed`,
    );
    await pull.rerun();
    expect((await settle(pull, gitDown)).output.title).toContain(`${count + 1} errors`);
  });
});

it('a warning that could not be checked keeps its thread, and blocks nothing', async () => {
  const pull = await open(turret(hazard('target')));
  await settle(pull);
  await pull.push(note);
  expect((await settle(pull, hangOn('Assets/Enemy.cs'))).conclusion).toBe('neutral');
  expect(pull.comments).toMatchObject([{ resolvedBy: undefined }]);
});
