import type { Queue } from '../queue/queue.js';
import type { Sweep } from './sweep.js';

const LOOK_MS = 60_000;

/** Sweeps at the start, once in each period, and soon after a sweep that met a fault. One runs at a time. */
export class SweepSchedule {
  private readonly stopping = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private last = Promise.resolve();
  private running = 0;
  private isOwed = true;

  constructor(
    private readonly sweep: Sweep,
    private readonly queue: Queue,
    private readonly periodMs: number,
  ) {}

  start(): void {
    if (this.periodMs === 0) return;
    this.queue.onRecovery = () => void this.sweepNow();
    this.timer = setInterval(() => void this.sweepIfDue(), Math.min(this.periodMs / 4, LOOK_MS)).unref();
    void this.sweepIfDue();
  }

  sweepNow(): Promise<void> {
    this.running++;
    this.last = this.last.then(async () => {
      this.isOwed = !(await this.sweep.run(this.stopping.signal));
      this.running--;
    });
    return this.last;
  }

  stop(): void {
    clearInterval(this.timer);
    this.stopping.abort();
  }

  private async sweepIfDue(): Promise<void> {
    if (this.running > 0) return;
    const isOurTurn = await this.queue.claimSweep(this.periodMs).catch(() => false);
    if (isOurTurn || this.isOwed) await this.sweepNow();
  }
}
