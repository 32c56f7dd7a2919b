// Git LFS's batch API, for downloads with the basic transfer.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { proxiedFetch } from '../remote/proxy.js';
import { basicAuthorization } from '../remote/remote.js';
import { writeAtomically } from '../write-file.js';
import { type Credentials, HttpError, type LfsRequest, quoted, readUpTo, Refused, request } from './http.js';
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
  /** Whether another attempt, made at once, may succeed. */
  readonly isTemporary: boolean;
  /** Whether the failure is the server's as a whole, so that asking for other objects is of no use. */
  readonly stopsAll: boolean;
}

type Failure = Omit<Miss, 'oid'>;

interface Link {
  readonly href: string;
  readonly header?: Record<string, string>;
  readonly expires_in?: number;
  readonly expires_at?: string;
}

interface Offer {
  readonly oid?: string;
  readonly error?: { readonly code?: number; readonly message?: unknown };
  readonly actions?: { readonly download?: Link };
  /** Added as it arrives. */
  readonly receivedAt: number;
}

const mediaType = 'application/vnd.git-lfs+json';
/** GitHub takes no larger batch. */
const batchSize = 100;
const atOnce = 6;
const attempts = 3;
/** In all, for one download job. A review's time is limited too. */
const longestWaitMs = 120_000;
/** As in git-lfs, a link that expires within this time is renewed before it is used. */
const expiryMarginMs = 5000;
const passingStatuses = [401, 429, 500, 502, 503, 504];
/** What storage answers to a link that has expired. */
const expiredStatuses = [401, 403, 404, 410];

/** Puts the objects in the folder, and tells which are not there. */
export async function download(job: DownloadJob): Promise<Miss[]> {
  const downloader = new Downloader(job);
  const misses: Miss[] = [];
  for (let start = 0; start < job.pointers.length; start += batchSize) {
    misses.push(...(await downloader.batch(job.pointers.slice(start, start + batchSize))));
  }
  return misses;
}

class Downloader {
  private readonly send = proxiedFetch(process.env);
  private readonly credentials: Credentials;
  /** No request goes out before this time, since the server has asked for a pause. */
  private resumeAt = 0;
  private waitedMs = 0;
  private stop: Failure | undefined;

  constructor(private readonly job: DownloadJob) {
    this.credentials = { token: job.token, origin: new URL(job.url).origin };
  }

  async batch(pointers: readonly Pointer[]): Promise<Miss[]> {
    let offers: Offer[] = [];
    const failure = await this.persist(async () => void (offers = await this.offersFor(pointers)));
    if (failure) {
      this.stop = { ...failure, stopsAll: true };
      return pointers.map(({ oid }) => ({ oid, ...this.stop! }));
    }

    const misses: Miss[] = [];
    const waiting = pointers.values();
    const work = async (): Promise<void> => {
      for (const pointer of waiting) {
        const missed = await this.fetchObject(pointer, offerOf(pointer, offers));
        if (missed) misses.push({ oid: pointer.oid, ...missed });
      }
    };
    await Promise.all(Array.from({ length: atOnce }, work));
    return misses;
  }

  private fetchObject(pointer: Pointer, first: Offer | undefined): Promise<Failure | undefined> {
    let offer = first;
    let wasRejected = false;
    return this.persist(async () => {
      if (wasRejected || (offer && isExpiring(offer))) offer = offerOf(pointer, await this.offersFor([pointer]));
      try {
        await this.save(pointer, offer);
      } catch (error) {
        // A link can expire without having said when. Only the refusal of a new one is believed.
        if (wasRejected || !(error instanceof HttpError) || !expiredStatuses.includes(error.status)) throw error;
        wasRejected = true;
        throw new Error(error.message, { cause: error });
      }
    });
  }

