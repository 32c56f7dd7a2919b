import { expect, it, vi } from 'vitest';
import type { Consumer, Queue } from '../../../src/server/queue/queue.js';
import type { Job } from '../../../src/github/service.js';
import { gate, reviewJob } from './fixtures.js';

export const eventually = <T>(check: () => T | Promise<T>): Promise<T> =>
  vi.waitFor(check, { timeout: 60_000, interval: 10 });

export async function drained(queue: Queue): Promise<void> {
  await eventually(async () => expect(await queue.counts()).toEqual({ waiting: 0, running: 0, delayed: 0 }));
}

/** Records the jobs that it is given, and runs a failed one three times in all. */
export function recorder(work: Consumer['run'] = async () => {}): Consumer & { ran: Job[] } {
  const ran: Job[] = [];
  return {
    ran,
    run(job, signal) {
      ran.push(job);
      return work(job, signal);
    },
    retryDelay: (_job, _error, failures) => (failures < 3 ? 5 : undefined),
    notice: vi.fn(),
    forget: vi.fn(async () => {}),
  };
}

export function untilAborted(_job: Job, signal: AbortSignal): Promise<void> {
  return new Promise((_resolve, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
}

/** What both queues must do. `open` gives an empty one that is closed when the test ends. */
export function queueContract(open: () => Promise<Queue>): void {
  it('runs one job at a time for a pull request, and then only the newest of those that waited', async () => {
    const queue = await open();
    const first = gate();
    const consumer = recorder((job) => (job.headSha === 'a' ? first.passed : Promise.resolve()));
    queue.consume(consumer, 4);
    await queue.add(reviewJob(1));
    await eventually(() => expect(consumer.ran).toHaveLength(1));

    for (const headSha of ['b', 'c', 'd']) await queue.add(reviewJob(1, { headSha }));
    await queue.add(reviewJob(2, { headSha: 'other' }));
    await eventually(() => expect(consumer.ran.map((job) => job.headSha)).toEqual(['a', 'other']));
    first.open();
    await drained(queue);
    expect(consumer.ran.map((job) => job.headSha)).toEqual(['a', 'other', 'd']);
  });

  it('lets no later review swallow a forced one or a fix', async () => {
    const queue = await open();
    const fix = reviewJob(1, { kind: 'fix', checkRunId: 7, sender: 'developer' });
    const jobs = [reviewJob(1, { force: true }), fix, reviewJob(1, { headSha: 'b' })];
    for (const job of jobs) await queue.add(job);
    const consumer = recorder();
    queue.consume(consumer, 4);
    await drained(queue);
    expect(consumer.ran).toHaveLength(3);
    expect(consumer.ran).toEqual(expect.arrayContaining(jobs));
  });

  it('runs a job again when an equal one arrives during its run', async () => {
    const queue = await open();
    const consumer = recorder(async () => {
      if (consumer.ran.length === 1) await queue.add(reviewJob(1));
    });
    queue.consume(consumer, 1);
    await queue.add(reviewJob(1));
    await drained(queue);
    expect(consumer.ran).toHaveLength(2);
  });

  it('does not make a quiet installation wait behind a busy one', async () => {
    const queue = await open();
    for (let pull = 1; pull <= 30; pull++) await queue.add(reviewJob(pull));
    await queue.add(reviewJob(1, { installationId: 2 }));
    const consumer = recorder();
    queue.consume(consumer, 1);
    await drained(queue);
    expect(consumer.ran).toHaveLength(31);
    expect(consumer.ran.findIndex((job) => job.installationId === 2)).toBe(1);
  });

  it('retries a failed job until the consumer gives it up, and goes on with the lane', async () => {
    const queue = await open();
    await queue.add(reviewJob(1, { force: true, headSha: 'fails' }));
    await queue.add(reviewJob(1));
    const consumer = recorder(async (job) => {
      if (job.headSha === 'fails') throw new Error('GitHub is away');
    });
    queue.consume(consumer, 1);
    await drained(queue);
    expect(consumer.ran.map((job) => job.headSha)).toEqual(['fails', 'fails', 'fails', 'a']);
  });

  it('lets a running job finish when it closes', async () => {
    const queue = await open();
    const work = gate();
    const events: string[] = [];
    const consumer = recorder(async (_job, signal) => {
      await work.passed;
      events.push(signal.aborted ? 'aborted' : 'finished');
    });
    queue.consume(consumer, 1);
    await queue.add(reviewJob(1));
    await eventually(() => expect(consumer.ran).toHaveLength(1));
    setTimeout(work.open, 50);
    await queue.close(60_000);
    expect(events).toEqual(['finished']);
  });

  it('aborts a job that outlasts the grace', async () => {
    const queue = await open();
    const signals: AbortSignal[] = [];
    const consumer = recorder((job, signal) => untilAborted(job, signals[signals.push(signal) - 1]!));
    queue.consume(consumer, 1);
    await queue.add(reviewJob(1));
    await eventually(() => expect(signals).toHaveLength(1));
    await queue.close(10);
    expect(signals.map((signal) => signal.aborted)).toEqual([true]);
  });

  it('grants one sweep in a period', async () => {
    const queue = await open();
    expect([await queue.claimSweep(60_000), await queue.claimSweep(60_000)]).toEqual([true, false]);
  });
}
