import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.js';

test('the generator writes the pages, and --check fails on drift', () => {
  const docs = new Workspace({ 'rules/retired.md': 'Old' });
  const generate = (...flags: string[]) =>
    spawnSync(process.execPath, ['tools/docs.js', '--out', docs.dir, ...flags], { encoding: 'utf8' });
  expect(generate().status).toBe(0);
  expect(docs.read('rules/README.md')).toContain('[culture-parse](culture-parse.md)');
  expect(generate('--check').status).toBe(0);

  docs.write({ 'rules/culture-parse.md': 'Edited by hand' });
  expect(generate('--check')).toMatchObject({ status: 1, stderr: expect.stringContaining('rules/culture-parse.md') });
});
