// The phrases that the text and the Markdown account of changed assets share. All of it is plain text.
import { basename, dirname } from 'node:path/posix';
import type { AssetChange, AssetDiff, ChangedAsset, Fold, Reach } from '../analysis/asset-diff/index.js';
import { groupBy } from '../source/group.js';
import { counted } from './plain.js';

export function signOf({ kind }: AssetChange): '+' | '-' | '~' {
  if (kind.endsWith('added')) return '+';
  return kind.endsWith('removed') ? '-' : '~';
}

/** What is changed: a property such as `Mover.speed`, or a component that comes or goes. */
export function subjectOf({ kind, subject = '', hierarchy }: AssetChange, quote: (name: string) => string): string {
  if (subject === '') return '';
  return kind.startsWith('component-') && hierarchy.length > 0 ? `component ${quote(subject)}` : quote(subject);
}

export function remarkOf({ kind, note, alike }: AssetChange): string {
  const isFamily = kind === 'added' || kind === 'removed';
  const others = alike && (isFamily ? `${alike} more like it` : `also on ${counted(alike, 'other object')}`);
  return [note, others].filter(Boolean).join('; ');
}

const foldWords: Record<Exclude<Fold, 'resaved'>, (count: number) => string> = {
  moved: (count) => `${counted(count, 'object')} moved`,
  scaled: (count) => `${counted(count, 'object')} scaled`,
  layout: (count) => counted(count, 'layout change'),
  reordered: () => 'a change of order',
  newFields: (count) => `new fields saved in ${counted(count, 'component')}`,
  baked: () => 'baked data',
  rounding: () => 'rounding differences',
};

export function isRealChange({ changes, folded }: ChangedAsset): boolean {
  return changes.length > 0 || Object.keys(folded).some((fold) => fold !== 'rounding' && fold !== 'resaved');
}

/** What is counted and not listed, when `shown` changes are. */
export function restOf({ changes, omitted, folded }: ChangedAsset, shown: number): string {
  const left = changes.length + omitted - Math.min(shown, changes.length);
  const folds = Object.entries(foldWords).flatMap(([fold, words]) => {
    const count = folded[fold as Fold];
    return count && !changes.some((change) => change.fold === fold) ? words(count) : [];
  });
  const parts = [...(left > 0 ? [`${counted(left, shown > 0 ? 'more change' : 'change')} not shown`] : []), ...folds];
  return (parts.length > 0 && shown > 0 && changes.length > 0 ? 'and ' : '') + parts.join(', ');
}

/** `quote` sets off a name. Empty when nothing is known to use the asset. */
export function reachWords(path: string, reach: Reach | undefined, quote: (name: string) => string): string {
  if (!reach) return '';
  const { placed, scenes, prefabs, referrers, examples, overrides } = reach;
  const named = (count: number, paths: readonly string[], noun: string): string => {
    const names = paths.map((one) => quote(basename(one))).join(', ');
    return count === 1 ? names : `${counted(count, noun)} (${names}${count > paths.length ? ', …' : ''})`;
  };
  const uses = [
    placed > 0 &&
      `placed ${['once', 'twice'][placed - 1] ?? `${placed} times`} in ${named(scenes, examples.scenes, 'scene')}`,
    prefabs > 0 && `part of ${named(prefabs, examples.prefabs, 'prefab')}`,
    referrers > 0 && `used by ${named(referrers, examples.referrers, placed + prefabs > 0 ? 'other asset' : 'asset')}`,
  ].filter(Boolean);
  if (uses.length === 0) return '';
  const clauses = [
    `${quote(basename(path))} is ${new Intl.ListFormat('en-GB').format(uses as string[])}`,
    ...overrides
      .slice(0, 3)
      .map(
        ({ field, instances }) => `${counted(instances, 'instance overrides', 'instances override')} ${quote(field)}`,
      ),
  ];
  return `${clauses.join('; ')}.`;
}

