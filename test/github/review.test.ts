import { describe, expect, it } from 'vitest';
import { person } from '../support/github/records.js';
import { suggestionOf } from '../support/github/suggestions.js';
import { analyserOf, reviewed, run, useStandIn } from './support/jobs.js';
import { blunder, hazard, hazards, mended, script, settingsPath, turret } from './support/project.js';

const world = useStandIn();
const { open } = world;

describe('a first review', () => {
  it('explains a hazard, suggests the fix, and links to evidence and guidance', async () => {
    const pull = await open(turret(hazard('target')));
    const check = await reviewed(pull, { publicUrl: 'https://ghostref.example/' });

    expect(pull.reviews).toMatchObject([{ state: 'COMMENTED', commit_id: pull.headSha }]);
    expect(pull.comments).toMatchObject([{ path: 'Assets/Turret.cs', line: 5, start_line: undefined }]);
    const { body } = pull.comments[0]!;
    expect(body).toMatch(/\*\*.*`target`.*\*\* · warning · `unity-null-conditional`/);
    expect(body).toContain(`/blob/${pull.headSha}/Assets/`);
    expect(body).toContain('(https://ghostref.example/rules/unity-null-conditional)');
    expect(body).not.toMatch(/[a-z,]\n[a-z]/);
    expect(body).toContain('<details><summary>Why this happens, and how to silence it');
    expect(check).toMatchObject({
      name: 'ghostref',
      conclusion: 'neutral',
      annotations: [],
      output: { title: '1 warning' },
    });

    await pull.applySuggestions(pull.comments);
    expect(await pull.text('Assets/Turret.cs')).toBe(script('Turret', mended('target')));
  });

  it.each([
    ['a clean change', turret(mended('target')), 'No hazards found'],
    ['a change without code', { 'README.md': 'Hello\n' }, 'Nothing to review'],
  ])('gives %s a green check and no comment', async (_, files, title) => {
    const pull = await open(files);
    expect(await reviewed(pull)).toMatchObject({ conclusion: 'success', output: { title }, actions: [] });
    expect(pull.reviews).toEqual([]);
  });

  it('merges findings that share a line into one suggestion', async () => {
    const pull = await open(turret('public Enemy a, b;', 'public void Both() { a?.Hit(); b?.Hit(); }'));
    await run(pull);
    expect(pull.comments.map(suggestionOf)).toEqual([
      ['    public void Both() { if (a != null) a.Hit(); if (b != null) b.Hit(); }'],
    ]);
    expect(pull.comments[0]!.body.match(/· warning ·/g)).toHaveLength(2);
  });

  it('comments once on repeats of a rule and symbol, and annotates the others', async () => {
    const again = (name: string): string => `public void ${name}() { target?.Hit(); }`;
    const pull = await open(turret(hazard('target'), again('Twice'), again('Thrice')));
    const check = await reviewed(pull);
    expect(pull.comments).toHaveLength(1);
    expect(pull.comments[0]!.body).toMatch(/The same on lines \[6\]\(.*\), \[7\]/);
    expect(check.annotations.map((annotation) => annotation.start_line)).toEqual([6, 7]);
  });

  it('posts 20 comments, the most serious first, and annotates the rest', async () => {
    const pull = await open(turret(...hazards(130), blunder));
    const check = await reviewed(pull);
    expect(pull.comments).toHaveLength(20);
    expect(pull.comments[0]!.body).toContain('new-unity-object');
    expect(check).toMatchObject({ conclusion: 'failure', output: { title: '1 error and 130 warnings' } });
    expect(
      new Set([...pull.comments.map((each) => each.line), ...check.annotations.map((each) => each.start_line)]).size,
    ).toBe(131);
    expect(check.annotations).toHaveLength(111);

    await run(pull, { force: true });
    expect(pull.reviews).toHaveLength(1);
  });

  it('folds notices into the summary', async () => {
    const pull = await open(turret(hazard('target')), {
      onMain: { [settingsPath]: 'rules: { unity-null-conditional: notice }' },
    });
    const check = await reviewed(pull);
    expect(check).toMatchObject({ conclusion: 'success', annotations: [] });
    expect(check.actions).toEqual([]);
    expect(check.output.summary).toMatch(/<details><summary>1 notice<\/summary>\s+- .*Turret\.cs:5/);
    expect(pull.reviews).toEqual([]);
  });

  it('lists the suppressions that the change adds', async () => {
    const pull = await open(turret(`${hazard('target')} // ghostref-ignore unity-null-conditional: lives for ever`));
    const check = await reviewed(pull);
    expect(check.conclusion).toBe('success');
    expect(check.output.summary).toMatch(
      /Suppressions added\s+- .*Turret\.cs:5.*`unity-null-conditional`: lives for ever/,
    );
  });

  it('compares with the merge base, although the base has moved and was merged in', async () => {
    const pull = await open(turret(mended('target')));
    await pull.repository.commit('main', { 'Assets/Other.cs': script('Other', hazard('theirs')) });
    await pull.rebase();
    expect((await reviewed(pull)).conclusion).toBe('success');
  });
});

