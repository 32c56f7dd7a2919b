import { expect, test } from 'vitest';
import { loadCases, runCase } from '../support/cases.js';

test('the methods of one class that a change breaks are one cause', async () => {
  const menu = loadCases().find(({ name }) => name.includes('the code now hooks the method up itself'))!;
  const { findings } = await runCase(menu);
  expect(findings).toHaveLength(3);
  expect(new Set(findings.map(({ cause }) => cause)).size).toBe(1);
});
