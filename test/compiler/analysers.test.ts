import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { check } from '../../src/review/check.js';
import { loadRules } from '../../src/rules/registry.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { runAnalysers } from '../../tools/analysers/analyse.js';
import { writeDeclarations } from '../../tools/analysers/declarations.js';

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

test('nullable warnings are listed, of all files or of one, against the API tables', () => {
  const tables = mkdtempSync(join(tmpdir(), 'ghostref-tables-'));
  onTestFinished(() => rmSync(tables, { recursive: true }));
  writeDeclarations(tables);
  const snapshot = memorySnapshot({
    'Lamp.cs': `using UnityEngine;
      class Lamp : MonoBehaviour {
        Vector3 Above() {
          var light = GetComponent<Light>();
          if (light == null) Debug.Log(Physics.Raycast(default(Ray), out RaycastHit hit) ? hit.point : Vector3.zero);
          return light.transform.position + Vector3.up;
        }
      }`,
    'Shade.cs': 'class Shade { string Name() => null; }',
  });
  const warnings = (options: { nullable?: boolean; file?: string }): string[] => {
    const run = runAnalysers(snapshot, { references: [tables], ...options });
    expect(run.compileErrors).toBe(0);
    return run.diagnostics.map(({ id, path, line }) => `${id} ${path}:${line}`);
  };

  expect(warnings({ nullable: true })).toEqual(['CS8602 Lamp.cs:6', 'CS8603 Shade.cs:1']);
  expect(warnings({ nullable: true, file: 'Shade.cs' })).toEqual(['CS8603 Shade.cs:1']);
  expect(warnings({ file: 'Shade.cs' })).toEqual([]);
  expect(() => warnings({ file: 'Wick.cs' })).toThrow('no C# file Wick.cs');
});
