import { expect, test } from 'vitest';
import { check } from '../../src/review/check.js';
import { loadRules } from '../../src/rules/registry.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { runAnalysers } from '../../tools/analysers/analyse.js';

const peers = {
  CS0252: 'object-reference-comparison',
  CS0659: 'equals-without-hash-code',
  CS0660: 'operator-without-equals',
  CA1067: 'incomplete-equatable',
  CA2013: 'reference-equals-value-type',
  CA1305: 'culture-parse',
};

test("each rule and the .NET diagnostic that it stands for both report the rule's bad example, and not its good one", async () => {
  const rules = await loadRules(Object.values(peers));
  const examples = (kind: 'bad' | 'good') =>
    memorySnapshot(Object.fromEntries(rules.map(({ id, guidance }) => [`${id}.cs`, guidance[kind] as string])));
  const ids = Object.keys(peers);

  const theirs = runAnalysers(examples('bad'), { ids });
  expect(theirs.compileErrors).toBe(0);
  const { findings } = await check({ snapshot: examples('bad'), rules: Object.values(peers) });
  for (const [id, rule] of Object.entries(peers)) {
    const paths = theirs.diagnostics.filter((each) => each.id === id).map(({ path }) => path);
    expect(new Set(paths)).toEqual(new Set([`${rule}.cs`]));
    expect(findings.filter((each) => each.rule === rule).map(({ path }) => path)).toEqual([`${rule}.cs`]);
    expect(rules.find((each) => each.id === rule)!.aliases).toContain(id);
  }
  expect(runAnalysers(examples('good'), { ids }).diagnostics).toEqual([]);
});

test('a folder without C# is refused', () => {
  expect(() => runAnalysers(memorySnapshot({ 'README.md': '' }))).toThrow('no C# file');
});
