import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { Job } from '../../github/service.js';
import { laneOf, nextOf, slotOf } from './queue.js';

export const KEY_PREFIX = 'ghostref';

/** Whatever a crash leaves behind expires. */
const KEEP_SECONDS = 3 * 24 * 3600;

const PUT = `
  redis.call('HSET', KEYS[1], ARGV[2], ARGV[3])
  redis.call('SADD', KEYS[2], ARGV[1])
  redis.call('EXPIRE', KEYS[1], ${KEEP_SECONDS})
  redis.call('EXPIRE', KEYS[2], ${KEEP_SECONDS})
  return redis.call('SCARD', KEYS[2])`;

const REMOVE = `
  if redis.call('HGET', KEYS[1], ARGV[2]) == ARGV[3] then redis.call('HDEL', KEYS[1], ARGV[2]) end
  if redis.call('EXISTS', KEYS[1]) == 1 then return redis.call('SCARD', KEYS[2]) end
  redis.call('SREM', KEYS[2], ARGV[1])
  return 0`;

export interface StoredJob {
  readonly job: Job;
  readonly text: string;
}

/** The jobs that wait in each lane, as a hash by slot, and the lanes that each installation has waiting. */
export class RedisLanes {
  constructor(private readonly redis: Redis) {}

  /** Gives the number of lanes in which the job's installation has work. */
  put(job: Job): Promise<number> {
    // The stamp tells the job from an equal one that arrives while it runs.
    return this.evaluate(PUT, { job, text: JSON.stringify({ job, stamp: randomUUID() }) });
  }

  async next(lane: string): Promise<StoredJob | undefined> {
    const texts = await this.redis.hvals(laneKey(lane));
    const stored = texts.map((text) => ({ job: (JSON.parse(text) as { job: Job }).job, text }));
    const next = nextOf(stored.map(({ job }) => job));
    return stored.find(({ job }) => job === next);
  }

  /** Removes a job unless a newer one took its slot. Gives 0 if the lane is now empty, and otherwise as `put`. */
  remove(stored: StoredJob): Promise<number> {
    return this.evaluate(REMOVE, stored);
  }

  private async evaluate(script: string, { job, text }: StoredJob): Promise<number> {
    const lane = laneOf(job);
    const keys = [laneKey(lane), `${KEY_PREFIX}:installation:${job.installationId}`];
    return Number(await this.redis.eval(script, keys.length, ...keys, lane, slotOf(job), text));
  }
}

function laneKey(lane: string): string {
  return `${KEY_PREFIX}:lane:${lane}`;
}
