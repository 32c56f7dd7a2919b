// Changed assets for a terminal.
import picocolors from 'picocolors';
import type { AssetDiff, ChangedAsset } from '../analysis/asset-diff/index.js';
import { type Row, rowsOf } from './asset-tree.js';
import { gapsOf, headingOf, outline, reachWords, remarkOf, restOf, signOf, subjectOf } from './asset-wording.js';
import { printable, withoutLogCommands } from './plain.js';

export interface AssetTextOptions {
  readonly colour: boolean;
  /** Lists every change and every file. */
  readonly inFull: boolean;
  /** Longer lines are wrapped. */
  readonly width?: number;
}

const mostChanges = 20;
const colours = { '+': 'green', '-': 'red', '~': 'yellow' } as const;

export function assetText(diff: AssetDiff, { colour, inFull, width = Infinity }: AssetTextOptions): string {
  const paint = picocolors.createColors(colour);
  const { detailed, briefs } = outline(diff, inFull);
  const shown = inFull ? Infinity : mostChanges;

  const linesOf = ({ depth, name, change }: Row): string[] => {
    const indent = '  '.repeat(depth + 1);
    if (!change) return wrap([name!], indent, width);
    const values = [change.before, change.after].filter((value) => value !== undefined);
    const [label, remark] = [name ?? subjectOf(change, String), remarkOf(change)];
    const parts = [values.length > 0 && label ? `${label}:` : label, values[0], values[1] && `→ ${values[1]}`];
    const sign = signOf(change);
    const [first, ...rest] = wrap(
      [sign, ...parts, remark && (label || values.length > 0 ? `(${remark})` : remark)],
      indent,
      width,
    );
    return [first!.replace(sign, paint[colours[sign]](sign)), ...rest];
  };
  const titled = (name: string, words: string): string[] => {
    const [first, ...rest] = wrap([words ? `${name}:` : name, words], '', width);
    return [first!.replace(printable(name), paint.bold), ...rest];
  };
  const blockOf = (asset: ChangedAsset): string[] => [
    ...titled(asset.path, headingOf(asset)),
    ...rowsOf(asset.changes.slice(0, shown)).flatMap(linesOf),
    ...[restOf(asset, shown), reachWords(asset.path, asset.reach, String)].flatMap((note) =>
      wrap(note.split(' '), '  ', width),
    ),
  ];
  const lines = briefs.flatMap(({ asset, folder, words }) =>
    titled(folder ? `${folder.path}/ (${folder.count} assets)` : asset.path, words),
  );
  const isCut = detailed.some(({ changes }) => changes.length > shown) || briefs.some(({ folder }) => folder);
  const closing = [...gapsOf(diff), isCut ? 'Name a file or a folder to see all of it.' : ''].flatMap((text) =>
    wrap([text], '', width),
  );
  const opening = diff.assets.length === 0 ? ['No scene, prefab, material or data file changed.'] : [];
  const blocks = [opening, ...detailed.map(blockOf), lines, closing].filter(({ length }) => length > 0);
  return `${blocks.map((block) => block.map(withoutLogCommands).join('\n')).join('\n\n')}\n`;
}

/** Breaks between the parts, and between the words of a part that is longer than a line. A file's path is never broken. */
function wrap(parts: readonly (string | undefined)[], indent: string, width: number): string[] {
  const hanging = `${indent}    `;
  // Text without spaces, such as JSON, is cut where the line ends.
  const word = new RegExp(`[^ ]{1,${Math.min(Math.max(width - hanging.length, 20), 1000)}}`, 'gu');
  const pieces = parts.flatMap((part, index) => {
    const isWhole =
      part && (hanging.length + part.length <= width || (index === 0 && indent === '' && parts.length > 1));
    return isWhole ? part : (part?.match(word) ?? []);
  });
  const lines: string[] = [];
  for (const piece of pieces.map(printable)) {
    const last = lines.at(-1);
    if (last !== undefined && (last.length + 1 + piece.length <= width || last.length === indent.length + 1))
      lines[lines.length - 1] += ` ${piece}`;
    else lines.push((last === undefined ? indent : hanging) + piece);
  }
  return lines;
}
