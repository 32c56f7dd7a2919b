import { describe, expect, it } from 'vitest';
import { entriesOf, formatBaseline, parseBaseline, pruneBaseline, withoutBaseline } from '../../src/review/baseline.js';
import { check } from '../../src/review/check.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { checked, probeWith, script } from './probe.js';

const parsing = (...methods) =>
  `class Config { ${methods.map((name) => `float ${name}(string text) => float.Parse(text);`).join('\n')} }`;
const analyse = (files) => check({ snapshot: memorySnapshot(files), rules: ['culture-parse'] });

it('follows a finding into its renamed method, and still reports a copy', async () => {
  const { findings: baseline } = await analyse({ 'Config.cs': parsing('Read') });
  const later = await analyse({ 'Config.cs': parsing('Load', 'LoadAgain') });

  expect(withoutBaseline(later, baseline).findings.map(({ line }) => line)).toEqual([2]);
  expect(pruneBaseline(baseline, later, () => true)).toEqual([later.findings[0]]);
});

it('does not let the entry of an unchecked file excuse like code elsewhere', async () => {
  const { findings: baseline } = await analyse({ 'Config.cs': parsing('Read') });
  expect(withoutBaseline(await analyse({ 'Other.cs': parsing('Load') }), baseline).findings).toHaveLength(1);
});

describe('findings that are merged into one', () => {
  const rule = probeWith(({ name }) => ({ title: name, group: { key: 'A', rank: name.length } }));
  const withFaults = (...names) =>
    checked({ 'A.cs': script(...names.map((name) => `a?.${name}();`)) }, { rules: [rule] });
  const saved = (entries) => parseBaseline(formatBaseline(entries));

  it.each(['X', 'Longest'])('do not hide the new finding %s, nor come back with it', async (name) => {
    const baseline = saved(entriesOf(await withFaults('Old', 'Older')));
    const { findings } = withoutBaseline(await withFaults('Old', 'Older', name), baseline);
    expect(findings).toMatchObject([{ title: name, evidence: [] }]);
  });

  it('stay hidden by the one entry that version 0.1 wrote for them, after pruning too', async () => {
    const analysis = await withFaults('Old', 'Older');
    const baseline = saved(analysis.findings);
    expect(withoutBaseline(analysis, baseline).findings).toEqual([]);
    expect(withoutBaseline(analysis, saved(pruneBaseline(baseline, analysis, () => true))).findings).toEqual([]);
  });
});
