import { LRUCache } from 'lru-cache';
import { ProbotOctokit } from 'probot';
import { WritePacer } from '../github/api/write-pacer.js';
import type { AppIdentity } from '../github/jobs/context.js';
import type { Config, Credentials } from './config.js';
import { withoutDebug, type Logger } from './telemetry/log.js';
import type { Metrics } from './telemetry/metrics.js';

const REQUEST_TIMEOUT_MS = 60_000;
/** Git gets its token before the analysis starts, and may need it until the analysis ends. */
const TOKEN_MARGIN_MS = 120_000;

/**
 * Probot's plug-ins would resend a POST that GitHub has saved, and make all installations wait in one line.
 * The job code retries and paces its requests itself.
 */
export const PlainOctokit: typeof ProbotOctokit = ProbotOctokit.defaults({
  retry: { enabled: false },
  throttle: { enabled: false },
});

export interface InstallationClient {
  readonly octokit: ProbotOctokit;
  readonly pacer: WritePacer;
  readonly token: (options?: { refresh: boolean }) => Promise<string>;
}

/**
 * Clients for the App and its installations. They are not made by `probot.auth`,
 * whose `octokit.auth()` asks api.github.com for a token even on an Enterprise Server.
 */
export class GitHubClients {
  readonly app: ProbotOctokit;
  /** Known once `identity` has been answered. */
  installUrl: string | undefined;
  private readonly installations = new LRUCache<number, InstallationClient>({ max: 2000 });
  private knownIdentity: AppIdentity | undefined;

  constructor(
    private readonly config: Config,
    private readonly credentials: Credentials,
    private readonly metrics: Metrics,
    private readonly log: Logger,
  ) {
    this.app = this.createOctokit(undefined);
  }

  get appId(): number {
    return this.credentials.appId;
  }

  async identity(): Promise<AppIdentity> {
    if (!this.knownIdentity) {
      const { data } = await this.app.rest.apps.getAuthenticated();
      if (!data?.slug) throw new Error('GitHub did not name the App.');
      this.knownIdentity = { id: this.appId, slug: data.slug };
      this.installUrl = `${data.html_url}/installations/new`;
    }
    return this.knownIdentity;
  }

  /** Its token is kept for as long as it lasts. */
  installation(id: number): InstallationClient {
    let client = this.installations.get(id);
    if (!client) {
      const octokit = this.createOctokit(id);
      const pacer = new WritePacer(this.config.WRITE_INTERVAL_MS);
      client = { octokit, pacer, token: (options) => this.tokenOf(octokit, options?.refresh ?? false) };
      this.installations.set(id, client);
    }
    return client;
  }

  private async tokenOf(octokit: ProbotOctokit, refresh: boolean): Promise<string> {
    const { token, expiresAt } = (await octokit.auth({ type: 'installation', refresh })) as {
      token: string;
      expiresAt: string;
    };
    const lastsLongEnough = Date.parse(expiresAt) > Date.now() + this.config.JOB_SECONDS * 1000 + TOKEN_MARGIN_MS;
    return refresh || lastsLongEnough ? token : this.tokenOf(octokit, true);
  }

  private createOctokit(installationId: number | undefined): ProbotOctokit {
    const { appId, privateKey } = this.credentials;
    return new PlainOctokit({
      baseUrl: this.config.apiUrl,
      auth: { appId, privateKey, ...(installationId === undefined ? {} : { installationId }) },
      log: withoutDebug(this.log),
      request: { fetch: (url: string, init: RequestInit) => this.send(url, init, installationId) },
    });
  }

  private async send(url: string, init: RequestInit, installationId: number | undefined): Promise<Response> {
    // URLs also come from replies, as when paging. On a redirect to another host, fetch itself drops the token.
    if (new URL(url).origin !== new URL(this.config.apiUrl).origin) {
      throw new Error(`Refused to send a token to ${new URL(url).origin}, which is not the configured GitHub host.`);
    }
    const signal = init.signal ?? AbortSignal.timeout(REQUEST_TIMEOUT_MS);
    const response = await this.config.fetch(url, { ...init, signal }).catch((error: unknown) => {
      this.metrics.requests.inc({ status: 'no_reply' });
      throw error;
    });

    this.metrics.requests.inc({ status: response.status });
    const header = (name: string): string | null => response.headers.get(`x-ratelimit-${name}`);
    if (installationId !== undefined && header('remaining') && (header('resource') ?? 'core') === 'core') {
      this.metrics.noteRateLimit(installationId, Number(header('remaining')), Number(header('reset')) * 1000);
    }
    return response;
  }
}
