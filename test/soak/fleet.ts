import { join } from 'node:path';
import { appVariables, ServerProcess } from '../server/support/process.js';
import type { StandIn } from '../support/github/index.js';

interface Member {
  readonly role: 'all' | 'web' | 'worker';
  process?: ServerProcess;
  url?: string;
}

/** In megabytes. */
export interface Memory {
  readonly servers: number;
  /** The part of `servers` that JavaScript objects take, whether or not they are garbage. */
  readonly serverHeaps: number;
  readonly workers: number;
}

/** The App's processes: one that does everything, or on Redis a web process and two workers that share a cache. */
export class Fleet {
  kills = 0;
  private readonly members: Member[];

  constructor(
    private readonly github: StandIn,
    private readonly folder: string,
    private readonly redisUrl: string | undefined,
  ) {
    this.members = redisUrl ? [{ role: 'worker' }, { role: 'web' }, { role: 'worker' }] : [{ role: 'all' }];
  }

  /** Starts those that are not running. */
  async start(): Promise<void> {
    await Promise.all(this.members.filter((member) => !member.process).map((member) => this.startOne(member)));
  }

  /** `kill -9`, for each member in turn. */
  async killNext(): Promise<void> {
    await this.kill(this.members[this.kills++ % this.members.length]!);
  }

  async stop(): Promise<void> {
    await Promise.all(this.members.map((member) => this.kill(member)));
  }

  /** The resident memory of the servers and their analysis workers, and the lanes in the queue. */
  async sample(): Promise<{ memory: Memory; queued: number }> {
    const pages = await Promise.all(this.members.map(async ({ url }) => (await fetch(`${url}/metrics`)).text()));
    const sum = (text: string, name: string): number =>
      [...text.matchAll(new RegExp(`^${name}\\S* (\\S+)$`, 'gm'))].reduce(
        (total, [, value]) => total + Number(value),
        0,
      );
    const megabytes = (name: string): number => Math.round(sum(pages.join('\n'), name) / 2 ** 20);
    const memory = {
      servers: megabytes('process_resident_memory_bytes'),
      serverHeaps: megabytes('nodejs_heap_size_used_bytes'),
      workers: megabytes('ghostref_worker_memory_bytes'),
    };
    return { memory, queued: sum(pages[0]!, 'ghostref_queue_jobs') };
  }

  private async startOne(member: Member): Promise<void> {
    const env = {
      ...appVariables(this.github, join(this.folder, 'cache')),
      REDIS_URL: this.redisUrl,
      CONCURRENCY: '8',
      RETRY_DELAY_MS: '20',
      SWEEP_MINUTES: '0.5',
    };
    member.process = new ServerProcess(this.folder, env, '--role', member.role);
    member.url = await member.process.url();
    if (member.role !== 'worker') this.github.webhookUrl = `${member.url}/api/github/webhooks`;
  }

  private async kill(member: Member): Promise<void> {
    await member.process?.kill('SIGKILL');
    member.process = undefined;
  }
}
