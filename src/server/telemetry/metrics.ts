import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

/** A label for each of thousands of installations would swamp Prometheus, and only the lowest matter. */
const RATE_LIMITS_SHOWN = 20;

export class Metrics {
  readonly registry = new Registry();
  private readonly rateLimits = new Map<number, { remaining: number; resetsAt: number }>();

  readonly webhooks = this.counter('webhooks_total', 'Deliveries with a valid signature.', 'event');
  readonly jobs = this.counter('jobs_total', 'Runs of a job, by how they ended.', 'kind', 'status');
  readonly findings = this.counter('findings_total', 'Findings in reviews.', 'rule', 'level');
  readonly outcomes = this.counter('finding_outcomes_total', 'Hazards of merged pull requests.', 'rule', 'outcome');
  readonly skippedFiles = this.counter('skipped_files_total', 'Files that a review could not analyse.');
  readonly workerLosses = this.counter('worker_losses_total', 'Analysis workers that ended in mid-task.', 'cause');
  readonly sourceFaults = this.counter('source_faults_total', 'Failures to get the source.', 'fault');
  readonly requests = this.counter('github_requests_total', "Requests to GitHub's API.", 'status');
  readonly swept = this.counter('swept_pulls_total', 'Pull requests that a sweep found without a concluded check.');
  readonly cpuSeconds = this.counter('analysis_cpu_seconds_total', 'CPU time of the analysis workers, without git.');
  readonly queue = this.gauge('queue_jobs', 'Pull requests in the queue.', 'state');
  readonly cacheBytes = this.gauge('cache_bytes', 'The size of the clones on disk that are not in use.');
  readonly workerMemory = this.gauge('worker_memory_bytes', 'Resident memory of all workers, after their last tasks.');
  private readonly rateLimit = this.gauge('rate_limit_remaining', 'Requests left, for the lowest.', 'installation');
  readonly stageSeconds = new Histogram({
    name: 'ghostref_stage_seconds',
    help: 'Time spent in each stage of a job.',
    labelNames: ['stage'],
    buckets: [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300],
    registers: [this.registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  noteRateLimit(installationId: number, remaining: number, resetsAt: number): void {
    this.rateLimits.set(installationId, { remaining, resetsAt });
  }

  /** As GitHub last told us. */
  requestsLeft(installationId: number): number {
    const limit = this.rateLimits.get(installationId);
    return limit && limit.resetsAt > Date.now() ? limit.remaining : Infinity;
  }

  /** In Prometheus's text format. */
  render(): Promise<string> {
    const lowest = [...this.rateLimits]
      .filter(([, { resetsAt }]) => resetsAt > Date.now())
      .sort(([, a], [, b]) => a.remaining - b.remaining)
      .slice(0, RATE_LIMITS_SHOWN);
    this.rateLimit.reset();
    for (const [installation, { remaining }] of lowest) this.rateLimit.set({ installation }, remaining);
    return this.registry.metrics();
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `ghostref_${name}`, help, labelNames, registers: [this.registry] });
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `ghostref_${name}`, help, labelNames, registers: [this.registry] });
  }
}
