import { groupBy } from '../../src/source/group.js';
import { print } from '../replay/print.js';
import type { CrashResult } from './crashes.js';
import { fixDigestOf, type Item } from './items.js';
import { agreementOf, type Labels } from './labels.js';
import { blockedBy, type Comparison, earnsItsPlace, levelEarnedBy, type Tally, tallyOf } from './score.js';
import type { Row } from './tables.js';
import type { GameResult } from './worker.js';

/** The engine applies these to every rule, so they are counted across rules. */
const engineTags =
  /:(?:imported|old-cause|other-build|test-code|not-in-player|unused-asset|unreachable-\w+|no-caller-yet|not-in-build-yet)$/;

const share = (part: number, whole: number): string =>
  `${part} of ${whole}${whole > 0 ? ` (${Math.round((100 * part) / whole)}%)` : ''}`;

function row(name: string, { A, B, C, unlabelled, games }: Tally, remark = ''): void {
  const notes = [C > 0 && `${C} false`, unlabelled > 0 && `${unlabelled} unlabelled`, remark].filter(Boolean);
  print(
    `  ${name.padEnd(66)} ${share(A, A + B + C).padEnd(18)} ${String(games).padStart(2)} games  ${notes.join(', ')}`.trimEnd(),
  );
}

const sortedGroups = <T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] =>
  [...groupBy(items, keyOf)].sort(([a], [b]) => a.localeCompare(b, 'en'));

export function printRun(results: readonly GameResult[], missing: readonly string[]): void {
  const reviews = results.flatMap((result) => result.reviews);
  const times = reviews.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  const at = (fraction: number): number | undefined => times[Math.floor(fraction * (times.length - 1))];
  const games = results.filter((result) => result.reviews.length > 0).length;
  if (reviews.length > 0)
    print(`${reviews.length} reviews in ${games} games: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`);
  if (missing.length > 0) print(`Not scored, for lack of a clone: ${missing.join(', ')}`);
  for (const { repo, failure } of results) if (failure) print(`FAILED: ${repo}: ${failure}`);
}

export function printPrecision(items: readonly Item[], labels: Labels): void {
  const comments = items.filter(({ shown }) => shown === 'comment');
  print('\nComments that are worth acting on (A)');
  row('all', tallyOf(comments, labels));
  for (const [level, group] of sortedGroups(comments, ({ finding }) => finding.level))
    row(`${level}s`, tallyOf(group, labels));
  const { blocked, forNothing } = blockedBy(comments, labels);
  print(`  Blocked for nothing: ${share(forNothing, blocked)} blocked reviews`);

  const suggested = comments.filter((item) => fixDigestOf(item) !== '');
  const judged = groupBy(suggested, (item) => labels.suggestionOf(item));
  const [yes, ugly, wrong] = (['yes', 'ugly', 'wrong'] as const).map((verdict) => judged.get(verdict) ?? []);
  const safe = wrong!.filter(({ finding }) => finding.fix?.safety === 'safe').length;
  const fit = share(yes!.length, yes!.length + ugly!.length + wrong!.length);
  print(`  Suggestions fit to commit: ${fit}; ${ugly!.length} ugly, ${wrong!.length} wrong (${safe} marked safe)`);

  print('\nBy rule and kind');
  for (const [rule, ofRule] of sortedGroups(comments, ({ finding }) => finding.rule)) {
    row(rule, tallyOf(ofRule, labels));
    for (const [kind, group] of sortedGroups(ofRule, ({ finding }) => `${finding.kind} (${finding.level})`)) {
      const tally = tallyOf(group, labels);
      const earned = levelEarnedBy(tally);
      row(`  ${kind}`, tally, earned && earned !== group[0]!.finding.level ? `the labels say ${earned}` : '');
    }
  }
}

/** The most costly first. A notice of a run without `--conditions` is listed under its kind. */
export function printHidden(items: readonly Item[], labels: Labels): void {
  const hidden = items.filter(({ shown }) => shown !== 'comment');
  const reasons = hidden.flatMap((item) =>
    (item.hiddenBy.length > 0 ? item.hiddenBy : [`notice:${item.finding.kind}`]).map((tag) => ({
      item,
      name: engineTags.test(tag) ? tag : `${item.finding.rule} ${tag}`,
    })),
  );
  const rows = sortedGroups(reasons, ({ name }) => name).map(([name, group]) => {
    const ofTag = group.map(({ item }) => item);
    return { name, ofTag, tally: tallyOf(ofTag, labels) };
  });
  print('\nNotices and dropped findings that are worth acting on, by what hides them');
  row('all', tallyOf(hidden, labels));
  for (const { name, ofTag, tally } of rows
    .filter(({ tally }) => tally.games > 0)
    .sort((a, b) => b.tally.A - a.tally.A)) {
    const isCondition = /(?:^| )(?:drop|lower|cap|advice):/.test(name);
    const earned = levelEarnedBy(tally) ?? 'notice';
    if (isCondition) row(name, tally, earnsItsPlace(ofTag, labels) ? '' : 'not justified by the labels');
    else row(name, tally, earned === 'notice' ? '' : `the labels say ${earned}`);
  }
}

export function printComparison(name: string, { good, lost, needless, silenced }: Comparison, labels: Labels): void {
  print(`\nAgainst ${name}: ${share(good.length - lost.length, good.length)} A comments are still posted`);
  print(`  ${share(silenced, needless)} B and C comments are silenced`);
  for (const one of lost) {
    print(`  lost: ${one.repo} ${one.commit} ${one.rule} ${one.path}:${one.line} (${labels.ofRow(one)!.reason})`);
  }
}

export function printCrashes(crashes: readonly CrashResult[]): void {
  if (crashes.length === 0) return;
  const line = (name: string, group: readonly CrashResult[]): void => {
    const notices = group.filter(({ found }) => found?.level === 'notice').length;
    const comments = group.filter(({ found }) => found).length - notices;
    print(`  ${name.padEnd(28)} ${share(comments, group.length).padEnd(18)} ${notices} more get a notice`);
  };
  print('\nCrashes that get a comment before their fix');
  line('all', crashes);
  for (const [category, group] of sortedGroups(crashes, ({ crash }) => crash.category)) line(category, group);
}

export function printAgreement(labels: Labels, second: readonly Row<'labels'>[]): void {
  const { pairs, same, sameA, kappa } = agreementOf(labels, second);
  if (pairs === 0) return;
  print(`\nA second reader gave the same label to ${share(same, pairs)} comments`);
  print(`  They agree on whether it is A for ${share(sameA, pairs)}; Cohen's kappa is ${kappa.toFixed(2)}`);
}

export function printUnlabelled(items: readonly Item[], labels: Labels): void {
  const waiting = items.filter((item) => item.shown === 'comment' && labels.needsReader(item));
  if (waiting.length > 0) print(`\n${waiting.length} comments, or their suggestions, still need a label`);
  for (const { repo, commit, finding } of waiting) {
    print(`  ${repo} ${commit} ${finding.rule}/${finding.kind} ${finding.path}:${finding.line}`);
  }
}
