import { expect, it } from 'vitest';
import { fixDiff } from '../../src/github/comments/fix-diff.js';
import { check } from '../../src/review/check.js';
import { fixId, fixInRounds } from '../../src/review/fixes.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { script } from './support/project.js';

it('shows just what applying that fix writes, with its using', async () => {
  const reading = (name: string) => `float ${name}(string path) => float.Parse(System.IO.File.ReadAllText(path));`;
  const before = script('Config', reading('Read'), reading('Load'));
  const snapshot = memorySnapshot({ 'Config.cs': before });
  const analyse = (snapshot) => check({ snapshot, rules: ['culture-parse'] });
  const analysis = await analyse(snapshot);
  const [first] = analysis.findings;

  const { files } = await fixInRounds({ snapshot, analysis, analyse, all: true, only: new Set([fixId(first)]) });
  const added = Buffer.from(files[0].bytes)
    .toString()
    .split('\n')
    .filter((line) => !before.includes(line));
  expect(added).toEqual(['using System.Globalization;', expect.stringContaining('float Read(')]);
  expect(fixDiff(first, analysis).match(/(?<=^\+).+/gm)).toEqual(added);
});
