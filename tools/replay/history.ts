import { Git } from '../../src/source/git.js';

export interface Commit {
  readonly sha: string;
  readonly parent: string;
  readonly subject: string;
}

/** The last `count` commits that change C#, oldest first. Merges and the root are no pull requests. */
export function lastCommits(clone: string, count: number): Commit[] {
  const options = ['--no-merges', '--min-parents=1', '--full-history', `--max-count=${count}`, '--format=%H %P %s'];
  const log = new Git(clone).text(['log', ...options, 'HEAD', '--', '*.cs']);
  return [...log.matchAll(/^(\w+) (\w+) (.*)$/gm)]
    .map(([, sha, parent, subject]) => ({ sha: sha!, parent: parent!, subject: subject! }))
    .reverse();
}
