// Damaged assets must neither crash nor hang the rules.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { review } from '../../src/review/review.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { scanAsset } from '../../src/assets/scan.js';
import { parseValues } from '../../src/assets/values.js';
import { loadCases } from '../support/cases.js';

const seed = 20261218;
const isAsset = (path: string) => /\.(prefab|unity|asset|meta)$/.test(path);
const fragments = [
  '--- !u!114 &',
  '--- !u!1001 &9',
  ' stripped',
  '{fileID: ',
  '}',
  "'",
  '"\\u',
  '\n',
  '\r',
  '\0',
  '- ',
  ': ',
].concat(['    ', '-99999999999999999999999', '\n    - target:', '\n  m_Father: {fileID: 3}', '\uFFFD', '1e999']);

const mutation = fc.record({
  kind: fc.constantFrom('insert', 'cut', 'truncate', 'repeat'),
  at: fc.nat({ max: 9973 }),
  length: fc.nat({ max: 120 }),
  fragment: fc.constantFrom(...fragments),
});
type Mutation = typeof mutation extends fc.Arbitrary<infer Value> ? Value : never;

function mutate(text: string, { kind, at, length, fragment }: Mutation): string {
  const start = at % (text.length + 1);
  const [head, tail] = [text.slice(0, start), text.slice(start)];
  if (kind === 'truncate') return head;
  if (kind === 'cut') return head + tail.slice(length);
  return head + (kind === 'insert' ? fragment : tail.slice(0, length).repeat(3)) + tail;
}

it('reviews mutated assets without a failure, and reports only lines that exist', async () => {
  const cases = loadCases().filter(
    ({ files, origin }) => /serialization|import/.test(origin?.file ?? '') && Object.keys(files).some(isAsset),
  );
  expect(cases.length).toBeGreaterThan(50);
  const property = fc.asyncProperty(
    fc.constantFrom(...cases),
    fc.array(fc.tuple(fc.nat(), mutation), { minLength: 1, maxLength: 4 }),
    async ({ files, baseFiles = {}, rules }, mutations) => {
      const head = { ...files };
      const paths = Object.keys(head).filter(isAsset);
      for (const [index, change] of mutations) {
        const path = paths[index % paths.length];
        head[path] = mutate(head[path], change);
      }
      const { findings, skipped } = await review({
        base: memorySnapshot(baseFiles),
        head: memorySnapshot(head),
        rules,
      });
      expect(
        skipped.filter(({ reason }) => !/not saved as text|file is empty|holds no guid|conflict/.test(reason)),
      ).toEqual([]);
      for (const { path, line } of findings.flatMap((finding) => [finding, ...finding.evidence])) {
        expect(line).toBeLessThanOrEqual(head[path].split(/\r\n?|\n/).length);
      }
    },
  );
  await fc.assert(property, { seed, numRuns: 600 });
});

// A scanner that backtracks would need hours for these, and so run into the test's time limit.
it.each(fragments)('scans long runs of %j', (fragment) => {
  const run = fragment.repeat(50_000);
  const text = [1, 4, 114, 1001]
    .map(
      (classId) =>
        `--- !u!${classId} &${classId}\nAny:\n  m_SourcePrefab: {fileID: 1, guid: ${'a'.repeat(32)}}\n    m_RemovedComponents:\n  ${run}\n`,
    )
    .join('');
  expect(scanAsset(Buffer.from(text)).objects.has(1n)).toBe(true);
  expect(parseValues(text).fields?.has('Any')).toBe(true);
});
