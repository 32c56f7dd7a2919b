import { setTimeout as sleep } from 'node:timers/promises';
import type { Octokit } from '@octokit/rest';
import type { Remote } from '../../source/remote/remote.js';
import {
  DiffUnavailable,
  isAbsent,
  isOutage,
  isSlowDiff,
  isTooQuick,
  rateLimitDelay,
  RetryLater,
  secondaryLimitMs,
  statusOf,
} from './errors.js';
import type { WritePacer } from './write-pacer.js';

export interface Connection {
  readonly octokit: Pick<Octokit, 'rest' | 'graphql'>;
  readonly repository: { readonly owner: string; readonly name: string };
  /** The same repository through git, for what the API cannot answer. */
  readonly remote?: Remote | undefined;
  readonly renewToken?: () => Promise<unknown>;
  readonly pacer?: WritePacer | undefined;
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

const mostAttempts = { outage: 6, lag: 5, slowDiff: 3, tooQuick: 3 };
const longestWaitMs = 65_000;
const requestTimeoutMs = 30_000;
const pageSize = 100;

/**
 * One repository's API. It waits out short faults, and never blindly repeats a write that may have been saved.
 * GitHub's replicas lag, so it also asks again for what is said to be absent.
 */
export class Client {
  constructor(private readonly connection: Connection) {}

  get repository(): Connection['repository'] {
    return this.connection.repository;
  }

  get remote(): Connection['remote'] {
    return this.connection.remote;
  }

  /** The same client, for work that must still be done after an abort. */
  get unstoppable(): Client {
    return new Client({ ...this.connection, signal: undefined });
  }

  /** For reads. */
  rest<T>(call: RestCall<T>): Promise<T> {
    return this.persist(() => this.send(call));
  }

  /** For what may well not exist. The first 404 is believed. */
  find<T>(call: RestCall<T>): Promise<T | undefined> {
    const found = this.persist(() => this.send(call), undefined, true);
    return found.catch((error: unknown) => (isAbsent(error) ? undefined : Promise.reject(error)));
  }

  /** Reads again, for as long as replicas lag, while the answer looks out of date. It gives the last one. */
  async untilCurrent<T>(read: () => Promise<T>, looksOld: (answer: T) => boolean | Promise<boolean>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      const answer = await read();
      if (attempt === mostAttempts.lag || !(await looksOld(answer))) return answer;
      await this.pause(attempt);
    }
  }

  /** For writes that must happen only once. */
  write<T>(call: RestCall<T>, probe: Probe<T>): Promise<T> {
    return this.persist(() => this.paced(() => this.send(call)), probe);
  }

  /** For writes that are harmless to repeat. */
  update<T>(call: RestCall<T>): Promise<T> {
    return this.persist(() => this.paced(() => this.send(call)));
  }

  async *pages<T>(call: ListCall<T>): AsyncGenerator<T[]> {
    for (let page = 1; ; page++) {
      const items = await this.rest((rest, target) => call(rest, { ...target, page, per_page: pageSize }));
      yield items;
      if (items.length < pageSize) return;
    }
  }

  graphql<T>(query: string, variables: object): Promise<T> {
    return this.persist(() => this.sendGraphql<T>(query, variables));
  }

  /** For mutations that are harmless to repeat. */
  mutate<T>(mutation: string, variables: object): Promise<T> {
    return this.persist(() => this.paced(() => this.sendGraphql<T>(mutation, variables)));
  }

  private paced<T>(write: () => Promise<T>): Promise<T> {
    const { pacer, signal } = this.connection;
    if (!pacer) return write();
    return pacer.pace(async () => {
      signal?.throwIfAborted();
      return write();
    });
  }

  private sendGraphql<T>(query: string, variables: object): Promise<T> {
    return this.connection.octokit.graphql<T>(query, { ...variables, request: requestOptions() });
  }

  private async send<T>(call: RestCall<T>): Promise<T> {
    const { octokit, repository } = this.connection;
    const target = { owner: repository.owner, repo: repository.name, request: requestOptions() };
    return (await call(octokit.rest, target)).data;
  }

  private async persist<T>(send: () => Promise<T>, probe?: Probe<T>, mayBeAbsent = false): Promise<T> {
    // Each kind of fault has its own count, or two outages would make one slow diff the last.
    const attempts = new Map<unknown, number>();
    for (;;) {
      this.connection.signal?.throwIfAborted();
      try {
        return await send();
      } catch (error) {
        if (mayBeAbsent && isAbsent(error)) throw error;
        const kind = [isTooQuick, isSlowDiff, isAbsent].find((isKind) => isKind(error));
        attempts.set(kind, (attempts.get(kind) ?? 0) + 1);
        await this.recover(error, attempts.get(kind)!, probe !== undefined);
        const saved = isOutage(error) || isTooQuick(error) || isSlowDiff(error) ? await probe?.() : undefined;
        if (saved !== undefined) return saved;
      }
    }
  }

  /** Does what must be done before the next attempt, or throws if there is to be none. */
  private async recover(error: unknown, attempt: number, isWrite: boolean): Promise<void> {
    const { renewToken, signal } = this.connection;
    if (isTooQuick(error)) {
      if (attempt >= mostAttempts.tooQuick) throw new RetryLater(secondaryLimitMs);
      return this.pause(attempt, 20);
    }
    if (isSlowDiff(error) && attempt >= mostAttempts.slowDiff) throw new DiffUnavailable();
    if (attempt >= (isAbsent(error) ? mostAttempts.lag : mostAttempts.outage)) throw error;
    if (isSlowDiff(error) || isAbsent(error)) return this.pause(attempt);
    // If renewing fails too, the next attempt gets the same answer and tries again.
    if (statusOf(error) === 401 && renewToken) return void (await renewToken().catch(() => this.pause(1)));

    const limitMs = rateLimitDelay(error);
    if (limitMs !== undefined && limitMs > longestWaitMs) throw new RetryLater(limitMs);
    if (limitMs !== undefined) return sleep(limitMs, undefined, { signal });
    if (!isOutage(error)) throw error;
    // A write that timed out may still be under way at GitHub, so it gets longer before it is looked for.
    return this.pause(attempt, isWrite ? 3 : 1);
  }

  private pause(attempt: number, factor = 1): Promise<void> {
    const { retryDelayMs = 1000, signal } = this.connection;
    return sleep(retryDelayMs * factor * 2 ** (attempt - 1), undefined, { signal });
  }
}

function requestOptions(): Target['request'] {
  return { signal: AbortSignal.timeout(requestTimeoutMs) };
}
