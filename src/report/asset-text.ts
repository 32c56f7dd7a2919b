// Changed assets for a terminal.
import picocolors from 'picocolors';
import type { AssetChange, AssetDiff, ChangedAsset } from '../analysis/asset-diff/index.js';
import { alikeOf, originOf, gapsOf, outline, reachWords, restOf, shortened, signOf } from './asset-wording.js';
import { printable, withoutLogCommands } from './plain.js';

export interface AssetTextOptions {
  readonly colour: boolean;
  /** Lists every change and every file. */
  readonly inFull: boolean;
}

const mostChanges = 20;
const widestColumn = 60;
const colours = { '+': 'green', '-': 'red', '~': 'yellow' } as const;

export function assetText(diff: AssetDiff, { colour, inFull }: AssetTextOptions): string {
  const paint = picocolors.createColors(colour);
  const { detailed, briefs } = outline(diff, inFull);
  const shown = inFull ? Infinity : mostChanges;

  const blockOf = (asset: ChangedAsset): string[] => {
    const rows = asset.changes
      .slice(0, shown)
      .map((change) => ({ sign: signOf(change), cells: cellsOf(change, inFull).map(printable) }));
    const widths = [0, 1].map((column) =>
      rows.reduce(
        (widest, { cells }) =>
          cells.length > column + 1 ? Math.max(widest, Math.min(cells[column]!.length, widestColumn)) : widest,
        0,
      ),
    );
    const lineOf = ({ sign, cells }: (typeof rows)[number]): string => {
      const padded = cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).filter(Boolean);
      return `  ${paint[colours[sign]](sign)} ${padded.join('  ').trimEnd()}`;
    };
    const notes = [originOf(asset), restOf(asset, shown), reachWords(asset.path, asset.reach, (name) => name)];
    return [
      paint.bold(printable(asset.path)),
      ...rows.map(lineOf),
      ...notes.filter(Boolean).map((note) => `    ${printable(note)}`),
    ];
  };
  const lines = briefs.map(({ asset, folder, words }) => {
    const name = folder ? `${folder.path}/ (${folder.count} assets)` : asset.path;
    return `${paint.bold(printable(name))}: ${printable(words)}`;
  });
  const isCut = detailed.some(({ changes }) => changes.length > shown) || briefs.some(({ folder }) => folder);
  const closing = [...gapsOf(diff), isCut ? 'Name a file or a folder to see all of it.' : ''].filter(Boolean);
  const opening = diff.assets.length === 0 ? ['No scene, prefab, material or data file changed.'] : [];
  const blocks = [opening, ...detailed.map(blockOf), lines, closing].filter(({ length }) => length > 0);
  return `${blocks.map((block) => block.map(withoutLogCommands).join('\n')).join('\n\n')}\n`;
}

function cellsOf(change: AssetChange, inFull: boolean): string[] {
  const { object, subject, before, after, note } = change;
  const values = [before, after].filter((value) => value !== undefined).join(' → ');
  const detail = values && note ? `${values} (${note})` : values || note;
  return [(inFull ? object : shortened(object)) + alikeOf(change), ...[subject, detail].flatMap((cell) => cell || [])];
}
