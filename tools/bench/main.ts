// `npm run bench`: times ghostref beside a bare parse and Roslyn, in one run, and prints the ratios.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { folderSnapshot } from '../../src/source/folder-snapshot.js';
import { Git } from '../../src/source/git.js';
import { runAnalysers } from '../analysers/analyse.js';
import { lastCommits, type Commit } from '../replay/history.js';
import { measureApp, type PullCosts } from './app.js';
import { generateProject } from './generate.js';
import { benchLargeGame } from './large-game.js';
import { measureCommand, measureFloor, median, typical, type Cost } from './measure.js';
import { benchScenes } from './scenes.js';
import { benchShapes, mostGrowth } from './shapes.js';

interface Options {
  readonly runs: number;
  readonly commits: number;
  readonly references?: string[];
  readonly only?: string;
}

const generatedScripts = 400;

const command = new Command('npm run bench --')
  .description('Measures a bare parse, Roslyn, `check`, `review` and the App, and how they grow.')
  .argument('[folder]', 'the root of a C# project; by default a generated one')
  .option('--runs <count>', 'rounds of the bare parse, Roslyn, `check` and `review`', Number, 3)
  .option('--commits <count>', 'how many of the last commits to review', Number, 15)
  .option(
    '--references <folder>',
    'what Roslyn compiles against; it can be repeated',
    (path: string, earlier: string[] = []) => [...earlier, resolve(path)],
  )
  .option('--only <parts>', 'some of check, roslyn, review, app, growth, scenes, shapes and large, with commas')
  .parse();
const options = command.opts<Options>();
const wants = (part: string): boolean => options.only?.split(',').includes(part) ?? true;

const scratch = mkdtempSync(join(tmpdir(), 'ghostref-bench-'));
const repeated = (measure: () => Cost): Cost => typical(Array.from({ length: options.runs }, measure));
const medianOf = (costs: readonly PullCosts[], pick: (cost: PullCosts) => number): number => median(costs.map(pick));

function generated(scripts: number): string {
  const folder = mkdtempSync(join(scratch, 'project-'));
  generateProject(folder, scripts, options.commits);
  return folder;
}

function historyOf(folder: string): Commit[] {
  const isClone = new Git(folder).tryText(['rev-parse', 'HEAD']) !== undefined;
  if (!isClone) console.log('Reviews are left out: the folder has no git history.');
  return isClone ? lastCommits(new Git(folder), options.commits) : [];
}

function measureRoslyn(folder: string): Cost {
  const { milliseconds, peakMegabytes } = runAnalysers(folderSnapshot(folder), { references: options.references });
  return { seconds: milliseconds.process / 1000, peakMegabytes };
}

/** A shared machine's speed drifts, so each round measures everything that is compared. */
function measureInRounds(folder: string, paths: readonly string[], commits: readonly Commit[]) {
  const hasRoslyn = wants('roslyn') && spawnSync('dotnet', ['--version']).status === 0;
  if (wants('roslyn') && !hasRoslyn) console.log('Roslyn is left out: there is no .NET SDK.');
  const rounds = Array.from({ length: options.runs }, () => ({
    floor: [measureFloor(folder, paths)],
    check: wants('check') ? [measureCommand(folder, 'check')] : [],
    roslyn: hasRoslyn ? [measureRoslyn(folder)] : [],
    review: (wants('review') ? commits : []).map(({ sha, parent }) =>
      measureCommand(folder, 'review', '--base', parent, '--head', sha),
    ),
  }));
  const overall = (part: keyof (typeof rounds)[number]): Cost | undefined => {
    const costs = rounds.flatMap((round) => round[part]);
    return costs.length > 0 ? typical(costs) : undefined;
  };
  return { floor: overall('floor')!, check: overall('check'), roslyn: overall('roslyn'), review: overall('review') };
}

async function benchFolder(folder: string): Promise<void> {
  const paths = folderSnapshot(folder)
    .list('.cs')
    .map(({ path }) => path);
  if (paths.length === 0) throw new Error(`There is no C# in ${folder}.`);
  console.log(`${paths.length} C# files, ${availableParallelism()} cores, Node ${process.version}`);
  const commits = historyOf(folder);
  const { floor, roslyn, check, review } = measureInRounds(folder, paths, commits);
  const row = (name: string, { seconds, peakMegabytes }: Partial<Cost> & { seconds: number }): void => {
    const cells = [`${seconds.toFixed(2)} s`, `${(seconds / floor.seconds).toFixed(2)} × floor`];
    if (roslyn) cells.push(`${(roslyn.seconds / seconds).toFixed(1)} × as fast as Roslyn`);
    if (peakMegabytes) cells.push(`peak ${peakMegabytes.toFixed(0)} MB`);
    console.log(name.padEnd(42) + cells.join(', '));
  };

  row('bare parse (the floor)', floor);
  if (roslyn) row('Roslyn with the .NET analysers', roslyn);
  if (check) row('check, cold', check);
  if (review) row(`review, cold (median of ${commits.length} commits)`, review);
  if (commits.length === 0 || !wants('app')) return;
  const costs = await measureApp(folder, commits);
  row('App: first webhook to concluded check', costs[0]!.opened);
  row('App: later webhooks to concluded check', { seconds: medianOf(costs, ({ opened }) => opened.seconds) });
  row('App: analysis of a new pull request', { seconds: medianOf(costs, ({ opened }) => opened.analysisSeconds) });
  row('App: analysis of a second push', { seconds: medianOf(costs, ({ secondPush }) => secondPush.analysisSeconds) });
  const requests = costs.flatMap(({ opened, secondPush }) => [opened.requests, secondPush.requests]);
  console.log(`API requests for a review: median ${median(requests)}, most ${Math.max(...requests)}`);
}

async function benchGrowth(): Promise<void> {
  const measure = async (folder: string): Promise<Record<string, number>> => ({
    check: repeated(() => measureCommand(folder, 'check')).seconds,
    'warm review': medianOf(
      await measureApp(folder, historyOf(folder)),
      ({ secondPush }) => secondPush.analysisSeconds,
    ),
  });
  const small = await measure(generated(generatedScripts));
  const large = await measure(generated(generatedScripts * 10));
  for (const [name, seconds] of Object.entries(small)) {
    const growth = `${seconds.toFixed(2)} s to ${large[name]!.toFixed(2)} s, ${(large[name]! / seconds).toFixed(1)} ×`;
    console.log(`${name}, from ${generatedScripts} generated scripts to ten times as many: ${growth}`);
  }
}

try {
  if (['check', 'roslyn', 'review', 'app'].some(wants))
    await benchFolder(command.args[0] ? resolve(command.args[0]) : generated(generatedScripts));
  if (wants('growth')) await benchGrowth();
  if (wants('scenes')) benchScenes();
  if (wants('shapes') && !(await benchShapes())) {
    console.error(`Ten times the input cost more than ${mostGrowth} times as much.`);
    process.exitCode = 1;
  }
  if (wants('large')) await benchLargeGame(join(scratch, 'large.git'));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
