// How the rules on guids and `.meta` files group, read and count. Their cases hold what they report.
import { describe, expect, it } from 'vitest';
import { memorySnapshot, review } from '../../src/index.js';
import { asset, behaviour, gameObject, instance, lfsPointer, meta, script, withMeta } from '../support/assets.js';

type Files = Record<string, string>;

const reviewOf = (base: Files, head: Files) => review({ base: memorySnapshot(base), head: memorySnapshot(head) });
const prefabs = (...paths: string[]): Files =>
  Object.assign({}, ...paths.map((path) => withMeta(path, asset(gameObject(1, path)))));
const placing = (...paths: string[]) =>
  withMeta('Assets/Deck.unity', asset(...paths.map((path, index) => instance(path, index + 10))));
const causesIn = ({ findings }) => new Set(findings.map(({ cause }) => cause)).size;

describe('one cause for one act', () => {
  const paths = ['Assets/Props/Ball.prefab', 'Assets/Props/Old/Crate.prefab'];

  it('a deleted script, at the deleted file', async () => {
    const users = { 'A.prefab': asset(script('Oar.cs', 2, 0)), 'B.prefab': asset(script('Oar.cs', 3, 0)) };
    const { findings } = await reviewOf({ ...users, ...behaviour('Oar', '') }, users);
    expect(findings).toMatchObject([{ rule: 'missing-script', causeAt: { path: 'Oar.cs' } }]);
  });

  it('a deleted folder', async () => {
    const analysis = await reviewOf({ ...placing(...paths), ...prefabs(...paths) }, placing(...paths));
    expect([analysis.findings.length, causesIn(analysis)]).toEqual([2, 1]);
  });

  it('but two for two files of a folder that stays, which different scenes place', async () => {
    const hold = withMeta('Assets/Hold.unity', asset(instance(paths[1], 10)));
    const kept = { ...placing(paths[0]), ...hold, ...prefabs('Assets/Props/Old/Keg.prefab') };
    expect(causesIn(await reviewOf({ ...kept, ...prefabs(...paths) }, kept))).toBe(2);
  });

  it('a sweep over many folders', async () => {
    const swept = Array.from({ length: 60 }, (_, index) => `Assets/Room${index}/Lamp.prefab`);
    expect(causesIn(await reviewOf({ ...placing(...swept), ...prefabs(...swept) }, placing(...swept)))).toBe(1);
  });

  it('200 forgotten meta files', async () => {
    const added = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`Assets/${index}.png`, `${index}`]));
    const analysis = await reviewOf(placing(), { ...placing(), ...added });
    expect([analysis.findings.length, causesIn(analysis)]).toEqual([200, 1]);
  });

  it('a move that leaves the meta file behind', async () => {
    const { 'Assets/Ball.prefab': ball, ...rest } = {
      ...placing('Assets/Ball.prefab'),
      ...prefabs('Assets/Ball.prefab'),
    };
    const analysis = await reviewOf({ ...rest, 'Assets/Ball.prefab': ball }, { ...rest, 'Assets/Shot.prefab': ball });
    expect(analysis.findings.map(({ rule }) => rule)).toEqual(['orphan-meta', 'missing-reference', 'missing-meta']);
    expect(causesIn(analysis)).toBe(1);
  });

  it('a copied folder', async () => {
    const copies = Object.entries(prefabs(...paths)).map(([path, text]) => [path.replace('Props', 'Copy'), text]);
    const analysis = await review({
      base: memorySnapshot(prefabs(...paths)),
      head: memorySnapshot({ ...prefabs(...paths), ...Object.fromEntries(copies) }),
      rules: ['duplicate-guid'],
    });
    expect([analysis.findings.length, causesIn(analysis)]).toEqual([2, 1]);
  });
});

it('reports conflict markers in a scene, which no other rule can read', async () => {
  const scene = asset('<<<<<<< HEAD\n', gameObject(1, 'Ours'), '=======\n', gameObject(1, 'Theirs'), '>>>>>>> main\n');
  expect(await reviewOf(placing(), withMeta('Assets/Deck.unity', scene))).toMatchObject({
    findings: [{ rule: 'merge-damage', level: 'error', line: 3 }],
    skipped: [{ path: 'Assets/Deck.unity' }],
  });
});

it('takes a prefab that becomes unreadable for one that still has its objects', async () => {
  const base = { ...placing('Assets/Ball.prefab'), ...prefabs('Assets/Ball.prefab') };
  expect((await reviewOf(base, { ...base, 'Assets/Ball.prefab': lfsPointer(900) })).findings).toEqual([]);
});

it('reads no asset for a move with its meta file, nor for a file that no asset can name', async () => {
  const ball = asset(gameObject(1, 'Only moved'));
  const scene = withMeta('Assets/Deck.unity', asset(gameObject(1, 'Never searched')));
  const files = memorySnapshot({ ...scene, 'Assets/Shot.prefab': ball, 'Assets/Shot.prefab.meta': meta('Ball') });
  const read: string[] = [];
  const readMany = (paths: readonly string[]) => (read.push(...paths), files.readMany(paths));
  const head = { ...files, readMany, read: (path: string) => [...readMany([path])][0][1] };
  const base = { ...scene, 'Assets/Ball.prefab': ball, 'Assets/Ball.prefab.meta': meta('Ball'), 'README.md': 'Gone' };
  await review({ base: memorySnapshot(base), head });
  expect(read.filter((path) => path.includes('Deck') || path.endsWith('.prefab'))).toEqual([]);
});

it('counts a deleted asset as reviewed, and not a file outside Unity', async () => {
  const countAfterDeleting = async (files: Files) =>
    (await reviewOf({ ...placing(), ...files }, placing())).analysedFiles;
  expect(await countAfterDeleting(prefabs('Assets/Ball.prefab'))).toBe(1);
  expect(await countAfterDeleting({ 'README.md': 'Gone' })).toBe(0);
});
