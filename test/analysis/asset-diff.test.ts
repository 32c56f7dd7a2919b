import { describe, expect, it } from 'vitest';
import { assetMarkdown } from '../../src/report/asset-markdown.js';
import { assetText } from '../../src/report/asset-text.js';
import { diff } from '../../src/review/asset-changes.js';
import { review } from '../../src/review/review.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { liveMarkupOf } from '../github/support/markup.js';
import {
  asset,
  behaviour,
  component,
  gameObject,
  guidOf,
  instance,
  lfsPointer,
  script,
  standIn,
  transform,
  withMeta,
} from '../support/assets.js';

type Files = Record<string, string>;

const mover = behaviour(
  'Mover',
  `public enum Gait { Walk, Run, Hop }
   [System.Serializable] public class Leg { public int steps; }
   public float speed = 1f; public Gait gait; public Gait[] gaits; public bool flies; public Leg[] legs; public string motto;
   public GameObject target; public UnityEngine.Events.UnityEvent onStop; [SerializeReference] object goal;
   [UnityEngine.Serialization.FormerlySerializedAs("hp")] public int health; public void Resume() { }`,
);

/** An object with a transform at `id + 1`, and a `Mover` at `id + 2` if it has fields. */
const object = (id: number, name: string, parent = 0, ...fields: string[]) =>
  gameObject(id, name) +
  transform(id + 1, id, parent) +
  (fields.length > 0 ? script('Mover.cs', id + 2, id, ...fields) : '');
const goblin = (...fields: string[]) =>
  withMeta('Goblin.prefab', asset(object(10, 'Goblin', 0, ...fields), object(20, 'Hat', 11)));
const scene = (...documents: string[]) => ({ 'Level.unity': asset(...documents) });
const sides = (before: Files, after: Files) => ({
  base: memorySnapshot({ ...mover, ...before }),
  head: memorySnapshot({ ...mover, ...after }),
});

/** The lines of the text report, without the names of the files that head them. */
async function told(
  before: Files,
  after: Files,
  options: { inFull?: boolean; width?: number } = {},
): Promise<string[]> {
  const result = await diff({ ...sides(before, after), ...options });
  const text = assetText(result, { colour: false, inFull: true, ...options });
  return text.split('\n').flatMap((line) => (/^\S*$/.test(line) ? [] : line.replace(/^ {2}/, '')));
}

const call = (target: number, method: string, ...more: string[]) => [
  'onStop:',
  '  m_PersistentCalls:',
  '    m_Calls:',
  `    - m_Target: {fileID: ${target}}`,
  ...[`m_MethodName: ${method}`, 'm_Mode: 1', 'm_CallState: 2', ...more].map((line) => `      ${line}`),
];

