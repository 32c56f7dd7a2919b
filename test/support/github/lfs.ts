// Git LFS as GitHub serves it: a batch endpoint beside git, and the content on another host behind a signed address.
import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { allows } from './auth.js';
import { found, Refusal, type Reply } from './http.js';
import type { StandIn } from './stand-in.js';

const mediaType = 'application/vnd.git-lfs+json';

export class Lfs {
  /** By repository and oid, as `acme/game 1a2b…`. */
  readonly objects = new Map<string, Buffer>();
  /** What the content host was asked. */
  readonly downloads: { key: string; authorization: string | undefined }[] = [];
  /** The seconds for which each of the next links lasts. An `unannounced` one has expired without saying so. */
  readonly lifetimes: (number | 'unannounced')[] = [];
  private readonly signed = new Map<string, string>();
  private readonly host = createServer(({ url, headers }, response) => {
    const key = this.signed.get(url!);
    this.downloads.push({ key, authorization: headers.authorization });
    response.writeHead(key && headers['x-signature'] === url ? 200 : 403).end(this.objects.get(key));
  });

  constructor(private readonly github: StandIn) {}

  /** Uploads content, and gives the pointer to commit. */
  add(fullName: string, content: string | Buffer): string {
    const oid = createHash('sha256').update(content).digest('hex');
    this.objects.set(`${fullName} ${oid}`, Buffer.from(content));
    return `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${Buffer.byteLength(content)}\n`;
  }

  async listen(): Promise<void> {
    await once(this.host.listen(0, '127.0.0.1'), 'listening');
  }

  close(): void {
    this.host.close().closeAllConnections();
  }

  batch({ headers, method }: IncomingMessage, url: URL, input: Buffer): Reply {
    const [, fullName] = found(/^\/(.+)\.git\/info\/lfs\/objects\/batch$/.exec(url.pathname) ?? undefined);
    const grant = this.github.tokens.grantOf(headers.authorization);
    found(this.github.repositoryFor(grant, fullName));
    if (!allows(grant, 'contents:read')) throw new Refusal(403, 'Forbidden');
    if (method !== 'POST' || headers.accept !== mediaType) throw new Refusal(406, 'Not Acceptable');
    const { operation, objects } = JSON.parse(input.toString());
    if (operation !== 'download') throw new Refusal(403, 'Forbidden');
    if (objects.length > 100) throw new Refusal(413, 'More than 100 objects specified.');

    const offer = ({ oid, size }) => {
      if (!this.objects.has(`${fullName} ${oid}`))
        return { oid, size, error: { code: 404, message: 'Object does not exist' } };
      const path = `/${randomUUID()}`;
      const lifetime = this.lifetimes.shift() ?? 3600;
      const expires_in = lifetime === 'unannounced' ? undefined : lifetime;
      if (expires_in > 0) this.signed.set(path, `${fullName} ${oid}`);
      const href = `http://127.0.0.1:${this.host.address().port}${path}`;
      return { oid, size, actions: { download: { href, header: { 'x-signature': path }, expires_in } } };
    };
    return { status: 200, body: { objects: objects.map(offer) }, headers: { 'content-type': mediaType } };
  }
}
