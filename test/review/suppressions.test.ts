import { describe, expect, test } from 'vitest';
import { defaultSettings } from '../../src/review/settings/settings.js';
import { checked, placesOf, probeWith, reviewed, script, type, type Files } from './probe.js';

/** `Loud` must be reported and `Quiet` must not. */
async function expectOnlyLoud(text: string, others: Files = {}) {
  const loud = text.split('\n').flatMap((line, index) => (line.includes('Loud') ? `A.cs:${index + 1}` : []));
  expect(placesOf(await checked({ 'A.cs': text, ...others }))).toEqual(loud);
}

const [loud, quiet] = ['a?.Loud();', 'a?.Quiet();'];

test.each<[string, string[]]>([
  ['a comment on the line', [`${quiet} // ghostref-ignore probe: pooled`, loud]],
  ['a comment above the line', ['// ghostref-ignore other, probe', '// More.', quiet, loud]],
  ['a comment above a long statement', ['/* ghostref-ignore lifetime */', 'Use(1,', 'a?.Quiet());', loud]],
  ['a comment without a rule', [`${quiet} // ghostref-ignore: pooled`, loud]],
  ['a comment for the file', [quiet, '// ghostref-ignore-file probe', 'Rest();', quiet]],
  ['not a comment for another rule', [`${loud} // ghostref-ignore other: probe`]],
  ['not a string', ['a?.Loud("// ghostref-ignore probe");']],
  [
    'a pragma',
    [
      loud,
      '#pragma warning disable CS0168, UNT0008 // why',
      quiet,
      '#pragma warning restore CS0168',
      quiet,
      '#pragma warning restore UNT0008',
      loud,
    ],
  ],
  ['a pragma by number', ['#pragma warning disable 660', quiet, '#pragma warning restore', loud]],
  ['a pragma for everything', ['#pragma warning disable', quiet]],
  ['not a pragma for another id', ['#pragma warning disable UNT0007', loud]],
  ['ReSharper, once', ['// ReSharper disable once Unity.NoNullPropagation', quiet, loud]],
  ['ReSharper, for a region', [loud, '// ReSharper disable All', quiet, quiet, '// ReSharper restore All', loud]],
])('silenced by %s', (_, statements) => expectOnlyLoud(script(...statements)));

test('silenced by SuppressMessage on a member', () =>
  expectOnlyLoud(
    type(
      'A',
      '[SuppressMessage("Correctness", "UNT0008:Null propagation")]',
      `void One() { ${quiet} }`,
      `void Two() { ${loud} }`,
    ),
  ));

test('silenced by a global SuppressMessage with a target', () =>
  expectOnlyLoud(`namespace Game;\n${type('A', `void One(int b) { ${quiet} }`, `void OneMore() { ${loud} }`)}`, {
    'GlobalSuppressions.cs': '[assembly: SuppressMessage("Unity", "UNT0008", Target = "~M:Game.A.One(System.Int32)")]',
  }));

describe('.editorconfig', () => {
  const levelsWith = async (configs: Files, settings = defaultSettings) =>
    (await checked({ ...configs, 'Game/UI/A.cs': script(loud) }, { settings })).findings.map(({ level }) => level);
  const severity = (section: string, value: string) => `[${section}]\ndotnet_diagnostic.UNT0008.severity = ${value}\n`;

  test.each([
    [severity('*.cs', 'none'), []],
    [severity('*.{cs,vb}', 'error # strict'), ['error']],
    [severity('Game/**.cs', 'suggestion'), ['notice']],
    [severity('Other/**', 'none'), ['warning']],
    [severity('*', 'none') + severity('A.cs', 'default'), ['warning']],
    ['[*]\r\nresharper_unity_no_null_propagation_highlighting = none', []],
  ])('%j gives %j', async (text, levels) => expect(await levelsWith({ '.editorconfig': text })).toEqual(levels));

  test('the nearest file wins, and a root hides those above', async () => {
    const outer = { '.editorconfig': severity('*', 'none') };
    expect(await levelsWith({ ...outer, 'Game/.editorconfig': severity('UI/*', 'error') })).toEqual(['error']);
    expect(await levelsWith({ ...outer, 'Game/.editorconfig': 'root = true' })).toEqual(['warning']);
  });

  test('the settings file wins over it', async () => {
    const settings = { ...defaultSettings, rules: { probe: 'on' as const } };
    expect(await levelsWith({ '.editorconfig': severity('*', 'none') }, settings)).toEqual(['warning']);
  });
});

