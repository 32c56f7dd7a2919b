// The `guid:` line of a `.meta` file.
import type { AssetPlace, ProposedFix } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import { decode } from '../syntax/decode.js';
import { LineMap } from '../syntax/lines.js';

export interface GuidLine {
  readonly guid: string;
  readonly place: AssetPlace;
  replaceWith(guid: string, description: string): ProposedFix;
}

export function guidLineOf({ snapshot }: Model, path: string): GuidLine | undefined {
  const bytes = snapshot.read(path);
  const lines = new LineMap(bytes ? decode(bytes).text : '');
  const match = /^(guid: ["']?)([0-9a-f]{32})/im.exec(lines.text);
  if (!match) return undefined;
  const { line } = lines.positionAt(match.index);
  const span = { start: match.index + match[1]!.length, end: match.index + match[0].length };
  return {
    guid: match[2]!.toLowerCase(),
    place: { path, line, text: lines.lineText(line), key: 'guid' },
    replaceWith: (text, description) => ({ safety: 'review', description, edits: [{ ...span, text }] }),
  };
}
