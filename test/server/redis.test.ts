import { Redis } from 'ioredis';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { RedisQueue } from '../../src/server/queue/redis-queue.js';
import { until } from '../support/github/index.js';
import { silentLog } from './support/analyser.js';
import { commentedPaths, stallGit, startTestApp, startWorld } from './support/app.js';
import { gate, hazard, reviewJob } from './support/fixtures.js';
import { drained, eventually, queueContract, recorder, untilAborted } from './support/queue-contract.js';
import { cableTo, clearRedis, type Cable } from './support/redis.js';

const url = process.env.TEST_REDIS_URL ?? '';
if (!url)
  process.stderr.write('Skipped the Redis tests: set TEST_REDIS_URL to a redis-server on loopback to run them.\n');

async function open(through = url, lockMs?: number): Promise<RedisQueue> {
  const queue = new RedisQueue(through, silentLog, lockMs);
  onTestFinished(() => queue.close(0));
  await until('Redis', () => queue.ready);
  return queue;
}

async function cable(): Promise<Cable> {
  const made = await cableTo(url);
  onTestFinished(made.close);
  return made;
}

describe.skipIf(!url)('the queue on Redis', () => {
  beforeEach(() => clearRedis(url));

  queueContract(open);

  it('keeps a pull request to one job across workers, and tells them all of new jobs and removals', async () => {
    const [web, ...workers] = [await open(), await open(), await open()];
    const work = gate();
    const consumer = recorder(() => work.passed);
    for (const worker of workers) worker.consume(consumer, 2);
    const redis = new Redis(url);
    onTestFinished(() => redis.disconnect());
    const [channel] = await eventually(async () => {
      const channels = (await redis.pubsub('CHANNELS', 'ghostref:*')) as string[];
      expect(channels).toHaveLength(1);
      return channels;
    });
    await eventually(async () => expect(await redis.pubsub('NUMSUB', channel!)).toEqual([channel, 2]));

    await web.add(reviewJob(1));
    await eventually(() => expect(consumer.ran).toHaveLength(1));
    await web.add(reviewJob(1, { headSha: 'b' }));
    await web.add(reviewJob(2, { headSha: 'other' }));
    await web.forget({ installationId: 1 });
    await eventually(() => expect(consumer.forget).toHaveBeenCalledTimes(2));
    await eventually(() => expect(consumer.ran.map((job) => job.headSha)).toEqual(['a', 'other']));
    expect(consumer.notice).toHaveBeenCalledTimes(6);

    work.open();
    await drained(web);
    expect(consumer.ran.map((job) => job.headSha)).toEqual(['a', 'other', 'b']);
    expect(await redis.keys('ghostref:[li]*')).toEqual([]);
  });

  it('aborts the job of a worker that is cut off, and gives it to another', async () => {
    const line = await cable();
    const [cutOff, other] = [await open(line.url, 600), await open(url, 600)];
    const events: string[] = [];
    const stuck = recorder((job, signal) => untilAborted(job, signal).finally(() => events.push('aborted')));
    cutOff.consume(stuck, 1);
    await other.add(reviewJob(1));
    await eventually(() => expect(stuck.ran).toHaveLength(1));

    other.consume(
      recorder(async () => void events.push('taken over')),
      1,
    );
    line.unplug();
    await drained(other);
    expect(events).toEqual(['aborted', 'taken over']);
  });

  it('starts while Redis is away, and holds jobs until it comes', async () => {
    const line = await cable();
    line.unplug();
    const queue = new RedisQueue(line.url, silentLog);
    onTestFinished(() => queue.close(0));
    const consumer = recorder();
    queue.consume(consumer, 1);
    await queue.add(reviewJob(1));
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(queue.ready).toBe(false);

    line.plugIn();
    await eventually(() => expect(consumer.ran).toEqual([reviewJob(1)]));
  });
});

describe.skipIf(!url)('the App on Redis', () => {
  beforeEach(() => clearRedis(url));

  it('reviews with its roles apart, aborts a superseded review, and deletes the cache on uninstall', async () => {
    const { github, repository } = await startWorld();
    const web = await startTestApp(github, { role: 'web', env: { REDIS_URL: url } });
    const worker = await startTestApp(github, { role: 'worker', env: { REDIS_URL: url } });
    expect((await fetch(worker.webhookUrl, { method: 'POST' })).status).toBe(404);

    const git = stallGit(github);
    const pull = await repository.openPull({ files: hazard('Turret') });
    await git.reached();
    await pull.push(hazard('Tower'));
    await pull.concluded();
    expect(repository.checkRuns[0]!.conclusion).toBe('cancelled');
    expect(commentedPaths(pull)).toEqual(['Assets/Tower.cs', 'Assets/Turret.cs']);
    expect(web.held()).toEqual([]);
    expect(worker.held()).toHaveLength(1);

    await github.emit('installation', { action: 'deleted', installation: { id: repository.installationId } });
    await until('an empty cache', () => worker.held().length === 0);
  });

  it('answers webhooks while Redis is away, and loses no review when it comes back empty', async () => {
    const { github, repository } = await startWorld();
    const line = await cable();
    const app = await startTestApp(github, { env: { REDIS_URL: line.url, SWEEP_MINUTES: '60' } });
    const readiness = async (): Promise<number> => (await fetch(`${app.url}/readyz`)).status;
    const git = stallGit(github);
    const running = await repository.openPull({ files: hazard('Turret') });
    await git.reached();

    line.unplug();
    await eventually(async () => expect(await readiness()).toBe(503));
    git.release();
    github.holdWebhooks = true;
    const held = await repository.openPull({ files: hazard('Tower') });
    expect((await github.deliver(github.deliveries.at(-1)!)).status).toBe(200);
    await clearRedis(url);
    line.plugIn();

    await Promise.all([running.concluded(), held.concluded()]);
    await app.idle();
    expect([commentedPaths(running), commentedPaths(held)]).toEqual([['Assets/Turret.cs'], ['Assets/Tower.cs']]);
    expect(await readiness()).toBe(200);
  });
});
