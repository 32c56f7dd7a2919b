import { EventEmitter, once } from 'node:events';
import type { Job } from '../../github/service.js';
import { laneOf, nextOf, slotOf, type Consumer, type Queue, type QueueCounts, type Removal } from './queue.js';
import { RunningJobs } from './running-jobs.js';

interface Lane {
  readonly key: string;
  readonly installationId: number;
  /** By slot. A job stays here while it runs. */
  readonly jobs: Map<string, Job>;
  state: keyof QueueCounts;
  failures: number;
}

/** The queue of a single process. It lives in memory: after a crash, the sweep finds what it held. */
export class EmbeddedQueue implements Queue {
  readonly ready = true;
  private readonly lanes = new Map<string, Lane>();
  /** The waiting lanes of each installation. The first installation is next, and then goes to the back. */
  private readonly turns = new Map<number, Lane[]>();
  private readonly running = new RunningJobs();
  private readonly events = new EventEmitter();
  private consumer: Consumer | undefined;
  private concurrency = 0;
  private active = 0;
  private nextSweepAt = 0;

  consume(consumer: Consumer, concurrency: number): void {
    this.consumer = consumer;
    this.concurrency = concurrency;
    this.dispatch();
  }

  async add(job: Job): Promise<void> {
    const key = laneOf(job);
    let lane = this.lanes.get(key);
    if (!lane) {
      lane = { key, installationId: job.installationId, jobs: new Map(), state: 'waiting', failures: 0 };
      this.lanes.set(key, lane);
      this.lineUp(lane);
    }
    lane.jobs.set(slotOf(job), job);
    this.consumer?.notice(job);
    this.dispatch();
  }

  async forget(removal: Removal): Promise<void> {
    await this.consumer?.forget(removal);
  }

  async claimSweep(periodMs: number): Promise<boolean> {
    if (Date.now() < this.nextSweepAt) return false;
    this.nextSweepAt = Date.now() + periodMs;
    return true;
  }

  async counts(): Promise<QueueCounts> {
    const counts = { waiting: 0, running: 0, delayed: 0 };
    for (const { state } of this.lanes.values()) counts[state]++;
    return counts;
  }

  /** Waiting jobs are work in hand too, since no other process can take them. */
  async close(graceMs: number): Promise<void> {
    const startNoMore = (): void => {
      this.concurrency = 0;
    };
    if (this.active > 0) await this.running.finish(once(this.events, 'idle'), graceMs, startNoMore);
    startNoMore();
  }

  private lineUp(lane: Lane): void {
    lane.state = 'waiting';
    const line = this.turns.get(lane.installationId);
    if (line) line.push(lane);
    else this.turns.set(lane.installationId, [lane]);
  }

  private takeNext(): Lane | undefined {
    for (const [installationId, line] of this.turns) {
      this.turns.delete(installationId);
      if (line.length > 1) this.turns.set(installationId, line);
      return line.shift();
    }
    return undefined;
  }

  private dispatch(): void {
    while (this.consumer && this.active < this.concurrency) {
      const lane = this.takeNext();
      if (!lane) break;
      void this.runTurn(lane, this.consumer);
    }
    if (this.active === 0) this.events.emit('idle');
  }

  private async runTurn(lane: Lane, consumer: Consumer): Promise<void> {
    this.active++;
    lane.state = 'running';
    const delay = await this.runNextJob(lane, consumer);
    this.active--;

    if (delay !== undefined) this.delay(lane, delay);
    else if (lane.jobs.size > 0) this.lineUp(lane);
    else this.lanes.delete(lane.key);
    this.dispatch();
  }

  /** Gives the pause before the job runs again, if it must. */
  private async runNextJob(lane: Lane, consumer: Consumer): Promise<number | undefined> {
    const job = nextOf([...lane.jobs.values()]);
    if (!job) return undefined;
    try {
      await this.running.run(consumer, job, lane.failures);
    } catch (error) {
      const delay = consumer.retryDelay(job, error, ++lane.failures);
      if (delay !== undefined) return delay;
    }
    lane.failures = 0;
    if (lane.jobs.get(slotOf(job)) === job) lane.jobs.delete(slotOf(job));
    return undefined;
  }

  private delay(lane: Lane, ms: number): void {
    lane.state = 'delayed';
    setTimeout(() => {
      this.lineUp(lane);
      this.dispatch();
    }, ms).unref();
  }
}
