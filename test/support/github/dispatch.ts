import type { IncomingMessage, ServerResponse } from 'node:http';
import { allows, notAccessible, verifyJwt } from './auth.js';
import { serveGit } from './git-http.js';
import { found, readBody, Refusal, type Reply } from './http.js';
import { violationOf } from './openapi.js';
import { appRoutes } from './routes/apps.js';
import { checkRoutes } from './routes/checks.js';
import { commentRoutes } from './routes/comments.js';
import { contentRoutes } from './routes/contents.js';
import { pullRoutes } from './routes/pulls.js';
import { reviewRoutes } from './routes/reviews.js';
import { Call, type Route } from './routes/route.js';
import type { StandIn } from './stand-in.js';

const graphqlRoute = 'POST /graphql';
const routes = Object.entries<Route>({
  ...appRoutes,
  ...checkRoutes,
  ...commentRoutes,
  ...contentRoutes,
  ...pullRoutes,
  ...reviewRoutes,
});
const patterns = routes.map(([name]) => new RegExp(`^${name.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`));
const rateLimit = { 'x-ratelimit-limit': '5000', 'x-ratelimit-remaining': '4999', 'x-ratelimit-resource': 'core' };

interface Target {
  readonly route: string;
  serve(isStale?: boolean): Promise<Reply>;
}

function targetOf(github: StandIn, request: IncomingMessage, bytes: Buffer): Target {
  const url = new URL(request.url!, github.url);
  const { authorization } = request.headers;
  if (url.pathname.includes('/info/lfs/'))
    return { route: 'lfs', serve: async () => github.lfs.batch(request, url, bytes) };
  if (!url.pathname.startsWith('/api/')) return { route: 'git', serve: () => serveGit(github, request, url, bytes) };

  const body = bytes.length > 0 ? JSON.parse(bytes.toString()) : {};
  if (url.pathname === '/api/graphql') {
    const serve = async (isStale = false): Promise<Reply> => {
      const { serveGraphql } = await import('./graphql/serve.js');
      return serveGraphql(github, github.tokens.grantOf(authorization), body, isStale);
    };
    return { route: graphqlRoute, serve };
  }

  const line = `${request.method} ${url.pathname.replace(/^\/api\/v3/, '')}`;
  const index = patterns.findIndex((pattern) => pattern.test(line));
  if (index < 0) throw new Error(`The stand-in does not serve ${line}.`);
  const [route, { needs, handle }] = routes[index]!;
  const serve = async (isStale = false): Promise<Reply> => {
    const call = new Call(github, request, url, patterns[index]!.exec(line)!.groups ?? {}, body, isStale);
    if (needs === 'jwt') verifyJwt(authorization, github.app.id);
    else if (needs !== 'nothing' && !allows(call.grant, needs)) throw new Refusal(403, notAccessible);
    if (route.includes('{repo}')) found(call.repository);
    const violation = violationOf(route, url.searchParams, body);
    if (!violation) return handle(call);
    github.violations.push(violation);
    throw new Refusal(422, `Invalid request. ${violation}`);
  };
  return { route, serve };
}

export async function dispatch(github: StandIn, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const at = performance.now();
  let route = 'unknown';
  let reply: Reply | undefined;
  try {
    const target = targetOf(github, request, await readBody(request));
    route = target.route;
    reply = await github.faults.around(route, target.serve);
  } catch (error) {
    const clientIsGone = request.socket.destroyed;
    if (!(error instanceof Refusal) && !clientIsGone) github.violations.push(String((error as Error).stack));
    reply = error instanceof Refusal ? error : new Refusal(500, 'Internal Server Error');
  }
  github.requests.push({ route, url: request.url!, status: reply?.status ?? 0, at });
  if (!reply) return void request.socket.destroy();

  const challenge = reply.status === 401 && route === 'git' ? { 'www-authenticate': 'Basic realm="GitHub"' } : {};
  const json = { 'content-type': 'application/json; charset=utf-8' };
  response.writeHead(reply.status, { ...json, ...rateLimit, ...challenge, ...reply.headers });
  response.end(reply.body instanceof Uint8Array ? reply.body : JSON.stringify(reply.body));
}
