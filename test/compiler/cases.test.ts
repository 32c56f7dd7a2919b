// Puts every case and example through Roslyn. One rule: npm run test:compiler -- cases -t RULE-ID
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { check } from '../../src/review/check.js';
import { review } from '../../src/review/review.js';
import { ruleIds } from '../../src/rules/registry.js';
import { folderSnapshot } from '../../src/source/folder-snapshot.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { textIn } from '../../tools/judge/assemblies.js';
import { caseSources, exampleCase, type Case, type Files } from '../support/case-files.js';
import { runCase } from '../support/cases.js';
import { faultsIn } from './verdicts.js';

function expectNone(faults: readonly string[]): void {
  if (faults.length > 0) expect.fail(`\n${faults.join('\n')}`);
}

async function judge(testCase: Case): Promise<void> {
  const { findings } = await runCase(testCase);
  expectNone(await faultsIn(memorySnapshot(testCase.files), findings));
  if (testCase.baseFiles) expectNone(await faultsIn(memorySnapshot(testCase.baseFiles), []));
}

for (const source of caseSources()) {
  try {
    for (const testCase of source.load()) test(testCase.name, () => judge(testCase));
  } catch (error) {
    test(`${source.name}: its cases can be read`, () => Promise.reject(error));
  }
}

for (const id of ruleIds()) {
  for (const kind of ['bad', 'good'] as const)
    test(`${id}: the ${kind} example`, async () => judge(await exampleCase(id, kind)));
}

function filesIn(folder: string): Files {
  const snapshot = folderSnapshot(folder);
  return Object.fromEntries(snapshot.list('').map(({ path }) => [path, textIn(snapshot, path)]));
}

// An example is a `project` folder, and a `change` folder whose files a pull request lays over it.
const examples = fileURLToPath(new URL('../../examples', import.meta.url));
for (const name of readdirSync(examples).filter((name) => existsSync(join(examples, name, 'project')))) {
  test(`examples/${name}`, async () => {
    const before = filesIn(join(examples, name, 'project'));
    const base = memorySnapshot(before);
    const head = memorySnapshot({ ...before, ...filesIn(join(examples, name, 'change')) });
    const analyses = [await check({ snapshot: head, rules: 'all' }), await review({ base, head, rules: 'all' })];
    const findings = analyses.flatMap((analysis) => analysis.findings);
    expect(findings.filter(({ fix }) => fix)).not.toEqual([]);
    expectNone([...(await faultsIn(base, [])), ...(await faultsIn(head, findings))]);
  });
}
