import type { Splice } from '../syntax/decode.js';
import { LineMap } from '../syntax/lines.js';
import type { Edit } from './finding.js';

/** The edits as offsets into the text of `lines`. */
export function toSplices(lines: LineMap, edits: readonly Edit[]): Splice[] {
  return edits.map((edit) => ({
    start: lines.offsetAt(edit),
    end: lines.offsetAt({ line: edit.endLine, column: edit.endColumn }),
    text: edit.text,
  }));
}

/** The text after edits that do not overlap. New lines end in `\n`. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let copied = 0;
  for (const splice of toSplices(new LineMap(text), edits).sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (splice.start < copied) throw new Error('the edits overlap');
    result += text.slice(copied, splice.start) + splice.text;
    copied = splice.end;
  }
  return result + text.slice(copied);
}
