import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { Git } from '../../src/source/git.js';
import { scoreBuild } from '../../tools/accuracy/benchmark.js';
import { foresees } from '../../tools/accuracy/crashes.js';
import { drawCandidates } from '../../tools/accuracy/draw-crashes.js';
import { itemsOf } from '../../tools/accuracy/items.js';
import { agreementOf, Labels } from '../../tools/accuracy/labels.js';
import { savedResults } from '../../tools/accuracy/run.js';
import { levelEarnedBy } from '../../tools/accuracy/score.js';
import { labelsFrom, sheetsOf } from '../../tools/accuracy/sheets.js';
import { short, Tables } from '../../tools/accuracy/tables.js';
import { commitsNamed, lastPulls } from '../../tools/replay/history.js';
import { hazard, project, script } from '../github/support/project.js';
import { Workspace } from '../support/workspace.js';

afterEach(() => vi.restoreAllMocks());

async function printed(run: () => Promise<boolean>) {
  const lines = [];
  vi.spyOn(console, 'log').mockImplementation((line) => lines.push(line.replace(/ +/g, ' ')));
  return { passed: await run(), text: lines.join('\n') };
}

function merge(clone, branch: string, number: number): string {
  clone.git('merge', '--no-ff', '-m', `Merge pull request #${number} from ${branch}`, branch);
  return short(clone.git('rev-parse', 'HEAD'));
}

it('runs a game, takes labels, scores them, and fails a build that loses a good comment', async () => {
  const { dir } = new Workspace();
  const tables = new Tables(dir);
  const saved = () => join(dir, 'run');
  const score = (options: object) => printed(() => scoreBuild(tables, { build: process.cwd(), lanes: 1, ...options }));

  const clone = Workspace.repository(project);
  clone.git('branch', 'release');
  clone.git('checkout', '-b', 'develop');
  clone.git('checkout', '-b', 'feature');
  clone.commit({ 'Assets/Good.cs': script('Good', hazard('a')) });
  clone.commit({ 'Assets/Idle.cs': script('Idle', hazard('b')) });
  clone.git('checkout', 'develop');
  const intoDevelop = merge(clone, 'feature', 1);
  clone.git('checkout', 'release');
  const intoRelease = merge(clone, 'develop', 2);

  mkdirSync(join(dir, 'team'));
  clone.git('clone', '--bare', '.', join(dir, 'team/game'));
  const repo = 'team/game';
  tables.write('games', [
    { repo, head: intoRelease },
    { repo: 'team/absent', head: intoRelease },
  ]);
  tables.write(
    'reviews',
    [intoDevelop, intoRelease].map((commit) => ({ repo, commit, type: 'pull' })),
  );
  const first = await score({ clones: dir, save: saved(), accept: true });

  const answers = itemsOf(savedResults(saved())).map(({ id, finding }) => {
    const label = finding.path.includes('Good') ? 'A' : 'B';
    return JSON.stringify({ id, label, suggestion: 'yes', fate: 'kept', reason: 'Why', quieter: '' });
  });
  writeFileSync(join(dir, 'answers'), answers.join('\n'));
  tables.write('labels', labelsFrom([join(dir, 'answers')], itemsOf(savedResults(saved()))));

  // It counts a finding that reaches two branches once, and lists what it lacks.
  expect(first.text).toContain('2 reviews in 1 games');
  expect(first.text).toContain('2 comments, or their suggestions, still need a label');
  expect(first.text).toContain('Not scored, for lack of a clone: team/absent');
  expect(first.passed).toBe(true);

  // It shows a reader neither the level nor the rule.
  const [sheet] = sheetsOf(itemsOf(savedResults(saved())));
  expect(sheet).toContain('Assets/Good.cs:5');
  expect(sheet).not.toMatch(/warning|unity-null-conditional/);

  // It scores the labelled comments.
  const scored = await score({ from: saved() });
  expect(scored.text).toContain('all 1 of 2 (50%)');
  expect(scored.text).toContain('Suggestions fit to commit: 2 of 2');
  expect(scored.passed).toBe(true);

  // It fails a build that has lost a rule, and names the good comment.
  const [game] = savedResults(saved());
  const quiet = join(dir, 'quiet');
  mkdirSync(quiet);
  const reviews = game.reviews.map((review) => ({ ...review, comments: [] }));
  writeFileSync(join(quiet, 'game.json'), JSON.stringify({ ...game, reviews }));
  const { passed, text } = await score({ from: quiet });
  expect(text).toMatch(/lost: team\/game \w+ unity-null-conditional Assets\/Good.cs:5/);
  expect(text).not.toMatch(/lost: .*Idle/);
  expect(text).toContain('no longer find anything: unity-null-conditional');
  expect(passed).toBe(false);
});

