// One rule: npx vitest run test/cases.test.ts -t RULE-ID. With UPDATE_CASES=1 the `diff` fences are written.
import { expect, test } from 'vitest';
import { ruleIds } from '../src/rules/registry.js';
import { caseSources, exampleCase, type Case } from './support/case-files.js';
import { faultsOf, runCase, writeFences } from './support/cases.js';

async function verify(testCase: Case): Promise<void> {
  const result = await runCase(testCase);
  if (process.env.UPDATE_CASES && testCase.origin) {
    writeFences(testCase.origin, result.fences);
    testCase.fences = result.fences;
  }
  const faults = await faultsOf(testCase, result);
  if (faults.length > 0) expect.fail(`\n${faults.join('\n')}`);
}

const sources = caseSources();

for (const source of sources) {
  try {
    for (const testCase of source.load()) test(testCase.name, () => verify(testCase));
  } catch (error) {
    test(`${source.name}: its cases can be read`, () => Promise.reject(error));
  }
}

for (const id of ruleIds()) {
  test(`${id}: has cases`, () => expect(sources.map(({ name }) => name)).toContain(id));
  test(`${id}: the bad example`, async () => verify(await exampleCase(id, 'bad')));
  test(`${id}: the good example`, async () => verify(await exampleCase(id, 'good')));
}
