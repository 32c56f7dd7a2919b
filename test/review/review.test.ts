import { describe, expect, test, vi } from 'vitest';
import { review } from '../../src/review/review.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { overlaySnapshot } from '../../src/source/overlay-snapshot.js';
import { assetProbe, checked, placesOf, probe, probeWith, reviewed, script, type, type Files } from './probe.js';

const newLines = async (base: string, head: string) =>
  (await reviewed({ 'A.cs': base }, { 'A.cs': head })).findings.map(({ line }) => line);

describe('old code draws nothing when it is', () => {
  const old = script('Aim();', 'target?.Hit(1);');
  test.each<[string, Files]>([
    ['pushed down', { 'A.cs': script('Load();', 'Aim();', 'target?.Hit(1);') }],
    ['reformatted', { 'A.cs': script('Aim();', '\ttarget // why', '  ?.Hit( 1 );').replaceAll('\n', '\r\n') }],
    ['saved as UTF-16', { 'A.cs': Buffer.from(`\uFEFF${old}`, 'utf16le') }],
    ['wrapped in a block', { 'A.cs': script('if (ready) { Aim();', 'target?.Hit(1); }') }],
    ['given another argument', { 'A.cs': script('Aim();', 'target?.Hit(2);') }],
    ['moved to another method', { 'A.cs': type('A', 'void Run() { Aim(); }', 'void Fire() { target?.Hit(1); }') }],
    ['moved to another file', { 'A.cs': script('Aim();'), 'B.cs': type('B', 'void Fire() { target?.Hit(1); }') }],
    ['moved and respelt', { 'A.cs': type('A', 'void Run() { Aim(); }', 'void Fire() { Log(target?.Hit(1)); }') }],
    [
      'moved to another file and respelt',
      { 'A.cs': script('Aim();'), 'B.cs': type('B', 'int F() { return target?.Hit(1); }') },
    ],
    ['in a renamed file and class', { 'B.cs': old.replace('class A', 'class B') }],
    ['about a renamed field', { 'A.cs': old.replace('target', 'enemy') }],
    ['in a renamed method, about a renamed field', { 'A.cs': old.replace('target', 'enemy').replace('Run', 'Go') }],
  ])('%s', async (_, head) => {
    expect(placesOf(await checked(head))).toHaveLength(1);
    expect(placesOf(await reviewed({ 'A.cs': old }, head))).toEqual([]);
  });

  test('about a renamed local whose old name is still in use', async () => {
    const withLocal = (name: string) => type('A', `void Run(B ${name}) { ${name}?.Hit(); }`, 'void Go(B b, B c) { }');
    expect(await newLines(withLocal('b'), withLocal('c'))).toEqual([]);
  });

  test('in a member that did not parse before', async () => {
    expect(await newLines(script('a?.Hit();', 'int b = = 1;'), script('a?.Hit();', 'int b = 1;'))).toEqual([]);
  });
});

describe('a finding is new when', () => {
  test('it is a copy of an old one, and the copy is the one reported', async () => {
    const old = ['Aim();', 'a?.Hit();', 'Rest();'];
    expect(await newLines(script(...old), script('a?.Hit();', ...old))).toEqual([3]);
    expect(await newLines(script(...old), script(...old, 'a?.Hit();'))).toEqual([6]);
  });

  test('it is copied to another file', async () => {
    const base = { 'A.cs': script('a?.Hit();') };
    const head = { 'A.cs': script('Aim();', 'a?.Hit();'), 'B.cs': type('B', 'void Run() { a?.Hit(); }') };
    expect(placesOf(await reviewed(base, head))).toEqual(['B.cs:2']);
  });

  test('another one was fixed in the same change', async () => {
    expect(await newLines(script('a?.Hit();'), script('if (a) a.Hit();', 'b?.Hit();'))).toEqual([4]);
  });

  test('its level rises, but not when it falls', async () => {
    const [mild, grave] = [script('a?.Hit();'), script('a?.Hit();', 'Grave();')];
    expect([await newLines(mild, grave), await newLines(grave, mild)]).toEqual([[3], []]);
  });

  test('its suppression is taken away', async () => {
    expect(await newLines(script('a?.Hit(); // ghostref-ignore probe'), script('a?.Hit();'))).toEqual([3]);
  });
});

test('a change to assets alone is reviewed, through a rename too', async () => {
  const base = { 'A.prefab': 'empty a', 'A.prefab.meta': 'guid: 1', 'Other.prefab': 'empty c' };
  const head = { 'B.prefab': 'empty b\nempty a', 'B.prefab.meta': 'guid: 1', 'Other.prefab': 'empty c' };
  expect(placesOf(await reviewed(base, head, { rules: [assetProbe] }))).toEqual(['B.prefab:1']);
});

test('nothing is proven new in a file whose old version cannot be read', async () => {
  const base = overlaySnapshot(memorySnapshot({ 'A.cs': '' }), new Map([['A.cs', undefined]]));
  const { findings, skipped } = await review({
    base,
    head: memorySnapshot({ 'A.cs': script('a?.Hit();') }),
    rules: [probe],
  });
  expect([findings, skipped]).toEqual([[], [{ path: 'A.cs', reason: expect.stringContaining('its old version') }]]);
});

