// A dismissal covers what the person saw, every blocking finding can be dismissed, and a bad command is answered.
import { describe, expect, it } from 'vitest';
import { asset, gameObject, guidOf, script as component, withMeta } from '../support/assets.js';
import { answersOn, gitDown, idsIn, settle } from './support/deliveries.js';
import { routes, useStandIn } from './support/jobs.js';
import { blunder, blunders, script, settingsPath, turret } from './support/project.js';

const world = useStandIn();
const { open } = world;

const ignore = '/ghostref ignore meant to be so';
const note = { 'README.md': 'More\n' };

describe('a dismissal', () => {
  const names = ['Axe', 'Bow', 'Club', 'Dart', 'Epee', 'Flail', 'Glaive'];
  const prefab = (name: string, ...scripts: string[]) =>
    withMeta(
      `Assets/Prefabs/${name}.prefab`,
      asset(gameObject(1, name), ...scripts.map((used, index) => component(`Assets/Arms/${used}.cs`, index + 2, 1))),
    );
  const weapon = (name: string) => ({ ...withMeta(`Assets/Arms/${name}.cs`, script(name)), ...prefab(name, name) });
  const onMain = Object.assign({}, ...names.map(weapon));
  const deleting = (...deleted: string[]) =>
    Object.fromEntries(
      deleted.flatMap((name) => [`Assets/Arms/${name}.cs`, `Assets/Arms/${name}.cs.meta`]).map((path) => [path, null]),
    );

  it('of one deleted script does not cover five that are deleted later', async () => {
    const pull = await open(deleting('Axe'), { onMain });
    await settle(pull);
    await pull.reply(pull.comments[0], ignore);
    expect((await settle(pull)).conclusion).toBe('success');

    await pull.push(deleting(...names.slice(1, 6)));
    expect(await settle(pull)).toMatchObject({
      conclusion: 'failure',
      output: { title: '5 errors, 1 finding dismissed' },
    });
    expect(pull.comments).toHaveLength(2);
    await pull.reply(pull.comments[1], ignore);
    expect((await settle(pull)).output.title).toBe('6 findings dismissed');
  });

  it('follows a deleted script to the next asset that its comment cited', async () => {
    const pull = await open(deleting('Axe'), { onMain: { ...onMain, ...prefab('Rack', 'Axe') } });
    await settle(pull);
    await pull.reply(pull.comments[0], ignore);
    await settle(pull);
    await pull.push(prefab('Axe'));
    expect([(await settle(pull)).output.title, pull.comments.length]).toEqual(['1 finding dismissed', 1]);
  });

  it('does not cover a place that joined the cause after the comment', async () => {
    const pull = await open(turret(blunder));
    await settle(pull);
    await pull.push(turret(blunder, blunder.replace('Spawn', 'Spare')));
    await settle(pull);
    await pull.reply(pull.comments[0], ignore);
    expect((await settle(pull)).output.title).toBe('1 error, 1 finding dismissed');
    expect(pull.comments.map(({ line }) => line)).toEqual([4, 5]);
  });

  it('does not pass to the same code elsewhere when its own place is fixed', async () => {
    const pull = await open({ 'Assets/Trap.cs': script('Trap', blunder) });
    await settle(pull);
    await pull.push(turret(blunder));
    await settle(pull);
    await pull.reply(pull.comments[0], ignore);
    await pull.push({ 'Assets/Trap.cs': null });
    expect((await settle(pull)).output.title).toBe('1 error');
  });

  it('of a warning does not cover the error that it becomes', async () => {
    const pull = await open(turret(blunder), { onMain: { [settingsPath]: 'rules: { new-unity-object: warning }' } });
    await settle(pull);
    await pull.reply(pull.comments[0], ignore);
    await settle(pull);
    await pull.repository.commit('main', { [settingsPath]: null });
    await pull.rerun();
    expect([(await settle(pull)).conclusion, pull.comments.length]).toEqual(['failure', 2]);
    await pull.reply(pull.comments[1], ignore);
    expect((await settle(pull)).conclusion).toBe('success');
  });

  it('holds when the diff is too slow', async () => {
    const pull = await open(turret(blunder));
    await settle(pull);
    await pull.reply(pull.comments[0], ignore);
    pull.repository.hasSlowDiff = true;
    expect((await settle(pull)).conclusion).toBe('success');
  });

  it('holds when GraphQL has not heard of it yet, at once or at the next push', async () => {
    const pull = await open(turret(blunder));
    await settle(pull);
    for (const act of [() => pull.reply(pull.comments[0], ignore), () => pull.push(note)]) {
      await act();
      world.github.faults.once(routes.graphql, 'stale');
      expect((await settle(pull)).conclusion).toBe('success');
    }
  });

  it('holds, and can be given, while git is down', async () => {
    const pull = await open(turret(blunder));
    await settle(pull);
    await pull.reply(pull.comments[0], ignore);
    expect(await settle(pull, gitDown)).toMatchObject({
      conclusion: 'neutral',
      output: { title: expect.stringContaining('1 finding dismissed') },
    });
  });
});

