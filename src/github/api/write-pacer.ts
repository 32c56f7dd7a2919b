import { setTimeout as sleep } from 'node:timers/promises';

/** GitHub asks for a second between writes. Its limits count by token, so all of an installation's jobs share one. */
export class WritePacer {
  private nextAt = 0;
  private lastTurn = Promise.resolve();

  constructor(private readonly intervalMs = 1000) {}

  /** Writes start in the order of asking. One that hangs does not hold up the others. */
  async pace<T>(write: () => Promise<T>): Promise<T> {
    this.lastTurn = this.lastTurn.then(() => this.waitForTurn());
    await this.lastTurn;
    return write().finally(() => this.restart());
  }

  private async waitForTurn(): Promise<void> {
    while (performance.now() < this.nextAt) await sleep(this.nextAt - performance.now());
    this.restart();
  }

  private restart(): void {
    this.nextAt = performance.now() + this.intervalMs;
  }
}
