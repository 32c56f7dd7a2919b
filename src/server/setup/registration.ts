import { randomBytes, randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { messageOf } from '../../github/api/errors.js';
import type { Config } from '../config.js';
import { PlainOctokit } from '../github-clients.js';
import { type Handler, pathOf, sendText } from '../http/listen.js';
import { pagesHandler } from '../pages/handler.js';
import { CALLBACK_PATH, isLoopback, manifestFor } from './manifest.js';
import { addressPage, handOverPage } from './page.js';

/** Keeps the new App's variables. The browser is sent on to install it only once this has resolved. */
export type SaveVariables = (variables: Readonly<Record<string, string>>) => Promise<void>;

/** GitHub's manifest flow: a page that posts `app.yml` to GitHub, and the callback that collects the credentials. */
export class Registration {
  /** Only a registration that began on our page is accepted. */
  private readonly state = randomUUID();
  private readonly pages = pagesHandler({ installUrl: () => undefined });
  private publicUrl: string | undefined;

  constructor(
    private readonly config: Config,
    private readonly save: SaveVariables,
  ) {}

  readonly handler: Handler = (request, response) => {
    const path = pathOf(request);
    const query = new URLSearchParams(request.url?.slice(path.length));
    if (path === '/' || path === '/probot') return this.showPage(request, query, response);
    if (path === CALLBACK_PATH) return this.finish(query, response);
    if (path === '/healthz' || path === '/ping') return sendText(response, 200, 'ok');
    return this.pages(request, response) || sendText(response, 503, 'The App is not registered yet');
  };

  private async showPage(request: IncomingMessage, query: URLSearchParams, response: ServerResponse): Promise<true> {
    const { config } = this;
    const browserUrl = originOf(request);
    const publicUrl = (query.get('url') || config.PUBLIC_URL || browserUrl).replace(/\/+$/, '');
    const organization = (query.get('organization') ?? config.GH_ORG ?? '').trim();
    const send = (status: number, page: string): true => {
      response.writeHead(status, { 'content-type': 'text/html; charset=utf-8', 'x-frame-options': 'DENY' }).end(page);
      return true;
    };
    if (!/^https?:\/\/[^\s"\\]+$/.test(publicUrl) || !URL.canParse(publicUrl)) {
      return send(400, addressPage({ publicUrl, organization, fault: 'malformed' }));
    }
    const manifest = await manifestFor(config, { browserUrl, publicUrl });
    const isReachable = !isLoopback(manifest.hook_attributes.url) || isLoopback(config.webUrl);
    if (!isReachable) return send(200, addressPage({ publicUrl, organization, fault: 'unreachable' }));
    if (!query.has('url')) return send(200, addressPage({ publicUrl, organization }));

    this.publicUrl = isLoopback(publicUrl) ? undefined : publicUrl;
    const owner = organization && `/organizations/${encodeURIComponent(organization)}`;
    const action = `${config.webUrl}${owner}/settings/apps/new?state=${this.state}`;
    return send(200, handOverPage({ publicUrl, organization }, manifest, action));
  }

  private async finish(query: URLSearchParams, response: ServerResponse): Promise<true> {
    const code = query.get('code');
    if (!code || query.get('state') !== this.state) {
      return sendText(response, 400, 'This registration did not begin here. Start again from the front page.');
    }
    try {
      const { variables, pageUrl } = await this.collect(code);
      await this.save(variables);
      response.writeHead(302, { location: `${pageUrl}/installations/new`, connection: 'close' }).end();
      return true;
    } catch (error) {
      return sendText(response, 502, `The registration could not be finished: ${messageOf(error)}`);
    }
  }

  private async collect(code: string): Promise<{ variables: Record<string, string>; pageUrl: string }> {
    const host = { baseUrl: this.config.apiUrl, request: { fetch: this.config.fetch } };
    const { data } = await new PlainOctokit(host).rest.apps.createFromManifest({ code });
    const secret = data.webhook_secret ?? randomBytes(32).toString('hex');
    if (!data.webhook_secret) {
      const app = new PlainOctokit({ ...host, auth: { appId: data.id, privateKey: data.pem } });
      await app.rest.apps.updateWebhookConfigForApp({ secret });
    }
    const variables = { APP_ID: String(data.id), PRIVATE_KEY: data.pem, WEBHOOK_SECRET: secret };
    const { publicUrl } = this;
    return { variables: publicUrl ? { ...variables, PUBLIC_URL: publicUrl } : variables, pageUrl: data.html_url };
  }
}

function originOf({ headers }: IncomingMessage): string {
  const first = (name: string): string | undefined =>
    String(headers[name] ?? '')
      .split(',')[0]
      ?.trim() || undefined;
  return `${first('x-forwarded-proto') ?? 'http'}://${first('x-forwarded-host') ?? first('host')}`;
}
