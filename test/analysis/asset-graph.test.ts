import { describe, expect, it } from 'vitest';
import { referrersOf } from '../../src/analysis/asset-graph/index.js';
import { reachabilityOf } from '../../src/analysis/reachability/index.js';
import { guidsInText } from '../../src/assets/guids.js';
import { check, memorySnapshot, review } from '../../src/index.js';
import { createModel } from '../../src/semantics/create-model.js';
import { SourceCache } from '../../src/semantics/source-cache.js';
import { asset, gameObject, guidOf, instance, lfsPointer, meta, script, withMeta } from '../support/assets.js';

type Files = Record<string, string | Uint8Array>;

const modelOf = (files: Files) =>
  createModel(memorySnapshot(files), { unityTypes: [], neverDestroyed: [], requiredAttributes: [] }, new SourceCache());
const ships = (model, path: string, change?) => reachabilityOf(model, change).ofAsset(path).isReachable;
const to = (path: string) => `{fileID: 1, guid: ${guidOf(path)},\n    type: 3}`;
const holding = (name: string, path: string) => asset(gameObject(1, name), script('Any.cs', 2, 1, `held: ${to(path)}`));
const buildList = (...scenes: [path: string, enabled: number][]) => ({
  'ProjectSettings/EditorBuildSettings.asset': asset(
    '--- !u!1045 &1\nEditorBuildSettings:\n  m_Scenes:\n',
    ...scenes.map(([path, enabled]) => `  - enabled: ${enabled}\n    path: ${path}\n    guid: ${guidOf(path)}\n`),
  ),
});

const goblin = 'Assets/Foes/Goblin.prefab';
const game = {
  ...buildList(['Assets/Level1.unity', 1], ['Assets/Sandbox.unity', 0]),
  ...withMeta('Assets/Level1.unity', asset(gameObject(1, 'Ground'))),
  ...withMeta('Assets/Sandbox.unity', asset(instance(goblin, 5))),
  ...withMeta(goblin, asset(gameObject(1, 'Goblin'))),
};
const swapped = (guid: string) => Buffer.from(guid.replace(/(.)(.)/g, '$2$1'), 'hex');

describe('what ships', () => {
  it.each<[string, Files]>([
    ['only a scene that is switched off places it', {}],
    ['no scene is listed, and none places it', { ...buildList(), 'Assets/Sandbox.unity': asset() }],
    ['an unreadable scene is not built', { 'Assets/Sandbox.unity': lfsPointer(9) }],
    ['only a hidden folder refers to it', { 'Assets/Old~/Resources/Den.prefab': holding('Den', goblin) }],
    [
      'only lighting data is unreadable',
      {
        'Assets/Level1.unity': holding('Sun', 'Assets/Light.asset'),
        'Assets/Light.asset': lfsPointer(9),
        'Assets/Light.asset.meta': `${meta('Assets/Light.asset')}NativeFormatImporter:\n  mainObjectFileID: 112000000\n`,
      },
    ],
  ])('not a prefab where %s', (_, more) => {
    expect(ships(modelOf({ ...game, ...more }), goblin)).toBe(false);
  });

  it.each<[string, Files]>([
    ['a built scene places it', { 'Assets/Level1.unity': asset(instance(goblin, 5)) }],
    ['a resource refers to it', { 'Assets/Resources/Den.prefab': holding('Den', goblin) }],
    ['the settings refer to it', { 'ProjectSettings/ProjectSettings.asset': holding('', goblin) }],
    [
      'its folder is addressable',
      {
        'Assets/Foes.meta': meta('Assets/Foes'),
        'Assets/Group.asset': asset(script('G', 1, 0, 'm_SerializeEntries:', `- m_GUID: ${guidOf('Assets/Foes')}`)),
      },
    ],
    ['it is in a bundle', { [`${goblin}.meta`]: `${meta(goblin)}PrefabImporter:\n  assetBundleName: foes\n` }],
    [
      'a build profile lists its scene',
      {
        'Assets/Demo.asset': asset(
          script('P', 1, 0, 'm_BuildTarget: 19', 'm_Scenes:', '- m_enabled: 1', '  m_path: Assets/Sandbox.unity'),
        ),
      },
    ],
    [
      'binary terrain plants it',
      {
        'Assets/Level1.unity': holding('Land', 'Assets/Land.asset'),
        'Assets/Land.asset': Buffer.concat([Buffer.alloc(40), swapped(guidOf(goblin)), Buffer.from([3, 0, 0, 0, 0])]),
        'Assets/Land.asset.meta': meta('Assets/Land.asset'),
      },
    ],
    ['a built scene is unreadable', { 'Assets/Level1.unity': lfsPointer(9) }],
    ['no scene is listed', buildList()],
    [
      'the build list is unreadable',
      { 'ProjectSettings/EditorBuildSettings.asset': lfsPointer(9), 'Assets/Sandbox.unity': asset() },
    ],
    ['it lies in a package', withMeta('Assets/Foes/package.json', '{}')],
  ])('a prefab where %s', (_, more) => {
    expect(ships(modelOf({ ...game, ...more }), goblin)).toBe(true);
  });

  it('what an edited asset refers to', () => {
    expect(ships(modelOf(game), goblin, { base: modelOf({}), changes: [{ headPath: 'Assets/Sandbox.unity' }] })).toBe(
      true,
    );
  });
});