describe('objects', () => {
  it('tells what comes and goes by its topmost object', async () => {
    const before = scene(object(100, 'Props'), object(110, 'Barrel', 101, 'speed: 1'), object(120, 'Lid', 111));
    const after = scene(
      object(100, 'Props'),
      instance('Goblin.prefab', 900, {
        overrides: [
          [10, 'm_Name', 'Chief'],
          [12, 'speed', '9'],
        ],
      }),
    );
    expect(await told({ ...goblin('speed: 1'), ...before }, { ...goblin('speed: 1'), ...after })).toEqual([
      '+ Chief (an instance of Goblin.prefab, overriding speed)',
      'Props',
      '  - Barrel (with Mover; 1 object below it)',
    ]);
  });

  it('tells a new name, parent, switch and component', async () => {
    const box = component(65, 'BoxCollider', 115, 110);
    const active = (value: number) => `${gameObject(120, 'Lamp')}  m_IsActive: ${value}\n`;
    const before = scene(object(100, 'Props'), object(110, 'Barrel', 0, 'speed: 1'), active(1));
    expect(await told(before, scene(object(100, 'Props'), object(110, 'Keg', 101), box, active(0)))).toEqual([
      'Props',
      '  Keg',
      '    ~ name: Barrel → Keg',
      '    ~ parent: the root → Props',
      '    - component Mover',
      '    + component BoxCollider',
      'Lamp',
      '  ~ active: on → off',
    ]);
  });

  it('tells a component that is dragged to another object', async () => {
    const on = (owner: number) =>
      scene(object(100, 'Door'), object(110, 'Gate'), component(65, 'BoxCollider', 5, owner));
    expect(await told(on(100), on(110))).toEqual(['Gate', '  + component BoxCollider (taken from Door)']);
  });

  it('gives one line to many objects with one change', async () => {
    const all = (speed: number) => scene(...[1, 2, 3, 4].map((n) => object(n * 100, `Rat ${n}`, 0, `speed: ${speed}`)));
    expect(await told(all(1), all(2))).toEqual(['Rat 1', '  ~ Mover.speed: 1 → 2 (also on 3 other objects)']);
  });

  it('keeps namesakes apart, and gives ancestors without a change one line', async () => {
    const rats = (speed: number) =>
      scene(
        object(10, 'Cellar'),
        object(20, 'Nest', 11),
        object(30, 'Rat', 21, `speed: ${speed}`),
        object(40, 'Rat', 21, `speed: ${speed + 1}`),
      );
    expect(await told(rats(1), rats(5))).toEqual([
      'Cellar/Nest',
      '  Rat',
      '    ~ Mover.speed: 1 → 5',
      '  Rat',
      '    ~ Mover.speed: 2 → 6',
    ]);
  });

  it('compares an object with the prefab instance that replaces it, and back', async () => {
    const plain = { ...goblin('speed: 2'), ...scene(object(100, 'Goblin', 0, 'speed: 1'), object(110, 'Hat', 101)) };
    const placed = { ...goblin('speed: 2'), ...scene(instance('Goblin.prefab', 900)) };
    expect(await told(plain, placed)).toEqual(['Goblin', '  ~ prefab: none → Goblin.prefab', '  ~ Mover.speed: 1 → 2']);
    expect(await told(placed, plain)).toEqual(['Goblin', '  ~ prefab: Goblin.prefab → none', '  ~ Mover.speed: 2 → 1']);
  });

  it('says the same of a huge scene, of which it scans only a part', async () => {
    const level = (padding: string, ...changed: string[]) => ({
      ...goblin('speed: 1'),
      ...scene(object(10, 'Cellar'), object(20, 'Nest', 11), object(50, 'Flag', 11), padding, ...changed),
    });
    const listed = (text: string) =>
      text.replace(/&(\d+)\nGameObject:\n/g, (opening, id) => `${opening}  - component: {fileID: ${Number(id) + 1}}\n`);
    const changesWith = (padding: string) => {
      const before = level(padding, object(30, 'Rat', 21, 'target: {fileID: 0}'), object(40, 'Crumb', 21));
      const after = level(padding, object(30, 'Rat', 21, 'target: {fileID: 50}'), instance('Goblin.prefab', 900));
      return told(
        { ...before, 'Level.unity': listed(before['Level.unity']) },
        { ...after, 'Level.unity': listed(after['Level.unity']) },
      );
    };
    const expected = [
      '+ Goblin (an instance of Goblin.prefab)',
      'Cellar/Nest',
      '  - Crumb',
      '  Rat',
      '    ~ Mover.target: none → Flag',
    ];
    expect(await changesWith('')).toEqual(expected);
    expect(await changesWith(`--- !u!43 &7\nMesh:\n  data: ${'0'.repeat(9 * 2 ** 20)}\n`)).toEqual(expected);
  });

  it('wraps a long line between its parts', async () => {
    const sign = (motto: string) => scene(object(100, 'Sign', 0, `motto: ${motto}`));
    expect(await told(sign('Keep off the grass'), sign('Mind the goblins'), { width: 40 })).toEqual([
      'Sign',
      '  ~ Mover.motto: "Keep off the grass"',
      '      → "Mind the goblins"',
    ]);
  });
});

