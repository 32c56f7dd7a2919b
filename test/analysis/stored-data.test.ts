import { expect, it } from 'vitest';
import { check } from '../../src/review/check.js';
import type { Finding } from '../../src/review/finding.js';
import { review } from '../../src/review/review.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { groupBy } from '../../src/source/group.js';
import { asset, behaviour, gameObject, script } from '../support/assets.js';

const byCause = (findings: readonly Finding[]) =>
  [...groupBy(findings, ({ cause }) => cause).values()].map((group) => group.map(({ symbol }) => symbol));

async function renamed(olds: string[], news: string[]): Promise<readonly Finding[]> {
  const prefab = { 'Rat.prefab': asset(script('Rat.cs', 2, 1, ...olds.map((name) => `${name}: 3`))) };
  const version = (names: string[]) =>
    memorySnapshot({ ...prefab, ...behaviour('Rat', names.map((name) => `public float ${name};`).join('\n')) });
  return (await review({ base: version(olds), head: version(news), rules: ['serialized-field-renamed'] })).findings;
}

it('gives one cause to the fields that take a new convention', async () => {
  const findings = await renamed(['Speed', 'Health', 'bite'], ['_speed', '_health', 'biteForce']);
  expect(byCause(findings)).toEqual([['_speed', '_health'], ['biteForce']]);
});

it('pairs hundreds of renames that also change their order', async () => {
  const olds = Array.from({ length: 300 }, (_, index) => `speed${index}`);
  const findings = await renamed(olds, olds.map((name) => `m_${name}`).reverse());
  expect(findings.filter(({ symbol, message }) => message.startsWith(`\`${symbol.slice(2)}\` was`))).toHaveLength(300);
});

it('gives one cause to the objects that lack the same references', async () => {
  const torch = behaviour('Torch', 'public Light a, b; void Start() { a.enabled = b.enabled; }');
  const placed = (id: number, b: number) =>
    gameObject(id, 'Torch') + script('Torch.cs', id + 1, id, 'a: {fileID: 0}', `b: {fileID: ${b}}`);
  const snapshot = memorySnapshot({ ...torch, 'Cave.unity': asset(placed(10, 0), placed(20, 0), placed(30, 9)) });
  const { findings } = await check({ snapshot, rules: ['unassigned-serialized-field'] });
  expect(byCause(findings)).toEqual([['a', 'b', 'a', 'b'], ['a']]);
});
