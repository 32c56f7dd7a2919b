import type { Pull, StandIn } from '../support/github/index.js';
import type { Memory } from './fleet.js';

export interface Measured {
  readonly github: StandIn;
  readonly expected: ReadonlyMap<Pull, readonly string[]>;
  readonly replyMs: readonly number[];
  /** Sampled at even steps of the traffic, after the last kill. */
  readonly memory: readonly Memory[];
}

export interface Line {
  readonly text: string;
  readonly holds: boolean;
}

/** A tenth of the time that GitHub waits. */
const MOST_REPLY_MS = 1000;
const MOST_GROWTH = 1.1;

/** Each head has hazards, so a check that is not neutral did not see them. */
export function isConcluded(pull: Pull): boolean {
  const check = pull.checks.at(-1);
  return check?.conclusion === 'neutral' && !check.external_id.endsWith('failed');
}

export function verdictOf({ github, expected, replyMs, memory }: Measured): Line[] {
  const pulls = [...expected.keys()];
  const concluded = pulls.filter(isConcluded).length;
  const checks = github.repositories.flatMap(({ checkRuns }) => checkRuns);
  const open = checks.filter(({ status }) => status !== 'completed').length;

  const counts = [...expected].flatMap(([pull, paths]) =>
    paths.map((path) => pull.comments.filter((comment) => comment.path === path).length),
  );
  const lost = counts.filter((count) => count === 0).length;
  const doubled = counts.filter((count) => count > 1).length;
  const emptyReviews = pulls.flatMap(({ reviews, comments }) =>
    reviews.filter(({ id }) => !comments.some((comment) => comment.pull_request_review_id === id)),
  ).length;

  const sorted = replyMs.toSorted((a, b) => a - b);
  const percentile = (share: number): number => Math.round(sorted[Math.ceil(sorted.length * share) - 1]!);
  const quarter = memory.length / 4;
  const byQuarter = (extreme: typeof Math.max, part: (sample: Memory) => number): number[] =>
    [0, 1, 2, 3].map((index) => extreme(...memory.slice(index * quarter, (index + 1) * quarter).map(part)));
  const peaks = byQuarter(Math.max, ({ servers, workers }) => servers + workers);
  const parts = [
    `servers ${byQuarter(Math.max, ({ servers }) => servers).join(', ')}`,
    `workers ${byQuarter(Math.max, ({ workers }) => workers).join(', ')}`,
    // A leak would raise what is left after a collection.
    `the servers' smallest heap ${byQuarter(Math.min, ({ serverHeaps }) => serverHeaps).join(', ')}`,
  ];

  return [
    { text: `${concluded} of ${pulls.length} final heads have a concluded check`, holds: concluded === pulls.length },
    { text: `${open} of ${checks.length} check runs are left in progress`, holds: open === 0 },
    { text: `of ${counts.length} comments, ${lost} are lost and ${doubled} doubled`, holds: lost + doubled === 0 },
    { text: `${emptyReviews} reviews have no comment`, holds: emptyReviews === 0 },
    { text: `${github.violations.length} requests break GitHub's API description`, holds: !github.violations.length },
    {
      text: `webhook replies: median ${percentile(0.5)} ms, 99th percentile ${percentile(0.99)} ms`,
      holds: percentile(0.99) < MOST_REPLY_MS,
    },
    {
      text: `peak memory in each quarter after the last kill: ${peaks.join(', ')} MB (${parts.join('; ')})`,
      holds: peaks[3]! <= MOST_GROWTH * Math.max(...peaks.slice(0, 3)),
    },
  ];
}
