import { existsSync, mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CloneCache, type CloneCacheLimits, type Lease } from '../../src/source/remote/clone-cache.js';
import { cloneUrl } from '../../src/source/remote/remote.js';
import { filesUnder, scratchFolder } from '../server/support/fixtures.js';

const HOUR_MS = 3_600_000;
const game = { installationId: 1, repositoryId: 10 };

function setUp(limits: Partial<CloneCacheLimits> = {}) {
  const root = scratchFolder();
  const cache = new CloneCache(root, { maxBytes: 1e9, maxIdleMs: 100 * HOUR_MS, maxLeaseMs: HOUR_MS, ...limits });
  const idle = (repositoryId: number): string => join(root, '1', String(repositoryId), 'idle');
  async function store(repositoryId: number, hoursAgo: number): Promise<void> {
    await fill(await cache.lease({ installationId: 1, repositoryId }), 'data').keep();
    const usedAt = new Date(Date.now() - hoursAgo * HOUR_MS);
    utimesSync(idle(repositoryId), usedAt, usedAt);
  }
  return { root, cache, idle, store };
}

function fill(lease: Lease, name: string): Lease {
  mkdirSync(lease.dir, { recursive: true });
  writeFileSync(join(lease.dir, name), Buffer.alloc(100_000));
  return lease;
}

describe('the cache of clones', () => {
  it('hands a kept clone to the next job of that repository, and to no other', async () => {
    const { cache } = setUp();
    await fill(await cache.lease(game), 'data').keep();
    expect(existsSync((await cache.lease({ ...game, repositoryId: 11 })).dir)).toBe(false);
    expect(existsSync((await cache.lease({ ...game, installationId: 2 })).dir)).toBe(false);
    expect(readdirSync((await cache.lease(game)).dir)).toEqual(['data']);
  });

  it('never hands one clone to two jobs, and keeps one of the clones that they make', async () => {
    const { root, cache, store } = setUp();
    await store(10, 0);
    const leases = await Promise.all([1, 2, 3, 4].map(() => cache.lease(game)));
    expect(leases.filter(({ dir }) => existsSync(dir))).toHaveLength(1);
    await Promise.all(leases.map((lease) => fill(lease, 'data').keep()));
    expect(filesUnder(root)).toHaveLength(1);
  });

  it('does not reuse what a killed job left locked, and deletes it once no job can be that old', async () => {
    const { root, cache } = setUp();
    fill(await cache.lease(game), 'shallow.lock');
    expect(existsSync((await cache.lease(game)).dir)).toBe(false);
    await cache.trim();
    expect(filesUnder(root)).toHaveLength(1);
    await new CloneCache(root, { maxBytes: 1e9, maxIdleMs: HOUR_MS, maxLeaseMs: -1 }).trim();
    expect(filesUnder(root)).toEqual([]);
  });

  it('deletes the least recently used clones down to its bound', async () => {
    const { cache, idle, store } = setUp({ maxBytes: 250_000 });
    await Promise.all([store(10, 1), store(11, 3), store(12, 2)]);
    expect(await cache.trim()).toBe(200_000);
    expect([10, 11, 12].map((id) => existsSync(idle(id)))).toEqual([true, false, true]);
  });

  it('deletes a clone that has long been unused', async () => {
    const { cache, idle, store } = setUp();
    await Promise.all([store(10, 99), store(11, 101)]);
    await cache.trim();
    expect([10, 11].map((id) => existsSync(idle(id)))).toEqual([true, false]);
  });

  it('starts afresh once a clone has gathered many packs', async () => {
    const { root, cache } = setUp();
    const lease = await cache.lease(game);
    mkdirSync(join(lease.dir, 'objects/pack'), { recursive: true });
    for (let pack = 0; pack <= 100; pack++) writeFileSync(join(lease.dir, `objects/pack/${pack}.pack`), '');
    await lease.keep();
    expect(filesUnder(root)).toEqual([]);
  });

  it('does not take back a clone whose repository was removed during the job', async () => {
    const { root, cache } = setUp();
    const lease = fill(await cache.lease(game), 'data');
    await cache.forget(1, 10);
    await lease.keep();
    expect(filesUnder(root)).toEqual([]);
  });

  it('makes paths of numbers only', async () => {
    await expect(setUp().cache.forget('../elsewhere' as never)).rejects.toThrow('Not an id');
  });
});

describe('the URL of a clone', () => {
  it.each([
    ['https://api.github.com', 'https://github.com/acme/game.git'],
    ['https://api.acme.ghe.com', 'https://acme.ghe.com/acme/game.git'],
    ['https://api.example.com:8443/api/v3', 'https://api.example.com:8443/acme/game.git'],
  ])('for %s is %s', (apiUrl, url) => {
    expect(cloneUrl(apiUrl, 'acme', 'game')).toBe(url);
  });

  it.each(['..', 'a/b', 'a@b', 'a b', 'a\nb', ''])('is refused for the name %j', (name) => {
    expect(() => cloneUrl('https://api.github.com', 'acme', name)).toThrow('Not a repository');
  });
});
