// Where the comment on a cause stands. The rule is a probe, so that these tests judge the App and not a real rule.
import { describe, expect, it } from 'vitest';
import { review } from '../../src/review/review.js';
import { gitSnapshot } from '../../src/source/git-snapshot.js';
import { probeWith, script, type } from '../review/probe.js';
import { reviewed, routes, useStandIn } from './support/jobs.js';

const world = useStandIn();
const { open } = world;

const users = {
  'A.cs': script('a?.Hit();'),
  'B.cs': type('B', 'void Go() { b?.Hit(); }'),
};

/** Reports every `?.` of the head, in the files that the change does not touch too. */
function reviewWith(pull, report: object, changes = {}) {
  const rule = probeWith(undefined, {
    visit: {},
    compare({ model, report: say }) {
      for (const { path } of model.snapshot.list('.cs')) {
        model
          .file(path)
          .text.split('\n')
          .forEach((text, index) => {
            const at = { path, line: index + 1, text, key: text };
            if (text.includes('?.'))
              say({ at, kind: 'error', title: 'Lost', message: 'Gone.', symbol: text, ...report });
          });
      }
    },
  });
  const { gitDir } = pull.repository;
  const analyse = async ({ baseSha, headSha }) => ({
    ...(await review({ base: gitSnapshot(gitDir, baseSha), head: gitSnapshot(gitDir, headSha), rules: [rule] })),
    ...changes,
  });
  return reviewed(pull, { analyser: { analyse } });
}

const causeAt = (path: string, line?: number) => ({ cause: { key: 'script:gone', at: { path, line } } });
const long = (last: string) => `${'// filler\n'.repeat(20)}${last}\n`;

describe('findings outside the diff', () => {
  const onMain = { ...users, 'Gone.cs': long('class Gone { }') };

  it.each([
    ['the changed line of their cause', { 'Gone.cs': long('class Went { }') }, causeAt('Gone.cs', 21), ['Gone.cs', 21]],
    ['a deleted file', { 'Gone.cs': null }, causeAt('Gone.cs'), ['Gone.cs', undefined]],
    ['a renamed file', { 'Gone.cs': null, 'Went.cs': onMain['Gone.cs'] }, causeAt('Gone.cs'), ['Went.cs', undefined]],
    ['a binary file', { 'Art.png': Buffer.from([0, 1]) }, causeAt('Art.png'), ['Art.png', undefined]],
    ['the file of a cause outside its hunks', { 'Gone.cs': long('') }, causeAt('Gone.cs', 1), ['Gone.cs', undefined]],
    [
      'cited evidence',
      { 'Gone.cs': long('class Went { }') },
      { ...causeAt('A.cs', 1), evidence: [{ path: 'Gone.cs', line: 21, note: 'Renamed here' }] },
      ['Gone.cs', 21],
    ],
  ])('share one comment on %s', async (_, change, report, place) => {
    const pull = await open(change, { onMain });
    await reviewWith(pull, report);
    expect(pull.comments.map(({ path, line }) => [path, line])).toEqual([place]);
    expect(pull.comments[0].body).toMatch(/`A\.cs:3`[^]*The same cause in 1 more place:\n- \[`B\.cs:2`/);
    expect(pull.reviews.at(-1).body).not.toContain('Without a comment');
  });

  it.each([
    ['nothing that they cite is in it', causeAt('A.cs', 1)],
    ['GitHub refuses the file comment', causeAt('Gone.cs')],
  ])('are listed and annotated when %s', async (_, report) => {
    world.github.refusedPaths.add('Gone.cs');
    const pull = await open({ 'Gone.cs': null }, { onMain });
    expect((await reviewWith(pull, report)).annotations).toHaveLength(2);
    expect([pull.comments, pull.reviews[0].body]).toEqual([[], expect.stringMatching(/Without a comment[^]*B\.cs:2/)]);
  });

  it.each(['error-after-saving', 'error'])('get their file comment once, after the fault %s', async (fault) => {
    const pull = await open({ 'Gone.cs': null }, { onMain });
    world.github.faults.once(routes.fileComment, fault);
    await reviewWith(pull, causeAt('Gone.cs'));
    expect(pull.comments).toHaveLength(1);
  });

  it('keep their thread open while a file with one of them is skipped', async () => {
    const pull = await open({ 'Gone.cs': null }, { onMain });
    await reviewWith(pull, causeAt('Gone.cs'));
    await pull.push({ 'README.md': 'More' });
    await reviewWith(pull, causeAt('Gone.cs'), {
      findings: [],
      skipped: [{ path: 'B.cs', reason: 'it is too large' }],
    });
    expect(pull.comments[0].resolvedBy).toBeUndefined();
  });

  it('keep their one thread for as long as any place has the cause', async () => {
    const pull = await open({ 'Gone.cs': null }, { onMain });
    const resolvedAfter = async (files: object) => {
      await pull.push(files);
      await reviewWith(pull, causeAt('Gone.cs'));
      return pull.comments.map(({ resolvedBy }) => resolvedBy !== undefined);
    };
    await reviewWith(pull, causeAt('Gone.cs'));
    expect(await resolvedAfter({ 'A.cs': null, 'B.cs': null, 'C.cs': type('C', 'void F() { c?.Hit(); }') })).toEqual([
      false,
    ]);
    expect(await resolvedAfter({ 'C.cs': null })).toEqual([true]);
    expect(await resolvedAfter({ 'D.cs': type('D', 'void F() { d?.Hit(); }') })).toEqual([false]);
  });
});
