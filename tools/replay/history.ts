import { assetSuffixes } from '../../src/assets/formats.js';
import type { PullFile } from '../../src/github/api/pulls.js';
import type { Git } from '../../src/source/git.js';

export interface Commit {
  readonly sha: string;
  readonly parent: string;
  readonly subject: string;
}

const reviewedFiles = ['.cs', '.asmdef', '.meta', ...assetSuffixes].map((suffix) => `*${suffix}`);
const statuses: Record<string, string> = { A: 'added', D: 'removed', R: 'renamed' };
/** GitHub leaves out the patch of a large file. It does not publish the size. */
const largestPatch = 500_000;

/** The last `count` commits that change code or assets, oldest first. Merges and the root are no pull requests. */
export function lastCommits(git: Git, count: number): Commit[] {
  const options = ['--no-merges', '--min-parents=1', '--full-history', `--max-count=${count}`, '--format=%H %P %s'];
  const log = git.text(['log', ...options, 'HEAD', '--', ...reviewedFiles]);
  return [...log.matchAll(/^(\w+) (\w+) (.*)$/gm)]
    .map(([, sha, parent, subject]) => ({ sha: sha!, parent: parent!, subject: subject! }))
    .reverse();
}

/** The files that differ, without patches. */
export function changedFiles(git: Git, from: string, to: string): PullFile[] {
  const list = (renames: string): string[] => ['diff-tree', '-r', renames, '--name-status', '-z', from, to];
  // Only exact renames can be found where the clone lacks a blob.
  const listing = git.tryText(list('-M')) ?? git.text(list('-M100%'));
  return Array.from(listing.matchAll(/(?:R\d+\0([^\0]+)|(\w))\0([^\0]+)\0/g), ([, former, letter = 'R', filename]) => ({
    filename: filename!,
    status: statuses[letter] ?? 'modified',
    ...(former && { previous_filename: former }),
  }));
}

/** What GitHub would list of the commit's files among `paths`. */
export function pullFiles(git: Git, { parent, sha }: Commit, paths: ReadonlySet<string>): PullFile[] {
  return changedFiles(git, parent, sha).flatMap((file) => {
    const names = [file.filename, ...(file.previous_filename ? [file.previous_filename] : [])];
    if (!names.some((name) => paths.has(name))) return [];
    const literal = names.map((name) => `:(literal)${name}`);
    const text = git.tryText(['diff-tree', '-r', '-M', '-U3', parent, sha, '--', ...literal]) ?? '';
    const start = text.indexOf('\n@@ ');
    return start < 0 || text.length > largestPatch ? file : { ...file, patch: text.slice(start + 1) };
  });
}