describe('values', () => {
  const goal = (id: number, amount: number) =>
    `goal:|  rid: ${id}|references:|  RefIds:|  - rid: ${id}|    type: {class: Loot, ns: , asm: A}|    data:|      amount: ${amount}`;
  const player = (fields: string) => ({
    ...goblin('speed: 1'),
    ...scene(object(100, 'Player', 0, ...fields.split('|')), object(110, 'Flag')),
  });

  it.each([
    ['speed: 4.5', 'speed: 7', 'Mover.speed 4.5 → 7'],
    ['gait: 0', 'gait: 2', 'Mover.gait Walk → Hop'],
    ['flies: 0', 'flies: 1', 'Mover.flies off → on'],
    ['gaits: 00000000', 'gaits: 0000000001000000', 'Mover.gaits[1] Run (a new entry)'],
    ['legs:|- steps: 1|- steps: 2', 'legs:|- steps: 1|- steps: 5', 'Mover.legs[1].steps 2 → 5'],
    [
      'target: {fileID: 110}',
      `target: {fileID: 10, guid: ${guidOf('Goblin.prefab')}, type: 3}`,
      'Mover.target Flag → Goblin.prefab',
    ],
    ["motto: 'Go\n\n    on'", "motto: 'Go\n\n\n    on'", 'Mover.motto "Go↵on" → "Go↵↵on"'],
    [`legs:${'|- steps: 1'.repeat(7)}`, `legs:${'|- steps: 2'.repeat(7)}`, 'Mover.legs[].steps 1 → 2 (7 times)'],
    ['target: {fileID: 0}', 'target: {fileID: 102}', 'Mover.target none → Player (Mover)'],
    ['hp: 3', 'health: 4', 'Mover.health 3 → 4'],
    ['gait: 0', 'gait: 0|speed: 3', 'Mover.speed 3 (newly saved)'],
    [goal(7, 1), goal(8, 2), 'Mover.goal.amount 1 → 2'],
    [call(102, 'Resume').join('|'), 'onStop:|  m_PersistentCalls:|    m_Calls: []', 'Mover.onStop Mover.Resume → none'],
    [call(102, 'Resume').join('|'), call(0, 'Resume').join('|'), 'Mover.onStop Mover.Resume → Resume on nothing'],
  ])('%s to %s', async (before, after, words) => {
    expect(await told(player(before), player(after))).toEqual(['Player', `  ~ ${words.replace(' ', ': ')}`]);
  });

  it('lists every entry of a rewritten list only in full', async () => {
    const [before, after] = [player('legs:|- steps: 1'), player('legs:|- steps: 2|- steps: 3')];
    expect(await told(before, after)).toEqual(['Player', '  ~ Mover.legs: [{steps: 1}] → [{steps: 2}, {steps: 3}]']);
    expect(await told(before, after, { inFull: true })).toEqual([
      'Player',
      '  ~ Mover.legs[0].steps: 1 → 2',
      '  ~ Mover.legs[1]: {steps: 3} (a new entry)',
    ]);
  });

  it('follows a field that the same change renames', async () => {
    const before = { ...behaviour('Mover', 'public int hp;'), ...player('hp: 3') };
    expect(await told(before, player('health: 4'))).toEqual(['Player', '  ~ Mover.health: 3 → 4']);
  });

  it('says that a call has no function', async () => {
    const [, change] = await told(player(call(102, 'Resume').join('|')), player(call(110, '').join('|')));
    expect(change).toBe('  ~ Mover.onStop: Mover.Resume → No Function on Flag');
  });

  it('names the properties of a material', async () => {
    const material = (red: number) => ({
      'Moss.mat': asset(
        `--- !u!21 &1\nMaterial:\n  m_Name: Moss\n  m_SavedProperties:\n    m_Colors:\n    - _Color: {r: ${red}, g: 1, b: 0, a: 1}\n`,
      ),
    });
    expect(await told(material(0), material(0.5))).toEqual(['~ _Color: #00FF00 → #80FF00']);
    expect(await told(material(0), material(4))).toEqual(['~ _Color: #00FF00 → (4, 1, 0, 1)']);
  });

  it("gives a shader graph's property its name", async () => {
    const graph = withMeta(
      'Water.shadergraph',
      '{\n "m_Name": "Wave height",\n "m_DefaultReferenceName": "Vector1_3B95BBD"\n}',
    );
    const shader = `m_Shader: {fileID: 1, guid: ${guidOf('Water.shadergraph')}, type: 3}`;
    const material = (height: number) => ({
      ...graph,
      'Sea.mat': asset(
        `--- !u!21 &1\nMaterial:\n  ${shader}\n  m_SavedProperties:\n    m_Floats:\n    - Vector1_3B95BBD: ${height}\n`,
      ),
    });
    expect(await told(material(1), material(2))).toEqual(['~ Wave height: 1 → 2']);
  });

  it("names a package's component and the members of its enums", async () => {
    const label = (mode: number) =>
      scene(
        gameObject(1, 'Title'),
        script('Label', 2, 1, `m_overflowMode: ${mode}`).replace(guidOf('Label'), 'f4688fdb7df04437aeb418b961361dc5'),
      );
    expect(await told(label(0), label(1))).toEqual(['Title', '  ~ TextMeshProUGUI.overflowMode: Overflow → Ellipsis']);
  });
});

