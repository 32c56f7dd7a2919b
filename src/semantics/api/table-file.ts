// One namespace of one table: blocks of rows, sorted by the first column of their first row.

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

/** Finds a block by binary search on the text, so a file needs no index and is never split up. */
export function findBlock(file: string, key: string): Block | undefined {
  for (let low = 0, high = file.length; low < high;) {
    const gapBefore = file.lastIndexOf('\n\n', ((low + high) >> 1) - 1);
    const start = gapBefore < 0 ? 0 : gapBefore + 2;
    const gapAfter = file.indexOf('\n\n', start);
    const text = file.slice(start, gapAfter < 0 ? file.length : gapAfter + 1);
    const found = text.slice(0, text.search(/[\t\n]/));
    if (found === key) return new Block(text);
    if (found < key) low = start + text.length + 1;
    else high = start - 1;
  }
  return undefined;
}

/** A type's name within its namespace or outer type, as the tables spell it. */
export function keyOf(name: string, arity: number): string {
  return arity === 0 ? name : `${name}\`${arity}`;
}

/** The items of a column that lists them with spaces. */
export function wordsOf(column: string | undefined): string[] {
  return column ? column.split(' ') : [];
}
