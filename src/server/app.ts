import { setTimeout as sleep } from 'node:timers/promises';
import { type Config, type Environment, readConfig, readCredentials, type Role, roles } from './config.js';
import { checkMachine, startJobSide } from './dispatch/job-side.js';
import { GitHubClients } from './github-clients.js';
import { listen } from './http/listen.js';
import { operationsHandler } from './http/operations.js';
import { webhookHandler } from './http/webhook-handler.js';
import { startWebhookProxy } from './http/webhook-proxy.js';
import { pagesHandler } from './pages/handler.js';
import { EmbeddedQueue } from './queue/embedded-queue.js';
import type { Queue } from './queue/queue.js';
import { createLog, type DestinationStream, type Logger } from './telemetry/log.js';
import { Metrics } from './telemetry/metrics.js';

export interface AppOptions {
  readonly env: Environment;
  readonly role?: Role | undefined;
  /** By default, the standard output. */
  readonly logStream?: DestinationStream;
  /** Another program for the analysis workers, which calls `serveTasks`. */
  readonly workerProgram?: URL;
}

export interface RunningApp {
  readonly url: string;
  readonly webhookUrl: string;
  readonly log: Logger;
  /** Resolves once the queue is empty and no job runs. */
  idle(): Promise<void>;
  /** Queues a review of each recent pull request that lacks one. */
  sweep(): Promise<void>;
  /** Finishes the work in hand. */
  stop(): Promise<void>;
}

/** Starts the App: its web side, its job side, or both. */
export async function startApp({ env, role = 'all', logStream, workerProgram }: AppOptions): Promise<RunningApp> {
  const config = readConfig(env);
  const credentials = readCredentials(env);
  checkRole(role, config);
  if (role !== 'web') await checkMachine(config.CACHE_DIR);

  const log = await createLog(config, logStream);
  const metrics = new Metrics();
  const queue = await createQueue(config, log);
  const clients = new GitHubClients(config, credentials, metrics, log);
  const services = { config, credentials, queue, clients, metrics, log };

  const handlers = [operationsHandler(config, queue, metrics)];
  if (role !== 'worker') {
    handlers.push(await webhookHandler(services), pagesHandler({ installUrl: () => clients.installUrl }));
  }
  const listener = await listen(config, log, handlers).catch(async (error: unknown) => {
    await queue.close(0);
    throw error;
  });
  const webhookUrl = listener.url + config.WEBHOOK_PATH;
  const proxyUrl = role === 'worker' ? undefined : config.WEBHOOK_PROXY_URL;
  const stopProxy = proxyUrl ? await startWebhookProxy(proxyUrl, webhookUrl, log) : undefined;
  const jobSide = role === 'web' ? undefined : startJobSide(services, workerProgram);

  log.info({ role, queue: config.REDIS_URL ? 'redis' : 'embedded' }, `Listening on ${listener.url}`);
  if (env.SENTRY_DSN) log.warn('SENTRY_DSN is not used: errors go to the log');
  clients.identity().catch((err) => log.error({ err }, 'GitHub is away, or refuses APP_ID and the private key'));

  let stopping: Promise<void> | undefined;
  const stop = async (): Promise<void> => {
    jobSide?.sweeps.stop();
    await Promise.all([stopProxy?.(), listener.close()]);
    await queue.close(config.SHUTDOWN_SECONDS * 1000);
    await jobSide?.analyser.close();
  };
  return {
    url: listener.url,
    webhookUrl,
    log,
    idle: () => untilEmpty(queue),
    sweep: async () => jobSide?.sweeps.sweepNow(),
    stop: () => (stopping ??= stop()),
  };
}

function checkRole(role: Role, config: Config): void {
  if (!roles.includes(role)) throw new Error(`The role must be one of: ${roles.join(', ')}.`);
  if (role !== 'all' && !config.REDIS_URL) {
    throw new Error(`--role ${role} needs REDIS_URL, through which the roles share their queue.`);
  }
}

async function createQueue(config: Config, log: Logger): Promise<Queue> {
  if (!config.REDIS_URL) return new EmbeddedQueue();
  const { RedisQueue } = await import('./queue/redis-queue.js');
  return new RedisQueue(config.REDIS_URL, log);
}

async function untilEmpty(queue: Queue): Promise<void> {
  while (Object.values(await queue.counts()).some((count) => count > 0)) await sleep(20);
}
