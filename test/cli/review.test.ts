import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.js';
import { behaviour, conditional, creation, findingsOf, ghostref, rules } from './ghostref.js';

const review = `review ${rules}`;

/** `main` has moved on, and mended its old hazard, since `feature` left it. */
function branched(): Workspace {
  const repo = Workspace.repository({ 'A.cs': behaviour('A', conditional) });
  repo.git('branch', 'feature');
  repo.commit({ 'A.cs': behaviour('A') });
  repo.git('switch', '-q', 'feature');
  repo.commit({ 'A.cs': behaviour('A', conditional, creation) });
  repo.write({ 'B.cs': behaviour('B', conditional) });
  return repo;
}

test('compares the files on disk with the merge base of the default branch', async () => {
  expect(await findingsOf(branched().dir, review)).toEqual(['A.cs:8 error', 'B.cs:7 warning']);
});

test('takes a base and a head', async () => {
  const { dir } = branched();
  expect(await findingsOf(dir, `${review} --base HEAD`)).toEqual(['B.cs:7 warning']);
  expect(await findingsOf(dir, `${review} --base main --head feature`)).toEqual(['A.cs:8 error']);
});

test("prefers the remote's default branch, and asks when there is none", async () => {
  const repo = branched();
  repo.git('branch', '-m', 'main', 'release');
  expect(await ghostref(repo.dir, review)).toMatchObject({ code: 2, stderr: expect.stringContaining('--base') });
  repo.git('update-ref', 'refs/remotes/origin/live', 'feature');
  repo.git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/live');
  expect(await findingsOf(repo.dir, review)).toEqual(['B.cs:7 warning']);
});

test('--fix mends only what the change introduces', async () => {
  const repo = branched();
  await ghostref(repo.dir, `${review} --fix`);
  expect(repo.read('A.cs')).toContain(conditional);
  expect(repo.read('B.cs')).not.toContain(conditional);
});

test('uses the settings that lie on disk', async () => {
  const repo = branched();
  repo.write({ '.github/ghostref.yml': 'rules: { new-unity-object: notice }' });
  expect(await findingsOf(repo.dir, review)).toEqual(['A.cs:8 notice', 'B.cs:7 warning']);
});
