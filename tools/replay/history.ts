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

/** What GitHub writes when it merges or squashes a pull request. */
const mergedPull = /^Merge pull request #\d+/;
const squashedPull = /\(#\d+\)$/;
/** With fewer than this, a team does most of its work without pull requests. */
const fewestPulls = 15;

/** The last `count` commits that change code or assets, oldest first. Merges and the root are left out. */
export function lastCommits(git: Git, count: number, tip = 'HEAD'): Commit[] {
  const options = ['--no-merges', '--min-parents=1', '--full-history', `--max-count=${count}`];
  return logOf(git, [...options, tip, '--', ...reviewedFiles]).reverse();
}

/**
 * The last `count` pull requests that change code or assets, oldest first, each against its first parent.
 * Undefined where the team has few pull requests.
 */
export function lastPulls(git: Git, count: number, tip = 'HEAD'): Commit[] | undefined {
  const pulls = logOf(git, ['--min-parents=1', tip]).filter(
    ({ subject }) => mergedPull.test(subject) || squashedPull.test(subject),
  );
  if (pulls.length < fewestPulls) return undefined;
  const chosen: Commit[] = [];
  for (const pull of pulls) {
    if (chosen.length === count) break;
    const names = ['diff-tree', '-r', '--no-renames', '--name-only', pull.parent, pull.sha, '--', ...reviewedFiles];
    if (git.text(names) !== '') chosen.push(pull);
  }
  return chosen.reverse();
}

/** These commits, in this order, each with its first parent. */
export function commitsNamed(git: Git, shas: readonly string[]): Commit[] {
  return shas.length === 0 ? [] : logOf(git, ['--no-walk=unsorted', ...shas]);
}

export function logOf(git: Git, args: readonly string[]): Commit[] {
  const log = git.text(['log', '--format=%H %P%x09%s', ...args]);
  return Array.from(log.matchAll(/^(\w+) (\w+)[^\t\n]*\t(.*)$/gm), ([, sha, parent, subject]) => ({
    sha: sha!,
    parent: parent!,
    subject: subject!,
  }));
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
