// What the in-process queue and the one on Redis have in common.
import type { Job, JobQueue } from '../../github/service.js';

/** An installation, or some of its repositories, to which the App has lost access. */
export interface Removal {
  readonly installationId: number;
  readonly repositoryIds?: readonly number[];
}

/** The job code, which is the same behind either queue. */
export interface Consumer {
  /** Rejects when the job must be run again. `failures` is how often it has been. */
  run(job: Job, signal: AbortSignal, failures: number): Promise<void>;
  /** The pause before a job that has failed this often runs again, or undefined to give it up. */
  retryDelay(job: Job, error: unknown, failures: number): number | undefined;
  /** Told of each job as it is added, since it may supersede one that runs here. */
  notice(job: Job): void;
  forget(removal: Removal): Promise<void>;
}

export type QueueCounts = Readonly<Record<'waiting' | 'running' | 'delayed', number>>;

/**
 * Jobs wait in lanes, one for each pull request. A lane runs one job at a time, and installations take turns.
 */
export interface Queue extends JobQueue {
  /** Starts to run jobs in this process. */
  consume(consumer: Consumer, concurrency: number): void;
  /** Called when the queue is back after an outage, in which it may have lost jobs. */
  onRecovery?: () => void;
  /** Tells every process that runs jobs. */
  forget(removal: Removal): Promise<void>;
  /** True for one process in each period. */
  claimSweep(periodMs: number): Promise<boolean>;
  counts(): Promise<QueueCounts>;
  /** False while jobs cannot be stored. */
  readonly ready: boolean;
  /** Finishes the work in hand, and aborts what is left of it after the grace. */
  close(graceMs: number): Promise<void>;
}

export function laneOf(job: Job): string {
  return `${job.repository.id}-${'pull' in job ? job.pull : job.headSha}`;
}

/**
 * A job replaces the one that waits in its slot: a review asks GitHub for the newest head, so one is as good as many.
 * A plain review never replaces a forced one.
 */
export function slotOf(job: Job): string {
  if (job.kind === 'fix') return `fix-${job.checkRunId}-${job.sender}`;
  if (job.kind === 'reply') return `reply-${job.author}`;
  return 'force' in job && job.force ? `forced-${job.kind}` : job.kind;
}

/** The job that a lane runs next. A plain review goes last, since after any other it is likely to have nothing to do. */
export function nextOf(jobs: readonly Job[]): Job | undefined {
  return jobs.find((job) => slotOf(job) !== 'review') ?? jobs[0];
}
