// `npm run replay`: reviews the last pull requests of a clone.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { Git } from '../../src/source/git.js';
import { count, list } from './arguments.js';
import { loadBuild } from './build.js';
import { lastCommits, lastPulls } from './history.js';
import { onlyIn, printComments, printListed, printTotals } from './print.js';
import { replay, type Replayed } from './replay.js';

interface Options {
  readonly commits: number;
  readonly singleCommits?: boolean;
  readonly build: string;
  readonly against?: string;
  readonly rules?: string[];
  readonly removed?: boolean;
  readonly json?: string;
}

const command = new Command('npm run replay --')
  .description('Prints the comments that the last pull requests of a clone would have got.')
  .argument('<clone>', 'a git clone with history, bare or not')
  .option('--commits <count>', 'how many of the changes to code or assets', count, 150)
  .option('--single-commits', 'review commits one by one, as is done anyway where there are few pull requests')
  .option('--build <folder>', 'a built checkout of ghostref', fileURLToPath(new URL('../..', import.meta.url)))
  .option('--against <folder>', 'another built checkout: print only the comments that differ')
  .option('--rules <ids>', 'only these rules, with commas', list)
  .option('--removed', 'also find out which commented hazards the team removed later (slower)')
  .option('--json <file>', 'also write all results to a file')
  .parse();

async function main(clone: string, { commits: wanted, build, against, json, ...options }: Options): Promise<void> {
  const git = new Git(clone);
  const commits = (options.singleCommits ? undefined : lastPulls(git, wanted)) ?? lastCommits(git, wanted);
  const others = against === undefined ? undefined : replay(await loadBuild(resolve(against)), clone, commits, options);
  const results: Replayed[] = [];
  for await (const result of replay(await loadBuild(resolve(build)), clone, commits, options)) {
    results.push(result);
    const other = (await others?.next())?.value as Replayed | undefined;
    if (other) printComments(result, onlyIn(other, result), '- ');
    printComments(result, other ? onlyIn(result, other) : result.comments, other ? '+ ' : '');
    if (!other) printListed(result);
  }
  printTotals(results);
  if (json) writeFileSync(json, JSON.stringify(results));
}

try {
  await main(resolve(command.args[0]!), command.opts<Options>());
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
