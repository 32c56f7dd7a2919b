// What a run gives to be labelled: its comments, its notices and the findings that a condition dropped.
import { digest } from '../../src/review/fingerprints.js';
import { groupBy } from '../../src/source/group.js';
import type { Explained, Place } from '../replay/comment.js';
import type { Replayed } from '../replay/replay.js';
import { type Row, short } from './tables.js';
import type { GameResult } from './worker.js';

export interface Item {
  readonly id: string;
  readonly repo: string;
  readonly commit: string;
  readonly shown: Row<'labels'>['shown'];
  readonly finding: Explained;
  /** Every place of the finding's cause. */
  readonly places: readonly Place[];
  /** What keeps it from being a comment: its conditions, and `kind:KIND` if the kind alone is a notice. */
  readonly hiddenBy: readonly string[];
}

/** A change reaches several branches by several pull requests, so only the first review with a finding counts. */
export function itemsOf(results: readonly GameResult[]): Item[] {
  return results.flatMap(({ repo, reviews }) => {
    const seen = new Set<string>();
    return reviews.flatMap((review) => {
      const items = itemsIn(repo, review);
      const keysOf = ({ shown, places }: Item): string[] => places.map(({ fingerprint }) => shown + fingerprint);
      const fresh = items.filter((item) => !keysOf(item).some((key) => seen.has(key)));
      items.flatMap(keysOf).forEach((key) => seen.add(key));
      return fresh;
    });
  });
}

/** All that a review reports as an error or a warning, with or without a comment of its own. */
export function hazardsIn({ comments, listed }: Replayed): Place[] {
  return [...comments.flatMap(({ places }) => places), ...listed];
}

const causeOf = ({ rule, cause }: Place): string => `${rule} ${cause}`;

function itemsIn(repo: string, review: Replayed): Item[] {
  const commit = short(review.sha);
  const item = (shown: Item['shown'], finding: Explained, places: readonly Place[], hiddenBy: string[]): Item => {
    const id = digest(repo, commit, finding.rule, finding.cause, finding.path, String(finding.line)).slice(0, 10);
    return { id, repo, commit, shown, finding, places, hiddenBy };
  };
  const reported = new Set(hazardsIn(review).map(causeOf));
  const quiet = (findings: readonly Explained[] = []): Map<string, Explained[]> =>
    groupBy(
      findings.filter((finding) => !reported.has(causeOf(finding))),
      causeOf,
    );
  const [notices, conditioned] = [quiet(review.notices), quiet(review.conditioned)];
  const comments = review.comments.map(({ findings: [first], places }) => {
    const own = places.filter((place) => causeOf(place) === causeOf(first!));
    return item('comment', first!, own, []);
  });
  const lowered = [...notices].map(([cause, places]) => {
    const first = places[0]!;
    const twin = conditioned.get(cause)?.find(({ path, line }) => path === first.path && line === first.line);
    return item('notice', first, places, review.conditioned ? reasonsOf(twin ?? first) : []);
  });
  const dropped = [...conditioned]
    .filter(([cause]) => !notices.has(cause))
    .map(([, places]) => item('dropped', places[0]!, places, reasonsOf(places[0]!)));
  return [...comments, ...lowered, ...dropped];
}

function reasonsOf({ level, kind, conditions = [] }: Explained): string[] {
  const isNoticeKind = level === 'notice' && !conditions.includes(`advice:${kind}`);
  return [...conditions, ...(isNoticeKind ? [`kind:${kind}`] : [])];
}

/** Tells one suggestion from another without storing the game's code. */
export function fixDigestOf({ finding: { fix } }: Item): string {
  return fix?.diff ? digest(fix.diff).slice(0, 8) : '';
}

export function factsOf({ repo, commit, finding }: Item): Omit<Row<'accepted'>, 'level'> {
  const { rule, kind, path, line, cause } = finding;
  return { repo, commit, rule, kind, path, line, cause };
}
