import { createPrivateKey } from 'node:crypto';
import { availableParallelism, homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { getPrivateKey } from '@probot/get-private-key';
import { z } from 'zod';
import { proxiedFetch } from '../source/remote/proxy.js';

export type Environment = Readonly<Record<string, string | undefined>>;

export const roles = ['all', 'web', 'worker'] as const;
export type Role = (typeof roles)[number];

export interface Credentials {
  readonly appId: number;
  readonly privateKey: string;
  readonly webhookSecret: string;
}

const amount = (min: number, max: number): z.ZodCoercedNumber => z.coerce.number().min(min).max(max);
const httpUrl = z.url({ protocol: /^https?$/ });
const accountList = z.string().transform((text): string[] => text.toLowerCase().match(/[^\s,]+/g) ?? []);

const variables = z.object({
  NODE_ENV: z.string().optional(),
  HOST: z.string().default('localhost'),
  PORT: amount(0, 65_535).int().default(3000),
  PUBLIC_URL: httpUrl.transform((url) => url.replace(/\/+$/, '')).optional(),
  WEBHOOK_PATH: z.string().startsWith('/').default('/api/github/webhooks'),
  WEBHOOK_PROXY_URL: httpUrl.optional(),
  GHE_HOST: z
    .string()
    .regex(/^([\w.-]+|\[[\da-f:]+\])(:\d+)?$/i, 'expected a host, such as github.example.com')
    .optional(),
  GHE_PROTOCOL: z.enum(['https', 'http']).default('https'),
  GH_ORG: z.string().optional(),
  ALLOWED_ACCOUNTS: accountList.optional(),
  REDIS_URL: z.url({ protocol: /^rediss?$/ }).optional(),
  WORKERS: amount(1, 256).int().default(Math.min(4, availableParallelism())),
  CONCURRENCY: amount(1, 1024).int().optional(),
  JOB_SECONDS: amount(0.001, 3000).default(300),
  FILE_SECONDS: amount(0.1, 3000).default(60),
  WORKER_MEMORY_MB: amount(128, 65_536).int().default(2048),
  CACHE_DIR: z.string().optional(),
  XDG_CACHE_HOME: z.string().default(join(homedir(), '.cache')),
  CACHE_MB: amount(0, 1e8).default(5120),
  SWEEP_MINUTES: amount(0, 10_080).default(15),
  SWEEP_HOURS: amount(0, 8760).default(72),
  RETRY_DELAY_MS: amount(1, 60_000).default(1000),
  WRITE_INTERVAL_MS: amount(0, 60_000).default(1000),
  SHUTDOWN_SECONDS: amount(0, 3600).default(25),
  METRICS_TOKEN: z.string().optional(),
  LOG_LEVEL: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']).default('info'),
  LOG_FORMAT: z.enum(['pretty', 'json']).optional(),
  LOG_LEVEL_IN_STRING: z.stringbool().default(false),
  LOG_MESSAGE_KEY: z.string().default('msg'),
});

/** The variables of docs/deploy.md, checked and with their defaults. */
export type Config = Readonly<z.infer<typeof variables>> & {
  readonly CONCURRENCY: number;
  readonly CACHE_DIR: string;
  readonly webUrl: string;
  readonly apiUrl: string;
  /** Goes through the proxy that the variables name. */
  readonly fetch: typeof fetch;
};

export function readConfig(env: Environment): Config {
  // Compose and .env files leave unset variables empty.
  const parsed = variables.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (!parsed.success) {
    throw new Error(parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('\n'));
  }
  const { data } = parsed;
  const webUrl = data.GHE_HOST ? `${data.GHE_PROTOCOL}://${data.GHE_HOST}` : 'https://github.com';
  return {
    ...data,
    // A job spends much of its time waiting for GitHub, so there are more jobs than workers.
    CONCURRENCY: data.CONCURRENCY ?? data.WORKERS * 4,
    CACHE_DIR: resolve(data.CACHE_DIR ?? join(data.XDG_CACHE_HOME, 'ghostref')),
    webUrl,
    // An Enterprise Server has its API under a path; github.com and *.ghe.com have it on a host of its own.
    apiUrl: /\/\/github\.com$|\.ghe\.com$/i.test(webUrl) ? webUrl.replace('//', '//api.') : `${webUrl}/api/v3`,
    fetch: proxiedFetch(env),
  };
}

/** Whether an App has been registered, if only in part. */
export function hasCredentials(env: Environment): boolean {
  return Boolean(env.APP_ID || env.PRIVATE_KEY || env.PRIVATE_KEY_PATH);
}

export function readCredentials(env: Environment): Credentials {
  if (!/^[1-9]\d*$/.test(env.APP_ID ?? '')) {
    throw new Error("APP_ID must be the number on the App's settings page.");
  }
  const webhookSecret = env.WEBHOOK_SECRET ?? '';
  // Probot falls back on "development", with which anyone can sign a delivery.
  if (['', 'development'].includes(webhookSecret.trim())) {
    throw new Error("WEBHOOK_SECRET must be a random secret, the same as on the App's settings page.");
  }
  return { appId: Number(env.APP_ID), privateKey: readPrivateKey(env), webhookSecret };
}

function readPrivateKey(env: Environment): string {
  try {
    const key = getPrivateKey({ env }) ?? '';
    createPrivateKey(key);
    return key;
  } catch (cause) {
    throw new Error("PRIVATE_KEY must hold the App's .pem file, or PRIVATE_KEY_PATH must name it.", { cause });
  }
}

export function isAllowed(config: Config, account: string): boolean {
  return config.ALLOWED_ACCOUNTS?.includes(account.toLowerCase()) ?? true;
}
