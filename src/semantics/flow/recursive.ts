// A cache for answers that depend on one another, such as the summaries of methods that call each other.
import { memoized, type Model, perModel } from '../model.js';

interface Cell {
  readonly compute: () => unknown;
  value?: unknown;
  isDone: boolean;
  /** Tarjan's index and low link while its cycle is open; otherwise -1. */
  index: number;
  low: number;
}

/** A longer chain of questions is answered from its far end, so that it cannot overflow the stack. */
const maxNesting = 100;

class Postponed extends Error {
  constructor(readonly cell: Cell) {
    super();
  }
}

class Evaluator {
  private open: Cell[] = [];
  private active: Cell[] = [];
  private pending: Cell[] = [];

  /** Leaves the cell undone if it is in a cycle with the one that asks. */
  ask(cell: Cell): void {
    const asker = this.active.at(-1);
    if (!asker) return this.start(cell);
    if (cell.index < 0 && this.active.length < maxNesting) this.evaluate(cell);
    else if (cell.index < 0 && !this.pending.includes(cell)) throw new Postponed(cell);
    if (!cell.isDone && cell.index >= 0) asker.low = Math.min(asker.low, cell.low);
  }

  private start(first: Cell): void {
    this.pending = [first];
    for (let cell = this.pending.at(-1); cell; cell = this.pending.at(-1)) {
      try {
        if (!cell.isDone) this.evaluate(cell);
        this.pending.pop();
      } catch (error) {
        for (const unfinished of this.open) unfinished.index = -1;
        [this.open, this.active] = [[], []];
        if (!(error instanceof Postponed)) throw error;
        this.pending.push(error.cell);
      }
    }
  }

  private evaluate(cell: Cell): void {
    cell.index = cell.low = this.open.push(cell) - 1;
    this.active.push(cell);
    cell.value = cell.compute();
    this.active.pop();
    if (cell.low === cell.index) for (const member of this.open.splice(cell.index)) member.isDone = true;
  }
}

const evaluatorOf = perModel(() => new Evaluator());

/**
 * Like `memoized`, for a function that calls itself. Keys that depend on each other all get `undefined` for each other,
 * whichever is asked first, so no answer depends on the order of the questions. Do not call it through a `memoized`
 * function that it also calls: that would keep the `undefined`.
 */
export function recursive<Key, Value>(
  compute: (model: Model, key: Key) => Value,
): (model: Model, key: Key) => Value | undefined {
  const cellOf = memoized((model, key: Key): Cell => {
    return { compute: () => compute(model, key), value: undefined, isDone: false, index: -1, low: -1 };
  });
  return (model, key) => {
    const cell = cellOf(model, key);
    if (!cell.isDone) evaluatorOf(model).ask(cell);
    return cell.isDone ? (cell.value as Value) : undefined;
  };
}