it('replays merged pull requests against their first parent, where a team has enough of them', () => {
  const clone = Workspace.repository(project);
  const git = new Git(clone.dir);
  for (let number = 1; number < 15; number++) clone.git('commit', '--allow-empty', '-m', `Words (#${number})`);
  expect(lastPulls(git, 5)).toBeUndefined();
  const before = git.resolveCommit('HEAD');
  clone.git('checkout', '-b', 'feature');
  clone.commit({ 'Assets/A.cs': 'class A { }' });
  clone.git('checkout', '-');
  const merged = merge(clone, 'feature', 15);
  expect(lastPulls(git, 5)).toEqual(commitsNamed(git, [merged]));
  expect(lastPulls(git, 5)[0].parent).toBe(before);
});

it('draws crash fixes by message, by an added null check and by a filled field', () => {
  const scene = (id: number) => `MonoBehaviour:\n  door: {fileID: ${id}}\n`;
  const clone = Workspace.repository({ 'A.cs': 'a.Go();\n', 'B.unity': scene(0) });
  clone.commit({ 'A.cs': 'a.Run();\n' });
  clone.commit({ 'A.cs': 'if (a != null) a.Run();\n' });
  clone.commit({ 'B.unity': scene(7) });
  clone.commit({ 'C.cs': 'c.Go();\n' });
  clone.git('commit', '--amend', '-m', 'Stop the crash in the shop');
  const drawn = drawCandidates('a/b', clone.dir, 'HEAD', 5, '1').map(({ drawn, files }) => `${drawn} ${files}`);
  expect(drawn).toEqual(['message C.cs', 'code A.cs', 'asset B.unity']);
});

it('takes a finding for a crash only near its line, and about its value', () => {
  const crash = { path: 'A.cs', line: 10, symbol: 'door Door' };
  const finding = { path: 'B.unity', line: 10, symbol: 'door', title: '', message: '', evidence: [] };
  const citing = (line: number) => ({ ...finding, evidence: [{ path: 'A.cs', line, note: '' }] });
  expect(
    [finding, citing(12), citing(13), { ...citing(10), symbol: 'doorBell' }].map((one) => foresees(one, crash)),
  ).toEqual([false, true, false, false]);
});

it.each([
  [{ A: 9, B: 0, C: 0, games: 9 }, undefined],
  [{ A: 10, B: 0, C: 0, games: 2 }, undefined],
  [{ A: 17, B: 2, C: 1, games: 3 }, 'error'],
  [{ A: 7, B: 3, C: 0, games: 3 }, 'warning'],
  [{ A: 6, B: 2, C: 2, games: 3 }, 'notice'],
])('the labels %j give the level %s', (tally, level) => expect(levelEarnedBy(tally)).toBe(level));

it('measures agreement beyond chance', () => {
  const rows = (labels: string) => [...labels].map((label, at) => ({ repo: 'a/b', commit: String(at), label }));
  expect(agreementOf(new Labels(rows('AABB')), rows('ABCB'))).toEqual({ pairs: 4, same: 2, sameA: 3, kappa: 0.5 });
});

it('names the line of a table that is wrong', () => {
  const { dir } = new Workspace({ 'games.tsv': 'repo\thead\na/b\t--upload-pack\n' });
  expect(() => new Tables(dir).read('games')).toThrow(/games.tsv:2: head/);
});

it('the committed tables are whole: each label is of a listed review, and each review of a listed game', () => {
  const tables = new Tables('benchmark');
  const games = new Set(tables.read('games').map(({ repo }) => repo));
  const reviews = new Set(tables.read('reviews').map(({ repo, commit }) => repo + commit));
  expect([...tables.read('reviews'), ...tables.read('crashes')].filter(({ repo }) => !games.has(repo))).toEqual([]);
  const rows = ['labels', 'second-labels', 'released', 'accepted'].flatMap((name) => tables.read(name));
  expect(rows.filter(({ repo, commit }) => !reviews.has(repo + commit))).toEqual([]);
});
