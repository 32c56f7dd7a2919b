import { describe, expect, test } from 'vitest';
import { textOf } from '../../src/syntax/expressions.js';
import { assetProbe, checked, placesOf, probeWith, reviewed, script, type, type Files } from './probe.js';

const byTarget = probeWith((node) => ({
  cause: { key: `target:${textOf(node.target)}`, at: { path: 'Cause.cs', line: 1 } },
  dropIf: { harmless: () => node.name === 'Harmless' },
  lowerIf: { mild: () => node.name === 'Mild' },
}));
const other = (...statements: string[]) => type('B', 'void Go() {', ...statements, '}');

test('each place is a finding, and those of one cause share its id', async () => {
  const files = { 'A.cs': script('a?.Hit();', 'a?.Aim();', 'b?.Hit();'), 'B.cs': other('a?.Hit();') };
  const pattern = ({ findings }) => findings.map(({ cause }) => findings.findIndex((each) => each.cause === cause));
  const stated = await checked(files, { rules: [byTarget] });
  expect(pattern(stated)).toEqual([0, 0, 2, 0]);
  expect(stated.findings[0].causeAt).toEqual({ path: 'Cause.cs', line: 1 });
  expect(pattern(await checked(files))).toEqual([0, 0, 2, 3]);
});

describe('a new place', () => {
  const added = async (base: Files) =>
    placesOf(await reviewed(base, { ...base, 'New.cs': type('C', 'void F() { a?.Fire(); }') }, { rules: [byTarget] }));

  test('is silent behind a cause in the same file', async () => {
    const [base, head] = [script('a?.Hit();'), script('a?.Hit();', 'a?.Fire();', 'b?.Fire();')];
    expect(placesOf(await reviewed({ 'A.cs': base }, { 'A.cs': head }, { rules: [byTarget] }))).toEqual(['A.cs:5']);
  });

  test('is silent behind a cause in a file that the change does not touch', async () => {
    expect(await added({ 'B.cs': other('a?.Hit();') })).toEqual([]);
  });

  test.each(['b?.Hit(a);', 'a?.Harmless();', 'a?.Mild();'])('is reported if the base has only %s', async (old) => {
    expect(await added({ 'B.cs': other(old) })).toEqual(['New.cs:2']);
  });

  test('in an asset is silent behind a cause in another', async () => {
    const base = { 'Old.prefab': 'empty script:abc' };
    const head = { ...base, 'New.prefab': 'empty script:abc\nempty script:def' };
    expect(placesOf(await reviewed(base, head, { rules: [assetProbe] }))).toEqual(['New.prefab:2']);
  });
});
