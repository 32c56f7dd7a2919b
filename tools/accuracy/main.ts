// `npm run accuracy`: scores a build on the benchmark, and adds to the benchmark. docs/accuracy.md has the method.
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, Option } from 'commander';
import { Git } from '../../src/source/git.js';
import { count, list } from '../replay/arguments.js';
import { lastCommits, lastPulls } from '../replay/history.js';
import { print } from '../replay/print.js';
import { type RunOptions, scoreBuild } from './benchmark.js';
import { findClones } from './clones.js';
import { drawCandidates } from './draw-crashes.js';
import { itemsOf } from './items.js';
import { Labels } from './labels.js';
import { savedResults } from './run.js';
import { answersIn, labelsFrom, sampleHidden, sheetsOf, shuffled } from './sheets.js';
import { crash, short, Tables } from './tables.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const program = new Command('npm run accuracy --').option('--data <folder>', 'the tables', join(root, 'benchmark'));
const tables = (): Tables => new Tables(program.opts<{ data: string }>().data);

program
  .command('score', { isDefault: true })
  .description('Scores a build. Exits with 1 if it loses a good comment or a whole rule.')
  .option('--clones <folder>', 'holds a clone of each game, as OWNER/NAME or OWNER+NAME')
  .option('--build <folder>', 'a built checkout of ghostref', (text) => resolve(text), root)
  .option('--quick', 'only the reviews that have labels, and no crashes')
  .addOption(new Option('--only <part>', 'only one part').choices(['reviews', 'crashes']))
  .option('--conditions', 'also count what each condition hides (slower)')
  .option('--games <names>', 'only the games whose name has one of these, with commas', list)
  .option('--rules <ids>', 'only these rules, with commas', list)
  .option('--lanes <count>', 'how many games to run at once', count, availableParallelism())
  .option('--save <folder>', 'keep the results, for --from and for sheets')
  .option('--from <folder>', 'score a saved run instead')
  .option('--accept', 'make this the build that later ones are compared with')
  .action(async (options: RunOptions) => void (process.exitCode = (await scoreBuild(tables(), options)) ? 0 : 1));

program
  .command('sheets <run> <folder>')
  .description("Writes the readers' sheets for the comments of a saved run that need a label.")
  .option('--hidden <count>', 'also a sample of its notices and dropped findings', count)
  .option('--second <count>', 'instead, a sample of labelled comments for a second reader', count)
  .action((run: string, folder: string, { hidden = 0, second }: { hidden?: number; second?: number }) => {
    const labels = new Labels(tables().read('labels'));
    const items = itemsOf(savedResults(run));
    const comments = items.filter(({ shown }) => shown === 'comment');
    const others = items.filter((item) => item.shown !== 'comment' && !labels.of(item));
    const chosen = second
      ? shuffled(comments.filter((item) => labels.of(item))).slice(0, second)
      : [...comments.filter((item) => labels.needsReader(item)), ...sampleHidden(others, hidden)];
    mkdirSync(folder, { recursive: true });
    const sheets = sheetsOf(chosen);
    sheets.forEach((text, index) => writeFileSync(join(folder, `sheet-${index + 1}.md`), text));
    print(`${chosen.length} items on ${sheets.length} sheets`);
  });

program
  .command('add-labels <run> <answers...>')
  .description("Adds the readers' answers to the labels.")
  .option('--second', "they are a second reader's")
  .action((run: string, files: string[], { second }: { second?: boolean }) => {
    const name = second ? 'second-labels' : 'labels';
    const rows = [...tables().read(name), ...labelsFrom(files, itemsOf(savedResults(run)))];
    tables().write(name, distinct(rows));
  });

program
  .command('add-reviews <clones>')
  .description('Chooses the reviews of each game that has none yet.')
  .option('--pulls <count>', 'how many pull requests', count, 50)
  .option('--commits <count>', 'how many commits, for a game with few pull requests', count, 25)
  .action((clones: string, { pulls, commits }: { pulls: number; commits: number }) => {
    const known = tables().read('reviews');
    const games = tables().read('games').filter(({ repo }) => !known.some((row) => row.repo === repo));
    const { folders, missing } = findClones(clones, games);
    if (missing.length > 0) throw new Error(`${clones} has no clone of ${missing.join(', ')}.`);
    const added = games.flatMap(({ repo, head }) => {
      const git = new Git(folders.get(repo)!);
      const merged = lastPulls(git, pulls, head);
      const type = merged ? ('pull' as const) : ('commit' as const);
      return (merged ?? lastCommits(git, commits, head)).map(({ sha }) => ({ repo, commit: short(sha), type }));
    });
    tables().write('reviews', [...known, ...added]);
  });

program
  .command('draw-crashes <clones>')
  .description('Prints commits that may fix a crash, drawn at random, for a reader to confirm.')
  .option('--each <count>', 'how many from each game, for each way of drawing', count, 4)
  .option('--seed <text>', 'another seed gives another draw', '1')
  .action((clones: string, { each, seed }: { each: number; seed: string }) => {
    const [games, known] = [tables().read('games'), new Set(tables().read('crashes').map(({ fix }) => fix))];
    const { folders } = findClones(clones, games);
    for (const { repo, head } of games.filter((game) => folders.has(game.repo))) {
      const drawn = drawCandidates(repo, folders.get(repo)!, head, each, seed).filter(({ fix }) => !known.has(fix));
      for (const one of drawn) print([repo, one.fix, one.drawn, one.subject].join('\t'));
    }
  });

program
  .command('add-crashes <answers...>')
  .description('Adds the crashes that readers confirmed.')
  .action((files: string[]) => tables().write('crashes', distinct([...tables().read('crashes'), ...answersIn(files, crash)])));

/** Adding the same answers twice changes nothing. Sorting is stable, so a first label stays first. */
function distinct<T extends { repo: string }>(rows: readonly T[]): T[] {
  const byContent = new Map(rows.map((row) => [JSON.stringify(Object.entries(row).sort()), row]));
  return [...byContent.values()].sort((a, b) => a.repo.localeCompare(b.repo, 'en'));
}

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
