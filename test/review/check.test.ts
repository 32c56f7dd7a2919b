import { describe, expect, test, vi } from 'vitest';
import { check } from '../../src/review/check.js';
import { fixInRounds } from '../../src/review/fixes.js';
import { defaultSettings } from '../../src/review/settings/settings.js';
import type { Rule } from '../../src/rules/rule.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { textOf } from '../../src/syntax/expressions.js';
import type { MemberAccess } from '../../src/syntax/tree.js';
import { assetProbe, checked, placesOf, probe, probeWith, script, type, type Files } from './probe.js';

const hazard = script('a?.Hit();');

describe('fingerprints', () => {
  const printsOf = async (files: Files) =>
    (await checked(files, { rules: [probe, assetProbe] })).findings.map(({ fingerprint }) => fingerprint);

  test('survive moved lines, reformatting and a renamed file', async () => {
    const moved = `// Header\n${script('Aim();', 'a', '  ?.Hit( /* now */ );')}`;
    expect(await printsOf({ 'Game/B.cs': moved })).toEqual(await printsOf({ 'A.cs': hazard }));
    const asset = (name: string, text: string) => ({ [name]: text, [`${name}.meta`]: 'guid: 1' });
    expect(await printsOf(asset('B.prefab', '\nempty'))).toEqual(await printsOf(asset('A.prefab', 'empty')));
  });

  test('survive an edit inside a lambda, and the fix of a neighbour', async () => {
    const [, before] = await printsOf({ 'A.cs': script('a?.Hit(1);', 'a?.Hit(() => { One(); });') });
    expect(await printsOf({ 'A.cs': script('a?.Hit(() => { Two(); });') })).toEqual([before]);
  });

  test('tell like findings apart, in one method and across copies of a file', async () => {
    const twice = script('a?.Hit();', 'a?.Hit();');
    expect(new Set(await printsOf({ 'A.cs': twice, 'Copy/A.cs': twice })).size).toBe(4);
  });
});

test('a finding that several #if configurations share is reported once', async () => {
  const text = script('a?.Hit();', '#if IOS', 'b?.Hit();', '#else', 'c?.Hit();', '#endif');
  expect(placesOf(await checked({ 'A.cs': text }))).toEqual(['A.cs:3', 'A.cs:5', 'A.cs:7']);
});

test('a file that does not parse is checked as far as it does, and listed', async () => {
  const analysis = await checked({
    'A.cs': type('A', 'void Fine() { a?.Hit(); }', '', 'void Broken() { b?.Hit(); int c = = 1; }'),
  });
  expect([placesOf(analysis), analysis.skipped.map(({ path }) => path)]).toEqual([['A.cs:2'], ['A.cs']]);
});

test('findings that share a group become one', async () => {
  const rule = probeWith(({ name }) => ({ title: name, group: { key: 'A', rank: name.length } }));
  const { findings } = await checked({ 'A.cs': script('a?.Longer();', 'a?.Short();') }, { rules: [rule] });
  expect(findings).toMatchObject([{ title: 'Short', evidence: [{ line: 3, note: 'Also: Longer' }] }]);
});

describe('a fault costs only its file', () => {
  test('when a rule throws', async () => {
    const thrower = probeWith(({ file }) => (file.path === 'A.cs' ? expect.fail('broken') : {}), { id: 'thrower' });
    const { findings, skipped } = await checked({ 'A.cs': hazard, 'B.cs': hazard }, { rules: [probe, thrower] });
    expect(findings.map(({ path, rule }) => `${path} ${rule}`)).toEqual(['A.cs probe', 'B.cs probe', 'B.cs thrower']);
    expect(skipped).toEqual([{ path: 'A.cs', reason: 'the rule `thrower` failed: `broken`' }]);
  });

  test('when an asset rule throws', async () => {
    const analysis = await checked(
      { 'A.prefab': 'empty', 'B.prefab': 'throw', 'C.prefab': 'empty' },
      { rules: [assetProbe] },
    );
    expect(placesOf(analysis)).toEqual(['A.prefab:1', 'C.prefab:1']);
    expect(analysis.skipped.filter(({ reason }) => reason.includes('failed'))).toMatchObject([{ path: 'B.prefab' }]);
  });

  test('when it is to be skipped, and then it is never read', async () => {
    const snapshot = memorySnapshot({ 'A.cs': hazard, 'B.cs': hazard });
    const readers = [vi.spyOn(snapshot, 'read'), vi.spyOn(snapshot, 'readMany')];
    const onFile = vi.fn();
    const skip = [{ path: 'A.cs', reason: 'it hung' }];
    const analysis = await check({ snapshot, rules: [probe], skip, onFile });
    expect([placesOf(analysis), analysis.skipped, onFile.mock.calls]).toEqual([['B.cs:3'], skip, [['B.cs', 1, 2]]]);
    expect(readers.flatMap(({ mock }) => mock.calls).flat(2)).not.toContain('A.cs');
  });

  test('when time runs out', async () => {
    const stop = vi.fn().mockReturnValueOnce(undefined).mockReturnValue('out of time');
    const analysis = await checked({ 'A.cs': hazard, 'B.cs': hazard }, { stop });
    expect([placesOf(analysis), analysis.skipped]).toEqual([['A.cs:3'], [{ path: 'B.cs', reason: 'out of time' }]]);
  });
});

