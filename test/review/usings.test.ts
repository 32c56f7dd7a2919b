import { expect, test } from 'vitest';
import { check } from '../../src/review/check.js';
import { applyEdits, fixInRounds } from '../../src/review/fixes.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import type { Snapshot } from '../../src/source/snapshot.js';

const analyse = (snapshot: Snapshot) => check({ snapshot, rules: ['culture-parse', 'culture-string'] });

async function fixed(text: string): Promise<string> {
  const snapshot = memorySnapshot({ 'A.cs': text });
  const { files } = await fixInRounds({ snapshot, analysis: await analyse(snapshot), analyse, all: true });
  return Buffer.from(files[0].bytes).toString();
}

const type = (members: string) => `class A\n{\n${members}\n}\n`;
const parses = (culture = '') =>
  type(`float X(string s) => float.Parse(s${culture});\nfloat Y(string t) => float.Parse(t${culture});`);
const short = ', CultureInfo.InvariantCulture';

test.each([
  ['using System;\nusing UnityEngine;\n', 'using System;\nusing System.Globalization;\nusing UnityEngine;\n'],
  ['using System; // Math\n', 'using System; // Math\nusing System.Globalization;\n'],
  ['', 'using System.Globalization;\n\n'],
  [
    'using System;\n#if IOS\nusing UnityEngine;\n#endif\n',
    'using System;\nusing System.Globalization;\n#if IOS\nusing UnityEngine;\n#endif\n',
  ],
])('one using serves all the fixes of a file that starts with %j', async (before, after) => {
  expect(await fixed(before + parses())).toBe(after + parses(short));
});

test('the edits of a suggestion need no using', async () => {
  const text = `using System;\n${type('float X(string s) => float.Parse(s);')}`;
  const [{ fix }] = (await analyse(memorySnapshot({ 'A.cs': text }))).findings;
  expect(applyEdits(text, fix.edits)).toBe(
    text.replace('(s)', '(s, System.Globalization.CultureInfo.InvariantCulture)'),
  );
});

test('a using is not added where it would make another name ambiguous', async () => {
  const members = 'bool X(string s) => s.StartsWith("a");';
  const withDice = `using UnityEngine;\n${type(`${members} float Roll() => Random.value;`)}`;
  expect(await fixed(withDice)).toBe(withDice.replace('"a"', '"a", System.StringComparison.Ordinal'));
  expect(await fixed(`using UnityEngine;\n${type(members)}`)).toMatch(/^using System;\n[^]*"a", StringComparison/);
});

test('a name that is taken, or that the file spells in full, stays qualified', async () => {
  const long = ', System.Globalization.CultureInfo.InvariantCulture';
  for (const head of ['class CultureInfo { }\n', 'class B { System.Globalization.CultureInfo home; }\n'])
    expect(await fixed(`using System;\n${head}${parses()}`)).toBe(`using System;\n${head}${parses(long)}`);
});
