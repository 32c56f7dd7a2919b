import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Config } from '../config.js';
import type { Logger } from '../telemetry/log.js';

/** Returns whether the request was its to answer. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => boolean | Promise<boolean>;

export interface Listener {
  readonly url: string;
  readonly port: number;
  /** Answers the requests in hand first. */
  close(): Promise<void>;
}

const CLOSE_MS = 2000;

export async function listen(config: Config, log: Logger, handlers: readonly Handler[]): Promise<Listener> {
  const server = createServer(async (request, response) => {
    try {
      for (const handler of handlers) {
        if (await handler(request, response)) return;
      }
      sendText(response, 404, 'Not found');
    } catch (err) {
      log.error({ err, path: pathOf(request) }, 'A request failed');
      if (response.headersSent) response.destroy();
      else sendText(response, 500, 'Internal error');
    }
  });
  // Longer than load balancers keep an idle connection, so that they never send into one that is closing.
  server.keepAliveTimeout = 65_000;

  await once(server.listen(config.PORT, config.HOST), 'listening').catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'EADDRINUSE' ? 'it is in use; set PORT to another' : cause.message;
    throw new Error(`Cannot listen on ${config.HOST}:${config.PORT}: ${reason}.`, { cause });
  });

  const { port } = server.address() as AddressInfo;
  const host = ['0.0.0.0', '::'].includes(config.HOST) ? 'localhost' : config.HOST;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${port}`,
    port,
    async close() {
      const timer = setTimeout(() => server.closeAllConnections(), CLOSE_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(timer);
    },
  };
}

export function pathOf(request: IncomingMessage): string {
  return request.url?.split('?')[0] ?? '';
}

export function sendText(response: ServerResponse, status: number, text: string): true {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
  return true;
}
