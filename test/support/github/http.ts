import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';

export interface Reply {
  readonly status: number;
  /** Bytes are sent as they are, anything else as JSON. */
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

/** Thrown to answer with an error. */
export class Refusal extends Error implements Reply {
  readonly body: object;

  constructor(
    readonly status: number,
    message: string,
    errors?: readonly unknown[],
  ) {
    super(message);
    this.body = { message, errors, status: String(status) };
  }
}

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, 'Not Found');
  return value;
}

export function validationFailed(resource: string, field: string, message: string): Refusal {
  return new Refusal(422, 'Validation Failed', [{ resource, code: 'custom', field, message }]);
}

export async function readBody(request: IncomingMessage): Promise<Buffer> {
  const bytes = await buffer(request);
  return request.headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes;
}

/** One page of a list, with the `link` header. `wrap` is for lists that come inside an object. */
export function paged<T>(url: URL, items: readonly T[], wrap: (page: T[]) => unknown = (page) => page): Reply {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
  const page = Number(url.searchParams.get('page') ?? 1);
  const next = new URL(url);
  next.searchParams.set('page', String(page + 1));
  return {
    status: 200,
    body: wrap(items.slice((page - 1) * size, page * size)),
    headers: page * size < items.length ? { link: `<${next}>; rel="next"` } : {},
  };
}
