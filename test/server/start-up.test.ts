import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startApp } from '../../src/server/app.js';
import { chromiumPath, launchBrowser } from '../github/support/browser.js';
import { until, type StandIn } from '../support/github/index.js';
import { commentedPaths, stallGit, startTestApp, startWorld } from './support/app.js';
import { hazard, scratchFolder } from './support/fixtures.js';
import { appVariables, ServerProcess } from './support/process.js';

const unregistered = { APP_ID: undefined, PRIVATE_KEY: undefined, WEBHOOK_SECRET: undefined };

function serve(github: StandIn, folder: string, env: Record<string, string | undefined> = {}): ServerProcess {
  const server = new ServerProcess(folder, { ...appVariables(github, join(folder, 'cache')), ...env });
  onTestFinished(async () => void (await server.kill('SIGKILL')));
  return server;
}

async function connect(github: StandIn, server: ServerProcess): Promise<void> {
  github.webhookUrl = `${await server.url()}/api/github/webhooks`;
}

async function registrationForm(url: string): Promise<{ action: URL; manifest: any }> {
  const page = await (await fetch(url)).text();
  const attribute = (pattern: RegExp): string => pattern.exec(page)![1]!.replaceAll('&quot;', '"');
  const manifest = JSON.parse(attribute(/name="manifest" value="([^"]+)"/));
  return { action: new URL(attribute(/method="post" action="([^"]+)"/)), manifest };
}

describe('the App refuses to start', () => {
  it.each([
    [{ WEBHOOK_SECRET: undefined }, 'WEBHOOK_SECRET must be'],
    [{ WEBHOOK_SECRET: ' ' }, 'WEBHOOK_SECRET must be'],
    [{ WEBHOOK_SECRET: 'development' }, 'WEBHOOK_SECRET must be'],
    [{ APP_ID: 'ghostref' }, 'APP_ID must be'],
    [{ PRIVATE_KEY: 'not a key' }, 'PRIVATE_KEY must'],
    [{ WORKERS: 'many' }, 'WORKERS:'],
    [{ GHE_HOST: 'http://127.0.0.1/' }, 'GHE_HOST: expected a host'],
    [{ CACHE_DIR: join(import.meta.filename, 'cache') }, 'CACHE_DIR must be'],
  ])('with %o', async (change, message) => {
    const { github } = await startWorld();
    await expect(startApp({ env: { ...appVariables(github, scratchFolder()), ...change } })).rejects.toThrow(message);
  });

  it('in one role without Redis, or on a port that is taken', async () => {
    const { github } = await startWorld();
    await expect(startTestApp(github, { role: 'web' })).rejects.toThrow('--role web needs REDIS_URL');
    await expect(startTestApp(github, { env: { PORT: new URL(github.url).port } })).rejects.toThrow('it is in use');
  });

  it('in production without credentials, with exit code 2', async () => {
    const { github } = await startWorld();
    const server = serve(github, scratchFolder(), { ...unregistered, NODE_ENV: 'production' });
    expect(await server.exited).toBe(2);
    expect(server.output).toContain('APP_ID, PRIVATE_KEY and WEBHOOK_SECRET are not set');
  });
});

describe('ghostref serve', () => {
  it('leads from no credentials to a working webhook URL, and keeps the credentials', async () => {
    const { github, repository } = await startWorld();
    const folder = scratchFolder();
    const envFile = join(folder, '.env');
    writeFileSync(envFile, '# Mine\nAPP_ID=\nWEBHOOK_SECRET=\nWEBHOOK_PATH=/hooks');
    const server = serve(github, folder, unregistered);
    const url = await server.url('Open');

    const behindProxy = await registrationForm(`${url}/?url=https://review.example.com/&organization=acme`);
    expect(behindProxy.manifest.hook_attributes.url).toBe('https://review.example.com/hooks');
    expect(behindProxy.action.pathname).toBe('/organizations/acme/settings/apps/new');

    const { action, manifest } = await registrationForm(`${url}/?url=${url}`);
    expect(action.origin).toBe(github.url);
    expect(manifest).toMatchObject({ public: false, default_permissions: github.permissions });
    const comeBack = (state: string | null): Promise<Response> =>
      fetch(`${manifest.redirect_url}?code=abc&state=${state}`, { redirect: 'manual' });
    expect((await comeBack('another')).status).toBe(400);
    const response = await comeBack(action.searchParams.get('state'));
    expect(response.headers.get('location')).toMatch(/\/ghostref\/installations\/new$/);

    await server.url();
    github.webhookUrl = manifest.hook_attributes.url;
    await (await repository.openPull({ files: hazard('Turret') })).concluded();
    expect(readFileSync(envFile, 'utf8')).toMatch(/^# Mine\n/);
    expect(statSync(envFile).mode & 0o777).toBe(0o600);
    expect(server.output).not.toContain(github.webhookSecret);

    await server.kill('SIGINT');
    github.webhookUrl = `${await serve(github, folder, unregistered).url()}/hooks`;
    expect((await github.deliver(github.deliveries[0]!)).status).toBe(200);
  });

  it('finishes the work in hand on SIGTERM', async () => {
    const { github, repository } = await startWorld();
    const server = serve(github, scratchFolder(), { CONCURRENCY: '1' });
    await connect(github, server);
    const git = stallGit(github);
    const pulls = [];
    for (const name of ['Running', 'Waiting']) pulls.push(await repository.openPull({ files: hazard(name) }));
    await git.reached();

    const exited = server.kill('SIGTERM');
    await until('the signal to be taken', () => server.output.includes('Finishing the work in hand'));
    git.release();
    expect(await exited).toBe(0);
    expect(pulls.map(commentedPaths)).toEqual([['Assets/Running.cs'], ['Assets/Waiting.cs']]);
    expect(repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['neutral', 'neutral']);
  });

  it('takes up a review that a kill or a hurried stop cut short', async () => {
    const { github, repository } = await startWorld();
    const folder = scratchFolder();
    const pull = await repository.openPull({ files: hazard('Turret') });
    const env = { SWEEP_MINUTES: '60', SHUTDOWN_SECONDS: '0' };
    for (const [signal, status] of [
      ['SIGTERM', 'completed'],
      ['SIGKILL', 'in_progress'],
    ] as const) {
      const git = stallGit(github);
      const server = serve(github, folder, env);
      await git.reached();
      await server.kill(signal);
      expect(pull.checks.at(-1)!.status).toBe(status);
    }

    serve(github, folder, env);
    await pull.concluded();
    expect(pull.checks.map(({ conclusion }) => conclusion)).toEqual(['cancelled', 'neutral']);
    expect(commentedPaths(pull)).toEqual(['Assets/Turret.cs']);
  });
});

describe('WEBHOOK_PROXY_URL', () => {
  it('forwards deliveries from a smee channel', async () => {
    const { github, repository } = await startWorld();
    let events: ServerResponse | undefined;
    const channel = createServer(async (request, response) => {
      if (request.method === 'GET') {
        events = response.writeHead(200, { 'content-type': 'text/event-stream' });
        return events.flushHeaders();
      }
      const body = JSON.parse(Buffer.concat(await request.toArray()).toString());
      const headers = Object.entries(request.headers).filter(([name]) => name.startsWith('x-'));
      events!.write(`data: ${JSON.stringify({ ...Object.fromEntries(headers), body })}\n\n`);
      response.end();
    });
    await once(channel.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void channel.close());
    const channelUrl = `http://127.0.0.1:${(channel.address() as AddressInfo).port}/channel`;

    await startTestApp(github, { env: { WEBHOOK_PROXY_URL: channelUrl } });
    await until('a listener', () => events);
    github.webhookUrl = channelUrl;
    const pull = await repository.openPull({ files: hazard('Turret') });
    expect((await pull.concluded()).conclusion).toBe('neutral');
  });
});

it.skipIf(!chromiumPath)('the registration page sends what was typed, and fits a phone', async () => {
  const { github } = await startWorld();
  const url = await serve(github, scratchFolder(), unregistered).url('Open');
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 360, height: 740 } });
  const address = `https://${'long'.repeat(15)}.example.com`;

  await page.goto(url);
  await page.getByLabel('Public address').fill(address);
  await page.getByLabel('Organization').fill('acme');
  expect(await page.evaluate("getComputedStyle(document.querySelector('button')).borderRadius")).toBe('8px');
  await page.getByRole('button', { name: 'Continue' }).click();
  await page.waitForURL(/organization=acme/);
  expect(await page.evaluate('document.documentElement.scrollWidth > innerWidth')).toBe(false);

  const posting = page.waitForRequest('**/organizations/acme/settings/apps/new*');
  await page.route('**/settings/apps/new*', (route) => route.fulfill({ body: 'GitHub' }));
  await page.getByRole('button', { name: 'Register on GitHub' }).click();
  const manifest = JSON.parse(new URLSearchParams((await posting).postData()).get('manifest'));
  expect(manifest.hook_attributes.url).toBe(`${address}/api/github/webhooks`);
});
