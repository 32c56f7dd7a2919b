import type { Logger } from '../telemetry/log.js';

/** Past this, the sweep must find what was dropped. */
const MOST_HELD = 50_000;

/** Holds what Redis could not take, until it is back. */
export class Outbox {
  private readonly held = new Map<string, () => Promise<void>>();
  private flushing: Promise<void> | undefined;

  constructor(private readonly log: Logger) {}

  /** Replaces what is held under the same key. */
  hold(key: string, send: () => Promise<void>): void {
    if (this.held.size < MOST_HELD || this.held.has(key)) this.held.set(key, send);
    else this.log.error({ key }, 'Redis is away and the outbox is full, so a job was dropped');
  }

  get size(): number {
    return this.held.size;
  }

  flush(): Promise<void> {
    this.flushing ??= this.sendAll()
      // What was not sent is still held, for the next flush.
      .catch(() => {})
      .finally(() => (this.flushing = undefined));
    return this.flushing;
  }

  private async sendAll(): Promise<void> {
    for (const [key, send] of this.held) {
      await send();
      if (this.held.get(key) === send) this.held.delete(key);
    }
  }
}
