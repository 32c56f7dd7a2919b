import { type ChildProcess, fork } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { GameResult, Job } from './worker.js';

const workerPath = fileURLToPath(new URL('./worker.ts', import.meta.url));

/** Runs the jobs in `lanes` processes, the longest first. With `folder`, each game's result is saved there as it ends. */
export async function runJobs(jobs: readonly Job[], lanes: number, folder?: string): Promise<GameResult[]> {
  const size = ({ commits, crashes }: Job): number => commits.length + 2 * crashes.length;
  const waiting = jobs.toSorted((a, b) => size(b) - size(a));
  const results: GameResult[] = [];
  if (folder) mkdirSync(folder, { recursive: true });
  const lane = async (): Promise<void> => {
    let worker: ChildProcess | undefined;
    for (let job; (job = waiting.shift());) {
      if (!worker?.connected) worker = fork(workerPath, { execArgv: ['--import=tsx', '--max-old-space-size=4096'] });
      const result = await ask(worker, job);
      if (folder) writeFileSync(join(folder, `${job.repo.replace('/', '+')}.json`), JSON.stringify(result));
      results.push(result);
      if (process.stderr.isTTY) process.stderr.write(`${results.length} of ${jobs.length} games\r`);
    }
    worker?.kill();
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  return results;
}

function ask(worker: ChildProcess, job: Job): Promise<GameResult> {
  return new Promise((resolve) => {
    const died = (code: number | null, signal: string | null): void =>
      resolve({ repo: job.repo, reviews: [], crashes: [], failure: `its process ended with ${signal ?? code}` });
    worker.once('exit', died).once('message', (result: GameResult) => {
      worker.off('exit', died);
      resolve(result);
    });
    worker.send(job);
  });
}

export function savedResults(folder: string): GameResult[] {
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
  if (files.length === 0) throw new Error(`${folder} holds no saved run.`);
  return files.map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')) as GameResult);
}
