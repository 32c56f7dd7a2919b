// The case harness must be able to fail.
import { expect, test } from 'vitest';
import { markdownCases } from '../support/case-files.js';
import { faultsOf, runCase, writeFences } from '../support/cases.js';
import { Workspace } from '../support/workspace.js';

const ticks = '```';
const marker = '// expect: unity-null-conditional warning "lamp"';
const fix = `${ticks}diff safe
-    void Dim() { lamp?.Reset(); }
+    void Dim() { if (lamp != null) lamp.Reset(); }
${ticks}
`;
const passing = `## A case

${ticks}cs A.cs
class A : UnityEngine.MonoBehaviour
{
    public UnityEngine.Light lamp;
    void Dim() { lamp?.Reset(); } ${marker}
}
${ticks}

${fix}`;

async function faultsIn(markdown: string): Promise<string> {
  const [testCase] = markdownCases('unity-null-conditional.md', markdown);
  return (await faultsOf(testCase, await runCase(testCase))).join('\n');
}

test('a right case passes', async () => expect(await faultsIn(passing)).toBe(''));

test.each([
  [marker, '', 'unexpected: A.cs:4'],
  ['lamp;', `lamp; ${marker}`, 'missing: A.cs:3'],
  ['warning', 'notice', 'missing: A.cs:4'],
  ['"lamp"', '"torch"', 'missing: A.cs:4'],
  [fix, '', 'fix 1 should be: none'],
  [fix, fix + fix, 'but is: none'],
  ['diff safe', 'diff review', 'fix 1 should be: review'],
  ['lamp != null', 'lamp', 'fix 1 should be: safe'],
])('fault %# fails', async (right, wrong, fault) => {
  expect(await faultsIn(passing.replace(right, wrong))).toContain(fault);
});

test('a fix that leaves its finding, or does not parse, fails', async () => {
  const [testCase] = markdownCases('unity-null-conditional.md', passing);
  const result = await runCase(testCase);
  expect((await faultsOf(testCase, { ...result, fixed: [testCase.files] })).join()).toContain('still reported');
  await expect(faultsOf(testCase, { ...result, fixed: [{ 'A.cs': 'class A { int = ; ' }] })).rejects.toThrow('skipped');
});

test('fences can be written', async () => {
  const folder = new Workspace({ 'unity-null-conditional.md': passing.replace('lamp != null', 'wrong') });
  const [testCase] = markdownCases(folder.at('unity-null-conditional.md'));
  writeFences(testCase.origin!, (await runCase(testCase)).fences);
  expect(folder.read('unity-null-conditional.md')).toBe(passing);
});