describe('a finding without a thread', () => {
  it('gets one once the 20 before it are dismissed', async () => {
    const pull = await open(blunders(25));
    await settle(pull);
    for (const thread of pull.comments) await pull.reply(thread, ignore);
    // One review reads them all.
    world.github.deliveries.splice(-20);
    await pull.push(note);
    expect([(await settle(pull)).conclusion, pull.comments.length]).toEqual(['failure', 25]);
    await pull.rerun();
    await settle(pull);
    expect(pull.reviews).toHaveLength(2);
  });

  it('is not announced again when GitHub refuses its comment', async () => {
    const pull = await open(turret(blunder));
    world.github.refusedPaths.add('Assets/Turret.cs');
    await settle(pull);
    await pull.rerun();
    await settle(pull);
    expect(pull.reviews).toHaveLength(1);
  });

  it('is dismissed by its id, also after a move, until the comment is edited', async () => {
    const pull = await open({ ...turret(blunder), ...blunders(1) }, { onMain: { [settingsPath]: 'max-comments: 0' } });
    const { output, annotations } = await settle(pull);
    const ids = idsIn(output.summary);
    expect(annotations.flatMap(({ message }) => idsIn(message))).toEqual(ids);
    await pull.say(`/ghostref ignore ${ids.join(', ')}: only in tools`);
    expect((await settle(pull)).output.summary).toContain('1 more finding. By `developer`: only in tools');

    await pull.push({ 'Assets/Turret.cs': null, 'Assets/Tower.cs': script('Tower', blunder) });
    expect((await settle(pull)).conclusion).toBe('success');
    await pull.discussion.edit(pull.discussion.conversation[0], 'Never mind');
    expect([(await settle(pull)).conclusion, answersOn(pull)]).toEqual(['failure', []]);
  });

  it('is dismissed by its id when it is a notice that fails the check', async () => {
    const settings = 'fail-on: notice\nrules: { new-unity-object: notice }';
    const pull = await open(turret(blunder), { onMain: { [settingsPath]: settings } });
    await pull.say(`/ghostref ignore ${idsIn((await settle(pull)).output.summary)[0]}`);
    expect((await settle(pull)).conclusion).toBe('success');
  });
});

describe('a command that has no effect', () => {
  it.each([
    ['in the thread', ignore, 'visitor', '`visitor` may not push'],
    ['in the thread', '/ghostref ignroe pooled', 'developer', 'did not understand'],
    ['in the thread', '/ghostref ignore gr-0000 pooled', 'developer', 'has the id `gr-0000`'],
    ['in the conversation', ignore, 'developer', 'no finding is named'],
  ])('is answered once: %s, %s, by %s', async (place, body, login, answer) => {
    const pull = await open(turret(blunder));
    await settle(pull);
    await (place === 'in the thread' ? pull.reply(pull.comments[0], body, login) : pull.say(body, login));
    world.github.faults.once(routes.reply, 'error-after-saving');
    await settle(pull);
    expect(answersOn(pull)).toEqual([expect.stringContaining(answer)]);
    expect(pull.discussion.conversation).toHaveLength(place === 'in the thread' ? 0 : 2);

    await pull.push(note);
    expect([(await settle(pull)).conclusion, answersOn(pull).length]).toEqual(['failure', 1]);
  });

  it('is not one whose finding has been fixed since', async () => {
    const pull = await open(turret(blunder));
    await pull.say(`/ghostref ignore ${idsIn((await settle(pull)).output.summary)[0]}`);
    for (const files of [turret(), note]) {
      await settle(pull);
      await pull.push(files);
    }
    await settle(pull);
    expect(answersOn(pull)).toEqual([]);
  });
});

it.each([
  ['another prefab that git takes for its new name', true],
  ['nothing', false],
])('the comment on a deleted prefab is on it or its .meta, beside %s', async (_, addsTwin) => {
  const crate = (name: string) => asset(gameObject(1, name), ...[2, 3, 4, 5].map((id) => gameObject(id, 'Plank')));
  const [path, twin] = ['Assets/Crate.prefab', 'Assets/Barrel.prefab'];
  const reference = `prefab: {fileID: 1, guid: ${guidOf(path)}, type: 3}`;
  const onMain = {
    ...withMeta(path, crate('Crate')),
    ...withMeta('Assets/Dock.cs', script('Dock', 'public GameObject prefab;')),
    ...withMeta('Assets/Dock.prefab', asset(gameObject(1, 'Dock'), component('Assets/Dock.cs', 2, 1, reference))),
  };
  const added = addsTwin ? withMeta(twin, crate('Barrel')) : {};
  const pull = await open({ [path]: null, [`${path}.meta`]: null, ...added }, { onMain });
  await settle(pull);
  expect(pull.comments.map((comment) => comment.path)).toEqual([addsTwin ? `${path}.meta` : path]);
});
