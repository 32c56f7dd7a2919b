// A process that runs one game's reviews and crash checks at a time.
import { Git } from '../../src/source/git.js';
import { loadBuild } from '../replay/build.js';
import { commitsNamed } from '../replay/history.js';
import { replay, type Replayed } from '../replay/replay.js';
import { checkCrashes, type CrashResult } from './crashes.js';
import type { Row } from './tables.js';

export interface Job {
  readonly repo: string;
  readonly clone: string;
  readonly build: string;
  readonly commits: readonly string[];
  readonly crashes: readonly Row<'crashes'>[];
  readonly rules?: string[] | undefined;
  readonly conditions?: boolean | undefined;
}

export interface GameResult {
  readonly repo: string;
  readonly reviews: readonly Replayed[];
  readonly crashes: readonly CrashResult[];
  /** Why the game's run stopped early. */
  readonly failure?: string;
}

async function run({ repo, clone, build: folder, commits, crashes, ...options }: Job): Promise<GameResult> {
  const reviews: Replayed[] = [];
  try {
    const build = await loadBuild(folder);
    for await (const one of replay(build, clone, commitsNamed(new Git(clone), commits), options)) reviews.push(one);
    return { repo, reviews, crashes: await checkCrashes(build, clone, crashes, options.rules) };
  } catch (error) {
    return { repo, reviews, crashes: [], failure: String(error) };
  }
}

process.on('message', (job: Job) => void run(job).then((result) => process.send!(result)));
