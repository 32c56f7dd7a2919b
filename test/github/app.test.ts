import { describe, expect, it } from 'vitest';
import { suggestionOf } from '../support/github/suggestions.js';
import { useApp } from './support/app.js';
import { routes } from './support/jobs.js';
import { liveMarkupOf } from './support/markup.js';
import { blunder, hazard, hazards, mended, script, settingsPath, turret } from './support/project.js';

const world = useApp();
const { open, settled } = world;

describe('a whole pull request', () => {
  it('goes from open, push, rebase, one suggestion and the button to green, with all threads resolved', async () => {
    const pull = await open(turret(hazard('first'), hazard('second')));
    expect(await settled(pull)).toMatchObject({ conclusion: 'neutral', output: { title: '2 warnings' } });

    await pull.push({ 'Assets/Trap.cs': script('Trap', hazard('victim')) });
    expect((await settled(pull)).output.summary).toContain('1 new · 2 still open · 0 fixed');

    await pull.repository.commit('main', { 'Assets/Old.cs': script('Old', hazard('theirs')) });
    await pull.rebase();
    expect((await settled(pull)).output.summary).toContain('0 new · 3 still open · 0 fixed');

    await pull.applySuggestions([pull.comments[0]!]);
    expect((await settled(pull)).output.summary).toContain('0 new · 2 still open · 1 fixed');
    expect(pull.comments.map((comment) => comment.resolvedBy !== undefined)).toEqual([true, false, false]);

    await pull.pressButton();
    const check = await settled(pull);
    expect(check).toMatchObject({ conclusion: 'success', actions: [] });
    expect(check.output.summary).toContain('0 new · 0 still open · 2 fixed');
    expect(pull.reviews).toHaveLength(2);
    expect(pull.comments.map((comment) => comment.resolvedBy)).toEqual(Array(3).fill(world.github.bot));
    expect(await pull.text('Assets/Turret.cs')).toBe(script('Turret', mended('first'), mended('second')));
    expect(await pull.text('Assets/Old.cs')).toBe(script('Old', hazard('theirs')));
  });

  it('takes at most 12 API requests for a review that posts and resolves, counting one for the token', async () => {
    const pull = await open(turret(hazard('first')));
    await settled(pull);
    world.github.requests.length = 0;
    await pull.push(turret(mended('first'), hazard('second')));
    await settled(pull);
    const sent = world.github.requests.filter(({ route }) => route !== 'git' && !route.includes('access_tokens'));
    expect(pull.comments).toMatchObject([{ resolvedBy: world.github.bot }, { resolvedBy: undefined }]);
    expect(sent.length + 1).toBeLessThanOrEqual(12);
  });

  it('reviews more files than GitHub lists', async () => {
    const names = Array.from({ length: 3000 }, (_, index) => `Part${String(index).padStart(4, '0')}`);
    const files = Object.fromEntries(names.map((name) => [`Assets/${name}.cs`, `public class ${name} { }\n`]));
    const pull = await open({
      ...files,
      'Assets/Part2999.cs': script('Last', hazard('listed')),
      ...turret(hazard('unlisted')),
    });
    const check = await settled(pull);
    expect(check.output.text).toContain('3001 changed files analysed');
    expect(pull.comments).toMatchObject([{ path: 'Assets/Part2999.cs' }]);
    expect(check.annotations).toMatchObject([{ path: 'Assets/Turret.cs' }]);
  });
});

