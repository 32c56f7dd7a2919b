import { structuredPatch } from 'diff';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anchorFindings } from '../../src/github/comments/anchor.js';
import { Patch } from '../../src/github/comments/patch.js';
import { SourceText } from '../../src/github/comments/source-text.js';
import { marker, readMarker } from '../../src/github/marks/marker.js';
import { fence } from '../../src/report/markdown.js';
import type { Edit, Finding } from '../../src/review/finding.js';
import { applyEdits } from '../../src/review/fixes.js';
import { LineMap } from '../../src/syntax/lines.js';
import { hunkIndex } from '../support/github/diff.js';
import type { ReviewComment } from '../support/github/index.js';
import { applySuggestion } from '../support/github/suggestions.js';

const runs = { seed: 20_261_218, numRuns: 600 };

const line = fc.constantFrom('a();', '\tb();', '}', '', '```', '-- x', '++ y', '@@ -1 +1 @@', '\\ z', 'é😀', 'p\rq');
const change = fc.record({
  rows: fc.array(fc.tuple(line, fc.constantFrom(...'========+-')), { minLength: 1, maxLength: 40, size: 'max' }),
  ending: fc.constantFrom('\n', '\r\n'),
  opening: fc.constantFrom('', '', '\uFEFF'),
  closed: fc.boolean(),
});
const fixes = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom('X', 'Y\nZ', '', '````')), {
  minLength: 1,
  maxLength: 5,
});

function filesOf({ rows, ending, opening, closed }: typeof change extends fc.Arbitrary<infer T> ? T : never) {
  const without = (sign: string): string =>
    opening + rows.flatMap(([text, kind]) => (kind === sign ? [] : [text])).join(ending) + (closed ? ending : '');
  const head = without('-');
  const { hunks } = structuredPatch('', '', without('+'), head, '', '', { context: 3 });
  const header = (hunk: (typeof hunks)[0]): string =>
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`;
  return { head, patch: hunks.flatMap((hunk) => [header(hunk), ...hunk.lines]).join('\n') };
}

function findingIn(text: string, [at, length, replacement]: [number, number, string]): Finding {
  const lines = new LineMap(text);
  const offsets = [...text.matchAll(/\r\n|[^]|$/gu)].map((match) => match.index);
  const first = at % offsets.length;
  const [start, end] = [first, Math.min(first + length, offsets.length - 1)].map((index) =>
    lines.positionAt(offsets[index]!),
  );
  const edit: Edit = { ...start!, endLine: end!.line, endColumn: end!.column, text: replacement };
  return { ...edit, fix: { safety: 'safe', description: '', edits: [edit] } } as unknown as Finding;
}

describe('patches', () => {
  it('offers exactly the lines that lie in a hunk, with their text', () => {
    const property = fc.property(change, (input) => {
      const { head, patch } = filesOf(input);
      const parsed = new Patch(patch);
      head.split('\n').forEach((text, index) => {
        const expected = hunkIndex(patch, index + 1) >= 0 ? text.replace(/\r$/, '') : undefined;
        expect(parsed.replaceable(index + 1, index + 1)).toBe(expected);
      });
    });
    fc.assert(property, runs);
  });

  it('anchors comments where GitHub takes them, with suggestions that do just what the fixes do', () => {
    let applied = 0;
    const property = fc.property(change, fixes, (input, seeds) => {
      const { head, patch } = filesOf(input);
      const text = head.replace(/^\uFEFF/, '');
      const source = new SourceText(text);
      const findings = seeds.map((seed) => findingIn(text, seed));
      let lastLine = 0;
      for (const anchor of anchorFindings(findings, { source, patch: new Patch(patch), isUtf8: true })) {
        const [start_line, line] = [source.gitLine(anchor.first), source.gitLine(anchor.last)];
        expect(start_line).toBeGreaterThan(lastLine);
        expect(hunkIndex(patch, line)).toBeGreaterThanOrEqual(0);
        expect(hunkIndex(patch, start_line)).toBe(hunkIndex(patch, line));
        lastLine = line;
        if (!anchor.suggestion) continue;

        const comment = { start_line, line, body: fence(anchor.suggestion.text, 'suggestion') } as ReviewComment;
        const edits = new Map(
          anchor.suggestion.fixes.flatMap(({ fix }) => fix!.edits).map((edit) => [JSON.stringify(edit), edit]),
        );
        const lf = (file: string): string => file.replace(/\r\n/g, '\n').replace(/\r$/, '');
        expect(lf(applySuggestion(comment, head, head))).toBe(
          input.opening + applyEdits(lf(text), [...edits.values()]),
        );
        applied++;
      }
    });
    fc.assert(property, runs);
    expect(applied).toBeGreaterThan(200);
  });

  it('survives a damaged patch', () => {
    const damage = fc.array(
      fc.tuple(fc.nat(), fc.oneof(fc.string(), fc.constantFrom('\n', '\n@@ -0,0 +1,99999999999 @@\n'))),
    );
    const property = fc.property(change, fixes, damage, (input, seeds, cuts) => {
      const { head, patch } = filesOf(input);
      const damaged = new Patch(
        cuts.reduce(
          (text, [at, insert]) =>
            text.slice(0, at % (text.length + 1)) + insert + text.slice((at % (text.length + 1)) + 2),
          patch,
        ),
      );
      const source = new SourceText(head);
      for (const anchor of anchorFindings(
        seeds.map((seed) => findingIn(head, seed)),
        { source, patch: damaged, isUtf8: true },
      )) {
        expect(damaged.has(source.gitLine(anchor.last))).toBe(true);
      }
    });
    fc.assert(property, runs);
  });
});

describe('markers', () => {
  const written = marker('comment', [{ fingerprint: 'a1' }], [{ fingerprint: 'b2' }]);

  it('reads what it wrote', () => {
    expect(readMarker('comment', `${written}\n\nText`)).toEqual({ explained: ['a1'], fingerprints: ['a1', 'b2'] });
  });

  it.each([`Text\n${written}`, written.replace('v1', 'v2'), written.replace('comment', 'review')])(
    'ignores %j',
    (body) => {
      expect(readMarker('comment', body)).toBeUndefined();
    },
  );
});