describe('generated and vendored code', () => {
  const foreign = {
    'Library/PackageCache/A.cs': hazard,
    'Assets/Plugins/Sdk/A.cs': hazard,
    'Assets/Third Party/A.cs': hazard,
    'Assets/Vendor/A.cs': hazard,
    'Assets/Photon/Realtime/A.cs': hazard,
    'Assets/Samples/Input System/1.7.0/A.cs': hazard,
    'Assets/Input.g.cs': hazard,
    'Assets/Header.cs': Buffer.from(`\uFEFF//---\n// <auto-generated>\n${hazard}`, 'utf16le'),
    'Assets/Proto/A.cs': hazard,
  };
  const own = {
    'Assets/Plugins/Ours/A.cs': hazard,
    'Assets/Samples/Ours/A.cs': hazard,
    'Assets/Scripts/Library/A.cs': hazard,
    'Assets/Scripts/Maze.cs': `/// <summary>A maze generated by the seed.</summary>\n${hazard}`,
    'Assets/Scripts/Photon/A.cs': hazard,
    'Assets/Scripts/Vendor/A.cs': hazard,
  };
  const attributes = 'Proto/** linguist-generated=true\nPlugins/Ours/** -linguist-vendored';
  const files = { ...foreign, ...own, 'Assets/.gitattributes': attributes };
  const pathsWith = async (options = {}) => (await checked(files, options)).findings.map(({ path }) => path);

  test('is skipped, and not listed', async () => {
    expect(await pathsWith()).toEqual(Object.keys(own));
    expect(await pathsWith({ paths: ['Assets'] })).toEqual(Object.keys(own));
    expect((await checked(files)).skipped).toEqual([]);
  });

  test('is checked when named or included', async () => {
    const paths = Object.keys(foreign).sort();
    expect(await pathsWith({ paths, settings: { ...defaultSettings, ignore: ['*.cs'] } })).toEqual(paths);
    expect(await pathsWith({ paths: ['Assets/Proto', 'Assets/Vendor'] })).toEqual([
      'Assets/Proto/A.cs',
      'Assets/Vendor/A.cs',
    ]);
    expect(await pathsWith({ settings: { ...defaultSettings, include: ['Sdk'] } })).toContain(
      'Assets/Plugins/Sdk/A.cs',
    );
  });

  test('is still indexed', async () => {
    const project = {
      'Assets/Plugins/Enemy.cs': 'public class Enemy : UnityEngine.MonoBehaviour { }',
      'Assets/A.cs': script('var enemy = new Enemy();'),
    };
    expect(placesOf(await checked(project, { rules: ['new-unity-object'] }))).toEqual(['Assets/A.cs:3']);
  });
});

describe('fixing', () => {
  const rewriting = (rewrite: (node: MemberAccess) => string, safety: 'safe' | 'review' = 'safe') =>
    probeWith((node) => ({
      fix: { safety, description: 'Fix', edits: [{ start: node.start, end: node.end, text: rewrite(node) }] },
    }));
  const plain = ({ target, name }: MemberAccess) => `${textOf(target)}.${name}`;
  async function fixed(content: string | Uint8Array, rule: Rule, all = false) {
    const snapshot = memorySnapshot({ 'A.cs': content });
    const analyse = (version: Snapshot) => check({ snapshot: version, rules: [rule] });
    const { files, analysis } = await fixInRounds({ snapshot, analysis: await analyse(snapshot), analyse, all });
    return { bytes: files[0] && Buffer.from(files[0].bytes), fixes: files[0]?.fixes, analysis };
  }

  test('settles overlapping fixes over rounds', async () => {
    const { bytes, fixes, analysis } = await fixed(script('a?.b?.c?.Hit();'), rewriting(plain));
    expect([bytes.toString(), fixes, analysis.findings]).toEqual([script('a.b.c.Hit();'), 3, []]);
  });

  test('never declares one new name twice', async () => {
    const rule = rewriting((node) => `Get(out var ${node.file.text.includes('first') ? 'second' : 'first'}).Hit`);
    const { bytes } = await fixed(script('a?.Hit();', 'b?.Hit();'), rule);
    expect(bytes.toString()).toBe(script('Get(out var first).Hit();', 'Get(out var second).Hit();'));
  });

  test('keeps the encoding and the line ends', async () => {
    const saved = (call: string) => Buffer.from(script('// Größe', call).replaceAll('\n', '\r\n'), 'latin1');
    const { bytes } = await fixed(
      saved('a?.Hit();'),
      rewriting(() => 'a\n.Hit'),
    );
    expect(bytes).toEqual(saved('a\n.Hit();'));
  });

  test('takes fixes for review only when asked', async () => {
    const rule = rewriting(plain, 'review');
    expect([(await fixed(hazard, rule)).fixes, (await fixed(hazard, rule, true)).fixes]).toEqual([undefined, 1]);
  });

  test('refuses a result that does not parse', async () => {
    const { bytes, analysis } = await fixed(
      hazard,
      rewriting(() => 'a = = (b'),
    );
    expect([bytes, analysis.skipped[0].reason]).toEqual([undefined, 'it was not fixed: the result would not parse']);
  });
});
