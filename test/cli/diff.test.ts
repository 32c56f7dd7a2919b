import { expect, it } from 'vitest';
import { asset, behaviour, gameObject, script } from '../support/assets.js';
import { Workspace } from '../support/workspace.js';
import { ghostref } from './ghostref.js';

const level = (speed: number) => asset(gameObject(1, 'Player'), script('Mover.cs', 2, 1, `speed: ${speed}`));

function edited(): Workspace {
  const workspace = Workspace.repository({
    ...behaviour('Mover', 'public float speed;'),
    'A.unity': level(4.5),
    'B.unity': level(1),
  });
  workspace.write({ 'A.unity': level(7), 'B.unity': null });
  return workspace;
}

it('tells the files on disk in each format', async () => {
  const { dir } = edited();
  const text = await ghostref(dir, 'diff');
  expect(text.code).toBe(0);
  expect(text.stdout).toMatch(
    /^A.unity\n {2}Player\n {4}~ Mover.speed: 4.5 → 7\n\nB.unity: deleted.*\n\nCompared the files on disk/,
  );
  expect((await ghostref(dir, 'diff --format markdown')).stdout).toContain(
    '| `~` | `Player` | `Mover.speed` | `4.5` | `7` |',
  );
  expect(JSON.parse((await ghostref(dir, 'diff --format json')).stdout).assets).toMatchObject([
    { path: 'A.unity', changes: [{ kind: 'value', line: 10 }], documents: { told: ['2'] } },
    { path: 'B.unity', status: 'deleted' },
  ]);
});

it('shows what one commit changes, the first one included', async () => {
  const workspace = edited();
  workspace.commit();
  expect((await ghostref(workspace.dir, 'diff HEAD')).stdout).toContain('Mover.speed: 4.5 → 7');
  expect((await ghostref(workspace.dir, 'diff HEAD B.unity')).stdout).toMatch(
    /^B.unity: deleted.*\n {2}- Player \(with Mover\)\n\n/,
  );
  expect((await ghostref(workspace.dir, 'diff HEAD~1')).stdout).toContain('A.unity: added');
});

it('takes revisions and paths, and refuses a path that neither version has', async () => {
  const workspace = edited();
  workspace.commit();
  const { stdout } = await ghostref(workspace.dir, 'diff --base HEAD~1 --head HEAD B.unity');
  expect([stdout.includes('B.unity: deleted'), stdout.includes('A.unity')]).toEqual([true, false]);
  expect(await ghostref(workspace.dir, 'diff C.unity')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('in neither version'),
  });
});
