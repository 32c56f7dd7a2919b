import { expect, it } from 'vitest';
import { Git } from '../../src/source/git.js';
import { loadBuild } from '../../tools/replay/build.js';
import { lastCommits } from '../../tools/replay/history.js';
import { replay } from '../../tools/replay/replay.js';
import { hazard, mended, project, script, settingsPath, turret } from '../github/support/project.js';
import { Workspace } from '../support/workspace.js';

it('gives the comments that the App would post, and what became of them', async () => {
  const clone = Workspace.repository({ ...project, [settingsPath]: 'max-comments: 3' });
  const wide = Buffer.from(`\uFEFF${script('Wide', hazard('c'), hazard('d'))}`, 'utf16le');
  clone.commit({ ...turret(hazard('a'), hazard('b')), 'Assets/Brief.cs': script('Brief', hazard('e')) });
  clone.commit({ 'README.md': 'Neither code nor an asset' });
  clone.commit({
    'Assets/Wide.cs': wide,
    'Assets/Brief.cs': null,
    'Assets/A.cs': script('A', hazard('f'), hazard('g'), hazard('h')),
  });
  clone.commit({ 'Assets/Turret.cs': null, 'Assets/Towers/Turret.cs': script('Turret', mended('a'), hazard('b')) });
  clone.commit({ 'Assets/Wider.cs': Buffer.from(`\uFEFF${script('Wider', hazard('i'))}`, 'utf16le') });

  const results = [];
  const options = { rules: ['unity-null-conditional'], removed: true };
  const commits = lastCommits(new Git(clone.dir), 10);
  for await (const result of replay(await loadBuild(process.cwd()), clone.dir, commits, options)) results.push(result);

  const summaries = results.map(({ comments }) => comments.map(({ path, line, fate }) => `${path}:${line} ${fate}`));
  expect(summaries).toEqual([
    ['Assets/Brief.cs:5 kept', 'Assets/Turret.cs:5 removed', 'Assets/Turret.cs:7 kept'],
    ['Assets/A.cs:5 kept', 'Assets/A.cs:7 kept', 'Assets/A.cs:9 kept'],
    [],
    ['Assets/Wider.cs:null kept'],
  ]);
  expect(results[1].listed.map(({ path, line }) => `${path}:${line}`)).toEqual([
    'Assets/Wide.cs:5',
    'Assets/Wide.cs:7',
  ]);
  expect(results[0].comments[1]).toMatchObject({
    commit: commits[0].sha,
    text: expect.stringMatching(/^\*\*[^]*```suggestion/),
    findings: [{ fix: { safety: 'safe', diff: expect.stringContaining('+    public void Hit_a() { if (a != null)') } }],
  });
});
