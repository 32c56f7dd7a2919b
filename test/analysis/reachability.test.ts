import { beforeAll, describe, expect, it } from 'vitest';
import { reachabilityOf } from '../../src/analysis/reachability/index.js';
import { sceneGraphOf } from '../../src/assets/scene-graph/index.js';
import { check, memorySnapshot, review } from '../../src/index.js';
import { createModel } from '../../src/semantics/create-model.js';
import { initParser } from '../../src/syntax/grammar.js';
import { descendants } from '../../src/syntax/walk.js';
import { asset, component, gameObject, guidOf, lfsPointer, script, transform, withMeta } from '../support/assets.js';

beforeAll(() => initParser());

type Files = Record<string, string>;

const usings = 'using System; using UnityEngine; using UnityEngine.SceneManagement; using UnityEngine.UI;\n';
const source = (name: string, members: string, base = 'MonoBehaviour') =>
  withMeta(`Assets/${name}.cs`, `${usings}public class ${name} : ${base} {\n${members}\n}\n`);
const title = (...fields: string[]) => asset(gameObject(1, 'Menu'), script('Assets/Menu.cs', 2, 1, ...fields));
const scenes = ['Title', 'Level1', 'Level2'].map((name) => `Assets/${name}.unity`);

/** The first scene has the script `Menu`. Nothing has `Gate` but the prefab. */
function game(menu: string, more: Files = {}, gate = 'void Start() { Open(); } void Open() { }'): Files {
  return {
    'ProjectSettings/EditorBuildSettings.asset': asset(
      '--- !u!1045 &1\nEditorBuildSettings:\n  m_Scenes:\n',
      ...scenes.map((path) => `  - enabled: 1\n    path: ${path}\n    guid: ${guidOf(path)}\n`),
    ),
    ...withMeta(scenes[0], title()),
    ...withMeta(scenes[1], asset(gameObject(1, 'Ground'))),
    ...withMeta(scenes[2], asset(gameObject(1, 'Ground'))),
    ...withMeta('Assets/Gate.prefab', asset(gameObject(1, 'Gate'), script('Assets/Gate.cs', 2, 1))),
    ...source('Menu', menu),
    ...source('Gate', gate),
    ...more,
  };
}

const modelOf = (files: Files) => createModel(memorySnapshot(files));
const holdingGate = { [scenes[0]]: title(`gate: {fileID: 1, guid: ${guidOf('Assets/Gate.prefab')}, type: 3}`) };

describe('a listed scene', () => {
  const first = 'void Start() { SceneManager.LoadScene("Level1"); }';
  const byField = 'public string next; void Start() { Go(next); } void Go(string to) { SceneManager.LoadScene(to); }';

  it.each<[string, boolean, string, Files?]>([
    ['no code loads scenes', true, ''],
    ['every load names another', false, first],
    [
      'the other load reloads',
      false,
      `${first} void Update() { SceneManager.LoadScene(SceneManager.GetActiveScene().name); }`,
    ],
    ['its load cannot run', false, `${first} void Never() { SceneManager.LoadScene("Level2"); }`],
    ['a constant names it', true, 'const string Last = "level2"; void Start() { SceneManager.LoadScene(Last); }'],
    ['its index is loaded', true, 'void Start() { SceneManager.LoadScene(2); }'],
    ['another index is loaded', false, 'void Start() { SceneManager.LoadScene(1); }'],
    ['its name can be computed', true, 'int n; void Start() { SceneManager.LoadScene($"Level{n}"); }'],
    ['other names are computed', false, 'int n; void Start() { SceneManager.LoadScene("Bonus" + n); }'],
    ['a field stores another', false, byField, { [scenes[0]]: title('next: Level1') }],
    ['a field stores it', true, byField, { [scenes[0]]: title('next: Level2') }],
    ['only itself stores it', false, byField, { [scenes[2]]: title('next: Level2') }],
    ['a text asset names it', true, byField, { 'Assets/Levels.json': '["Level2"]' }],
    ['a loaded scene is unreadable', true, first, { [scenes[1]]: lfsPointer(9) }],
  ])('where %s: %s', (_, expected, menu, more) => {
    expect(reachabilityOf(modelOf(game(menu, more))).ofAsset(scenes[2]).isReachable).toBe(expected);
  });
});

