import { structuredPatch } from 'diff';
import type { Analysis, Finding } from '../../review/finding.js';
import { linesOfEdits, sourceOf } from './source-text.js';

/** What `--fix` or the button changes for a finding, with a line of context. */
export function fixDiff({ path, fix }: Finding, analysis: Analysis): string | undefined {
  if (!fix || fix.edits.length === 0) return undefined;
  const source = sourceOf(analysis, path);
  const edits = fix.editsWithUsings ?? fix.edits;
  const lines = linesOfEdits(edits);
  const [before, after] = [`${source.slice(lines)}\n`, `${source.slice(lines, edits)}\n`];
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 1 });
  return hunks.flatMap((hunk) => [`@@ line ${lines.first + hunk.oldStart - 1} @@`, ...hunk.lines]).join('\n');
}