describe('instances', () => {
  const prefab = goblin('speed: 4', ...call(12, 'Resume'));
  const placed = (options: Parameters<typeof instance>[2]) => ({
    ...prefab,
    ...scene(instance('Goblin.prefab', 900, options)),
  });
  const method = 'onStop.m_PersistentCalls.m_Calls.Array.data[0].m_MethodName';

  it('compares an override with what the prefab gives', async () => {
    const overridden = placed({
      overrides: [
        [12, 'speed', '9'],
        [12, method, 'Halt'],
      ],
      removedObjects: [20],
    });
    expect(await told(placed({}), overridden)).toEqual([
      'Goblin',
      '  ~ Mover.speed: 4 → 9 (override)',
      '  ~ Mover.onStop: Mover.Resume → Mover.Halt (override)',
      '  - Hat (in this instance only)',
    ]);
    expect(await told(placed({ overrides: [[12, 'speed', '9']] }), placed({}))).toEqual([
      'Goblin',
      '  ~ Mover.speed: 9 → 4 (override removed)',
    ]);
  });

  it('passes over overrides that do nothing', async () => {
    const idle = placed({
      overrides: [
        [12, 'speed', '4'],
        [77, 'speed', '1'],
        [12, 'gone', '1'],
        [12, method.replace('0', '3'), 'Halt'],
      ],
    });
    expect(await told(placed({}), idle)).toEqual(['Level.unity: no real change']);
  });

  it('follows a variant to its prefab, and names what is added to an instance', async () => {
    const variant = withMeta(
      'Chief.prefab',
      asset(
        instance('Goblin.prefab', 64, {
          overrides: [
            [10, 'm_Name', 'Chief'],
            [12, 'speed', '6'],
          ],
        }),
      ),
    );
    const after = scene(
      instance('Chief.prefab', 900, { overrides: [[12 ^ 64, 'speed', '7']] }),
      standIn(5, 20 ^ 64, 900),
      component(65, 'BoxCollider', 6, 5),
    );
    expect(
      await told(
        { ...prefab, ...variant, ...scene(instance('Chief.prefab', 900)) },
        { ...prefab, ...variant, ...after },
      ),
    ).toEqual(['Chief', '  ~ Mover.speed: 6 → 7 (override)', '  Hat', '    + component BoxCollider']);
  });

  it('does not take a component that is applied to the prefab for removed', async () => {
    const added = scene(
      instance('Goblin.prefab', 900),
      standIn(5, 10, 900),
      script('Mover.cs', 6, 5, 'speed: 4', ...call(6, 'Resume')),
    );
    const applied = scene(instance('Goblin.prefab', 900), standIn(6, 12, 900).replace('!u!1 ', '!u!114 '));
    expect(await told({ ...prefab, ...added }, { ...prefab, ...applied })).toEqual([
      'Goblin',
      '  ~ Mover (now comes from the prefab)',
    ]);
  });

  it('says how far a change to a prefab reaches', async () => {
    const users = {
      ...withMeta('Camp.prefab', asset(instance('Goblin.prefab', 64), instance('Goblin.prefab', 128))),
      ...scene(instance('Camp.prefab', 900, { overrides: [[12 ^ 64, 'speed', '2']] })),
      'Cave.unity': asset(instance('Goblin.prefab', 901, { overrides: [[12, 'speed', '9']] })),
    };
    expect(await told({ ...users, ...goblin('speed: 4') }, { ...users, ...goblin('speed: 5') })).toContain(
      'Goblin.prefab is placed 3 times in 2 scenes (Cave.unity, Level.unity) and part of Camp.prefab; 2 instances override speed.',
    );
  });

  it('comes through a prefab that holds itself', async () => {
    const loop = (speed: string) =>
      withMeta('Loop.prefab', asset(instance('Loop.prefab', 64, { overrides: [[12, 'speed', speed]] })));
    expect((await diff(sides(loop('1'), loop('2')))).assets).toMatchObject([
      { changes: [{ before: '1', after: '2' }] },
    ]);
  });
});

