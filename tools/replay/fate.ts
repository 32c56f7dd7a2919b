// What the team later did about a commented hazard.
import type { Analysis } from '../../src/review/finding.js';
import { renamedFingerprints } from '../../src/review/fingerprints.js';
import { changesBetween } from '../../src/source/changes.js';
import type { GitSnapshot } from '../../src/source/git-snapshot.js';
import type { Git } from '../../src/source/git.js';
import { groupBy } from '../../src/source/group.js';
import type { Comment } from './comment.js';

/** `removed` if it is gone from the last version of its file, `unknown` if that version cannot be analysed. */
export type Fate = 'removed' | 'kept' | 'unknown';

export interface Future {
  readonly git: Git;
  /** The commented commit. */
  readonly head: GitSnapshot;
  /** What a later commit still has that the commented commit's parent did not. */
  review(later: GitSnapshot, rules: string[], paths: string[]): Promise<Analysis>;
}

export async function withFates(comments: readonly Comment[], future: Future): Promise<Comment[]> {
  if (comments.length === 0) return [];
  const lastVersionOf = lastVersions(future);
  const sought = comments.map((comment) => ({ comment, ...lastVersionOf(comment.findings[0]!.path) }));
  const fates = new Map<Comment, Fate>();
  for (const [snapshot, group] of groupBy(sought, (each) => each.snapshot)) {
    const [rules, paths] = [group.map(({ comment }) => comment.rule), group.map(({ path }) => path)];
    const later = snapshot === future.head ? undefined : await future.review(snapshot, [...new Set(rules)], paths);
    for (const { comment, path } of group) fates.set(comment, later ? fateIn(later, comment, path) : 'kept');
  }
  return comments.map((comment) => ({ ...comment, fate: fates.get(comment)! }));
}

function fateIn({ findings, skipped }: Analysis, { findings: [old] }: Comment, path: string): Fate {
  const { rule, fingerprint, cause, symbol } = old!;
  const there = findings.filter((finding) => finding.path === path && finding.rule === rule);
  const isKept =
    there.some(
      (each) => each.fingerprint === fingerprint || each.symbol === symbol || (cause && each.cause === cause),
    ) || renamedFingerprints([fingerprint], there).size > 0;
  if (isKept) return 'kept';
  return skipped.some((each) => each.path === path || each.path === `<${rule}>`) ? 'unknown' : 'removed';
}

/** Follows a file to the tip of the history, or else to just before it was deleted. */
function lastVersions({ git, head }: Future): (path: string) => { snapshot: GitSnapshot; path: string } {
  const snapshots = new Map([[head.commit, head]]);
  const at = (commit: string): GitSnapshot =>
    snapshots.get(commit) ?? snapshots.set(commit, head.at(commit)).get(commit)!;
  const tip = at(git.resolveCommit('HEAD'));
  let renames: Map<string | undefined, string | undefined> | undefined;
  return (path) => {
    if (tip.entry(path)) return { snapshot: tip, path };
    renames ??= new Map(changesBetween(head, tip).map(({ basePath, headPath }) => [basePath, headPath]));
    const renamed = renames.get(path);
    if (renamed) return { snapshot: tip, path: renamed };
    const search = ['log', '--no-renames', '--diff-filter=D', '--ancestry-path', '--format=%P', `${head.commit}..HEAD`];
    const before = git
      .tryText([...search, '--', `:(literal)${path}`])
      ?.split('\n')
      .at(-1)
      ?.split(' ')[0];
    return { snapshot: before && at(before).entry(path) ? at(before) : head, path };
  };
}
