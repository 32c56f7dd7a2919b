import { readFile } from 'node:fs/promises';
import { parse } from 'yaml';
import type { Config } from '../config.js';

export const CALLBACK_PATH = '/probot/setup';

export interface Addresses {
  /** Where the person's browser reaches this server. */
  readonly browserUrl: string;
  /** Where GitHub reaches it. */
  readonly publicUrl: string;
}

export interface Manifest {
  readonly name: string;
  readonly url: string;
  readonly hook_attributes: { readonly url: string };
  readonly redirect_url: string;
}

/** The package's own `app.yml`, with this server's addresses. Probot's set-up would send webhooks to `/`. */
export async function manifestFor(config: Config, { browserUrl, publicUrl }: Addresses): Promise<Manifest> {
  const template = parse(await readFile(new URL('../../../app.yml', import.meta.url), 'utf8')) as { name: string };
  return {
    url: publicUrl,
    ...template,
    hook_attributes: { url: config.WEBHOOK_PROXY_URL ?? publicUrl + config.WEBHOOK_PATH },
    redirect_url: browserUrl + CALLBACK_PATH,
  };
}

export function isLoopback(url: string): boolean {
  return /^(localhost|127\.[\d.]+|\[::1\]|0\.0\.0\.0)$/.test(new URL(url).hostname);
}
