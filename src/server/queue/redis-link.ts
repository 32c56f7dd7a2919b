import { EventEmitter } from 'node:events';
import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from '../telemetry/log.js';

const HEARTBEAT_MS = 1000;
/** Well inside the ten seconds that GitHub waits for a reply, and the time for which a job's lock lasts. */
const COMMAND_TIMEOUT_MS = 4000;

/** The connections to Redis, and whether it is there. `up` is emitted on every heartbeat that it answers. */
export class RedisLink extends EventEmitter<{ up: []; lost: []; back: [] }> {
  /** Its commands fail at once while Redis is away. */
  readonly commands: Redis;
  private state: 'starting' | 'up' | 'down' | 'closed' = 'starting';
  private readonly connections: Redis[] = [];
  private readonly heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS).unref();

  constructor(
    private readonly url: string,
    private readonly log: Logger,
  ) {
    super();
    this.commands = this.connect({
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      commandTimeout: COMMAND_TIMEOUT_MS,
    });
    this.commands.on('ready', () => this.markUp());
    this.commands.on('error', (error) => this.markDown(error));
    this.commands.on('close', () => this.markDown(new Error('The connection was closed.')));
  }

  get isUp(): boolean {
    return this.state === 'up';
  }

  /** A further connection. By default its commands wait for as long as Redis is away. */
  connect(options: RedisOptions = {}): Redis {
    const retryStrategy = (attempt: number): number => Math.min(attempt * 100, 2000);
    const connection = new Redis(this.url, { maxRetriesPerRequest: null, retryStrategy, ...options });
    // An outage is logged once, not by each connection at each attempt.
    connection.on('error', () => {});
    this.connections.push(connection);
    return connection;
  }

  close(): void {
    this.state = 'closed';
    clearInterval(this.heartbeat);
    for (const connection of this.connections) connection.disconnect();
  }

  /** A network that fails in silence closes no connection. */
  private beat(): void {
    if (this.commands.status !== 'ready') return;
    this.commands.ping().then(
      () => this.markUp(),
      (error: Error) => this.markDown(error),
    );
  }

  private markUp(): void {
    if (this.state === 'closed') return;
    const wasDown = this.state === 'down';
    this.state = 'up';
    if (wasDown) {
      this.log.info('Redis is back');
      this.emit('back');
    }
    this.emit('up');
  }

  private markDown(error: Error): void {
    if (this.state === 'closed' || this.state === 'down') return;
    this.state = 'down';
    this.log.error({ reason: error.message }, 'Redis cannot be reached');
    this.emit('lost');
  }
}
