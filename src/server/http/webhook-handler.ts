import type { IncomingMessage } from 'node:http';
import { Probot } from 'probot';
import type { JobQueue } from '../../github/service.js';
import { registerWebhooks } from '../../github/webhooks.js';
import { isAllowed, type Config, type Credentials } from '../config.js';
import { PlainOctokit } from '../github-clients.js';
import type { Queue } from '../queue/queue.js';
import { withoutDebug, type Logger } from '../telemetry/log.js';
import type { Metrics } from '../telemetry/metrics.js';
import { pathOf, sendText, type Handler } from './listen.js';

/** GitHub sends no larger payload. Probot would read any amount before it looks at the signature. */
const MAX_BODY_BYTES = 25 * 2 ** 20;

interface WebhookServices {
  readonly config: Config;
  readonly credentials: Credentials;
  readonly queue: Queue;
  readonly metrics: Metrics;
  readonly log: Logger;
}

export async function webhookHandler(services: WebhookServices): Promise<Handler> {
  const { config, credentials, queue, metrics, log } = services;
  // It is not given REDIS_URL, for which it would load a Redis client through npx.
  const probot = new Probot({
    appId: credentials.appId,
    privateKey: credentials.privateKey,
    secret: credentials.webhookSecret,
    baseUrl: config.apiUrl,
    webhookPath: config.WEBHOOK_PATH,
    Octokit: PlainOctokit,
    log: withoutDebug(log),
  });
  await probot.ready();

  probot.onAny(({ name }) => metrics.webhooks.inc({ event: name }));
  registerWebhooks(probot, admitting(services));
  probot.on(['installation.deleted', 'installation.suspend'], ({ payload }) =>
    queue.forget({ installationId: payload.installation.id }),
  );
  probot.on('installation_repositories.removed', ({ payload }) => {
    const repositoryIds = payload.repositories_removed.flatMap(({ id }) => id ?? []);
    return queue.forget({ installationId: payload.installation.id, repositoryIds });
  });

  const middleware = await probot.getNodeMiddleware();
  const withoutSlash = (path: string): string => path.replace(/\/$/, '');
  return async (request, response) => {
    if (request.method !== 'POST' || withoutSlash(pathOf(request)) !== withoutSlash(config.WEBHOOK_PATH)) return false;
    const body = await readBody(request);
    if (body === undefined) return sendText(response, 413, 'The payload is larger than any that GitHub sends');
    return middleware(Object.assign(request, { body }), response);
  };
}

/** The queue, for the accounts that may use this instance. */
function admitting({ config, queue, log }: WebhookServices): JobQueue {
  return {
    async add(job) {
      const { owner, name } = job.repository;
      const fields = { delivery: job.deliveryId, repository: `${owner}/${name}`, kind: job.kind };
      if (!isAllowed(config, owner)) return log.warn(fields, 'Ignored: the account is not in ALLOWED_ACCOUNTS');
      await queue.add(job);
      log.info(fields, 'Job queued');
    },
  };
}

async function readBody(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  return bytes <= MAX_BODY_BYTES ? Buffer.concat(chunks).toString() : undefined;
}
