// Requests to a Git LFS server and its storage. Redirects and `Retry-After` are handled as git-lfs handles them.
import { basicAuthorization } from '../remote/remote.js';

export interface LfsRequest {
  readonly url: string;
  readonly method: 'GET' | 'POST';
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
}

/** Our token, and the only origin that may see it. */
export interface Credentials {
  readonly token: string;
  readonly origin: string;
}

/** A failure that asking again would not change. Its message completes "the asset is in Git LFS, and …". */
export class Refused extends Error {}

/** An answer other than 200. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    /** The server's own words, made safe to show. */
    readonly said: string | undefined,
    /** How long the server asks us to wait. */
    readonly retryAfterMs: number | undefined,
  ) {
    super(`HTTP ${status}${said ? `: ${said}` : ''}`);
  }
}

const redirects = [301, 302, 303, 307, 308];
const mostRedirects = 3;
const timeoutMs = 120_000;
const longestErrorBody = 2 ** 16;

/** A redirect keeps the method and the body. No credentials follow it to another origin. */
export async function request(send: typeof fetch, first: LfsRequest, credentials: Credentials): Promise<Response> {
  let url = new URL(first.url);
  let previous = new URL(credentials.origin);
  let headers = Object.entries(first.headers);
  for (let count = 0; ; count++) {
    if (url.protocol !== 'https:' && url.protocol !== previous.protocol)
      throw new Refused('it is offered only without TLS');
    // A server can hand our own token back among the headers of a link.
    if (url.origin !== credentials.origin) headers = headers.filter(([, value]) => !holdsToken(value, credentials));
    const { method, body = null } = first;
    const reply = await send(url.href, {
      method,
      body,
      headers,
      redirect: 'manual',
      signal: AbortSignal.timeout(timeoutMs),
    });
    if (reply.status === 200) return reply;

    const location = redirects.includes(reply.status) ? reply.headers.get('location') : null;
    if (location === null) throw await errorOf(reply, credentials);
    await reply.body?.cancel();
    if (count === mostRedirects) throw new Refused('its server redirects too often');
    [previous, url] = [url, new URL(location, url)];
    if (url.origin !== previous.origin) headers = headers.filter(([name]) => name.toLowerCase() !== 'authorization');
  }
}

/** At most a little more than `limit` bytes of a body. */
export async function readUpTo(reply: Response, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of reply.body ?? []) {
    chunks.push(chunk as Uint8Array);
    if ((size += chunks.at(-1)!.length) > limit) break;
  }
  return Buffer.concat(chunks);
}

/** A server's `message` as one short line of code, which every report shows as plain text. */
export function quoted(message: unknown, { token }: Credentials): string | undefined {
  if (typeof message !== 'string' || message.trim() === '') return undefined;
  const secrets = token === '' ? [] : [basicAuthorization(token), token];
  const line = secrets.reduce((text, secret) => text.replaceAll(secret, '***'), message).replace(/[\s\p{Cc}]+/gu, ' ');
  return `\`${line.replaceAll('`', "'").trim().slice(0, 300)}\``;
}

function holdsToken(value: string, { token }: Credentials): boolean {
  return token !== '' && (value.includes(token) || value === basicAuthorization(token));
}

async function errorOf(reply: Response, credentials: Credentials): Promise<HttpError> {
  const message = await readUpTo(reply, longestErrorBody)
    .then((body) => (JSON.parse(body.toString()) as { message?: unknown }).message)
    .catch(() => undefined);
  return new HttpError(reply.status, quoted(message, credentials), delayOf(reply.headers.get('retry-after')));
}

/** `Retry-After` is a number of seconds, or a date. */
function delayOf(header: string | null): number | undefined {
  if (header === null) return undefined;
  const ms = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}
