import { Octokit } from '@octokit/rest';
import { proxiedFetch } from '../../source/remote/proxy.js';
import { cloneUrl, type Remote } from '../../source/remote/remote.js';
import { Client } from '../api/client.js';
import { messageOf, statusOf } from '../api/errors.js';
import { WritePacer } from '../api/write-pacer.js';

export interface TokenConnection {
  readonly client: Client;
  readonly number: number;
  readonly remote: Remote;
}

const quiet = { debug: () => {}, info: () => {}, warn: () => {}, error: () => {} };

/** The host comes from the environment alone, so that no argument can send the token elsewhere. */
export function connect(reference: string, env: NodeJS.ProcessEnv): TokenConnection {
  const [, owner, name, number] = /^([\w.-]+)\/([\w.-]+)#([1-9]\d{0,8})$/.exec(reference) ?? [];
  if (!owner || !name) throw new Error(`--pr takes OWNER/REPO#NUMBER, such as acme/game#12, not "${reference}".`);
  const token = (env.GITHUB_TOKEN || env.GH_TOKEN)?.trim();
  if (!token) throw new Error('--pr needs a token in GITHUB_TOKEN or GH_TOKEN.');
  const baseUrl = (env.GITHUB_API_URL || 'https://api.github.com').replace(/\/+$/, '');
  if (!/^https?:\/\//.test(baseUrl) || !URL.canParse(baseUrl)) {
    throw new Error(`GITHUB_API_URL must be a URL such as https://HOST/api/v3, not "${baseUrl}".`);
  }

  const octokit = new Octokit({
    auth: token,
    baseUrl,
    userAgent: 'ghostref',
    log: quiet,
    request: { fetch: proxiedFetch(env) },
  });
  const remote = { url: cloneUrl(baseUrl, owner, name), token: async () => token };
  const client = new Client({ octokit, repository: { owner, name }, remote, pacer: new WritePacer() });
  return { client, number: Number(number), remote };
}

export function explainFailure(error: unknown): string {
  if (statusOf(error) === 401) return 'GitHub rejected the token.';
  return statusOf(error) === 404 ? 'it does not exist, or the token cannot see it.' : messageOf(error);
}
