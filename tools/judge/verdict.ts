// What the judge found.

export type MismatchKind =
  'parse' | 'structure' | 'wrong-unity' | 'wrong-type' | 'unresolved-unity' | 'unresolved' | 'broken-fix';

export interface Mismatch {
  readonly kind: MismatchKind;
  readonly path: string;
  readonly line: number;
  readonly detail: string;
  /** Whether it concerns an operator that the null rules look at. */
  readonly isNullTest?: boolean;
}

/** What we leave unresolved costs a finding at worst. Every other mismatch can cost a false one. */
export function isFault({ kind }: Mismatch): boolean {
  return kind !== 'unresolved' && kind !== 'unresolved-unity';
}

export function describeMismatch({ kind, path, line, detail }: Mismatch): string {
  return `${path}:${line} ${kind}: ${detail}`;
}

export class Tally {
  /** Uses that either tree has, and those whose operands have the same spans in both. */
  uses = 0;
  sameUses = 0;
  /** Operands that Roslyn resolves, those that we resolve too, and those to which we give another type. */
  operands = 0;
  resolved = 0;
  wrong = 0;
  /** Operands that Roslyn knows for Unity objects, and those that we do. */
  unityObjects = 0;
  unityResolved = 0;
  /** Operands that one side takes for a Unity object and the other for something else. */
  unityWrong = 0;
}

export interface Comparison {
  /** Files that Roslyn parses without error, and those that we do too. */
  files: number;
  parsed: number;
  /** Our uses that were not compared, since `#if` switches them off for Roslyn. */
  inactiveUses: number;
  readonly nullTests: Tally;
  readonly all: Tally;
  readonly mismatches: Mismatch[];
}
