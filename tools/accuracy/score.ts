// Turns a run and the labels into figures.
import { groupBy } from '../../src/source/group.js';
import type { Replayed } from '../replay/replay.js';
import { hazardsIn, type Item } from './items.js';
import { isSameClaim, type Labels, reviewKey } from './labels.js';
import { type Row, short } from './tables.js';
import type { GameResult } from './worker.js';

export interface Tally {
  readonly A: number;
  readonly B: number;
  readonly C: number;
  readonly unlabelled: number;
  /** Those with a labelled item. */
  readonly games: number;
}

export function tallyOf(items: readonly Item[], labels: Labels): Tally {
  const byLabel = groupBy(items, (item) => labels.of(item)?.label);
  const count = (label: 'A' | 'B' | 'C' | undefined): number => byLabel.get(label)?.length ?? 0;
  const games = new Set(items.filter((item) => labels.of(item)).map(({ repo }) => repo)).size;
  return { A: count('A'), B: count('B'), C: count('C'), unlabelled: count(undefined), games };
}

/** The level that the labels give a kind, once there are ten of them from three games. */
export function levelEarnedBy({ A, B, C, games }: Tally): 'error' | 'warning' | 'notice' | undefined {
  const labelled = A + B + C;
  if (labelled < 10 || games < 3) return undefined;
  return A >= 0.85 * labelled ? 'error' : A >= 0.7 * labelled ? 'warning' : 'notice';
}

/** Whether a condition removes at least three B or C comments in two games, and more of those than A comments. */
export function earnsItsPlace(hidden: readonly Item[], labels: Labels): boolean {
  const needless = hidden.filter((item) => ['B', 'C'].includes(labels.of(item)?.label ?? ''));
  const { games } = tallyOf(needless, labels);
  return needless.length >= 3 && games >= 2 && needless.length > tallyOf(hidden, labels).A;
}

/** The pull requests with an error, and those among them whose errors are all labelled B or C. */
export function blockedBy(comments: readonly Item[], labels: Labels): { blocked: number; forNothing: number } {
  const errors = comments.filter(({ finding }) => finding.level === 'error');
  const tallies = Array.from(groupBy(errors, reviewKey).values(), (group) => tallyOf(group, labels));
  return { blocked: tallies.length, forNothing: tallies.filter(({ A, unlabelled }) => A + unlabelled === 0).length };
}

export interface Comparison {
  /** The other build's comments that are labelled A, in the reviews that were run. */
  readonly good: readonly Row<'accepted'>[];
  readonly lost: readonly Row<'accepted'>[];
  readonly needless: number;
  readonly silenced: number;
  /** The rules that found something in these reviews, and now find nothing. */
  readonly silentRules: readonly string[];
}

export function compareWith(rows: readonly Row<'accepted'>[], results: readonly GameResult[], labels: Labels): Comparison {
  const reviews = new Map<string, Replayed>(
    results.flatMap(({ repo, reviews }) => reviews.map((one) => [reviewKey({ repo, commit: short(one.sha) }), one])),
  );
  const ran = rows.filter((row) => reviews.has(reviewKey(row)));
  // Another rule may have taken the place over.
  const isGone = (row: Row<'accepted'>): boolean =>
    !hazardsIn(reviews.get(reviewKey(row))!).some(
      (place) => isSameClaim(place, row) || (place.path === row.path && place.line === row.line),
    );
  const comments = ran.filter(({ level }) => level !== 'notice');
  const good = comments.filter((row) => labels.ofRow(row)?.label === 'A');
  const needless = comments.filter((row) => ['B', 'C'].includes(labels.ofRow(row)?.label ?? ''));
  const active = new Set(
    [...reviews.values()].flatMap((one) => [...hazardsIn(one), ...one.notices]).map(({ rule }) => rule),
  );
  return {
    good,
    lost: good.filter(isGone),
    needless: needless.length,
    silenced: needless.filter(isGone).length,
    silentRules: [...new Set(ran.map(({ rule }) => rule))].filter((rule) => !active.has(rule)),
  };
}
