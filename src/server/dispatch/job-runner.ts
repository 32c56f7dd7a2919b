import { RetryLater } from '../../github/api/errors.js';
import type { JobOutcome } from '../../github/jobs/context.js';
import { runJob } from '../../github/jobs/run-job.js';
import type { Job, JobQueue } from '../../github/service.js';
import { cloneUrl } from '../../source/remote/remote.js';
import type { Config } from '../config.js';
import type { GitHubClients } from '../github-clients.js';
import { type Consumer, laneOf, type Removal } from '../queue/queue.js';
import type { Logger } from '../telemetry/log.js';
import type { Metrics } from '../telemetry/metrics.js';
import type { PooledAnalyser } from '../workers/analyser.js';
import { HeadWatch } from './head-watch.js';

export interface JobServices {
  readonly config: Config;
  readonly clients: GitHubClients;
  readonly analyser: PooledAnalyser;
  readonly queue: JobQueue;
  readonly metrics: Metrics;
  readonly log: Logger;
}

const MOST_FAILURES = 8;

/** Gives each job what it needs, and logs and counts how it went. */
export class JobRunner implements Consumer {
  /** By lane, for the reviews that are running. */
  private readonly watches = new Map<string, HeadWatch>();

  constructor(private readonly services: JobServices) {}

  async run(job: Job, signal: AbortSignal, failures: number): Promise<void> {
    const { metrics, queue } = this.services;
    const log = this.logOf(job);
    const stopTimer = metrics.stageSeconds.startTimer({ stage: 'job' });
    const watch = new HeadWatch(() => this.currentHead(job));
    if (job.kind === 'review') this.watches.set(laneOf(job), watch);
    try {
      const {
        status,
        findings,
        endings = [],
      } = await this.runWatched(job, signal, watch, log, failures + 1 >= MOST_FAILURES);
      if (status === 'superseded') signal.throwIfAborted();
      // The head moved, and its delivery has not come. It may never.
      if (status === 'superseded' && job.kind === 'review' && !watch.isFollowed)
        await queue.add({ ...job, force: false, isDelivery: false });

      metrics.jobs.inc({ kind: job.kind, status });
      for (const { rule, level } of findings) metrics.findings.inc({ rule, level });
      for (const { rule, outcome } of endings) metrics.outcomes.inc({ rule, outcome });
      log.info({ status, findings: findings.length, ms: Math.round(stopTimer() * 1000) }, 'Job finished');
    } finally {
      if (this.watches.get(laneOf(job)) === watch) this.watches.delete(laneOf(job));
    }
  }

  retryDelay(job: Job, error: unknown, failures: number): number | undefined {
    const { config, metrics } = this.services;
    const isLast = failures >= MOST_FAILURES;
    metrics.jobs.inc({ kind: job.kind, status: isLast ? 'abandoned' : 'retried' });
    if (isLast) {
      this.logOf(job).error({ err: error, failures }, 'Job abandoned');
      return undefined;
    }
    const afterMs = error instanceof RetryLater ? error.afterMs : config.RETRY_DELAY_MS * 2 ** failures;
    this.logOf(job).warn({ err: error, failures, afterMs }, 'Job will run again');
    return afterMs;
  }

  notice(job: Job): void {
    if (job.kind === 'review') this.watches.get(laneOf(job))?.announce(job.headSha);
  }

  async forget(removal: Removal): Promise<void> {
    await this.services.analyser.forget(removal);
    this.services.log.info(
      { installation: removal.installationId, repositoryIds: removal.repositoryIds },
      'Cache deleted',
    );
  }

  private async runWatched(
    job: Job,
    signal: AbortSignal,
    watch: HeadWatch,
    log: Logger,
    isLastAttempt: boolean,
  ): Promise<JobOutcome> {
    const { analyser, clients, config, queue } = this.services;
    return runJob(job, {
      ...clients.installation(job.installationId),
      app: await clients.identity(),
      analyser: { analyse: (request) => watch.during(request.headSha, () => analyser.analyse(request, log)) },
      queue,
      log,
      signal: AbortSignal.any([signal, watch.signal]),
      publicUrl: config.PUBLIC_URL,
      gitUrl: cloneUrl(config.apiUrl, job.repository.owner, job.repository.name),
      isLastAttempt,
      retryDelayMs: config.RETRY_DELAY_MS,
    });
  }

  private async currentHead(job: Job): Promise<string> {
    if (!('pull' in job)) return job.headSha;
    const { octokit } = this.services.clients.installation(job.installationId);
    const { owner, name: repo } = job.repository;
    return (await octokit.rest.pulls.get({ owner, repo, pull_number: job.pull })).data.head.sha;
  }

  private logOf(job: Job): Logger {
    return this.services.log.child({
      delivery: job.deliveryId,
      installation: job.installationId,
      repository: `${job.repository.owner}/${job.repository.name}`,
      kind: job.kind,
      pull: 'pull' in job ? job.pull : undefined,
    });
  }
}
