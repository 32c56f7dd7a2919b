import { join } from 'node:path';
import type { AnalysisRequest, AnalysisResult } from '../../github/service.js';
import { CloneCache, type CloneKey } from '../../source/remote/clone-cache.js';
import type { Config } from '../config.js';
import type { Removal } from '../queue/queue.js';
import type { Logger } from '../telemetry/log.js';
import type { Metrics } from '../telemetry/metrics.js';
import { AnalysisRun } from './analysis-run.js';
import { WorkerPool, workerProgram } from './pool.js';

/** What lies in it gets deleted, so it is a folder of our own even if CACHE_DIR holds other things. */
export const CLONES_FOLDER = 'ghostref-clones';

const HOUR_MS = 3_600_000;
const MAX_IDLE_MS = 7 * 24 * HOUR_MS;
/** Trimming looks at every clone, so a busy server does it once for many jobs. */
const TRIM_PAUSE_MS = 10_000;

/** Analyses changes in worker processes, from clones that it keeps on disk. */
export class PooledAnalyser {
  private readonly clones: CloneCache;
  private readonly pool: WorkerPool;
  private readonly timer: NodeJS.Timeout;
  private trimming = Promise.resolve();
  private trimmedAt = 0;
  private isUsedSinceTrim = false;

  constructor(
    private readonly config: Config,
    private readonly metrics: Metrics,
    private readonly log: Logger,
    program = workerProgram,
  ) {
    const fileMs = config.FILE_SECONDS * 1000;
    this.clones = new CloneCache(join(config.CACHE_DIR, CLONES_FOLDER), {
      maxBytes: config.CACHE_MB * 2 ** 20,
      maxIdleMs: MAX_IDLE_MS,
      maxLeaseMs: 2 * (config.JOB_SECONDS * 1000 + fileMs),
    });
    this.pool = new WorkerPool(config.WORKERS, { program, memoryMb: config.WORKER_MEMORY_MB, fileMs });
    this.timer = setInterval(() => this.trimIfDue(), TRIM_PAUSE_MS).unref();
    this.trimIfDue();
  }

  async analyse(request: AnalysisRequest, log = this.log): Promise<AnalysisResult> {
    const { config, clones, metrics, pool } = this;
    const waited = metrics.stageSeconds.startTimer({ stage: 'wait_for_worker' });
    try {
      const result = await pool.withSeat(request.repository.id, request.signal, (seat) => {
        waited();
        return new AnalysisRun(request, seat, { config, clones, metrics }, log).result();
      });
      metrics.skippedFiles.inc(result.skipped.length);
      return result;
    } finally {
      metrics.workerMemory.set(pool.memoryBytes);
      this.isUsedSinceTrim = true;
    }
  }

  /** The repositories of which source is held. */
  held(): Promise<CloneKey[]> {
    return this.clones.keys();
  }

  /** Deletes the source from memory and from disk. */
  async forget({ installationId, repositoryIds }: Removal): Promise<void> {
    const held = (await this.held()).filter((key) => key.installationId === installationId);
    for (const id of repositoryIds ?? held.map((key) => key.repositoryId)) {
      await this.pool.forget(id);
      await this.clones.forget(installationId, id);
    }
    if (!repositoryIds) await this.clones.forget(installationId);
    this.isUsedSinceTrim = true;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all([this.pool.close(), this.trimming]);
  }

  private trimIfDue(): void {
    if (!this.isUsedSinceTrim && Date.now() - this.trimmedAt < HOUR_MS) return;
    this.isUsedSinceTrim = false;
    this.trimmedAt = Date.now();
    this.trimming = this.trimming
      .then(async () => this.metrics.cacheBytes.set(await this.clones.trim()))
      .catch((err) => this.log.error({ err }, 'The cache could not be trimmed'));
  }
}
