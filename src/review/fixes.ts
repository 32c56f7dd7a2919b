import { groupBy } from '../source/group.js';
import { overlaySnapshot } from '../source/overlay-snapshot.js';
import { byPath } from '../source/paths.js';
import type { Skipped, Snapshot } from '../source/snapshot.js';
import { decode, spliceBytes, type Splice } from '../syntax/decode.js';
import { LineMap } from '../syntax/lines.js';
import { parseFile } from '../syntax/parse.js';
import { tokensOf } from '../syntax/tokens.js';
import { toSplices } from './edits.js';
import type { Analysis, Finding } from './finding.js';
import { digest } from './fingerprints.js';

export { applyEdits } from './edits.js';

export interface FixOptions {
  readonly snapshot: Snapshot;
  /** The analysis of `snapshot`. */
  readonly analysis: Analysis;
  /** Repeats that analysis on the fixed files. When `paths` is given, only findings in those files are needed. */
  readonly analyse: (snapshot: Snapshot, paths?: readonly string[]) => Promise<Analysis>;
  /** Also apply the fixes that a person should review. */
  readonly all?: boolean;
  /** Apply no fixes but those with these `fixId`s. */
  readonly only?: ReadonlySet<string> | undefined;
}

export interface FixedFile {
  readonly path: string;
  readonly before: Uint8Array;
  /** In the file's own encoding and line ends. */
  readonly bytes: Uint8Array;
  readonly fixes: number;
}

export interface FixResult {
  readonly files: readonly FixedFile[];
  /** What remains. A file that could not be fixed is listed as skipped. */
  readonly analysis: Analysis;
}

const mostRounds = 25;

/** It names a finding together with what its fix writes, so that a fix which has come to read otherwise has another. */
export function fixId({ fingerprint, fix }: Finding): string {
  return digest(
    fingerprint,
    (fix?.editsWithUsings ?? fix?.edits)?.map(({ text }) => text),
  );
}

/** Works out the fixed files, and writes nothing. Of fixes that get in each other's way, each round takes one. */
export async function fixInRounds({
  snapshot,
  analysis: first,
  analyse,
  all = false,
  only,
}: FixOptions): Promise<FixResult> {
  const files = new Map<string, FixedFile>();
  const refused = new Map<string, Skipped>();
  const isWanted = (finding: Finding): boolean =>
    finding.fix !== null &&
    (all || finding.fix.safety === 'safe') &&
    !refused.has(finding.path) &&
    (only?.has(fixId(finding)) ?? true);
  const fixed = (): Snapshot =>
    overlaySnapshot(snapshot, new Map([...files].map(([path, { bytes }]) => [path, bytes])));

  let analysis = first;
  let isPartial = false;
  for (let round = 1; round <= mostRounds && analysis.findings.some(isWanted); round++) {
    const unfinished: string[] = [];
    for (const [path, findings] of groupBy(analysis.findings.filter(isWanted), (finding) => finding.path)) {
      try {
        const earlier = files.get(path);
        const current = earlier?.bytes ?? snapshot.read(path);
        if (!current) throw new Error('it cannot be read');
        const { bytes, fixes } = fixOnce(path, current, findings);
        files.set(path, { path, before: earlier?.before ?? current, bytes, fixes: (earlier?.fixes ?? 0) + fixes });
        if (fixes < findings.length) unfinished.push(path);
      } catch (error) {
        refused.set(path, { path, reason: `it was not fixed: ${(error as Error).message}` });
      }
    }
    isPartial = unfinished.length > 0;
    analysis = await analyse(fixed(), isPartial ? unfinished : undefined);
  }
  if (isPartial) analysis = await analyse(fixed());
  const skipped = [...analysis.skipped, ...refused.values()].sort(byPath);
  return { files: [...files.values()].sort(byPath), analysis: { ...analysis, skipped } };
}

function fixOnce(path: string, before: Uint8Array, findings: readonly Finding[]): { bytes: Uint8Array; fixes: number } {
  const { text } = decode(before);
  const lines = new LineMap(text);
  const taken: Splice[] = [];
  const declared = new Set<string>();
  const usings = new Map<string, Splice>();
  let fixes = 0;
  for (const { fix } of findings) {
    const all = toSplices(lines, fix!.editsWithUsings ?? fix!.edits);
    const splices = all.filter((splice) => !isUsing(splice));
    const names = splices.flatMap((splice) => declaredNames(splice.text));
    // Each fix chose its new names, and its place, without knowing of the others.
    if (names.some((name) => declared.has(name))) continue;
    if (splices.some(({ start, end }) => taken.some((other) => start <= other.end && other.start <= end))) continue;
    names.forEach((name) => declared.add(name));
    taken.push(...splices);
    for (const using of all.filter(isUsing)) usings.set(using.text.trim(), using);
    fixes++;
  }

  const bytes = spliceBytes(before, [...inOrder(usings), ...taken]);
  const errorsIn = (source: string): number => (path.endsWith('.cs') ? parseFile(path, source).errors.length : 0);
  const errors = errorsIn(decode(bytes).text);
  if (errors > 0 && errors > errorsIn(text)) throw new Error('the result would not parse');
  return { bytes, fixes };
}

/** Several fixes can ask for the same `using`, which is added once. */
function isUsing({ start, end, text }: Splice): boolean {
  return start === end && /^\s*using [\w.]+;\s*$/.test(text);
}

function inOrder(usings: ReadonlyMap<string, Splice>): Splice[] {
  return [...usings].sort(([a], [b]) => a.localeCompare(b, 'en')).map(([, using]) => using);
}

const notTypes = new Set(['return', 'new', 'else', 'await', 'throw', 'is', 'as', 'not', 'in', 'out', 'ref', 'yield']);
const notNames = new Set(['is', 'as', 'if', 'in', 'var', 'null', 'return', 'else']);

/** The names that some new code seems to declare: `hit` in `out var hit`, `is Enemy hit` and `is { } hit`. */
function declaredNames(code: string): string[] {
  const tokens = tokensOf(code);
  return tokens.filter((token, index) => {
    const previous = tokens[index - 1] ?? '';
    const followsType = /^[\p{L}_>\]}]/u.test(previous) && !notTypes.has(previous);
    return followsType && /^[\p{L}_]/u.test(token) && !notNames.has(token) && tokens[index + 1] !== '.';
  });
}
