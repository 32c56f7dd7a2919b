import { createHash, timingSafeEqual } from 'node:crypto';
import type { Config } from '../config.js';
import type { Queue } from '../queue/queue.js';
import type { Metrics } from '../telemetry/metrics.js';
import { pathOf, sendText, type Handler } from './listen.js';

/** Health, readiness and metrics. `/ping` is Probot's usual name for the first. */
export function operationsHandler(config: Config, queue: Queue, metrics: Metrics): Handler {
  return async (request, response) => {
    switch (pathOf(request)) {
      case '/ping':
        return sendText(response, 200, 'PONG');
      case '/healthz':
        return sendText(response, 200, 'ok');
      case '/readyz':
        return queue.ready ? sendText(response, 200, 'ready') : sendText(response, 503, 'Redis cannot be reached');
      case '/metrics': {
        const token = config.METRICS_TOKEN;
        if (token && !isSameSecret(request.headers.authorization ?? '', `Bearer ${token}`)) {
          return sendText(response, 401, 'Send METRICS_TOKEN as a bearer token');
        }
        const counts = await queue.counts().catch(() => ({}));
        for (const [state, count] of Object.entries<number>(counts)) metrics.queue.set({ state }, count);
        const text = await metrics.render();
        response.writeHead(200, { 'content-type': metrics.registry.contentType }).end(text);
        return true;
      }
      default:
        return false;
    }
  };
}

function isSameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
