// Git LFS's batch API, for downloads with the basic transfer.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { proxiedFetch } from '../remote/proxy.js';
import { basicAuthorization } from '../remote/remote.js';
import { writeAtomically } from '../write-file.js';
import { oidOf, type Pointer } from './pointer.js';
import { objectLocation } from './store.js';

export interface DownloadJob {
  /** The repository's git URL. No address is taken from the repository's own files, such as `.lfsconfig`. */
  readonly url: string;
  readonly token: string;
  readonly folder: string;
  readonly pointers: readonly Pointer[];
  readonly retryDelayMs: number;
}

export interface Miss {
  readonly oid: string;
  readonly reason: string;
  /** Whether a later attempt may succeed. */
  readonly isTemporary: boolean;
}

interface Offer {
  readonly oid?: string;
  readonly error?: { readonly code?: number };
  readonly actions?: { readonly download?: { readonly href: string; readonly header?: Record<string, string> } };
}

class Refused extends Error {}

const mediaType = 'application/vnd.git-lfs+json';
/** GitHub takes no larger batch. */
const batchSize = 100;
const atOnce = 6;
const attempts = 3;
const timeoutMs = 120_000;

/** Puts the objects in the folder, and tells which are not there. */
export async function download(job: DownloadJob): Promise<Miss[]> {
  const send = proxiedFetch(process.env);
  const misses: Miss[] = [];
  const attempt = async <T>(pointers: readonly Pointer[], work: () => Promise<T>): Promise<T | undefined> => {
    for (let count = 1; ; count++) {
      try {
        return await work();
      } catch (error) {
        const isTemporary = !(error instanceof Refused);
        const reason = isTemporary ? `its download failed (${(error as Error).message})` : error.message;
        if (!isTemporary || count === attempts)
          return void misses.push(...pointers.map(({ oid }) => ({ oid, reason, isTemporary })));
        await sleep(job.retryDelayMs * count);
      }
    }
  };

  for (let start = 0; start < job.pointers.length; start += batchSize) {
    const batch = job.pointers.slice(start, start + batchSize);
    const offers = await attempt(batch, () => offersFor(batch, job, send));
    const waiting = (offers ? batch : []).values();
    const work = async (): Promise<void> => {
      for (const pointer of waiting) {
        const offer = offers!.find(({ oid }) => oid === pointer.oid);
        await attempt([pointer], () => save(pointer, offer, job, send));
      }
    };
    await Promise.all(Array.from({ length: atOnce }, work));
  }
  return misses;
}

async function offersFor(
  objects: readonly Pointer[],
  { url, token }: DownloadJob,
  send: typeof fetch,
): Promise<Offer[]> {
  const reply = await send(`${url}/info/lfs/objects/batch`, {
    method: 'POST',
    headers: {
      accept: mediaType,
      'content-type': mediaType,
      ...(token && { authorization: basicAuthorization(token) }),
    },
    body: JSON.stringify({ operation: 'download', transfers: ['basic'], objects }),
    redirect: 'manual',
    signal: AbortSignal.timeout(timeoutMs),
  });
  requireSuccess(reply.status);
  const { objects: offers } = (await reply.json()) as { objects?: unknown };
  return Array.isArray(offers) ? (offers as Offer[]) : [];
}

async function save(pointer: Pointer, offer: Offer | undefined, job: DownloadJob, send: typeof fetch): Promise<void> {
  const action = offer?.actions?.download;
  if (!action) throw new Refused(refusalOf(offer?.error?.code ?? 404));
  const { protocol } = new URL(action.href);
  if (protocol !== 'https:' && protocol !== new URL(job.url).protocol)
    throw new Refused('it is offered only without TLS');
  // The offer brings its own authorization. Ours stays with the host that it is for, even if that host hands it back.
  const isElsewhere = new URL(action.href).origin !== new URL(job.url).origin;
  const holdsToken = (value: string): boolean =>
    job.token !== '' && (value.includes(job.token) || value === basicAuthorization(job.token));
  const headers = Object.entries(action.header ?? {}).filter(([, value]) => !isElsewhere || !holdsToken(value));
  const reply = await send(action.href, { headers, signal: AbortSignal.timeout(timeoutMs) });
  requireSuccess(reply.status);

  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of reply.body ?? []) {
    chunks.push(chunk as Uint8Array);
    if ((size += chunks.at(-1)!.length) > pointer.size) break;
  }
  const content = Buffer.concat(chunks);
  if (size !== pointer.size || oidOf(content) !== pointer.oid)
    throw new Refused('its download does not match its hash');
  const location = objectLocation(job.folder, pointer.oid);
  mkdirSync(dirname(location), { recursive: true });
  writeAtomically(location, content);
}

function requireSuccess(status: number): void {
  if (status === 200) return;
  const isTemporary = [401, 429, 500, 502, 503, 504].includes(status);
  throw isTemporary ? new Error(`HTTP ${status}`) : new Refused(refusalOf(status));
}

function refusalOf(status: number): string {
  if (status === 404 || status === 410) return "GitHub's LFS server does not hold its content";
  const hint = status === 403 || status === 509 ? ', as it does once the LFS quota is used up' : '';
  return `GitHub refused its download with HTTP ${Number(status)}${hint}`;
}
