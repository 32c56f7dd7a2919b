import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { Redis } from 'ioredis';

/** Deletes the App's keys and no others. */
export async function clearRedis(url: string): Promise<void> {
  const redis = new Redis(url, { retryStrategy: () => null });
  try {
    const keys = await redis.keys('ghostref:*');
    if (keys.length > 0) await redis.del(keys);
  } finally {
    redis.disconnect();
  }
}

export interface Cable {
  /** Leads to the real server while the cable is plugged in. */
  readonly url: string;
  unplug(): void;
  plugIn(): void;
  close(): void;
}

export async function cableTo(url: string): Promise<Cable> {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  let isPluggedIn = true;
  const server = createServer((client) => {
    if (!isPluggedIn) return void client.destroy();
    const upstream = connect(Number(target.port || 6379), target.hostname);
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      sockets.add(from);
      from.on('error', () => {}).on('close', () => to.destroy());
      from.setNoDelay().pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const through = new URL(url);
  through.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const unplug = (): void => {
    isPluggedIn = false;
    sockets.forEach((socket) => socket.destroy());
  };
  return {
    url: through.href,
    unplug,
    plugIn: () => (isPluggedIn = true),
    close() {
      unplug();
      server.close();
    },
  };
}
