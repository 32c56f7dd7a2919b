import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { Client } from '../../github/api/client.js';
import { isRefusal, RetryLater } from '../../github/api/errors.js';
import { checksAt, isSettled } from '../../github/checks/find.js';
import { pullId, type ReviewedPull } from '../../github/marks/external-id.js';
import type { RepositoryRef } from '../../github/service.js';
import { isAllowed } from '../config.js';
import type { JobServices } from './job-runner.js';

const HOUR_MS = 3_600_000;
/** The sweep leaves an installation this many of its requests, for reviews. */
const RESERVED_REQUESTS = 1000;
const INSTALLATIONS_AT_ONCE = 4;
const NO_REPOSITORY = { owner: '', name: '' };

interface Pass {
  /** It stands for the delivery id in the logs. */
  readonly id: string;
  readonly signal: AbortSignal;
  isComplete: boolean;
}

/** GitHub does not redeliver, so the sweep finds recent open pull requests whose head has no concluded check. */
export class Sweep {
  /** Heads that need not be asked about again. */
  private readonly settled = new LRUCache<string, true>({ max: 100_000, ttl: 6 * HOUR_MS });
  /** For an installation whose requests ran short, the repository to go on with. */
  private readonly resumeAt = new Map<number, number>();

  constructor(private readonly services: JobServices) {}

  /** False when a fault kept it from seeing everything. */
  async run(signal: AbortSignal): Promise<boolean> {
    const pass: Pass = { id: `sweep-${randomUUID()}`, signal, isComplete: true };
    const stopTimer = this.services.metrics.stageSeconds.startTimer({ stage: 'sweep' });
    await this.attempt(pass, {}, async () => {
      // Listed first, so that a clone made during the sweep is not taken for one of a removed repository.
      const held = await this.services.analyser.held();
      const installations = await this.listInstallations(pass);
      for (const installationId of new Set(held.map((key) => key.installationId))) {
        if (!installations.includes(installationId)) await this.services.analyser.forget({ installationId });
      }

      const left = installations.values();
      const sweepNext = async (): Promise<void> => {
        for (const id of left) {
          const heldIds = held.filter((key) => key.installationId === id).map((key) => key.repositoryId);
          await this.attempt(pass, { installation: id }, () => this.sweepInstallation(pass, id, heldIds));
        }
      };
      await Promise.all(Array.from({ length: INSTALLATIONS_AT_ONCE }, sweepNext));
    });
    stopTimer();
    return pass.isComplete;
  }

  private async listInstallations(pass: Pass): Promise<number[]> {
    const { clients, config } = this.services;
    const connection = { octokit: clients.app, repository: NO_REPOSITORY, retryDelayMs: config.RETRY_DELAY_MS };
    const client = new Client({ ...connection, signal: pass.signal });
    const ids: number[] = [];
    for await (const page of client.pages((rest, { page, per_page }) =>
      rest.apps.listInstallations({ page, per_page }),
    )) {
      for (const { id, account, suspended_at } of page) {
        if (!suspended_at && isAllowed(config, account?.login ?? '')) ids.push(id);
      }
    }
    return ids;
  }

  private async sweepInstallation(pass: Pass, installationId: number, heldIds: readonly number[]): Promise<void> {
    const { analyser, log, metrics } = this.services;
    const isShort = (): boolean => metrics.requestsLeft(installationId) < RESERVED_REQUESTS;
    if (isShort()) return;
    const repositories = await this.listRepositories(pass, installationId);
    const removed = heldIds.filter((id) => !repositories.some((repository) => repository.id === id));
    if (removed.length > 0) await analyser.forget({ installationId, repositoryIds: removed });

    const active = repositories.filter(({ mayHavePulls }) => mayHavePulls);
    const start = Math.max(
      0,
      active.findIndex(({ id }) => id === this.resumeAt.get(installationId)),
    );
    for (const { id, owner, name } of [...active.slice(start), ...active.slice(0, start)]) {
      if (isShort()) {
        this.resumeAt.set(installationId, id);
        log.warn({ delivery: pass.id, installation: installationId }, 'The sweep paused to spare the rate limit');
        return;
      }
      const fields = { installation: installationId, repository: `${owner}/${name}` };
      await this.attempt(pass, fields, () => this.sweepRepository(pass, installationId, { id, owner, name }));
    }
  }

  private async listRepositories(pass: Pass, id: number): Promise<(RepositoryRef & { mayHavePulls: boolean })[]> {
    const pages = this.clientOf(pass, id, NO_REPOSITORY).pages(async (rest, { page, per_page }) => ({
      data: (await rest.apps.listReposAccessibleToInstallation({ page, per_page })).data.repositories,
    }));
    const repositories = [];
    for await (const page of pages) {
      for (const { id, owner, name, archived, open_issues_count } of page) {
        // GitHub counts open pull requests among the issues.
        repositories.push({ id, owner: owner.login, name, mayHavePulls: !archived && open_issues_count !== 0 });
      }
    }
    return repositories;
  }

  private async sweepRepository(pass: Pass, installationId: number, repository: RepositoryRef): Promise<void> {
    const { config, metrics, queue } = this.services;
    const client = this.clientOf(pass, installationId, repository);
    const since = Date.now() - config.SWEEP_HOURS * HOUR_MS;
    const newestFirst = { state: 'open', sort: 'updated', direction: 'desc' } as const;
    for await (const page of client.pages((rest, target) => rest.pulls.list({ ...target, ...newestFirst }))) {
      for (const pull of page) {
        if (Date.parse(pull.updated_at) < since) return;
        if (await this.isReviewed(client, repository, pull)) continue;
        metrics.swept.inc();
        const work = { kind: 'review', pull: pull.number, headSha: pull.head.sha, force: false } as const;
        await queue.add({ ...work, installationId, repository, deliveryId: pass.id });
      }
    }
  }

  private async isReviewed(client: Client, repository: RepositoryRef, pull: ReviewedPull): Promise<boolean> {
    const key = `${repository.id} ${pullId(pull)} ${pull.head.sha}`;
    if (this.settled.has(key)) return true;
    const checks = await checksAt(client, this.services.clients.appId, pull.head.sha);
    if (isSettled(pullId(pull), checks)) this.settled.set(key, true);
    return this.settled.has(key);
  }

  private clientOf(pass: Pass, installationId: number, repository: Client['repository']): Client {
    const { octokit, token } = this.services.clients.installation(installationId);
    const renewToken = (): Promise<string> => token({ refresh: true });
    const retryDelayMs = this.services.config.RETRY_DELAY_MS;
    return new Client({ octokit, repository, renewToken, retryDelayMs, signal: pass.signal });
  }

  /** A fault costs only its own repository or installation. */
  private async attempt(pass: Pass, fields: object, work: () => Promise<void>): Promise<void> {
    if (pass.signal.aborted) return;
    try {
      await work();
    } catch (err) {
      if (pass.signal.aborted) return;
      // Trying again soon would meet the same refusal, or the same rate limit.
      if (!isRefusal(err) && !(err instanceof RetryLater)) pass.isComplete = false;
      this.services.log.warn({ delivery: pass.id, ...fields, err }, 'The sweep could not ask GitHub');
    }
  }
}
