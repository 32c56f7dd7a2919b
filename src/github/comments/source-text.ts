import type { Analysis, Edit } from '../../review/finding.js';
import { LineMap } from '../../syntax/lines.js';

/** Both ends are included. */
export interface Lines {
  readonly first: number;
  readonly last: number;
}

export function linesOfEdits(edits: readonly Edit[]): Lines {
  return { first: Math.min(...edits.map((edit) => edit.line)), last: Math.max(...edits.map((edit) => edit.endLine)) };
}

/** A reviewed file. Its lines are numbered as findings are. */
export class SourceText {
  /** GitHub would give the whole file one kind of line end as it applies a suggestion. */
  readonly hasMixedLineEnds: boolean;
  private readonly map: LineMap;
  /** Lines that end in a lone CR, which git does not count as a line end. */
  private readonly joinedLines: number[];

  constructor(text: string) {
    this.hasMixedLineEnds = text.includes('\r\n') && /(?<!\r)\n/.test(text);
    this.map = new LineMap(text);
    this.joinedLines = [...text.matchAll(/\r(?!\n)/g)].map((match) => this.map.positionAt(match.index).line);
  }

  /** The number that git, and so GitHub, gives a line. */
  gitLine(line: number): number {
    return line - this.joinedLines.findLastIndex((joined) => joined < line) - 1;
  }

  /** Whole lines joined by `\n`, after the edits, which must lie within them and not overlap. */
  slice({ first, last }: Lines, edits: readonly Edit[] = []): string {
    const offset = (line: number, column: number): number => this.map.offsetAt({ line, column });
    const { text } = this.map;
    let position = offset(first, 1);
    let result = '';
    for (const edit of edits.toSorted((a, b) => compareStarts(a, b) || compareEnds(a, b))) {
      result += text.slice(position, offset(edit.line, edit.column)) + edit.text;
      position = offset(edit.endLine, edit.endColumn);
    }
    result += text.slice(position, offset(last, this.map.lineText(last).length + 1));
    return result.replace(/\r\n?/g, '\n');
  }
}

function compareStarts(a: Edit, b: Edit): number {
  return a.line - b.line || a.column - b.column;
}

function compareEnds(a: Edit, b: Edit): number {
  return a.endLine - b.endLine || a.endColumn - b.endColumn;
}

/** Edits that only touch also collide, since their order would be a guess. */
export function collide(a: Edit, b: Edit): boolean {
  const endsBefore = (one: Edit, other: Edit): boolean =>
    one.endLine < other.line || (one.endLine === other.line && one.endColumn < other.column);
  return !endsBefore(a, b) && !endsBefore(b, a);
}

const texts = new WeakMap<Analysis['sources'], Map<string, SourceText>>();

/** A file without a source (a large asset) reads as empty. */
export function sourceOf({ sources }: Analysis, path: string): SourceText {
  const byPath = texts.get(sources) ?? new Map<string, SourceText>();
  texts.set(sources, byPath);
  if (!byPath.has(path)) byPath.set(path, new SourceText(Object.hasOwn(sources, path) ? sources[path]! : ''));
  return byPath.get(path)!;
}
