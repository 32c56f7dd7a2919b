import { expect, it } from 'vitest';
import { objectLocation } from '../../src/source/lfs/store.js';
import { findingsOf, ghostref } from '../cli/ghostref.js';
import type { Files } from '../support/github/index.js';
import { game, lostValue, rename, scenePath, sceneWith, scriptPath, turret } from '../support/stored-field.js';
import { Workspace } from '../support/workspace.js';
import { useApp } from './support/app.js';
import { openLfsGame } from './support/lfs-game.js';
import { settingsPath } from './support/project.js';
import { action, writing } from './support/token.js';

const world = useApp();

const open = (more?: (add: (content: string) => string) => Files, change?: Files) =>
  openLfsGame(world.github, more, change);

it('the App downloads the scene once, and no media, and gives its token to no other host', async () => {
  const pull = await open((add) => ({
    'Assets/Sky.png': add('picture'),
    'Assets/Scenes/Main/LightingData.asset': add('baked'),
    '.lfsconfig': `[lfs]\nurl = ${world.github.url}/api/elsewhere\n`,
  }));
  expect(await world.settled(pull)).toMatchObject({ conclusion: 'failure', output: { title: '1 error' } });
  await pull.push({ [scriptPath]: turret('distance') });
  expect((await world.settled(pull)).conclusion).toBe('failure');
  expect(world.github.lfs.downloads).toMatchObject([{ authorization: undefined }]);
});

it('a change that needs no scene downloads none', async () => {
  const pull = await open(undefined, { [scriptPath]: `${turret('range')}// More\n` });
  expect([(await world.settled(pull)).conclusion, world.github.lfs.downloads]).toEqual(['success', []]);
});

it('the Action fails the rename, although the first request fails', async () => {
  world.github.holdWebhooks = true;
  const pull = await open().finally(() => (world.github.holdWebhooks = false));
  world.github.faults.once('lfs', 'error');
  expect(await action(pull, writing)).toMatchObject({ code: 1, summary: expect.stringContaining('1 error') });
});

const pointerOfOthers = () => world.github.lfs.add('others/game', sceneWith());
const damaged = (add) => {
  const pointer = add(sceneWith('Damaged'));
  world.github.lfs.objects.set([...world.github.lfs.objects.keys()].at(-1), Buffer.from(sceneWith('Swapped')));
  return { [scenePath]: pointer };
};

it.each([
  ['is switched off', () => ({ [settingsPath]: 'max-lfs-mb: 0' }), 'forbids downloads', 0],
  [
    'is too large',
    (add) => ({ [settingsPath]: 'max-lfs-mb: 1', [scenePath]: add(sceneWith() + '#'.repeat(2 ** 20)) }),
    'does not fit',
    0,
  ],
  ['does not match', damaged, 'does not match its hash', 1],
])('a scene whose download %s is named', async (_, more, reason, downloads) => {
  const { output } = await world.settled(await open(more));
  expect(output.summary).toMatch(new RegExp(`${scenePath}.*Git LFS.*${reason}`));
  expect(world.github.lfs.downloads).toHaveLength(downloads);
});

it("a copied pointer does not read another repository's scene from a cache", async () => {
  expect((await world.settled(await open())).conclusion).toBe('failure');
  const repository = await world.github.createRepository('acme/copy', { ...game, [scenePath]: pointerOfOthers() });
  const { output } = await world.settled(await repository.openPull({ files: rename }));
  expect(output.summary).toContain('does not hold its content');
  expect(output.title).not.toContain('error');
});

it('the command line reads the local store, and names a scene that it lacks', async () => {
  const review = 'review --rules serialized-field-renamed';
  const pointer = world.github.lfs.add('local', sceneWith('Local'));
  const repo = Workspace.repository({ ...game, [scenePath]: pointer });
  repo.git('switch', '-qc', 'feature');
  repo.commit(rename);
  expect((await ghostref(repo.dir, `${review} --head HEAD`)).stdout).toMatch(/Main\.unity: .*Git LFS.*git lfs fetch/);

  repo.write({ [objectLocation('.git/lfs', pointer.match(/sha256:(\w+)/)[1])]: sceneWith('Local') });
  for (const flags of [' --head HEAD', '', ' --staged --base main']) {
    expect(await findingsOf(repo.dir, review + flags)).toEqual(lostValue);
  }
});
