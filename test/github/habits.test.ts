// What GitHub does although nothing is down.
import { once } from 'node:events';
import { chmod, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readConfig } from '../../src/server/config.js';
import { fetchEnvironment } from '../../src/source/remote/remote.js';
import type { Pull } from '../support/github/index.js';
import { Workspace } from '../support/workspace.js';
import { useApp } from './support/app.js';
import { reviewed, routes, run, useStandIn } from './support/jobs.js';
import { blunder, hazard, hazards, mended, turret } from './support/project.js';
import { action, cli, node, writing } from './support/token.js';

describe('a job', () => {
  const world = useStandIn();
  const { open } = world;

  it.each([
    [routes.pull, 'absent'],
    [routes.compare, 'absent'],
    [routes.compare, 'slow-diff'],
    [routes.files, 'slow-diff'],
    [routes.review, 'too-quick'],
    [routes.updateCheck, 'absent'],
  ] as const)('loses nothing when %s is %s twice', async (route, fault) => {
    const pull = await open(turret(blunder));
    world.github.faults.once(route, fault, 2);
    await run(pull);
    expect([pull.reviews.length, pull.comments.length]).toEqual([1, 1]);
    expect(pull.checks).toMatchObject([{ conclusion: 'failure', annotations: [] }]);
  });

  it('reviews the pushed head although a replica shows the old one', async () => {
    const pull = await open({ 'README.md': '' });
    await run(pull);
    await pull.push(turret(blunder));
    world.github.faults.once(routes.pull, 'stale', 2);
    expect((await reviewed(pull))?.conclusion).toBe('failure');
  });

  it('posts although GraphQL shows the old head once', async () => {
    const pull = await open(turret(blunder));
    let isFirst = true;
    const lagging: typeof fetch = async (url, init) => {
      const reply = await fetch(url, init);
      if (!String(url).endsWith('/graphql') || !isFirst) return reply;
      isFirst = false;
      return new Response((await reply.text()).replaceAll(pull.headSha, pull.baseTip), reply);
    };
    await run(pull, { fetch: lagging });
    expect([pull.checks.map(({ conclusion }) => conclusion), pull.comments.length]).toEqual([['failure'], 1]);
  });

  it('annotates when no diff can be had, and comments once one can', async () => {
    const pull = await open(turret(blunder));
    pull.repository.hasSlowDiff = true;
    expect(await reviewed(pull)).toMatchObject({ conclusion: 'failure', annotations: [{ start_line: 4 }] });
    pull.repository.hasSlowDiff = false;
    await run(pull, { force: true });
    expect(pull.comments).toHaveLength(1);
  });

  it('finds the merge base by git when compare never answers, and names it', async () => {
    const pull = await open(turret(blunder));
    const mergeBase = pull.baseTip;
    await pull.repository.commit('main', { 'README.md': '' });
    world.github.faults.once(routes.compare, 'error', 100);
    const { conclusion, output } = await reviewed(pull);
    expect([conclusion, output.summary]).toEqual([
      'failure',
      expect.stringContaining(`main at ${mergeBase.slice(0, 7)}`),
    ]);
  });

  it('comes back later, with all its comments, when reviews stay too quick', async () => {
    const pull = await open(turret(...hazards(3)));
    world.github.faults.once(routes.review, 'too-quick', 3);
    await expect(run(pull)).rejects.toMatchObject({ name: 'RetryLater' });
    await run(pull);
    expect([pull.reviews.length, pull.comments.length]).toEqual([1, 3]);
  });

  it('resolves more threads than one request may, whatever viewerCanResolve says', async () => {
    const pull = await open(turret(...hazards(24)), { onMain: { '.github/ghostref.yaml': 'max-comments: 30' } });
    await run(pull);
    await pull.push(turret(mended('enemy0')));
    await run(pull);
    expect(pull.comments.map(({ resolvedBy }) => resolvedBy)).toEqual(Array(24).fill(world.github.bot));
  });

  it('concludes the check without the annotations that GitHub refuses', async () => {
    const pull = await open(turret(blunder), { draft: true });
    world.github.faults.once(routes.updateCheck, () => ({ status: 422, body: { message: 'Validation Failed' } }));
    expect((await reviewed(pull)).conclusion).toBe('failure');
  });

  it('suggests nothing in a file with mixed line ends', async () => {
    const [[path, text]] = Object.entries(turret(hazard('target')));
    const pull = await open({ [path]: text.replace('\n', '\r\n') });
    await run(pull);
    expect(pull.comments).toMatchObject([{ body: expect.not.stringContaining('```suggestion') }]);
  });
});

