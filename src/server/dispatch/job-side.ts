import { spawnSync } from 'node:child_process';
import { access, constants, mkdir } from 'node:fs/promises';
import type { Queue } from '../queue/queue.js';
import { PooledAnalyser } from '../workers/analyser.js';
import { JobRunner, type JobServices } from './job-runner.js';
import { SweepSchedule } from './sweep-schedule.js';
import { Sweep } from './sweep.js';

export interface JobSide {
  readonly sweeps: SweepSchedule;
  readonly analyser: PooledAnalyser;
}

/** Configuration through the environment came with this version. */
const OLDEST_GIT = { major: 2, minor: 31 };

/** Starts all that the `worker` role does: the analysis workers, the jobs and the sweeps. */
export function startJobSide(base: Omit<JobServices, 'analyser'> & { queue: Queue }, workerProgram?: URL): JobSide {
  const { config, queue, metrics, log } = base;
  const analyser = new PooledAnalyser(config, metrics, log, workerProgram);
  const services = { ...base, analyser };
  queue.consume(new JobRunner(services), config.CONCURRENCY);
  const sweeps = new SweepSchedule(new Sweep(services), queue, config.SWEEP_MINUTES * 60_000);
  sweeps.start();
  return { sweeps, analyser };
}

/** Refuses at the start what would otherwise fail every review. */
export async function checkMachine(cacheDir: string): Promise<void> {
  const { major, minor } = OLDEST_GIT;
  const said = spawnSync('git', ['--version'], { encoding: 'utf8' }).stdout ?? '';
  const [foundMajor = 0, foundMinor = 0] = (said.match(/\d+/g) ?? []).map(Number);
  if (foundMajor < major || (foundMajor === major && foundMinor < minor)) {
    throw new Error(`git ${major}.${minor} or later must be on the PATH (found: ${said.trim() || 'none'}).`);
  }
  try {
    await mkdir(cacheDir, { recursive: true, mode: 0o700 });
    await access(cacheDir, constants.W_OK);
  } catch (cause) {
    throw new Error(`CACHE_DIR must be a folder that can be written: ${(cause as Error).message}`, { cause });
  }
}