describe('the code of a script', () => {
  const spawn = 'public GameObject gate; void Start() { Instantiate(gate); }';
  const added = 'void Start() { gameObject.AddComponent<Gate>(); }';
  const button = { [scenes[0]]: title('onClick:\n    m_MethodName: Open') };

  it.each<[string, boolean, string, Files?, string?]>([
    ['nothing has the script', false, ''],
    ['code only looks for it', false, 'Gate gate; void Start() { gate = GetComponent<Gate>(); }'],
    ['code adds it', true, added],
    ['code that cannot run adds it', false, 'void Never() { gameObject.AddComponent<Gate>(); }'],
    ['code adds a subclass', true, 'void Start() { gameObject.AddComponent<Port>(); }', source('Port', '', 'Gate')],
    ['reflection adds scripts', true, 'void Start() { gameObject.AddComponent(Type.GetType(name)); }'],
    ['its prefab is spawned', true, spawn, holdingGate],
    ['its prefab is in a field that nothing reads', false, 'public GameObject gate;', holdingGate],
    ['two methods only call each other', false, added, {}, 'void Shut() { Open(); } void Open() { Shut(); }'],
    ['an event calls it', true, added, button, 'public void Open() { }'],
    ['an event names it, but nothing has the script', false, '', button, 'public void Open() { }'],
    ['a string names it', true, added, {}, 'void Start() { Invoke("Open", 1); } void Open() { }'],
    ['it runs as the game starts', true, '', {}, '[RuntimeInitializeOnLoadMethod] static void Open() { }'],
    [
      'only a test calls it',
      false,
      added,
      { 'Assets/T.cs': 'using NUnit.Framework; class T { [Test] void A() { Gate.Open(); } }' },
      'public static void Open() { }',
    ],
  ])('where %s: %s', (_, expected, menu, more, gate) => {
    const model = modelOf(game(menu, more, gate));
    const open = descendants(model.file('Assets/Gate.cs')!.root, 'method').at(-1)!;
    expect(reachabilityOf(model).ofCode(open.body!).isReachable).toBe(expected);
  });
});

describe('an object that is saved as switched off', () => {
  const withShop = (...fields: string[]) => ({
    [scenes[0]]:
      title(...fields) +
      transform(3, 1) +
      `${gameObject(4, 'Shop')}  m_IsActive: 0\n${transform(5, 4, 3)}` +
      component(114, 'MonoBehaviour', 6, 1, 'm_Interactable: 0'),
  });
  const ask = (files: Files) => {
    const model = modelOf(files);
    const graph = sceneGraphOf(model, scenes[0])!;
    return [reachabilityOf(model).mayBeActive(graph.find(4n)!), reachabilityOf(model).mayBeUsed(graph.find(6n))];
  };

  it.each<[string, string[], boolean[]]>([
    ['', [], [false, false]],
    ['public GameObject shop;', ['shop: {fileID: 4}'], [true, false]],
    ['void Start() { transform.GetChild(0).gameObject.SetActive(true); }', [], [true, false]],
    ['public Button buy; void Start() { buy.interactable = true; }', ['buy: {fileID: 6}'], [false, true]],
    ['public Button buy, sell; void Start() { sell.interactable = true; }', ['buy: {fileID: 6}'], [false, false]],
  ])('%s', (menu, fields, expected) => {
    expect(ask(game(menu, withShop(...fields)))).toEqual(expected);
  });
});

describe('a finding in code', () => {
  const rules = ['coroutine-not-started'];
  const fade = 'System.Collections.IEnumerator Fade() { yield break; }';
  const outcome = ({ findings }) => findings.map(({ level, evidence }) => [level, evidence.at(-1).note]);
  const after = (base: string, head: string) =>
    review({ base: memorySnapshot(game(base)), head: memorySnapshot(game(head)), rules });

  it('shows the way from the build', async () => {
    const snapshot = memorySnapshot(game(`${fade} void Start() { Hide(); } void Hide() { Fade(); }`));
    expect(outcome(await check({ snapshot, rules }))).toEqual([
      ['error', 'In the build: `Title` → `Menu.Start` → `Menu.Hide`'],
    ]);
  });

  it('is a notice in an old method that nothing calls', async () => {
    expect(outcome(await after(`${fade} public void Hide() { }`, `${fade} public void Hide() { Fade(); }`))).toEqual([
      ['notice', 'Nothing in the build runs `Hide`'],
    ]);
  });

  it('is at most a warning in a script outside a build list that has only one of the scenes', async () => {
    const files = game('', {}, `${fade} void Start() { Fade(); }`);
    const list = 'ProjectSettings/EditorBuildSettings.asset';
    const short = files[list].replace(/enabled: 1(?=\s+path: Assets\/Level)/g, 'enabled: 0');
    const levels = async (more: Files) =>
      outcome(await check({ snapshot: memorySnapshot({ ...files, ...more }), rules }))[0][0];
    expect([await levels({}), await levels({ [list]: short })]).toEqual(['notice', 'warning']);
  });

  it('is at most a warning in a new method that nothing calls yet', async () => {
    expect((await after(fade, `${fade} void Hide() { Fade(); }`)).findings).toMatchObject([{ level: 'warning' }]);
  });
});
