/** GitHub's rate limit lasts too long to wait for. Run the job again after `afterMs`. */
export class RetryLater extends Error {
  override readonly name = 'RetryLater';

  constructor(readonly afterMs: number) {
    super(`GitHub's rate limit is used up for the next ${Math.ceil(afterMs / 60_000)} min.`);
  }
}

/** The pull request got a newer head while this one was under review. */
export class HeadMoved extends Error {
  constructor() {
    super('The pull request has a newer commit, so this review was not posted.');
  }
}

/** GitHub gave up on a diff. That says nothing against the request, whatever the status was. */
export class DiffUnavailable extends Error {
  constructor() {
    super('GitHub takes too long to generate the diff');
  }
}

type Headers = Readonly<Record<string, string | undefined>>;

/** The parts of Octokit's REST and GraphQL errors that matter here. */
interface ApiError {
  readonly message?: string;
  readonly status?: number;
  readonly response?: { readonly headers?: Headers };
  readonly headers?: Headers;
  readonly errors?: readonly { readonly type?: string; readonly message: string }[];
}

export const secondaryLimitMs = 60_000;

function partsOf(error: unknown): ApiError {
  // Node's own AggregateError also has `errors`.
  return error instanceof AggregateError ? { message: error.message } : (error ?? {});
}

export function statusOf(error: unknown): number | undefined {
  return partsOf(error).status;
}

export function messageOf(error: unknown): string {
  const { errors, message } = partsOf(error);
  // Octokit appends the address of GitHub's documentation.
  return errors?.[0]?.message ?? message?.replace(/ - https:\S+$/, '') ?? String(error);
}

/** Whether a GraphQL reply names one of these error types. */
export function hasType(error: unknown, ...types: string[]): boolean {
  return partsOf(error).errors?.some(({ type }) => type !== undefined && types.includes(type)) ?? false;
}

/** How long a rate limit asks us to wait, or undefined for any other error. */
export function rateLimitDelay(error: unknown): number | undefined {
  const { status, response, headers: graphqlHeaders } = partsOf(error);
  const isLimit = status === 429 || hasType(error, 'RATE_LIMITED', 'RATE_LIMIT');
  if (status !== 403 && !isLimit) return undefined;
  const headers = response?.headers ?? graphqlHeaders ?? {};
  const retryAfter = Number(headers['retry-after']);
  const reset = Number(headers['x-ratelimit-reset']);
  if (retryAfter >= 0) return retryAfter * 1000;
  if (headers['x-ratelimit-remaining'] === '0' && reset > 0) return Math.max(0, reset * 1000 - Date.now()) + 1000;
  return isLimit || /rate limit|abuse/i.test(messageOf(error)) ? secondaryLimitMs : undefined;
}

/** A fault of GitHub or the network, after which a write may or may not have been saved. */
export function isOutage(error: unknown): boolean {
  const { status, errors } = partsOf(error);
  if (errors)
    return hasType(error, 'INTERNAL', 'SERVICE_UNAVAILABLE') || /^Something went wrong/.test(messageOf(error));
  return status !== undefined && status >= 500;
}

/** What a replica answers about something that it has not heard of yet. */
export function isAbsent(error: unknown): boolean {
  const status = statusOf(error);
  return status === 404 || hasType(error, 'NOT_FOUND') || (status === 422 && /No commit found/i.test(messageOf(error)));
}

export function isSlowDiff(error: unknown): boolean {
  return /diff is (taking too long|temporarily unavailable)/i.test(messageOf(error));
}

/** The limit on creating content answers like a failed validation. */
export function isTooQuick(error: unknown): boolean {
  return /submitted too quickly/i.test(messageOf(error));
}

/** The same request may well succeed later. */
export function isTemporary(error: unknown): boolean {
  return (
    error instanceof RetryLater || isOutage(error) || statusOf(error) === 401 || rateLimitDelay(error) !== undefined
  );
}

/** GitHub understood the request and will not do it. */
export function isRefusal(error: unknown): boolean {
  const { status, errors } = partsOf(error);
  return (errors !== undefined || (status ?? 0) >= 400) && !isTemporary(error);
}
