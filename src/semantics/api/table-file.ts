// The layout of the tables' text. Nothing is split or decoded until it is asked for.

/** The rows of a type, the first of which describes the type itself. Columns are separated by tabs. */
export class Block {
  constructor(private readonly text: string) {}

  get head(): string[] {
    return this.rowAt(0);
  }

  /** The names of the rows after the first, each once. */
  get names(): string[] {
    return [...new Set(this.text.match(/(?<=\n)[^\t\n]+/g))];
  }

  rowsNamed(name: string): string[][] {
    const rows: string[][] = [];
    const opening = `\n${name}`;
    for (let at = this.text.indexOf(opening); at >= 0; at = this.text.indexOf(opening, at + 1)) {
      const next = this.text[at + opening.length];
      if (next === '\t' || next === '\n') rows.push(this.rowAt(at + 1));
    }
    return rows;
  }

  private rowAt(start: number): string[] {
    return this.text.slice(start, this.text.indexOf('\n', start)).split('\t');
  }
}

/** One namespace of one table: blocks with a blank line between them, sorted by their first column. */
export class TableFile {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    const gaps = /\n\n/g;
    while (gaps.test(text)) this.starts.push(gaps.lastIndex);
  }

  find(key: string): Block | undefined {
    const { starts, text } = this;
    let low = 0;
    // Finds the first block that starts with the key. If one has just that key, it is the first.
    for (let high = starts.length; low < high;) {
      const middle = (low + high) >> 1;
      if (text.slice(starts[middle], starts[middle]! + key.length) < key) low = middle + 1;
      else high = middle;
    }
    const block = text.slice(starts[low] ?? text.length, starts[low + 1]);
    return block.startsWith(`${key}\t`) || block.startsWith(`${key}\n`) ? new Block(block) : undefined;
  }
}

/** A type's name within its namespace or outer type, as the tables spell it. */
export function keyOf(name: string, arity: number): string {
  return arity === 0 ? name : `${name}\`${arity}`;
}

/** The items of a column that lists them with spaces. */
export function wordsOf(column: string | undefined): string[] {
  return column ? column.split(' ') : [];
}