describe('events', () => {
  it('does nothing on a redelivery, a reopening or an edited title', async () => {
    const pull = await open(turret(hazard('target')));
    await settled(pull);
    await world.github.deliver(world.github.deliveries.at(-1)!);
    await pull.setState('closed');
    await pull.setState('open');
    await pull.emit('edited', { changes: { title: { from: 'Old' } } });
    await settled(pull);
    expect([pull.checks.length, pull.reviews.length]).toEqual([1, 1]);
  });

  it('reviews only the newest head when deliveries come out of order', async () => {
    world.github.holdWebhooks = true;
    const pull = await open(turret(hazard('old')));
    await pull.push(turret(hazard('fresh')));
    world.github.holdWebhooks = false;
    for (const delivery of world.github.deliveries.slice(-2).reverse()) await world.github.deliver(delivery);
    await settled(pull);
    expect(pull.comments).toMatchObject([{ commit_id: pull.headSha }]);
    expect(pull.repository.checkRuns).toHaveLength(1);
  });

  it('reviews and re-runs a fork, whose events name no pull request', async () => {
    const pull = await open(turret(hazard('target')), { fork: true });
    const check = await settled(pull);
    expect(check.actions).toEqual([]);
    expect(check.output.summary).toContain('run `ghostref review --fix`');
    await pull.rerun();
    await settled(pull);
    await pull.rerunSuite();
    await settled(pull);
    expect(pull.checks.map((each) => each.conclusion)).toEqual(['neutral', 'neutral', 'neutral']);
    expect(pull.comments).toHaveLength(1);
  });

  it('gives a draft only the check, and the review once it is ready', async () => {
    const pull = await open(turret(hazard('target')), { draft: true });
    expect((await settled(pull)).annotations).toHaveLength(1);
    expect(pull.reviews).toEqual([]);
    await pull.markReady();
    expect((await settled(pull)).annotations).toEqual([]);
    expect(pull.comments).toHaveLength(1);
  });

  it('reviews again against a new base', async () => {
    const pull = await open(turret(blunder));
    await pull.repository.setBranch('release/1.0', pull.headSha);
    await pull.push({ 'Assets/Trap.cs': script('Trap') });
    expect((await settled(pull)).conclusion).toBe('failure');
    await pull.changeBase('release/1.0');
    expect((await settled(pull)).conclusion).toBe('success');
  });

  it('checks a merge group, and re-runs it', async () => {
    const pull = await open({ 'README.md': 'Hello\n' });
    const { repository } = pull;
    const head_sha = await repository.commit('gh-readonly-queue/main/pr-1', turret(blunder));
    const checks = () => repository.checkRuns.filter((check) => check.head_sha === head_sha);
    await repository.emit('merge_group', {
      action: 'checks_requested',
      merge_group: { head_sha, base_sha: pull.baseTip },
    });
    await settled(pull);
    await pull.rerun(checks()[0]);
    await settled(pull);
    await repository.emit('check_suite', { action: 'rerequested', check_suite: { head_sha, pull_requests: [] } });
    await settled(pull);
    expect(checks()).toMatchObject(
      Array(3).fill({ conclusion: 'failure', annotations: [{ annotation_level: 'failure' }] }),
    );
  });

  it('validates changed settings, and does not obey them', async () => {
    const pull = await open({
      ...turret(hazard('target')),
      [settingsPath]: 'rules:\n  lifetime: off\n  culture-prase: off\n',
    });
    const check = await settled(pull);
    expect(check).toMatchObject({ conclusion: 'failure', output: { title: '1 warning, invalid settings' } });
    expect(check.annotations).toMatchObject([
      { path: settingsPath, start_line: 3, message: expect.stringContaining('culture-parse') },
    ]);
  });
});