describe('files as people save them', () => {
  const text = script('Turret', hazard('target'));

  it('suggests without a CR in a CRLF file', async () => {
    const pull = await open({ 'Assets/Tür (1).cs': `\uFEFF${text.replaceAll('\n', '\r\n')}` });
    await run(pull);
    expect(pull.comments[0]!.body).not.toContain('\r');
    await pull.applySuggestions(pull.comments);
    expect(await pull.text('Assets/Tür (1).cs')).toBe(
      `\uFEFF${script('Turret', mended('target')).replaceAll('\n', '\r\n')}`,
    );
  });

  it.each([
    ['lose the byte-order mark', `\uFEFF${text.replaceAll('\n', ' ')}\n`, 1],
    ['replace a whole file whose lines end in CR', text.replaceAll('\n', '\r'), 1],
    ['write UTF-8 into a legacy code page', Buffer.from(`${text}// caf\xe9\n`, 'latin1'), 5],
  ])('shows a diff where a suggestion would %s', async (_, content, line) => {
    const pull = await open({ 'Assets/Turret.cs': content });
    await run(pull);
    expect(pull.comments).toMatchObject([{ line, body: expect.stringContaining('```diff') }]);
    expect(suggestionOf(pull.comments[0]!)).toBeUndefined();
  });

  it('comments on the whole of a UTF-16 file, which has no patch', async () => {
    const pull = await open({ 'Assets/Turret.cs': Buffer.from(`\uFEFF${text}`, 'utf16le') });
    await run(pull);
    expect(pull.comments).toMatchObject([{ line: undefined, body: expect.stringMatching(/Turret\.cs:5[^]*```diff/) }]);
  });
});

describe('across pushes', () => {
  it('says nothing twice after a rename, a force-push or a re-run', async () => {
    const pull = await open(turret(hazard('target')), { onMain: turret() });
    await run(pull);
    await pull.push({
      'Assets/Turret.cs': null,
      'Assets/Towers/Turret.cs': script('Turret', '// moved', hazard('target')),
    });
    await run(pull);
    await pull.forcePush(turret('', hazard('target')));
    await run(pull);
    const check = await reviewed(pull, { force: true });

    expect([pull.reviews.length, pull.comments.length]).toEqual([1, 1]);
    expect(pull.comments[0]!.resolvedBy).toBeUndefined();
    expect(check).toMatchObject({ conclusion: 'neutral', annotations: [] });
    expect(check.output.summary).toContain('0 new · 1 still open · 0 fixed');
  });

  it('keeps a thread when its class is renamed with the file, until the finding is fixed', async () => {
    const pull = await open(turret(hazard('target')));
    await run(pull);
    await pull.push({ 'Assets/Turret.cs': null, 'Assets/Tower.cs': script('Tower', hazard('target')) });
    const check = await reviewed(pull);

    expect(pull.comments).toHaveLength(1);
    expect(pull.comments[0]!.resolvedBy).toBeUndefined();
    expect(check.output.summary).toContain('0 new · 1 still open · 0 fixed');

    await pull.push({ 'Assets/Tower.cs': script('Tower', mended('target')) });
    expect((await reviewed(pull)).output.summary).toContain('0 new · 0 still open · 1 fixed');
    expect(pull.comments[0]!.resolvedBy).toBeDefined();
  });

  it('resolves the thread of a fixed finding, and reopens it when the finding returns', async () => {
    const pull = await open(turret(hazard('a'), hazard('b')));
    await run(pull);
    await pull.push(turret(mended('a'), hazard('b'), hazard('c')));
    expect((await reviewed(pull)).output.summary).toContain('1 new · 1 still open · 1 fixed');
    expect(pull.comments.map((comment) => comment.resolvedBy?.login)).toEqual(['ghostref[bot]', undefined, undefined]);

    await pull.push(turret(hazard('a'), hazard('b'), hazard('c')));
    await run(pull);
    expect(pull.comments.map((comment) => comment.resolvedBy)).toEqual([undefined, undefined, undefined]);
  });

  it('counts annotated findings too, across a force-push', async () => {
    const pull = await open(turret(hazard('a'), hazard('b')), { onMain: { [settingsPath]: 'max-comments: 0' } });
    await run(pull);
    await pull.forcePush(turret(hazard('b'), hazard('c')));
    expect((await reviewed(pull)).output.summary).toContain('1 new · 1 still open · 1 fixed');
    expect(pull.reviews).toEqual([]);
  });

  it('leaves alone a thread that a person resolved, and still counts its finding', async () => {
    const pull = await open(turret(blunder));
    await run(pull);
    pull.comments[0]!.resolvedBy = person('developer');
    await pull.push(turret('// more', blunder));
    expect(await reviewed(pull)).toMatchObject({ conclusion: 'failure', annotations: [] });
    expect(pull.comments).toMatchObject([{ resolvedBy: { login: 'developer' } }]);
  });

  it("trusts no marker in anyone else's comment, on any page", async () => {
    const first = await open(turret(hazard('target')));
    await run(first);
    const pull = await first.repository.openPull({ head: first.headSha });
    for (let id = 1; id <= 120; id++) {
      const user = id % 2 ? person('ghostref') : { login: 'other[bot]', type: 'Bot' as const };
      pull.reviews.push({ ...first.reviews[0]!, id, user });
      pull.comments.push({ ...first.comments[0]!, id, pull_request_review_id: id, user });
    }
    await run(pull);
    await run(pull, { force: true });
    expect(pull.comments).toHaveLength(121);

    await pull.push(turret(mended('target')));
    await run(pull);
    expect(pull.comments.filter((comment) => comment.resolvedBy)).toEqual([pull.comments[120]]);
  });

  it('still reviews when it may not resolve threads, and says so', async () => {
    world.github.permissions = { ...world.github.permissions, contents: 'read' };
    const pull = await open(turret(hazard('target')));
    await run(pull);
    await pull.push(turret(mended('target')));
    const check = await reviewed(pull);
    expect(check.conclusion).toBe('success');
    expect(check.output.summary).toContain('needs write access to contents');
  });

  it('never takes a skipped file for a clean or a fixed one', async () => {
    const pull = await open(turret(hazard('target')));
    await run(pull);
    await pull.push(turret(hazard('target'), '// more'));
    const skipped = [{ path: 'Assets/Turret.cs', reason: 'it is larger than 5 MB' }];
    const check = await reviewed(pull, {
      analyser: {
        analyse: async (request) => ({ ...(await analyserOf(pull).analyse(request)), findings: [], skipped }),
      },
    });
    expect(check).toMatchObject({
      conclusion: 'neutral',
      output: { title: '1 warning, partial review (1 file skipped)' },
    });
    expect(check.output.summary).toContain('`Assets/Turret.cs`: it is larger than 5 MB');
    expect(check.output.summary).not.toContain('1 fixed');
    expect(pull.comments[0]!.resolvedBy).toBeUndefined();
  });
});

describe('settings', () => {
  it.each([
    ['fail-on: warning', hazard('target'), 'failure'],
    ['fail-on: never', blunder, 'neutral'],
  ])('honours %s', async (settings, member, conclusion) => {
    const pull = await open(turret(member), { onMain: { [settingsPath]: settings } });
    expect((await reviewed(pull)).conclusion).toBe(conclusion);
  });

  it.each([
    ['review', 'neutral', 1],
    ['skip', 'skipped', 0],
  ])('honours drafts: %s', async (drafts, conclusion, comments) => {
    const pull = await open(turret(hazard('target')), { draft: true, onMain: { [settingsPath]: `drafts: ${drafts}` } });
    expect((await reviewed(pull)).conclusion).toBe(conclusion);
    expect(pull.comments).toHaveLength(comments);
  });

  it('goes on with the defaults when the file is bad, and says why', async () => {
    const pull = await open(turret(hazard('target')), { onMain: { [settingsPath]: '\nfial-on: warning' } });
    const check = await reviewed(pull);
    expect(check.conclusion).toBe('neutral');
    expect(check.output.summary).toMatch(/Line 2: .*fial-on.*fail-on/);
  });
});
