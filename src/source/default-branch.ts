import { GitError, type Git } from './git.js';

const usualNames = ['main', 'master', 'trunk', 'develop'];

/** The ref of the branch that pull requests most likely go to. */
export function defaultBranch(git: Git): string {
  const candidates = [
    'refs/remotes/origin/HEAD',
    ...usualNames.flatMap((name) => [`refs/remotes/origin/${name}`, `refs/heads/${name}`]),
  ];
  const existing = git.text(['for-each-ref', '--format=%(refname)', ...candidates]).split('\n');
  const found = candidates.find((ref) => existing.includes(ref));
  if (found) return found;
  const branches = git.text(['for-each-ref', '--format=%(refname)', 'refs/heads']).trim();
  if (branches !== '' && !branches.includes('\n')) return branches;
  throw new GitError('The default branch is not known here. Name the base with --base.');
}

/** The commit of `head`, and the one from which it left `base`. */
export function commitsToCompare(git: Git, base: string, head: string): { mergeBase: string; head: string } {
  const commits = git.resolveCommits([base, head]);
  const mergeBase = git.tryCommit(['merge-base', ...commits]);
  if (mergeBase) return { mergeBase, head: commits[1]! };
  const isShallow = git.tryText(['rev-parse', '--is-shallow-repository']) === 'true';
  const advice = isShallow ? ' The clone is shallow: fetch more history, or use review --pr.' : '';
  throw new GitError(`"${base}" and "${head}" have no commit in common.${advice}`);
}