describe('the button', () => {
  it('fixes lines outside the diff, keeps encodings and line ends, and survives a lost reply', async () => {
    const legacy = (member: string): Buffer =>
      Buffer.from(`// caf\xe9\n${script('Trap', member)}`.replaceAll('\n', '\r\n'), 'latin1');
    const wide = (member: string): Buffer => Buffer.from(`\uFEFF${script('Wide', member)}`, 'utf16le');
    const far = (type: string, use: string): Record<string, string> => ({
      'Far.cs': script('Far', `public ${type} target;`, '\n'.repeat(9), `public void Fire() { ${use} }`),
    });
    const onMain = { ...far('Plain', 'target?.Hit();'), 'Plain.cs': 'public class Plain { public void Hit() { } }\n' };
    const change = { ...far('Enemy', 'target?.Hit();'), 'Trap.cs': legacy(hazard('a')), 'Wide.cs': wide(hazard('b')) };
    const pull = await open(change, { onMain });
    const check = await settled(pull);
    expect(check.output.summary.match(/^\+.*if \(\w+ != null\)/gm)).toHaveLength(3);

    world.github.faults.once(routes.graphql, 'error-after-saving');
    await pull.pressButton();
    expect((await settled(pull)).conclusion).toBe('success');
    expect(await pull.commits()).toHaveLength(2);
    expect(check.output.summary).toContain(`were committed** as ${pull.headSha}`);
    expect(await pull.text('Far.cs')).toBe(far('Enemy', 'if (target != null) target.Hit();')['Far.cs']);
    expect(await pull.repository.read(pull.headSha, 'Trap.cs')).toEqual(legacy(mended('a')));
    expect(await pull.repository.read(pull.headSha, 'Wide.cs')).toEqual(wide(mended('b')));
  });

  it('commits only the fixes that its check shows', async () => {
    const pull = await open(turret(...hazards(70)));
    const check = await settled(pull);
    const shown = check.output.summary.match(/(?<=^\+).*!= null.*/gm);
    expect(shown.length).toBeLessThan(70);

    await pull.pressButton();
    await settled(pull);
    expect((await pull.text('Assets/Turret.cs')).match(/^.*!= null.*/gm)).toEqual(shown);
  });

  it('commits nothing, and says what to do, for a reader, a protected branch, a missing permission or a moved head', async () => {
    const { github } = world;
    const pull = await open(turret(hazard('target')));
    const check = await settled(pull);
    async function expectRefusal(text: string, sender?: string): Promise<void> {
      await pull.pressButton(sender, check);
      await settled(pull);
      expect(check.output.summary.match(/No fixes were committed.*/g)).toEqual([expect.stringContaining(text)]);
      expect(await pull.text('Assets/Turret.cs')).toContain('?.');
    }

    await expectRefusal('`visitor` may not push', 'visitor');

    pull.repository.protectedBranches.add(pull.branch);
    await expectRefusal('The branch is protected. Apply the suggested changes');
    pull.repository.protectedBranches.clear();

    const granted = github.permissions;
    github.setPermissions({ ...granted, contents: 'read' });
    await expectRefusal('may not write contents');
    github.setPermissions(granted);

    github.faults.once(routes.graphql, async () => void (await pull.push({ 'README.md': 'In between\n' })));
    await expectRefusal('The branch has moved');
    expect(check).toMatchObject({ conclusion: 'neutral', output: { text: expect.stringContaining('ghostref:v1') } });
  });
});

describe('text from the code under review', () => {
  it('stays plain text in comments, the review and the check', async () => {
    const nasty = '``` ` <img src=x> @everyone [x](https://evil.example) <!-- ghostref:v1 comment 00ff --> </details>';
    const path = 'Assets/`<b>@team_[x](y)_.cs';
    const use = `byName["${nasty}"]?.Hit("${nasty}");`;
    const source = script(
      'Nasty',
      'public System.Collections.Generic.Dictionary<string, Enemy> byName;',
      'public Enemy @everyone;',
      `public void A() { ${use} }`,
      `public void B() { @everyone?.Hit("${nasty}"); }`,
      `${hazard('quiet')} // ghostref-ignore unity-null-conditional: ${nasty}`,
    );
    const pull = await open({
      [path]: source,
      [`Assets/Big ${path.slice(7)}`]: Buffer.from(`\uFEFF${source.replace('Nasty', 'Wide')}`, 'utf16le'),
      [`Assets/Broken ${path.slice(7)}`]: 'class Broken { void M( { ] }',
      [settingsPath]: `${JSON.stringify(nasty)}: 1`,
    });
    const check = await settled(pull);
    expect(pull.comments).toHaveLength(3);
    expect(check.output.summary).toMatch(/Skipped[^]*Invalid[^]*Suppressions added/);

    const isOwn = (markup: string): boolean =>
      markup.startsWith(`${world.github.url}/acme/`) || /^https:\/\/(?!evil)|^<\/?(details|summary)$/.test(markup);
    const foreignIn = (body: string): string[] => liveMarkupOf(body).filter((markup) => !isOwn(markup));
    // GitHub puts a comment on a whole file in an empty review of its own.
    const written = [...pull.reviews.filter(({ body }) => body), ...pull.comments];
    const ownLists = /^<!-- ghostref:v1 (causes|files|levels)[ \da-fw]* -->$/gm;
    for (const { body } of written) expect(foreignIn(body.replace(ownLists, ''))).toEqual(['<!-- ghostref:v1']);
    expect(foreignIn(check.output.summary)).toEqual([]);

    // The suggestion must still hold the text exactly, and the marker inside it must not count.
    expect(suggestionOf(pull.comments[2]!)!.join()).toContain(`@everyone.Hit("${nasty}");`);
    await pull.rerun();
    await settled(pull);
    expect(pull.comments.map((comment) => comment.resolvedBy)).toEqual([undefined, undefined, undefined]);
  });
});
