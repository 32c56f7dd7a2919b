// Runs a build on the benchmark, and judges the run.
import { print } from '../replay/print.js';
import { findClones } from './clones.js';
import { factsOf, itemsOf } from './items.js';
import { Labels, reviewKey } from './labels.js';
import * as show from './print.js';
import { runJobs, savedResults } from './run.js';
import { compareWith } from './score.js';
import { short, type Tables } from './tables.js';
import type { GameResult } from './worker.js';

export interface RunOptions {
  readonly clones?: string;
  readonly build: string;
  readonly lanes: number;
  readonly quick?: boolean;
  readonly only?: 'reviews' | 'crashes';
  readonly conditions?: boolean;
  readonly games?: string[];
  readonly rules?: string[];
  readonly save?: string;
  readonly from?: string;
  readonly accept?: boolean;
}

/** False if the build is worse than the accepted one, or a game could not be run to its end. */
export async function scoreBuild(tables: Tables, options: RunOptions): Promise<boolean> {
  const { results, missing } = options.from
    ? { results: savedResults(options.from), missing: [] }
    : await run(tables, options);
  const labels = new Labels(tables.read('labels'));
  const items = itemsOf(results);
  const [released, accepted] = (['released', 'accepted'] as const).map((name) => {
    const rows = tables.read(name).filter(({ rule }) => options.rules?.includes(rule) ?? true);
    return compareWith(rows, results, labels);
  });

  show.printRun(results, missing);
  if (results.some(({ reviews }) => reviews.length > 0)) {
    show.printPrecision(items, labels);
    show.printHidden(items, labels);
    show.printAgreement(labels, tables.read('second-labels'));
    show.printComparison('the last release', released!, labels);
    show.printComparison('the accepted build', accepted!, labels);
    show.printUnlabelled(items, labels);
  }
  show.printCrashes(results.flatMap(({ crashes }) => crashes));

  if (results.some(({ failure }) => failure)) return false;
  if (options.accept) {
    const ran = new Set(results.flatMap(({ repo, reviews }) => reviews.map(({ sha }) => reviewKey({ repo, commit: short(sha) }))));
    const kept = items.filter((item) => item.shown === 'comment' || (item.shown === 'notice' && labels.of(item)));
    tables.write('accepted', [
      ...tables.read('accepted').filter((row) => !ran.has(reviewKey(row))),
      ...kept.map((item) => ({ ...factsOf(item), level: item.finding.level })),
    ].sort((a, b) => a.repo.localeCompare(b.repo, 'en')));
    return true;
  }
  const { lost, silentRules } = accepted!;
  if (lost.length > 0) print(`\nFAILED: ${lost.length} A comments of the accepted build are lost`);
  if (silentRules.length > 0) print(`\nFAILED: these rules no longer find anything: ${silentRules.join(', ')}`);
  return lost.length + silentRules.length === 0;
}

async function run(tables: Tables, options: RunOptions): Promise<{ results: GameResult[]; missing: readonly string[] }> {
  const { clones, build, rules, conditions, quick, only = quick ? 'reviews' : undefined } = options;
  if (clones === undefined) throw new Error('Name the folder of clones with --clones, or a saved run with --from.');
  if (rules && options.accept) throw new Error('--accept needs a run of all rules.');
  const games = tables.read('games').filter(({ repo }) => options.games?.some((part) => repo.includes(part)) ?? true);
  const { folders, missing } = findClones(clones, games);
  if (folders.size === 0) throw new Error(`${clones} has no clone of these games: ${missing.join(', ') || 'none match'}`);
  const labelled = new Set(tables.read('labels').filter(({ rule }) => rules?.includes(rule) ?? true).map(reviewKey));
  const reviews = only === 'crashes' ? [] : tables.read('reviews').filter((row) => !quick || labelled.has(reviewKey(row)));
  const crashes = only === 'reviews' ? [] : tables.read('crashes');
  const jobs = Array.from(folders, ([repo, clone]) => ({
    ...{ repo, clone, build, rules, conditions },
    commits: reviews.filter((row) => row.repo === repo).map(({ commit }) => commit),
    crashes: crashes.filter((row) => row.repo === repo),
  }));
  const wanted = jobs.filter(({ commits, crashes }) => commits.length + crashes.length > 0);
  return { results: await runJobs(wanted, options.lanes, options.save), missing };
}