  /** Undefined if the work succeeds at some attempt. */
  private async persist(work: () => Promise<void>): Promise<Failure | undefined> {
    for (let attempt = 1; ; attempt++) {
      while (!this.stop && Date.now() < this.resumeAt) await sleep(this.resumeAt - Date.now());
      if (this.stop) return this.stop;
      try {
        await work();
        return undefined;
      } catch (error) {
        const failure = failureOf(error);
        const askedMs = failure.isTemporary && error instanceof HttpError ? error.retryAfterMs : undefined;
        if (askedMs !== undefined) this.pause(askedMs, error as HttpError, attempt < attempts);
        else if (!failure.isTemporary || attempt === attempts) return failure;
        else await sleep(this.job.retryDelayMs * attempt);
      }
    }
  }

  /** Where we cannot wait as long as the server asks, we ask it nothing more. */
  private pause(ms: number, error: HttpError, mayRetry: boolean): void {
    const until = Date.now() + ms;
    this.waitedMs += Math.max(0, until - Math.max(this.resumeAt, Date.now()));
    this.resumeAt = Math.max(this.resumeAt, until);
    if (mayRetry && this.waitedMs <= longestWaitMs) return;
    const reason = `its server asks us to come back in ${Math.ceil(ms / 1000)} s (${error.message})`;
    this.stop = { reason, isTemporary: false, stopsAll: true };
  }

  private async offersFor(objects: readonly Pointer[]): Promise<Offer[]> {
    const { url, token } = this.job;
    const reply = await this.request({
      url: `${url}/info/lfs/objects/batch`,
      method: 'POST',
      headers: {
        accept: mediaType,
        'content-type': mediaType,
        ...(token && { authorization: basicAuthorization(token) }),
      },
      body: JSON.stringify({ operation: 'download', transfers: ['basic'], objects }),
    });
    const { objects: offers } = (await reply.json()) as { objects?: unknown };
    return Array.isArray(offers) ? (offers as Offer[]).map((offer) => ({ ...offer, receivedAt: Date.now() })) : [];
  }

  private async save(pointer: Pointer, offer: Offer | undefined): Promise<void> {
    const link = offer?.actions?.download;
    if (!link) throw new Refused(refusalOf(offer?.error?.code ?? 404, quoted(offer?.error?.message, this.credentials)));
    const reply = await this.request({ url: link.href, method: 'GET', headers: link.header ?? {} });
    const content = await readUpTo(reply, pointer.size);
    if (content.length !== pointer.size || oidOf(content) !== pointer.oid)
      throw new Refused('its download does not match its hash');
    const location = objectLocation(this.job.folder, pointer.oid);
    mkdirSync(dirname(location), { recursive: true });
    writeAtomically(location, content);
  }

  private request(wanted: LfsRequest): Promise<Response> {
    return request(this.send, wanted, this.credentials);
  }
}

function offerOf({ oid }: Pointer, offers: readonly Offer[]): Offer | undefined {
  return offers.find((offer) => offer.oid === oid);
}

/** `expires_in` wins over `expires_at`. */
function isExpiring({ actions, receivedAt }: Offer): boolean {
  const { expires_in: seconds, expires_at: date = '' } = actions?.download ?? {};
  return (seconds ? receivedAt + seconds * 1000 : Date.parse(date)) < Date.now() + expiryMarginMs;
}

function failureOf(error: unknown): Failure {
  if (error instanceof Refused) return { reason: error.message, isTemporary: false, stopsAll: false };
  if (error instanceof HttpError && !passingStatuses.includes(error.status)) {
    return { reason: refusalOf(error.status, error.said), isTemporary: false, stopsAll: false };
  }
  return { reason: `its download failed (${(error as Error).message})`, isTemporary: true, stopsAll: false };
}

function refusalOf(status: number, said: string | undefined): string {
  const what =
    status === 404 || status === 410
      ? "GitHub's LFS server does not hold its content"
      : `GitHub refused its download with HTTP ${Number(status)}`;
  return said ? `${what}: ${said}` : what;
}
