import { printable, withoutLogCommands } from '../report/plain.js';
import type { Terminal } from './terminal.js';

const eraseLine = '\r\x1b[K';

/** Shows how far a long run is, on stderr: in place on a terminal, and now and then in a log. */
export class Progress {
  private readonly isLive: boolean;
  private dueAt: number;
  private isShown = false;

  constructor(
    private readonly terminal: Terminal,
    private readonly now: () => number = Date.now,
  ) {
    this.isLive = terminal.stderr.isTTY === true && terminal.env.TERM !== 'dumb';
    this.dueAt = now() + (this.isLive ? 500 : 10_000);
  }

  readonly update = (path: string, done: number, total: number): void => {
    if (this.now() < this.dueAt) return;
    this.dueAt = this.now() + (this.isLive ? 100 : 10_000);
    const { stderr } = this.terminal;
    const line = `Checking ${done}/${total} ${withoutLogCommands(printable(path))}`;
    stderr.write(this.isLive ? eraseLine + line.slice(0, (stderr.columns || 80) - 1) : `${line}\n`);
    this.isShown = this.isLive;
  };

  clear(): void {
    if (this.isShown) this.terminal.stderr.write(eraseLine);
    this.isShown = false;
  }
}
