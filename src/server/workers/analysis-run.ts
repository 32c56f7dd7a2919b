import type { AnalysisRequest, AnalysisResult } from '../../github/service.js';
import type { CloneCache } from '../../source/remote/clone-cache.js';
import { sourceError } from '../../source/remote/errors.js';
import { cloneUrl } from '../../source/remote/remote.js';
import type { Skipped } from '../../source/snapshot.js';
import type { Config } from '../config.js';
import type { Logger } from '../telemetry/log.js';
import type { Metrics } from '../telemetry/metrics.js';
import type { Seat } from './pool.js';
import type { SourceTrouble, Task, TaskOutcome } from './protocol.js';
import type { Loss, WorkerRun } from './worker-process.js';

export interface AnalysisServices {
  readonly config: Config;
  readonly clones: CloneCache;
  readonly metrics: Metrics;
}

const SOURCE_ATTEMPTS = 3;
/** Workers that are lost with no file to blame. */
const BLAMELESS_LOSSES = 3;

/** One request on one worker. After a fault it mends what it can, and tries again within the job's time. */
export class AnalysisRun {
  private readonly skip: Skipped[] = [];
  private readonly deadline: Task['deadline'];
  private sourceFaults = 0;
  private blamelessLosses = 0;
  private needsNewToken = false;

  constructor(
    private readonly request: AnalysisRequest,
    private readonly seat: Seat,
    private readonly services: AnalysisServices,
    private readonly log: Logger,
  ) {
    const { JOB_SECONDS, FILE_SECONDS } = services.config;
    const at = Date.now() + JOB_SECONDS * 1000;
    const reason = `the review's time limit of ${JOB_SECONDS} s was reached`;
    this.deadline = { at, confirmBy: at + FILE_SECONDS * 1000, reason };
  }

  async result(): Promise<AnalysisResult> {
    for (;;) {
      const run = await this.attempt();
      this.request.signal.throwIfAborted();
      const result = 'loss' in run ? this.afterLoss(run.loss) : await this.afterOutcome(run.outcome);
      if (result) return result;
    }
  }

  private async attempt(): Promise<{ loss: Loss } | { outcome: TaskOutcome }> {
    const { installationId, repository, signal } = this.request;
    const token = await this.request.token({ refresh: this.needsNewToken });
    this.needsNewToken = false;

    const lease = await this.services.clones
      .lease({ installationId, repositoryId: repository.id })
      .catch((error: Error) => sourceError(error.message, this.services.config.CACHE_DIR));
    if (lease instanceof Error) return { outcome: { kind: 'no-source', trouble: lease } };

    let isSound = false;
    try {
      const started = performance.now();
      const run = await this.seat.run(this.task(lease.dir, token), signal);
      this.measure(run, (performance.now() - started) / 1000);
      isSound = 'reply' in run && leavesCloneSound(run.reply.outcome);
      return 'loss' in run ? run : run.reply;
    } finally {
      await (isSound ? lease.keep() : lease.discard());
    }
  }

  private task(cloneDir: string, token: string): Task {
    const { repository, baseSha, headSha, settingsText, applyFixes } = this.request;
    const { apiUrl, RETRY_DELAY_MS } = this.services.config;
    return {
      repositoryId: repository.id,
      cloneDir,
      url: cloneUrl(apiUrl, repository.owner, repository.name),
      token,
      retryDelayMs: RETRY_DELAY_MS,
      baseSha,
      headSha,
      settingsText,
      applyFixes,
      skip: this.skip,
      deadline: this.deadline,
    };
  }

  private measure(run: WorkerRun, seconds: number): void {
    const { metrics } = this.services;
    metrics.stageSeconds.observe({ stage: 'fetch' }, run.fetchSeconds);
    metrics.stageSeconds.observe({ stage: 'analyse' }, Math.max(0, seconds - run.fetchSeconds));
    if ('reply' in run) metrics.cpuSeconds.inc(run.reply.cpuSeconds);
  }

  private async afterOutcome(outcome: TaskOutcome): Promise<AnalysisResult | undefined> {
    if (outcome.kind === 'threw') {
      this.log.error({ stack: outcome.stack }, 'The analysis threw');
      throw new Error(`The analysis failed: ${outcome.message}`);
    }
    if (outcome.trouble && (await this.mend(outcome.trouble))) return undefined;
    if (outcome.kind === 'no-source') throw new Error(outcome.trouble.message);
    return outcome.result;
  }

  /** False when it is time to give up. */
  private async mend({ fault, message }: SourceTrouble): Promise<boolean> {
    this.services.metrics.sourceFaults.inc({ fault });
    this.log.warn({ fault }, message);
    if (++this.sourceFaults === SOURCE_ATTEMPTS || this.isLate) return false;
    if (fault === 'unauthorized') this.needsNewToken = true;
    if (fault === 'full') await this.services.clones.trim(0);
    return true;
  }

  /** Blames the file that the worker was on, so that the next attempt leaves it out. */
  private afterLoss({ cause, path, wasWarm, startUpOutput }: Loss): undefined {
    this.services.metrics.workerLosses.inc({ cause });
    this.log.warn({ cause, path, startUpOutput }, 'An analysis worker was lost');

    const reason = this.reasonFor(cause);
    // Memory that earlier jobs held, or a worker that was dying already, is not this file's fault.
    const isFilesFault = cause === 'time' || (cause !== 'stopped' && !wasWarm);
    const isNew = !this.skip.some((skipped) => skipped.path === path);
    if (path !== undefined && isFilesFault && isNew) {
      this.skip.push({ path, reason });
    } else if (cause === 'time' && this.isLate) {
      throw new Error(`The analysis did not finish: ${this.deadline.reason}.`);
    } else if (++this.blamelessLosses === BLAMELESS_LOSSES) {
      throw new Error(`The change could not be analysed: ${reason}.`);
    }
    return undefined;
  }

  private reasonFor(cause: Loss['cause']): string {
    const { FILE_SECONDS, WORKER_MEMORY_MB } = this.services.config;
    if (cause === 'time') return `its analysis took more than ${FILE_SECONDS} s`;
    if (cause === 'memory') return `its analysis needed more than ${WORKER_MEMORY_MB} MB of memory`;
    return 'its analysis crashed';
  }

  private get isLate(): boolean {
    return Date.now() > this.deadline.at;
  }
}

function leavesCloneSound(outcome: TaskOutcome): boolean {
  if (outcome.kind === 'threw') return false;
  const fault = outcome.trouble?.fault;
  return fault !== 'damaged' && fault !== 'full';
}