test('the base is analysed only for files and rules with findings in the head', async () => {
  const seen: string[] = [];
  const watcher = (id: string) => ({
    unit: ({ file }: any) => void seen.push(`${id} ${file.path} ${/old|new/.exec(file.text)}`),
  });
  const rules = [
    { ...probe, visit: { ...probe.visit, ...watcher('loud') } },
    { ...probe, id: 'quiet', visit: watcher('quiet') },
  ];
  const files = (version: string) => ({
    'A.cs': script('a?.Hit();', `// ${version}`),
    'B.cs': `// ${version}`,
    'C.cs': '',
  });
  await reviewed(files('old'), files('new'), { rules });
  expect(seen.filter((visit) => !visit.endsWith('new'))).toEqual(['loud A.cs old']);
});

test('costly evidence and last tests are left undone for old findings', async () => {
  const asked = vi.fn((name: string) => name);
  const rule = probeWith(({ name }) => ({
    dropIf: { harmless: () => asked(name) === 'Harmless' },
    evidence: () => [{ path: 'B.cs', line: 1, note: asked(name) }],
  }));
  const head = { 'A.cs': script('a?.Old();', 'b?.New();', 'c?.Harmless();') };
  const { findings } = await reviewed({ 'A.cs': script('a?.Old();') }, head, { rules: [rule] });
  expect(findings.map(({ evidence }) => evidence[0].note)).toEqual(['New']);
  expect(asked).not.toHaveBeenCalledWith('Old');
});

test('a change cannot switch off its own review', async () => {
  const switches = {
    '.editorconfig': '[*]\ndotnet_diagnostic.UNT0008.severity = none',
    '.gitattributes': '* linguist-generated',
  };
  expect(placesOf(await reviewed({}, { ...switches, 'A.cs': script('a?.Hit();') }))).toEqual(['A.cs:3']);
});

test('the suppressions that a change adds are listed', async () => {
  const old = 'a?.Hit(); // ghostref-ignore probe: old';
  const head = script('b?.Hit(); // ghostref-ignore probe: pooled', old, '#pragma warning disable CS0168, UNT0008');
  expect((await reviewed({ 'A.cs': script(old) }, { 'A.cs': head })).addedSuppressions).toEqual([
    { path: 'A.cs', line: 3, rules: ['probe'], reason: 'pooled' },
    { path: 'A.cs', line: 5, rules: ['UNT0008'], reason: undefined },
  ]);
});

test('a change of 3,000 files is reviewed', async () => {
  const files = (folder: string, extra: (index: number) => string) =>
    Object.fromEntries(
      Array.from({ length: 3000 }, (_, index) => [
        `${folder}${index}.cs`,
        type(`T${index}`, `void Run() { old${index}?.Hit(); }`, `void Go() { ${extra(index)} }`),
      ]),
    );
  const analysis = await reviewed(
    files('Old', () => ''),
    files('New', (index) => (index % 2 ? 'fresh?.Hit();' : 'Rest();')),
  );
  expect([analysis.analysedFiles, analysis.findings.length, analysis.skipped]).toEqual([3000, 1500, []]);
});

describe('a type that becomes a Unity object', () => {
  const rules = ['unity-null-conditional'];
  const others = {
    'Boss.cs': 'public class Boss : Enemy { }',
    'Wave.cs': type('Wave', 'public Enemy leader;', 'void Run() { leader?.Hit(); }'),
    'Arena.cs': type('Arena', 'Wave wave;', 'Boss boss;', 'void Run() { boss?.Hit(); }'),
    'Hud.cs': type('Hud', 'void Show(Wave wave) { wave.leader?.Hit(); }'),
    'Lamp.cs': type('Lamp', 'Enemy enemy; UnityEngine.Light bulb;', 'void Run() { bulb?.Reset(); }'),
    'Unrelated.cs': type('Unrelated'),
  };
  const enemy = (bases: string) => ({
    ...others,
    'Enemy.cs': `using UnityEngine;\npublic class Enemy${bases}\n{ public void Hit() { } }`,
  });

  test('gets one finding that lists the untouched uses', async () => {
    const onFile = vi.fn();
    const analysis = await reviewed(enemy(''), enemy(' : MonoBehaviour'), { rules, onFile });
    expect(placesOf(analysis)).toEqual(['Enemy.cs:2']);
    const places = analysis.findings[0].evidence.map(({ path, line }) => `${path}:${line}`);
    expect(places.sort()).toEqual(['Arena.cs:4', 'Hud.cs:2', 'Wave.cs:3']);
    expect(onFile.mock.calls.map(([path]) => path)).not.toContain('Unrelated.cs');
  });

  test.each([' : ScriptableObject', ' : FromSomePackage'])('draws nothing if it was%s before', async (bases) => {
    expect(placesOf(await reviewed(enemy(bases), enemy(' : MonoBehaviour'), { rules }))).toEqual([]);
  });
});
