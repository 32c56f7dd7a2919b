interface Row {
  readonly hunk: number;
  /** Without its line end. */
  readonly text: string;
  readonly isAdded: boolean;
  readonly followsRemoval: boolean;
}

/** The new side of one file's patch, as GitHub sent it. Only its lines can take a comment. */
export class Patch {
  private readonly rows = new Map<number, Row>();

  constructor(patch: string) {
    let hunk = -1;
    let line = 0;
    let end = 0;
    let followsRemoval = false;
    for (const row of patch.split('\n')) {
      const header = /^@@ -\d+(?:,\d+)? \+(\d+)(?:,(\d+))? @@/.exec(row);
      if (header) {
        hunk++;
        line = Number(header[1]);
        end = line + Number(header[2] ?? 1);
        followsRemoval = false;
      } else if (row.startsWith('-')) {
        followsRemoval = true;
      } else if (line < end && !row.startsWith('\\')) {
        this.rows.set(line++, {
          hunk,
          text: row.slice(1).replace(/\r$/, ''),
          isAdded: row.startsWith('+'),
          followsRemoval,
        });
        followsRemoval = false;
      }
    }
  }

  has(line: number): boolean {
    return this.rows.has(line);
  }

  /** Whether the line is new, or stands where lines were removed. */
  isChanged(line: number): boolean {
    const row = this.rows.get(line);
    return row !== undefined && (row.isAdded || row.followsRemoval);
  }

  /** The lines' text if a suggestion can replace them: they lie in one hunk, with no removed row between them. */
  replaceable(first: number, last: number): string | undefined {
    const hunk = this.rows.get(first)?.hunk;
    const texts: string[] = [];
    for (let line = first; line <= last; line++) {
      const row = this.rows.get(line);
      if (!row || row.hunk !== hunk || (row.followsRemoval && line > first)) return undefined;
      texts.push(row.text);
    }
    return texts.join('\n');
  }
}