/** One line about an asset, or about several in one folder. */
export interface Brief {
  readonly asset: ChangedAsset;
  /** Set when the line stands for several. */
  readonly folder?: { readonly path: string; readonly count: number };
  readonly words: string;
}

const mostListedInFolder = 3;
const mostLinesOfAState = 12;
const deepestFolder = 8;

/** The assets that have changes to list, behaviour first, and a line for the others. */
export function outline({ assets }: AssetDiff, keepsAll: boolean): { detailed: ChangedAsset[]; briefs: Brief[] } {
  const detailed = assets.filter(({ changes }) => changes.length > 0);
  const isLooks = ({ path }: ChangedAsset): number => Number(path.endsWith('.mat'));
  const rest = assets.filter(({ changes }) => changes.length === 0).sort((one, other) => rankOf(one) - rankOf(other));
  const keyOf = (asset: ChangedAsset): unknown =>
    keepsAll || (asset.status === 'modified' && isRealChange(asset)) ? asset : stateOf(asset);
  const briefs = [...groupBy(rest, keyOf).values()].flatMap(briefsOf);
  return { detailed: detailed.sort((one, other) => isLooks(one) - isLooks(other)), briefs };
}

/** Assets of one state share a line by folder, and by ever higher folders until the lines are few. */
function briefsOf(assets: readonly ChangedAsset[]): Brief[] {
  const upTo = (depth: number): Brief[] =>
    [...groupBy(assets, ({ path }) => dirname(path).split('/').slice(0, depth).join('/'))].flatMap(([path, group]) =>
      group.length <= mostListedInFolder
        ? group.map((asset) => ({ asset, words: briefOf(asset) }))
        : { asset: group[0]!, folder: { path, count: group.length }, words: stateOf(group[0]!) },
    );
  let depth = deepestFolder;
  while (depth > 1 && upTo(depth).length > mostLinesOfAState) depth--;
  return upTo(depth);
}

function rankOf(asset: ChangedAsset): number {
  if (asset.status === 'modified') return asset.unreadable ? 0 : isRealChange(asset) ? 2 : 5;
  return { deleted: 1, added: 3, moved: 4 }[asset.status];
}

function stateOf(asset: ChangedAsset): string {
  const { status, unreadable } = asset;
  if (unreadable) return `${status === 'modified' ? 'changed' : status}, but not read: ${unreadable}`;
  if (status !== 'modified') return status;
  return isRealChange(asset) ? restOf(asset, 0) : 'no real change';
}

/** What became of the file itself, beside a list of its changes. */
export function headingOf(asset: ChangedAsset): string {
  return asset.status === 'modified' ? originOf(asset) : briefOf(asset);
}

function briefOf(asset: ChangedAsset): string {
  const { status, note } = asset;
  if (status === 'moved') return originOf(asset);
  return [originOf(asset), stateOf(asset) + (note ? ` (${note})` : '')].filter(Boolean).join('; ');
}

function originOf({ path, basePath }: ChangedAsset): string {
  if (basePath === undefined) return '';
  return dirname(basePath) === dirname(path) ? `renamed from ${basename(basePath)}` : `moved from ${basePath}`;
}

/** What the whole account leaves out. */
export function gapsOf({ assets, others }: AssetDiff): string[] {
  const kinds = [...groupBy(others, (path) => path.slice(path.lastIndexOf('.')))];
  const list = kinds.map(([suffix, { length }]) => `${length} ${suffix}`).join(', ');
  const counts = assets.filter(({ path, reach }) => reachWords(path, reach, String) !== '');
  const unread = counts.reduce((most, { reach }) => Math.max(most, reach!.unreadable), 0);
  return [
    others.length > 0 ? `Also changed, and not compared: ${list}.` : '',
    unread > 0
      ? `The counts of uses leave out ${counted(unread, 'scene or prefab', 'scenes or prefabs')} that cannot be read.`
      : '',
  ].filter(Boolean);
}
