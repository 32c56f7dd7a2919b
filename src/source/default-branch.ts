import { GitError, type Git } from './git.js';

const usualNames = ['main', 'master', 'trunk', 'develop'];

const fetchAll = 'git fetch origin "+refs/heads/*:refs/remotes/origin/*"';

/** The ref of the branch that pull requests most likely go to. */
export function defaultBranch(git: Git): string {
  const rows = git.text(['for-each-ref', '--format=%(refname) %(symref)', 'refs/heads', 'refs/remotes']);
  const refs = Array.from(rows.matchAll(/^(refs\/(?:heads|remotes\/([^/]+))\/(\S+)) (\S*)$/gm), (row) => {
    return { ref: row[4] || row[1]!, remote: row[2], name: row[3]! };
  });
  const named = (name: string): (typeof refs)[number] | undefined => {
    const alike = refs.filter((ref) => ref.name === name);
    return alike.find(({ remote }) => remote === 'origin') ?? alike[0];
  };
  const declared = named('HEAD');
  if (declared) return declared.ref;

  const isAlone = new Set(refs.map(({ name }) => name)).size === 1;
  const found = usualNames.map(named).find(Boolean) ?? (isAlone ? refs[0] : undefined);
  // The only branch of a partial copy may well be the change itself.
  if (found && (!isAlone || /^(main|master)$/.test(found.name) || !isPartialCopy(git))) return found.ref;
  const advice = isPartialCopy(git) ? `Fetch it with: ${fetchCommand(git)}\nThen name` : 'Name';
  throw new GitError(`The default branch is not known here. ${advice} the base with --base.`);
}

function isShallow(git: Git): boolean {
  return git.tryText(['rev-parse', '--is-shallow-repository']) === 'true';
}

/** Whether the clone was made without some of its remote's history or branches. */
function isPartialCopy(git: Git): boolean {
  const refspecs = git.tryText(['config', '--get-all', 'remote.origin.fetch']);
  return (refspecs !== undefined && !refspecs.includes('*')) || isShallow(git);
}

function fetchCommand(git: Git): string {
  return isShallow(git) ? fetchAll.replace('fetch', 'fetch --unshallow') : fetchAll;
}

/** The commit of `head`, and the one from which it left `base`. */
export function commitsToCompare(git: Git, base: string, head: string): { mergeBase: string; head: string } {
  const advice = (): string =>
    isPartialCopy(git) ? `\nThe clone is incomplete. Fetch the rest with: ${fetchCommand(git)}` : '';
  let commits: string[];
  try {
    commits = git.resolveCommits([base, head]);
  } catch (error) {
    throw new GitError((error as Error).message + advice(), { cause: error });
  }
  const mergeBase = git.tryCommit(['merge-base', ...commits]);
  if (mergeBase) return { mergeBase, head: commits[1]! };
  throw new GitError(`"${base}" and "${head}" have no commit in common.${advice()}`);
}
