import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { download } from '../../src/source/lfs/download.js';
import { readPointer } from '../../src/source/lfs/pointer.js';
import { useStandIn } from '../github/support/jobs.js';
import { Workspace } from '../support/workspace.js';

const world = useStandIn();

/** Downloads one object. It gives the reason if that fails. */
async function attempt(): Promise<string | undefined> {
  const { github } = world;
  const repository = await github.createRepository(`acme/game${github.repositories.length}`, { 'README.md': '' });
  const pointers = [readPointer(Buffer.from(github.lfs.add(repository.fullName, 'A scene')))];
  github.lfs.downloads.length = 0;
  const source = { url: `${github.url}/${repository.fullName}.git`, token: github.issueToken(repository) };
  const misses = await download({ ...source, folder: new Workspace({}).dir, pointers, retryDelayMs: 1 });
  return misses[0]?.reason;
}

const batches = () => world.github.requests.filter(({ route }) => route === 'lfs');
const answer = (status: number, headers = {}, message?: string, times = 1) =>
  world.github.faults.once('lfs', () => ({ status, headers, body: { message } }), times);

it('waits for as long as Retry-After says', async () => {
  answer(429, { 'retry-after': '1' });
  expect(await attempt()).toBeUndefined();
  const [first, second] = batches();
  expect(second.at - first.at).toBeGreaterThanOrEqual(1000);
});

it.each(['3600', new Date(Date.now() + 3_600_000).toUTCString()])(
  'asks nothing more when told to wait an hour (%#)',
  async (value) => {
    answer(429, { 'retry-after': value }, 'Slow down');
    expect(await attempt()).toMatch(/come back in 3\d{3} s.*Slow down/);
    expect(batches()).toHaveLength(1);
  },
);

it('follows a 307 on its own host, with the token', async () => {
  answer(307, { location: 'batch?moved' });
  expect(await attempt()).toBeUndefined();
});

it('follows a 307 to another host, without the token', async () => {
  const seen: object[] = [];
  const other = createServer(({ method, headers }, response) => {
    seen.push({ method, authorization: headers.authorization });
    response.writeHead(403).end(JSON.stringify({ message: 'Who are you?' }));
  });
  await once(other.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void other.close());
  answer(307, { location: `http://127.0.0.1:${other.address().port}/batch` });
  expect(await attempt()).toContain('Who are you?');
  expect(seen).toEqual([{ method: 'POST', authorization: undefined }]);
});

it('stops at a loop of redirects', async () => {
  answer(307, { location: 'batch' }, undefined, 100);
  expect(await attempt()).toContain('redirects too often');
});

it.each([
  [-1, 1],
  ['unannounced', 2],
])('renews a link whose lifetime is %s', async (lifetime, downloads) => {
  world.github.lfs.lifetimes.push(lifetime);
  expect([await attempt(), world.github.lfs.downloads.length]).toEqual([undefined, downloads]);
});

it("shows the server's own message, as one line of code", async () => {
  answer(403, {}, 'Git LFS is disabled\nfor `this` repository.');
  expect(await attempt()).toBe(
    "GitHub refused its download with HTTP 403: `Git LFS is disabled for 'this' repository.`",
  );
});