describe('the App', () => {
  const world = useApp();

  it('ends its last attempt with the findings when the file list stays down', async () => {
    world.github.faults.once(routes.files, 'error', 1000);
    const check = await world.settled(await world.open(turret(blunder)));
    expect(check).toMatchObject({ conclusion: 'failure', annotations: [{ start_line: 4 }] });
  });

  it('concludes its last attempt when the analysis could never start', async () => {
    world.github.faults.once(routes.compare, 'error', 1000);
    world.github.faults.once('git', 'error', 1000);
    const check = await world.settled(await world.open(turret(blunder)));
    expect(check).toMatchObject({ conclusion: 'neutral', output: { title: expect.stringContaining('Not reviewed') } });
  });

  it('waits for a replica that lags for longer than one attempt', async () => {
    const pull = await world.open({ 'README.md': '' });
    await world.settled(pull);
    world.github.faults.once(routes.pull, 'stale', 7);
    await pull.push(turret(blunder));
    expect((await world.settled(pull))?.conclusion).toBe('failure');
  });

  it('waits for git to accept a new token', async () => {
    world.github.faults.once('git', 'absent', 12);
    expect((await world.settled(await world.open(turret(blunder)))).conclusion).toBe('failure');
  });

  it('annotates a slip in the ghostref.yaml of a change', async () => {
    const check = await world.settled(await world.open({ '.github/ghostref.yaml': 'fail-on: eror' }));
    expect(check.annotations).toMatchObject([{ path: '.github/ghostref.yaml' }]);
  });

  it.each([
    ['acme.ghe.com', 'https://api.acme.ghe.com'],
    ['github.acme.test', 'https://github.acme.test/api/v3'],
  ])('finds the API of %s', (GHE_HOST, apiUrl) => expect(readConfig({ GHE_HOST }).apiUrl).toBe(apiUrl));
});

describe('a token', () => {
  const world = useStandIn();
  const { open } = world;
  const tokenFor = (pull: Pull) => world.github.issueToken(pull.repository, writing);
  const reviewWith = (pull: Pull, env: object) =>
    node(pull, [resolve('dist/cli/main.js'), 'review', `--pr=${pull.repository.fullName}#${pull.number}`], {
      GITHUB_TOKEN: tokenFor(pull),
      ...env,
    });

  /** It leads only to the stand-in, and notes the tunnels that it is asked for. */
  async function startProxy() {
    const { port } = new URL(world.github.url);
    const tunnels: string[] = [];
    const proxy = createServer((_, response) => response.writeHead(502).end()).on('connect', ({ url }, socket) => {
      tunnels.push(url);
      socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(connect(Number(port), '127.0.0.1').on('error', () => {})).pipe(socket);
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void proxy.close());
    return { tunnels, address: `127.0.0.1:${proxy.address().port}` };
  }

  it('reviews a merged pull request as it was', async () => {
    const pull = await open(turret(blunder));
    await pull.merge();
    expect((await cli(pull, tokenFor(pull))).code).toBe(1);
  });

  it('makes the Action wait for the head of its event', async () => {
    const pull = await open({ 'README.md': '' });
    await pull.push(turret(blunder));
    world.github.faults.once(routes.pull, 'stale');
    expect((await action(pull, writing)).code).toBe(1);
  });

  it("needs no git that finds bare repositories by itself, nor Windows's NUL", async () => {
    const pull = await open(turret(blunder));
    const GIT_CONFIG_GLOBAL = join(world.github.folder, 'strict');
    await writeFile(GIT_CONFIG_GLOBAL, '[safe]\nbareRepository = explicit\n');
    expect((await reviewWith(pull, { GIT_CONFIG_GLOBAL })).code).toBe(1);

    const { platform } = process;
    Object.defineProperty(process, 'platform', { value: 'win32' });
    const environment = fetchEnvironment(world.github.url, '');
    Object.defineProperty(process, 'platform', { value: platform });
    expect(environment.GIT_CONFIG_GLOBAL).toBe('/dev/null');
  });

  it('works with a git whose default hash is SHA-256', async () => {
    const pull = await open(turret(blunder));
    const { PATH } = process.env;
    const { dir } = new Workspace({ git: `#!/bin/sh\nPATH='${PATH}' GIT_DEFAULT_HASH=sha256 exec git "$@"\n` });
    await chmod(join(dir, 'git'), 0o755);
    expect((await reviewWith(pull, { PATH: `${dir}:${PATH}` })).code).toBe(1);
  });

  it('reaches the API through the proxy', async () => {
    const pull = await open(turret(blunder));
    const { tunnels, address } = await startProxy();
    world.github.faults.once(routes.pull, () => ({ status: 401, body: {} }));
    expect((await reviewWith(pull, { http_proxy: address })).stderr).toContain('rejected the token');
    expect(tunnels).toEqual([new URL(world.github.url).host]);
  });

  it("and so does the App's, but for NO_PROXY", async () => {
    const { tunnels, address } = await startProxy();
    const send = (env: object) =>
      readConfig(env)
        .fetch(world.github.url.replace('http:', 'https:'))
        .catch(() => {});
    await send({ HTTPS_PROXY: `http://${address}`, NO_PROXY: '127.0.0.1' });
    expect(tunnels).toEqual([]);
    await send({ HTTPS_PROXY: `http://${address}` });
    expect(tunnels).toEqual([new URL(world.github.url).host]);
  });
});
