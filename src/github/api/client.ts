import { setTimeout as sleep } from 'node:timers/promises';
import type { Octokit } from '@octokit/rest';
import { isOutage, rateLimitDelay, RetryLater, statusOf } from './errors.js';

export interface Connection {
  readonly octokit: Pick<Octokit, 'rest' | 'graphql'>;
  readonly repository: { readonly owner: string; readonly name: string };
  readonly renewToken?: () => Promise<unknown>;
  readonly retryDelayMs?: number | undefined;
  /** Once aborted, nothing more is sent. A request in flight is left to finish, so that its effect is known. */
  readonly signal?: AbortSignal | undefined;
}

/** The parameters that every REST call of one attempt shares. */
type Target = { owner: string; repo: string; request: { signal: AbortSignal } };
type RestCall<T> = (rest: Octokit['rest'], target: Target) => Promise<{ data: T }>;
type ListCall<T> = (
  rest: Octokit['rest'],
  target: Target & { page: number; per_page: number },
) => Promise<{ data: T[] }>;

/** Looks for the effect of a write whose reply was lost. Undefined means that it must be sent again. */
type Probe<T> = () => Promise<T | undefined>;

const mostAttempts = 6;
const longestWaitMs = 65_000;
const requestTimeoutMs = 30_000;
const pageSize = 100;

/** One repository's API. It waits out short faults, and never blindly repeats a write that may have been saved. */
export class Client {
  constructor(private readonly connection: Connection) {}

  get repository(): Connection['repository'] {
    return this.connection.repository;
  }

  /** The same client, for work that must still be done after an abort. */
  get unstoppable(): Client {
    return new Client({ ...this.connection, signal: undefined });
  }

  /** For reads, and for writes that are harmless to repeat. */
  rest<T>(call: RestCall<T>): Promise<T> {
    return this.persist(() => this.send(call));
  }

  /** For writes that must happen only once. */
  write<T>(call: RestCall<T>, probe: Probe<T>): Promise<T> {
    return this.persist(() => this.send(call), probe);
  }

  async *pages<T>(call: ListCall<T>): AsyncGenerator<T[]> {
    for (let page = 1; ; page++) {
      const items = await this.rest((rest, target) => call(rest, { ...target, page, per_page: pageSize }));
      yield items;
      if (items.length < pageSize) return;
    }
  }

  graphql<T>(query: string, variables: object): Promise<T> {
    return this.persist(() => this.connection.octokit.graphql<T>(query, { ...variables, request: requestOptions() }));
  }

  private async send<T>(call: RestCall<T>): Promise<T> {
    const { octokit, repository } = this.connection;
    const target = { owner: repository.owner, repo: repository.name, request: requestOptions() };
    return (await call(octokit.rest, target)).data;
  }

  private async persist<T>(send: () => Promise<T>, probe?: Probe<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      this.connection.signal?.throwIfAborted();
      try {
        return await send();
      } catch (error) {
        if (attempt === mostAttempts) throw error;
        // A write that timed out may still be under way at GitHub, so it gets longer before it is looked for.
        await this.recover(error, 2 ** (attempt - 1) * (probe ? 3 : 1));
        const saved = isOutage(error) ? await probe?.() : undefined;
        if (saved !== undefined) return saved;
      }
    }
  }

  /** Does what must be done before the next attempt, or throws if none can succeed. */
  private async recover(error: unknown, backOff: number): Promise<void> {
    const { renewToken, retryDelayMs = 1000, signal } = this.connection;
    if (statusOf(error) === 401 && renewToken) {
      // If renewing fails too, the next attempt gets the same answer and tries again.
      await renewToken().catch(() => sleep(retryDelayMs, undefined, { signal }));
      return;
    }
    const limitMs = rateLimitDelay(error);
    if (limitMs !== undefined && limitMs > longestWaitMs) throw new RetryLater(limitMs);
    if (limitMs === undefined && !isOutage(error)) throw error;
    await sleep(limitMs ?? retryDelayMs * backOff, undefined, { signal });
  }
}

function requestOptions(): Target['request'] {
  return { signal: AbortSignal.timeout(requestTimeoutMs) };
}
