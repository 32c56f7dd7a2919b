// Puts every case and example through Roslyn. One rule: npm run test:compiler -- cases -t RULE-ID
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { check } from '../../src/review/check.js';
import { ruleIds } from '../../src/rules/registry.js';
import { folderSnapshot } from '../../src/source/folder-snapshot.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { caseSources, exampleCase, type Case } from '../support/case-files.js';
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

const examples = fileURLToPath(new URL('../../examples', import.meta.url));
for (const entry of existsSync(examples) ? readdirSync(examples, { withFileTypes: true }) : []) {
  if (!entry.isDirectory()) continue;
  const snapshot = folderSnapshot(join(examples, entry.name));
  if (snapshot.list('.cs').length === 0) continue;
  test(`examples/${entry.name}`, async () => {
    const { findings } = await check({ snapshot, rules: 'all' });
    expectNone(await faultsIn(snapshot, findings));
  });
}
