import { Queue as BullQueue, Worker, type Job as BullJob } from 'bullmq';
import type { Job } from '../../github/service.js';
import type { Logger } from '../telemetry/log.js';
import { Outbox } from './outbox.js';
import { laneOf, slotOf, type Consumer, type Queue, type QueueCounts, type Removal } from './queue.js';
import { KEY_PREFIX, RedisLanes } from './redis-lanes.js';
import { RedisLink } from './redis-link.js';
import { RunningJobs, settlesWithin } from './running-jobs.js';

/** BullMQ's job: the right to run the next job of a lane. */
interface Turn {
  readonly lane: string;
}

type Announcement = { readonly job: Job } | { readonly removal: Removal };

const QUEUE_NAME = 'turns';
const LOWEST_PRIORITY = 2 ** 21 - 1;
const LOCK_MS = 15_000;
/** The consumer gives a job up long before. This bounds the turns that fail on Redis itself. */
const MOST_ATTEMPTS = 50;
const REDIS_RETRY_MS = 1000;

class RunAgain extends Error {
  constructor(readonly afterMs: number) {
    super('The job will run again.');
  }
}

/** A queue that any number of processes share. BullMQ keeps one turn for each lane, and revives those of the dead. */
export class RedisQueue implements Queue {
  onRecovery: (() => void) | undefined;
  private readonly link: RedisLink;
  private readonly lanes: RedisLanes;
  private readonly turns: BullQueue<Turn>;
  private readonly outbox: Outbox;
  private readonly running = new RunningJobs();
  /** Unlike keys, channels are shared between the databases of a server. */
  private readonly channel: string;
  private worker: Worker<Turn> | undefined;

  constructor(
    url: string,
    private readonly log: Logger,
    private readonly lockMs = LOCK_MS,
  ) {
    this.link = new RedisLink(url, log);
    this.channel = `${KEY_PREFIX}:${this.link.commands.options.db ?? 0}:announcements`;
    this.lanes = new RedisLanes(this.link.commands);
    this.outbox = new Outbox(log);
    this.turns = new BullQueue(QUEUE_NAME, {
      connection: this.link.commands,
      prefix: KEY_PREFIX,
      // If Redis were away during these, the queue would stay broken after it came back.
      skipWaitingForReady: true,
      skipVersionCheck: true,
      skipMetasUpdate: true,
    });
    this.turns.on('error', (error) => this.logFault(error));

    this.link.on('up', () => void this.outbox.flush());
    this.link.on('back', () => this.onRecovery?.());
    // Without Redis we cannot know that a lane is still ours, and two jobs in one lane would post twice.
    this.link.on('lost', () => this.running.abortAll('Redis cannot be reached.'));
  }

  get ready(): boolean {
    return this.link.isUp;
  }

  add(job: Job): Promise<void> {
    return this.sendOrHold(`${laneOf(job)} ${slotOf(job)}`, async () => {
      await this.addTurn(laneOf(job), await this.lanes.put(job));
      await this.announce({ job });
    });
  }

  forget(removal: Removal): Promise<void> {
    return this.sendOrHold(JSON.stringify(removal), () => this.announce({ removal }));
  }

  consume(consumer: Consumer, concurrency: number): void {
    this.listen(consumer);
    const worker = new Worker<Turn>(QUEUE_NAME, (turn, _token, signal) => this.runTurn(turn, consumer, signal), {
      connection: this.link.connect(),
      prefix: KEY_PREFIX,
      concurrency,
      lockDuration: this.lockMs,
      stalledInterval: this.lockMs / 3,
      maxStalledCount: 5,
      runRetryDelay: REDIS_RETRY_MS,
      settings: {
        backoffStrategy: (_made, _type, error) => (error instanceof RunAgain ? error.afterMs : REDIS_RETRY_MS),
      },
    });
    worker.on('error', (error) => this.logFault(error));
    worker.on('lockRenewalFailed', (ids) => ids.forEach((id) => worker.cancelJob(id, 'The lock was lost.')));
    this.worker = worker;
  }

  async claimSweep(periodMs: number): Promise<boolean> {
    return (await this.link.commands.set(`${KEY_PREFIX}:sweep`, '1', 'PX', Math.ceil(periodMs), 'NX')) === 'OK';
  }

  async counts(): Promise<QueueCounts> {
    const held = this.outbox.size;
    if (!this.link.isUp) return { waiting: held, running: 0, delayed: 0 };
    const { prioritized = 0, waiting = 0, active = 0, delayed = 0 } = await this.turns.getJobCounts();
    return { waiting: prioritized + waiting + held, running: active, delayed };
  }

  /** Waiting jobs stay in Redis, for the other workers or the next start. */
  async close(graceMs: number): Promise<void> {
    if (this.worker) await this.running.finish(this.worker.close(!this.link.isUp), graceMs);
    await this.outbox.flush();
    await settlesWithin(this.turns.close(), REDIS_RETRY_MS);
    this.link.close();
  }

  private async sendOrHold(key: string, send: () => Promise<void>): Promise<void> {
    if (!this.link.isUp) return this.outbox.hold(key, send);
    await send().catch((error: Error) => {
      this.logFault(error);
      this.outbox.hold(key, send);
    });
  }

  /** The more lanes an installation has waiting, the further back it stands, so a quiet one goes ahead of a busy one. */
  private async addTurn(lane: string, installationsLanes: number): Promise<void> {
    await this.turns.add(
      'turn',
      { lane },
      {
        deduplication: { id: lane, keepLastIfActive: true },
        priority: Math.min(installationsLanes, LOWEST_PRIORITY),
        attempts: MOST_ATTEMPTS,
        backoff: { type: 'custom' },
        removeOnComplete: true,
        removeOnFail: true,
      },
    );
  }

  private async runTurn(turn: BullJob<Turn>, consumer: Consumer, signal: AbortSignal | undefined): Promise<void> {
    const stored = await this.lanes.next(turn.data.lane);
    if (!stored) return;
    try {
      await this.running.run(consumer, stored.job, turn.attemptsMade, signal);
    } catch (error) {
      const delay = consumer.retryDelay(stored.job, error, turn.attemptsMade + 1);
      if (delay !== undefined) throw new RunAgain(delay);
    }
    const installationsLanes = await this.lanes.remove(stored);
    if (installationsLanes > 0) await this.addTurn(turn.data.lane, installationsLanes);
  }

  private async announce(announcement: Announcement): Promise<void> {
    await this.link.commands.publish(this.channel, JSON.stringify(announcement));
  }

  private listen(consumer: Consumer): void {
    const subscriber = this.link.connect();
    subscriber.subscribe(this.channel).catch((error: Error) => this.logFault(error));
    subscriber.on('message', (_channel, text) => {
      const announcement = JSON.parse(text) as Announcement;
      if ('job' in announcement) consumer.notice(announcement.job);
      else
        consumer.forget(announcement.removal).catch((err) => this.log.error({ err }, 'A cache could not be deleted'));
    });
  }

  private logFault(error: Error): void {
    if (this.link.isUp) this.log.warn({ reason: error.message }, 'A Redis command failed');
  }
}
