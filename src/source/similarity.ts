import { groupBy } from './group.js';
import type { Snapshot } from './snapshot.js';

const leastSimilarity = 0.5;
/** A line that many files hold says nothing, and comparing by it would take quadratic time. */
const mostFilesPerLine = 50;

/** The lines of a file without white space, in a form that ignores line ends and mostly ignores the encoding. */
export function squeezedLines(bytes: Uint8Array | undefined): string[] {
  const text = bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1') : '';
  return text.replace(/[^\r\n!-~]+/g, '').match(/[^\r\n]+/g) ?? [];
}

/** Pairs of a base and a head file that share at least half of their lines, the most alike first. */
export function similarFiles(
  base: Snapshot,
  basePaths: readonly string[],
  head: Snapshot,
  headPaths: readonly string[],
): { basePath: string; headPath: string }[] {
  if (basePaths.length === 0 || headPaths.length === 0) return [];
  const baseFiles = Array.from(base.readMany(basePaths), ([path, bytes]) => ({ path, lines: tellingLines(bytes) }));
  const holders = groupBy(
    baseFiles.flatMap((file) => file.lines.map((line) => ({ line, file }))),
    ({ line }) => line,
  );
  const pairs = [];
  for (const [headPath, bytes] of head.readMany(headPaths)) {
    const lines = tellingLines(bytes);
    const shared = lines.map((line) => holders.get(line) ?? []).filter(({ length }) => length <= mostFilesPerLine);
    for (const [file, { length }] of groupBy(shared.flat(), (holder) => holder.file)) {
      const similarity = length / Math.max(lines.length, file.lines.length);
      if (similarity >= leastSimilarity) pairs.push({ basePath: file.path, headPath, similarity });
    }
  }
  return pairs.sort((a, b) => b.similarity - a.similarity);
}

/** Braces and `using` directives make unrelated small files look alike. */
function tellingLines(bytes: Uint8Array | undefined): string[] {
  const lines = squeezedLines(bytes).map((line) => line.replace(/[{}]/g, ''));
  return [...new Set(lines)].filter((line) => /\w/.test(line) && !/^using[\w.]+;/.test(line));
}
