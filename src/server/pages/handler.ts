// Serves the landing page and the rules' pages.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { findRule, loadRules } from '../../rules/registry.js';
import { stylesheet } from './stylesheet.js';

export interface PageOptions {
  /** Where the App is installed from. It is unknown until GitHub has been asked. */
  readonly installUrl: () => string | undefined;
}

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

const headers = {
  'content-security-policy':
    "default-src 'none'; style-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
};

/** The handler returns whether the request was one of its own. */
export function pagesHandler(options: PageOptions): (request: IncomingMessage, response: ServerResponse) => boolean {
  return (request, response) => {
    const path = (request.url ?? '/').split('?')[0]!;
    const isPage = path === '/' || path === '/style.css' || /^\/rules(\/|$)/.test(path);
    if (!isPage || (request.method !== 'GET' && request.method !== 'HEAD')) return false;
    void replyTo(path, options)
      .catch((error: Error) => ({ status: 500, type: 'text/plain', body: `The page failed: ${error.message}` }))
      .then(({ status, type, body }) => {
        const caching = status === 200 ? 'public, max-age=300' : 'no-store';
        response.writeHead(status, { ...headers, 'content-type': `${type}; charset=utf-8`, 'cache-control': caching });
        response.end(body);
      });
    return true;
  };
}

async function replyTo(path: string, options: PageOptions): Promise<Reply> {
  if (path === '/style.css') return { status: 200, type: 'text/css', body: stylesheet };
  const pages = await import('./pages.js');
  const html = (body: string, status = 200): Reply => ({ status, type: 'text/html', body });
  // Links are relative, so that the pages also work behind a proxy that adds a prefix.
  const root = '../'.repeat(path.split('/').length - 2) || './';
  if (path === '/') return html(pages.landingPage(root, await loadRules(), options.installUrl()));
  const id = path.replace(/^\/rules\/?|\/$/g, '');
  if (id === '') return html(pages.indexPage(root, await loadRules()));
  const rule = await findRule(id);
  return rule ? html(pages.guidancePage(root, rule)) : html(pages.missingPage(root), 404);
}
