import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { appPermissions, type Grant, type Permissions, privateKey, Tokens } from './auth.js';
import { dispatch } from './dispatch.js';
import { Faults } from './faults.js';
import type { Files } from './git.js';
import { Lfs } from './lfs.js';
import { nextId, type User } from './records.js';
import { Repository } from './repository.js';
import { type Delivery, newDelivery, send } from './webhooks.js';

export interface StandInOptions {
  /** What installations grant. The default is what `app.yml` asks for. */
  readonly permissions?: Permissions;
}

export interface LoggedRequest {
  /** A method and an OpenAPI path, `POST /graphql` or `git`. */
  readonly route: string;
  readonly url: string;
  /** 0 when the connection was cut. */
  readonly status: number;
  /** When it came in, as `performance.now()`. */
  readonly at: number;
}

export class StandIn {
  readonly app = { id: 4242, slug: 'ghostref' };
  readonly bot: User = { login: `${this.app.slug}[bot]`, type: 'Bot' };
  readonly webhookSecret = randomBytes(16).toString('hex');
  readonly tokens = new Tokens();
  readonly faults = new Faults();
  readonly lfs = new Lfs(this);
  readonly repositories: Repository[] = [];
  /** Installation ids by account. */
  readonly installations = new Map<string, number>();
  readonly requests: LoggedRequest[] = [];
  /** Requests that break GitHub's API description, and errors of the stand-in itself. */
  readonly violations: string[] = [];
  readonly deliveries: Delivery[] = [];
  webhookUrl: string | undefined;
  /** Collect deliveries without sending them. */
  holdWebhooks = false;
  /** Paths on which review comments are refused although they lie in the diff. */
  readonly refusedPaths = new Set<string>();
  /** Keep the body of a review whose comments were refused, as GitHub has been seen to do. */
  keepsRefusedReviews = false;
  url = '';
  private readonly server = createServer((request, response) => void dispatch(this, request, response));

  constructor(
    readonly folder: string,
    public permissions: Permissions,
  ) {}

  get apiUrl(): string {
    return `${this.url}/api/v3`;
  }

  /** The variables that point the App at this server. */
  get appEnv(): Record<string, string> {
    return {
      APP_ID: String(this.app.id),
      PRIVATE_KEY: privateKey,
      WEBHOOK_SECRET: this.webhookSecret,
      GHE_HOST: new URL(this.url).host,
      GHE_PROTOCOL: 'http',
      WRITE_INTERVAL_MS: '0',
    };
  }

  async listen(): Promise<void> {
    this.server.keepAliveTimeout = 120_000;
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    await this.lfs.listen();
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async close(): Promise<void> {
    this.lfs.close();
    this.server.closeAllConnections();
    await new Promise((resolve) => this.server.close(resolve));
    await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  async createRepository(fullName: string, files: Files): Promise<Repository> {
    const owner = fullName.split('/')[0]!;
    if (!this.installations.has(owner)) this.installations.set(owner, nextId());
    const repository = new Repository(this, fullName, this.installations.get(owner)!);
    await repository.init();
    await repository.commit(repository.defaultBranch, files, 'Start the project');
    this.repositories.push(repository);
    return repository;
  }

  /** A repository that the grant's installation covers. */
  repositoryFor(grant: Grant, fullName: string): Repository | undefined {
    return this.repositories.find((each) => each.fullName === fullName && each.installationId === grant.installationId);
  }

  /** A token of the App, or of another bot (such as `github-actions[bot]`), or of a person. */
  issueToken(repository: Repository, permissions = this.permissions, user = this.bot): string {
    const otherAppId = user.type === 'Bot' ? this.app.id + 1 : undefined;
    const appId = user === this.bot ? this.app.id : otherAppId;
    return this.tokens.issue({ user, appId, installationId: repository.installationId, permissions }).token;
  }

  /** Changes what installations grant, also for the tokens that are out. */
  setPermissions(permissions: Permissions): void {
    this.permissions = permissions;
    this.tokens.regrant(permissions);
  }

  expireTokens(): void {
    this.tokens.expireAll();
  }

  async emit(event: string, payload: object): Promise<void> {
    const delivery = newDelivery(event, payload);
    this.deliveries.push(delivery);
    if (this.webhookUrl && !this.holdWebhooks) await this.deliver(delivery);
  }

  deliver(delivery: Delivery, secret = this.webhookSecret): Promise<{ status: number; ms: number }> {
    return send(delivery, this.webhookUrl!, secret);
  }
}

export async function startGitHub(options: StandInOptions = {}): Promise<StandIn> {
  const github = new StandIn(await mkdtemp(join(tmpdir(), 'github-')), options.permissions ?? appPermissions);
  await github.listen();
  return github;
}
