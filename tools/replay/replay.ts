import { citedPaths } from '../../src/github/comments/plan.js';
import type { Analysis } from '../../src/review/finding.js';
import { settingsPath } from '../../src/review/settings/load.js';
import { listCommit } from '../../src/source/git-listing.js';
import { type GitSnapshot, listedSnapshot } from '../../src/source/git-snapshot.js';
import { Git } from '../../src/source/git.js';
import type { Skipped } from '../../src/source/snapshot.js';
import { decode } from '../../src/syntax/decode.js';
import type { Build } from './build.js';
import { type Comment, explain, type Explained, toComment } from './comment.js';
import { withFates } from './fate.js';
import { type Commit, pullFiles } from './history.js';

export interface Replayed extends Commit {
  readonly comments: readonly Comment[];
  /** The hazards without a comment, which only the review's body lists. */
  readonly listed: readonly Explained[];
  readonly notices: readonly Explained[];
  /** With `conditions`: the findings for which a condition holds, at the level that they would have without it. */
  readonly conditioned?: readonly Explained[];
  readonly skipped: readonly Skipped[];
  readonly milliseconds: number;
}

export interface ReplayOptions {
  readonly rules?: string[] | undefined;
  /** Also find out which of the commented hazards were removed later. */
  readonly removed?: boolean | undefined;
  /** Also review with no condition in effect, to see what each one hides. */
  readonly conditions?: boolean | undefined;
}

/** Reviews each commit against its parent, with the settings of the clone's newest commit. */
export async function* replay(
  build: Build,
  clone: string,
  commits: readonly Commit[],
  { rules, removed, conditions }: ReplayOptions = {},
): AsyncGenerator<Replayed> {
  const git = new Git(clone);
  git.noteCommits(commits.flatMap(({ sha, parent }) => [sha, parent]));
  let head = listedSnapshot(git, listCommit(git, git.resolveCommit('HEAD')));
  const settingsFile = head.read(settingsPath);
  const { settings } = await build.loadSettings(settingsFile && decode(settingsFile).text);
  const shared = { settings, cache: new build.SourceCache() };
  for (const commit of commits) {
    const started = performance.now();
    const base = head.commit === commit.parent ? head : head.at(commit.parent);
    head = base.at(commit.sha);
    const analysis = await build.review({ ...shared, base, head, rules });
    const { comments, listed } = await plan(build, git, commit, analysis, settings.maxComments);
    const milliseconds = Math.round(performance.now() - started);
    const review = (later: GitSnapshot, ids: string[], paths: string[]): Promise<Analysis> =>
      build.review({ ...shared, base, head: later, rules: ids, paths });
    const tagged = conditions ? await build.review({ ...shared, base, head, rules, tagConditions: true }) : undefined;
    yield {
      ...commit,
      comments: removed ? await withFates(comments, { git, head, review }) : comments,
      listed,
      notices: analysis.findings.filter(({ level }) => level === 'notice').map((each) => explain(each, analysis)),
      ...(tagged && {
        conditioned: tagged.findings.filter((each) => each.conditions?.length).map((each) => explain(each, tagged)),
      }),
      skipped: analysis.skipped,
      milliseconds,
    };
  }
}

async function plan(
  build: Build,
  git: Git,
  commit: Commit,
  analysis: Analysis,
  maxComments: number,
): Promise<Pick<Replayed, 'comments' | 'listed'>> {
  const findings = build.hazardsOf(analysis.findings);
  if (findings.length === 0) return { comments: [], listed: [] };
  const draft = await build.draftReview({
    findings,
    analysis,
    maxComments,
    files: pullFiles(git, commit, new Set(citedPaths(findings))),
    counts: { fresh: findings.length, stillOpen: 0, fixed: 0 },
    links: new build.Links({ repositoryUrl: '', sha: commit.sha, publicUrl: undefined }, analysis),
  });
  // A build of 0.1 has neither file comments nor causes.
  const drafted = [...draft.comments, ...(draft.fileComments ?? [])];
  const listed = build.uncommented?.(findings, drafted) ?? [];
  return {
    comments: drafted.map((comment) => toComment(comment, commit, analysis)),
    listed: listed.map((finding) => explain(finding, analysis)),
  };
}
