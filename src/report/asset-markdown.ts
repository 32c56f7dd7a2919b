// Changed assets as Markdown, within a size. Every name stands in a code span or is escaped.
import { type Row, rowsOf } from './asset-tree.js';
import type { AssetDiff, ChangedAsset } from '../analysis/asset-diff/index.js';
import {
  type Brief,
  headingOf,
  gapsOf,
  outline,
  reachWords,
  restOf,
  remarkOf,
  subjectOf,
  signOf,
} from './asset-wording.js';
import { codeSpan, escapeAll, tableCell } from './markdown.js';
import { counted } from './plain.js';

export interface AssetMarkdownOptions {
  /** The address of a file, or of a line of it, in one version. Without one, nothing is linked. */
  readonly urlOf?: (side: 'base' | 'head', path: string, line?: number) => string | undefined;
  readonly maxBytes?: number;
  /** Lists every change and every file. */
  readonly inFull?: boolean;
}

/** Every asset gives up rows before any is left out. */
const rowLimits = [20, 10, 5, 2, 0];
const longestName = 160;
const closingBytes = 800;

export function assetMarkdown(diff: AssetDiff, options: AssetMarkdownOptions = {}): string {
  const { maxBytes = Infinity, inFull = false } = options;
  const { detailed, briefs } = outline(diff, inFull);
  const lines = briefs.map((brief) => `${briefLine(brief, options)}\n`);
  const room = maxBytes - closingBytes;
  const sizeOf = (parts: readonly string[]): number => parts.reduce((sum, part) => sum + Buffer.byteLength(part), 0);

  let [blocks, shown]: [string[], number] = [[], 0];
  for (shown of inFull ? [Infinity] : rowLimits) {
    blocks = detailed.map((asset) => `${blockOf(asset, shown, options)}\n\n`);
    // A long list of new files must not take the room of the tables.
    if (sizeOf(blocks) + Math.min(sizeOf(lines), room / 4) <= room) break;
  }
  let used = 0;
  const kept = [...blocks, ...lines].filter((part) => (used += Buffer.byteLength(part)) <= room);
  const keptBriefs = briefs.slice(0, Math.max(0, kept.length - blocks.length));
  const listed =
    Math.min(kept.length, blocks.length) + keptBriefs.reduce((sum, { folder }) => sum + (folder?.count ?? 1), 0);
  const left = diff.assets.length - listed;
  const isCut = left > 0 || detailed.some(({ changes, omitted }) => changes.length > shown || omitted > 0);
  const closing = [
    diff.assets.length === 0 && 'No scene, prefab, material or data file changed.',
    left > 0 && `${counted(left, 'more asset is', 'more assets are')} left out for lack of room.`,
    isCut && '`ghostref diff PATH` lists all of a file or a folder.',
    ...gapsOf(diff).map(escapeAll),
  ];
  return [kept.join('').trimEnd(), closing.filter(Boolean).join(' ')].filter(Boolean).join('\n\n');
}

/** The end of a path says the most. */
function name(text: string): string {
  return codeSpan(text.length > longestName ? `…${text.slice(1 - longestName)}` : text);
}

function linked(markdown: string, url: string | undefined): string {
  return url === undefined ? markdown : `[${markdown}](${url})`;
}

function blockOf(asset: ChangedAsset, shown: number, { urlOf }: AssetMarkdownOptions): string {
  const { path, basePath = path } = asset;
  const rowOf = (object: Row | undefined, change: Row['change']): string => {
    const subject = change && subjectOf(change, name);
    const remark = change && escapeAll(remarkOf(change));
    const cells = [
      change &&
        linked(codeSpan(signOf(change)), urlOf?.(change.side, change.side === 'base' ? basePath : path, change.line)),
      object && '&emsp;'.repeat(object.depth) + name(object.name!),
      subject && remark ? `${subject} (${remark})` : subject || remark,
      ...[change?.before, change?.after].map((value) => value && codeSpan(value)),
    ];
    return `| ${cells.map((cell) => tableCell(cell ?? '')).join(' | ')} |`;
  };
  // The first change of an object shares the object's row.
  const rows = rowsOf(asset.changes.slice(0, shown)).flatMap((row, index, all) => {
    const [above, below] = [all[index - 1], all[index + 1]];
    if (row.name === undefined) return rowOf(above && !above.change ? above : undefined, row.change);
    return row.change || below?.name !== undefined ? rowOf(row, row.change) : [];
  });
  const origin = headingOf(asset);
  return [
    `**${linked(name(path), urlOf?.('head', path))}**${origin && `, ${escapeAll(origin)}`}`,
    rows.length > 0 && ['| | Object | Change | Before | After |', '|---|---|---|---|---|', ...rows].join('\n'),
    [restOf(asset, shown).replace(/.$/, '$&.'), reachWords(path, asset.reach, name)].filter(Boolean).join(' '),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function briefLine({ asset: { path, status }, folder, words }: Brief, { urlOf }: AssetMarkdownOptions): string {
  const file = linked(name(path), urlOf?.(status === 'deleted' ? 'base' : 'head', path));
  return `- ${folder ? `${name(`${folder.path}/`)} (${folder.count} assets)` : file}: ${escapeAll(words)}`;
}
