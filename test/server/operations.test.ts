import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readConfig } from '../../src/server/config.js';
import { createLog } from '../../src/server/telemetry/log.js';
import { until } from '../support/github/index.js';
import { startTestApp, startWorld } from './support/app.js';
import { hazard, project } from './support/fixtures.js';

describe('a running App', () => {
  it('reports its health and its metrics, and logs each job with no source or secret', async () => {
    const { github, repository } = await startWorld();
    const app = await startTestApp(github, { env: { LOG_LEVEL: 'trace', METRICS_TOKEN: 'scraper' } });
    github.faults.once('POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews', 'error', 7);
    github.faults.once('git', 'error', 4);
    await (await repository.openPull({ files: hazard('Turret') })).concluded();
    await app.idle();
    const delivery = github.deliveries[0]!;
    const forged = { ...delivery, payload: { ...delivery.payload, body: 'target?.Hit()' } };
    expect((await github.deliver(forged, 'wrong secret')).status).toBe(400);

    const statuses = ['/healthz', '/readyz', '/ping', '/', '/metrics', '/nothing'].map((path) => fetch(app.url + path));
    expect((await Promise.all(statuses)).map(({ status }) => status)).toEqual([200, 200, 200, 200, 401, 404]);
    const metrics = await (await fetch(`${app.url}/metrics`, { headers: { authorization: 'Bearer scraper' } })).text();
    expect(metrics).toContain('ghostref_findings_total{rule="unity-null-conditional",level="warning"} 1');
    expect(metrics).toContain('ghostref_jobs_total{kind="review",status="retried"} 1');
    expect(metrics).toContain('ghostref_queue_jobs{state="waiting"} 0');
    for (const stage of ['wait_for_worker', 'fetch', 'analyse', 'job']) {
      expect(metrics).toContain(`ghostref_stage_seconds_count{stage="${stage}"}`);
    }

    const finished = { delivery: delivery.id, repository: 'acme/game', pull: 1, status: 'reviewed' };
    expect(app.logLines.map((line) => JSON.parse(line))).toContainEqual(expect.objectContaining(finished));
    const privateKeyLine = github.appEnv.PRIVATE_KEY!.split('\n')[1]!;
    const secrets = [...github.tokens.issued, github.webhookSecret, privateKeyLine, 'Hit()', '[redacted]'];
    expect(secrets.filter((secret) => app.logLines.join('').includes(secret))).toEqual([]);
  });

  it('serves only the accounts on its list, by webhook and by sweep', async () => {
    const { github, repository } = await startWorld();
    const app = await startTestApp(github, { env: { ALLOWED_ACCOUNTS: 'nadir, ACME' } });
    const stranger = await github.createRepository('stranger/game', project);
    await stranger.openPull({ files: hazard('Turret') });
    await (await repository.openPull({ files: hazard('Turret') })).concluded();
    await app.sweep();
    await app.idle();
    const about = (url: string): boolean => url.includes('stranger') || url.includes(`/${stranger.installationId}/`);
    expect(github.requests.filter(({ url }) => about(url))).toEqual([]);
  });

  it('refuses a payload larger than any that GitHub sends', async () => {
    const { github } = await startWorld();
    const app = await startTestApp(github);
    const response = await fetch(app.webhookUrl, { method: 'POST', body: Buffer.alloc(26 * 2 ** 20) });
    expect(response.status).toBe(413);
  });

  it('sends no token to a host that the API redirects to', async () => {
    const { github, repository } = await startWorld();
    const elsewhere = vi.fn((_request, response) => response.writeHead(404).end());
    const server = createServer(elsewhere);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const location = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const redirect = { status: 302, body: {}, headers: { location } };
    github.faults.once('GET /repos/{owner}/{repo}/pulls/{pull_number}', () => redirect);

    await startTestApp(github);
    await repository.openPull({ files: hazard('Turret') });
    const [request] = await until('the redirected request', () => elsewhere.mock.calls[0]);
    expect(request.headers.authorization).toBeUndefined();
  });
});

describe('the log', () => {
  it('hides a secret that gets into a message, and keeps only the plain fields of an error', async () => {
    const lines: string[] = [];
    const log = await createLog(readConfig({}), { write: (line) => lines.push(line) });
    const err = Object.assign(new Error('ghs_abc123 eyJa.eyJb.c redis://:hunter2@cache'), {
      request: { body: 'code' },
    });
    log.error({ err }, 'Failed');
    expect(JSON.parse(lines[0]!).err).toEqual({
      type: 'Error',
      message: '[redacted] [redacted] redis://:[redacted]@cache',
      stack: expect.not.stringContaining('hunter2'),
    });
  });
});
