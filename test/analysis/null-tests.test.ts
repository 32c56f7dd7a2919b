// With the default settings: what the assets and the callers say about a null test that is blind to destruction.
import { describe, expect, test } from 'vitest';
import { check } from '../../src/review/check.js';
import { loadRules } from '../../src/rules/registry.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { asset, behaviour, component, gameObject, script, transform, withMeta } from '../support/assets.js';
import { analyseProject, readProject } from '../support/projects.js';

/** Rules that are given as objects run without having been named, and so give no advice. */
async function findingsIn(files: Record<string, string>, isGame = true) {
  const inGame = Object.entries(files).map(([path, text]) => [path.includes('/') ? path : `Assets/${path}`, text]);
  const game = { ...Object.fromEntries(inGame), 'ProjectSettings/ProjectVersion.txt': 'm_EditorVersion: 2022.3.1f1\n' };
  const rules = await loadRules(['unity-null-conditional']);
  const analysis = await check({ snapshot: memorySnapshot(isGame ? game : files), rules });
  expect(analysis.skipped).toEqual([]);
  return analysis.findings;
}
const levelsIn = async (files: Record<string, string>) => (await findingsIn(files)).map(({ level }) => level);
const scene = (name: string, ...documents: string[]) => withMeta(`${name}.unity`, asset(...documents));
const placed = (path: string, id: number, ...fields: string[]) =>
  gameObject(id, path) + transform(id + 1, id) + script(path, id + 2, id, ...fields);

test('advice is given only when the rule is named', async () => {
  const files = behaviour('Probe', 'void Run() => transform.parent?.DetachChildren();');
  expect(await levelsIn(files)).toEqual([]);
  const named = await check({ snapshot: memorySnapshot(files), rules: ['unity-null-conditional'] });
  expect(named.findings.map(({ level }) => level)).toEqual(['notice']);
});

describe('an Inspector slot', () => {
  const bell = behaviour('Bell', 'public AudioSource ring; void Ring() => ring?.Play();');
  const source = component(82, 'AudioSource', 20, 10);

  test('warns where no asset places the script', async () => expect(await levelsIn(bell)).toEqual(['warning']));

  test('warns in a library, whatever its samples hold', async () => {
    const sample = scene('Sample', placed('Bell.cs', 10, 'ring: {fileID: 20}'), source);
    expect(await findingsIn({ ...bell, ...sample }, false)).toMatchObject([{ level: 'warning' }]);
  });

  test('is live where every placement fills it', async () => {
    const filled = scene('Town', placed('Bell.cs', 10, 'ring: {fileID: 20}'), source);
    expect(await levelsIn({ ...bell, ...filled })).toEqual([]);
    const empty = scene('Farm', placed('Bell.cs', 10, 'ring: {fileID: 0}'));
    expect(await levelsIn({ ...bell, ...filled, ...empty })).toEqual(['warning']);
  });

  test('may be empty in a scene that is not built', async () => {
    const files = {
      ...bell,
      ...scene('Town', placed('Bell.cs', 10, 'ring: {fileID: 20}'), source),
      ...scene('Sandbox', placed('Bell.cs', 10, 'ring: {fileID: 0}')),
      'ProjectSettings/EditorBuildSettings.asset': asset(
        '--- !u!1045 &1\nEditorBuildSettings:\n  m_Scenes:\n  - enabled: 1\n    path: Assets/Town.unity\n',
      ),
    };
    expect(await levelsIn(files)).toEqual([]);
  });

  test('warns where it points at an object that destroys itself', async () => {
    const files = {
      ...behaviour('Owl', 'public Transform prey; void Look() => prey?.Rotate(0, 1, 0);'),
      ...behaviour('Vole', 'public void Die() => Destroy(gameObject);'),
      ...behaviour('Stone', ''),
    };
    const wood = (id: number) =>
      scene('Wood', placed('Owl.cs', 10, `prey: {fileID: ${id}}`), placed('Vole.cs', 20), placed('Stone.cs', 30));
    expect(await levelsIn({ ...files, ...wood(21) })).toEqual(['warning']);
    expect(await levelsIn({ ...files, ...wood(31) })).toEqual([]);
  });
});

test('a held script that nothing is seen to destroy is a notice, unless a script beside it destroys their object', async () => {
  const files = {
    ...behaviour('Archer', 'Boar mark; public void Aim(Boar boar) => mark = boar; void Loose() => mark?.Hit();'),
    ...behaviour('Boar', 'public void Hit() => transform.Rotate(0, 9, 0);'),
    ...behaviour('Health', 'public void Die() => Destroy(gameObject);'),
  };
  const prefab = (...more: string[]) => withMeta('Boar.prefab', asset(placed('Boar.cs', 10), ...more));
  expect(await levelsIn(files)).toEqual(['warning']);
  expect(await levelsIn({ ...files, ...prefab() })).toEqual(['notice']);
  expect(await levelsIn({ ...files, ...prefab(script('Health.cs', 20, 10)) })).toEqual(['warning']);
});

test('in a game, a held GameObject warns only where something is seen to destroy it', async () => {
  const hold = 'GameObject mark; public void Aim(GameObject at) => mark = at; void Hide() => mark?.SetActive(false);';
  const range = scene('Range', placed('Archer.cs', 10));
  expect(await levelsIn({ ...behaviour('Archer', hold), ...range })).toEqual(['notice']);
  const destroying = behaviour('Archer', `${hold} public void Hit() => Destroy(mark);`);
  expect(await levelsIn({ ...destroying, ...range })).toEqual(['warning']);
});

describe('a singleton that is never emptied', () => {
  const files = {
    ...behaviour('Hud', 'public static Hud Main; void Awake() => Main = this; public void Show() => enabled = true;'),
    ...behaviour('Coin', 'void Take() => Hud.Main?.Show(); void Drop() => Hud.Main?.Show();'),
    ...behaviour('Exit', 'void Go() => UnityEngine.SceneManagement.SceneManager.LoadScene(1);'),
    ...scene('Level', placed('Hud.cs', 10), placed('Coin.cs', 20)),
  };

  test('is live where each scene of its user holds it', async () => expect(await levelsIn(files)).toEqual([]));

  test('warns, with one cause, where a scene has only the user', async () => {
    const findings = await findingsIn({ ...files, ...scene('Bonus', placed('Coin.cs', 20)) });
    expect(findings.map(({ level }) => level)).toEqual(['warning', 'warning']);
    expect(findings[0].cause).toBeDefined();
    expect(findings[0].cause).toEqual(findings[1].cause);
  });
});

test.each([
  ['long-chain', null],
  ['no-invented-pattern', null],
  ['equals-and-hash-together', null],
  ['null-case-label', expect.objectContaining({ safety: 'safe' })],
])('fixes/%s is reported, with a good fix or none', async (name, fix) => {
  const { findings } = await analyseProject(readProject(`fixes/${name}`));
  expect(findings.filter(({ rule }) => /^unity|collection/.test(rule))).toMatchObject([{ fix }]);
});