describe('what is folded', () => {
  it('counts moves, and tells none', async () => {
    const at = (x: number) =>
      scene(
        ...[100, 110].map(
          (id) => gameObject(id, 'Rock') + transform(id + 1, id) + `  m_LocalPosition: {x: ${x}, y: 0, z: 0}\n`,
        ),
      );
    expect(await told(at(1), at(2))).toEqual(['Level.unity: 2 objects moved']);
    const moved = ['Rock', '  ~ Transform.localPosition: (1, 0, 0) → (2, 0, 0)'];
    expect(await told(at(1), at(2), { inFull: true })).toEqual([...moved, ...moved]);
  });

  it('lists the content of a new asset only in full', async () => {
    expect(await told({}, goblin('speed: 4'))).toEqual(['Goblin.prefab: added (with Mover; 2 objects)']);
    expect((await told({}, goblin('speed: 4'), { inFull: true })).slice(1)).toEqual([
      '+ Goblin (with Mover)',
      '  ~ Mover.speed: 4',
      '  + Hat',
    ]);
  });

  it('finds no real change in new ids, another order, defaults, line ends and the last digit', async () => {
    const twins = (id: number, ...more: string[]) => [
      object(id, 'Rat', 0, 'gait: 1', `target: {fileID: ${id + 10}}`, ...more),
      object(id + 10, 'Rat', 0, 'gait: 2', 'target: {fileID: 0}', ...more),
    ];
    const body = (id: number, ...fields: string[]) =>
      object(id, 'Crate') + component(54, 'Rigidbody', id + 2, id, ...fields);
    const before = scene(...twins(100), body(300, 'm_Mass: 0.3'));
    const after = asset(
      body(700, 'm_Mass: 0.30000001', 'm_ImplicitCom: 1'),
      ...twins(500, 'speed: 1', 'legs: []').reverse(),
    );
    expect(await told(before, { 'Level.unity': after.replaceAll('\n', '\r\n') })).toEqual([
      'Level.unity: no real change',
    ]);
  });

  it('gives one line to an imported tree', async () => {
    const pack = Array.from({ length: 30 }, (_, n) => [`Assets/Pack/Rock ${n}/Rock.mat`, `${asset()}# ${n}`]);
    const text = assetText(await diff(sides({}, Object.fromEntries(pack))), { colour: false, inFull: false });
    expect(text).toMatch(/^Assets\/Pack\/ \(30 assets\): added\n/);
  });

  it('lists what cannot be read, with the reason', async () => {
    const after = { 'Level.unity': lfsPointer(9), 'Cave.unity': `${asset()}<<<<<<< HEAD\n`, 'Run.anim': asset() };
    expect(await told({ ...scene(), 'Cave.unity': asset() }, after)).toEqual([
      expect.stringMatching(/^Cave.unity: changed, but not read: .*merge conflict/),
      expect.stringMatching(/^Level.unity: changed, but not read: .*Git LFS/),
      'Also changed, and not compared: 1 .anim.',
    ]);
  });
});

describe('Markdown', () => {
  it('keeps names as text', async () => {
    const name = 'a|b `x` @team [y](http://example.invalid) <img src=x> #1';
    const result = await diff(
      sides(scene(), { ...scene(object(100, name)), [`${name.replaceAll('/', '')}.unity`]: asset() }),
    );
    expect(liveMarkupOf(assetMarkdown(result))).toEqual([]);
  });

  it('keeps within a size, and says what it left out', async () => {
    const many = (speed: number) =>
      Object.fromEntries(
        Array.from({ length: 60 }, (_, n) => [`Level${n}.unity`, asset(object(100, 'Rat', 0, `speed: ${speed}`))]),
      );
    const markdown = assetMarkdown(await diff(sides(many(1), many(2))), { maxBytes: 2000 });
    const left = Number(/(\d+) more assets are left out/.exec(markdown)?.[1]);
    expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(2000);
    expect(left + markdown.match(/\.unity/g)!.length).toBe(60);
  });
});

describe('beside a review', () => {
  const edit = () => sides(scene(object(100, 'Rat', 0, 'speed: 1')), scene(object(100, 'Rat', 0, 'speed: 2')));

  it('leaves the review whole when it is given up', async () => {
    const { skipped, assetChanges } = await review({
      ...edit(),
      tellsAssets: true,
      skip: [{ path: '<asset-changes>', reason: 'it hung' }],
    });
    expect([skipped, assetChanges?.assets[0].unreadable]).toEqual([[], 'it hung']);
  });

  it('takes no step when no asset changes', async () => {
    const steps: string[] = [];
    const change = sides(scene(), { ...scene(), 'Other.cs': 'class Other { }' });
    const { assetChanges } = await review({ ...change, tellsAssets: true, onFile: (step) => steps.push(step) });
    expect([assetChanges, steps.includes('<asset-changes>')]).toEqual([undefined, false]);
  });
});
