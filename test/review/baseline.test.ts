import { expect, it } from 'vitest';
import { pruneBaseline, withoutBaseline } from '../../src/review/baseline.js';
import { check } from '../../src/review/check.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

const parsing = (...methods) =>
  `class Config { ${methods.map((name) => `float ${name}(string text) => float.Parse(text);`).join('\n')} }`;
const analyse = (files) => check({ snapshot: memorySnapshot(files), rules: ['culture-parse'] });

it('follows a finding into its renamed method, and still reports a copy', async () => {
  const { findings: baseline } = await analyse({ 'Config.cs': parsing('Read') });
  const later = await analyse({ 'Config.cs': parsing('Load', 'LoadAgain') });

  expect(withoutBaseline(later, baseline).findings.map(({ line }) => line)).toEqual([2]);
  expect(pruneBaseline(baseline, later.findings, () => true)).toEqual([later.findings[0]]);
});

it('does not let the entry of an unchecked file excuse like code elsewhere', async () => {
  const { findings: baseline } = await analyse({ 'Config.cs': parsing('Read') });
  expect(withoutBaseline(await analyse({ 'Other.cs': parsing('Load') }), baseline).findings).toHaveLength(1);
});