test('unused comments are listed, unless their rule did not run', async () => {
  const text = script(
    `${quiet} // ghostref-ignore probe`,
    'Rest(); // ghostref-ignore probe: old',
    '// ghostref-ignore culture-parse',
  );
  expect((await checked({ 'A.cs': text })).unusedSuppressions).toEqual([
    { path: 'A.cs', line: 4, rules: ['probe'], reason: 'old' },
  ]);
});

describe('a finding in an asset that cites a field', () => {
  const rule = probeWith(undefined, {
    visit: {},
    assets: {
      suffixes: ['.prefab'],
      check([path], { model, report }) {
        const line = model.file('A.cs').text.split('\n').indexOf('B cited;') + 1;
        const evidence = [{ path: 'A.cs', line, note: 'Declared here' }];
        const at = { path, line: 1, text: 'cited:', key: 'cited' };
        report({ at, kind: 'warning', title: 'Title', message: 'Message.', symbol: 'cited', evidence });
      },
    },
  });
  const lines = ['class Other { }', '[Serializable]', 'class A {', 'B other;', '[SerializeField]', 'B cited;', '}'];

  test.each([
    ['[SerializeField]', 0],
    ['B cited;', 0],
    ['[Serializable]', 0],
    ['class A {', 0],
    ['B other;', 1],
    ['class Other { }', 1],
  ])('with a comment above %s leaves %i findings, and as many unused comments', async (below, count) => {
    const text = lines.toSpliced(lines.indexOf(below), 0, '// ghostref-ignore probe').join('\n');
    const analysis = await checked({ 'A.cs': text, 'A.prefab': 'cited:' }, { rules: [rule] });
    expect([analysis.findings.length, analysis.unusedSuppressions.length]).toEqual([count, count]);
  });
});

test.each([
  ['nowhere', ['Assets/Deck.unity:5', 'Assets/Hold.unity:5']],
  ['public GameObject ball;', ['Assets/Hold.unity:5']],
  ['public class Cannon : MonoBehaviour {', []],
])('a comment above %s covers the values that assets store there', async (below, places) => {
  const [ball, cannon] = ['a', 'b'].map((digit) => digit.repeat(32));
  const code = [
    'using UnityEngine;',
    'public class Cannon : MonoBehaviour {',
    'public GameObject ball;',
    'public GameObject spare;',
    '}',
  ];
  const storing = (field: string) =>
    `%YAML 1.1\n--- !u!114 &2\nMonoBehaviour:\n  m_Script: {fileID: 11500000, guid: ${cannon}, type: 3}\n` +
    `  ${field}: {fileID: 1, guid: ${ball}, type: 3}\n`;
  const head = {
    'Assets/Cannon.cs': code
      .map((line) => (line === below ? `// ghostref-ignore missing-reference\n${line}` : line))
      .join('\n'),
    'Assets/Cannon.cs.meta': `guid: ${cannon}\n`,
    'Assets/Deck.unity': storing('ball'),
    'Assets/Hold.unity': storing('spare'),
  };
  const deleted = {
    'Assets/Ball.prefab': '%YAML 1.1\n--- !u!1 &1\nGameObject:\n',
    'Assets/Ball.prefab.meta': `guid: ${ball}\n`,
  };
  expect(placesOf(await reviewed({ ...head, ...deleted }, head, { rules: ['missing-reference'] }))).toEqual(places);
});