it('lists each guid once, and no other run of hex digits', () => {
  const [a, b, c] = ['a', 'b', 'c'].map(guidOf);
  const text = `guid: ${a}\nHash: ${c}\nguid: ${c}${c}\nguid: ${c.slice(1)}\n{guid: ${a}}\nm_GUID: ${b}`;
  expect(guidsInText(Buffer.from(text))).toBe(a + b);
});

it('finds referrers of every kind', () => {
  const files = {
    'Assets/A.mat': holding('A', goblin),
    'Assets/B.fbx.meta': `${meta('B')}ModelImporter:\n  second: ${to(goblin)}\n`,
    'Assets/C.shadergraph': `{"m_Texture": "{\\"guid\\":\\"${guidOf(goblin)}\\"}"}`,
    ...withMeta(goblin, asset()),
  };
  expect([...referrersOf(modelOf(files), new Set([guidOf(goblin)])).keys()].sort()).toEqual(
    Object.keys(files).slice(0, 3),
  );
});

describe('a finding in an asset', () => {
  const rules = ['missing-component'];
  const faulty = {
    ...game,
    ...withMeta(
      'Assets/Foe.cs',
      'using UnityEngine;\nclass Foe : MonoBehaviour { void Start() { GetComponent<Light>().enabled = true; } }',
    ),
    [goblin]: asset(gameObject(1, 'Goblin'), script('Assets/Foe.cs', 2, 1)),
    'Assets/Sandbox.unity': holding('Spawner', goblin),
  };
  const outcome = ({ findings }) => findings.map(({ level, evidence }) => [level, evidence.at(-1).note]);

  it('is a notice where nothing loads the asset', async () => {
    const base = memorySnapshot(faulty);
    const head = memorySnapshot(
      Object.fromEntries(Object.entries(faulty).filter(([path]) => !path.includes('Foe.cs'))),
    );
    expect(outcome(await review({ base, head, rules: ['missing-script'] }))).toEqual([
      ['notice', 'Nothing in the build loads `Goblin.prefab`'],
    ]);
  });

  it('shows the way from the build', async () => {
    const snapshot = memorySnapshot({ ...faulty, 'Assets/Level1.unity': holding('Spawner', goblin) });
    expect(outcome(await check({ snapshot, rules }))).toEqual([
      ['error', 'In the build: `Level1` → `Spawner` → `Goblin.prefab`'],
    ]);
  });

  it('is a comment that does not block where only the change shows that the asset is in use', async () => {
    const base = memorySnapshot({ ...faulty, [goblin]: game[goblin] });
    expect((await review({ base, head: memorySnapshot(faulty), rules })).findings).toMatchObject([
      { level: 'warning' },
    ]);
    const built = { 'Assets/Level1.unity': holding('Spawner', goblin) };
    const sides = {
      base: memorySnapshot({ ...faulty, ...built, [goblin]: game[goblin] }),
      head: memorySnapshot({ ...faulty, ...built }),
    };
    expect((await review({ ...sides, rules })).findings).toMatchObject([{ level: 'error' }]);
  });
});
