import { printable } from '../report/plain.js';
import { widthOf } from '../report/wrap.js';
import { isStep } from '../review/steps.js';
import type { Terminal } from './terminal.js';

const eraseLine = '\r\x1b[K';

/** Shows how far a long run is, in place on stderr. A log or a pipe gets none of it. */
export class Progress {
  private dueAt: number;
  private isShown = false;

  constructor(
    private readonly terminal: Terminal,
    private readonly now: () => number = Date.now,
  ) {
    const isLive = terminal.stderr.isTTY === true && terminal.env.TERM !== 'dumb';
    this.dueAt = isLive ? now() + 500 : Infinity;
  }

  readonly update = (path: string, done: number, total: number): void => {
    if (this.now() < this.dueAt) return;
    this.dueAt = this.now() + 100;
    const { stderr } = this.terminal;
    const line = [...(isStep(path) ? 'Checking the whole project' : `Checking ${done}/${total} ${printable(path)}`)];
    // A line that wraps could not be erased.
    while (widthOf(line.join('')) >= (stderr.columns || 80)) line.pop();
    stderr.write(eraseLine + line.join(''));
    this.isShown = true;
  };

  clear(): void {
    if (this.isShown) this.terminal.stderr.write(eraseLine);
    this.isShown = false;
  }
}
