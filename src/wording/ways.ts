// How evidence says that the build loads an asset, or does not.
import { basename, extname } from 'node:path/posix';
import { type Root, sizeOfAsset, type Way } from '../analysis/asset-graph/index.js';
import { asBuffer } from '../assets/documents.js';
import { type Mention, mentionsIn } from '../assets/mentions.js';
import { metaOf } from '../assets/meta.js';
import { code } from '../diagnostics/quote.js';
import type { ReportedEvidence } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';

const origins: Record<Root['kind'], string> = {
  scene: 'In the build',
  resources: 'In the build, through `Resources`',
  addressables: 'In the build, through Addressables',
  bundle: 'In an asset bundle',
  settings: 'In the build, through the project settings',
  edited: 'Used by an asset that this change edits',
};

/** A larger asset is not read again only to name an object. */
const largestReread = 4 * 2 ** 20;

const stemOf = (path: string): string => basename(path, extname(path));

/** Such as "In the build: `Level1` → `Spawner` → `Goblin.prefab`". */
export function wayEvidence(model: Model, { root, assets }: Way): ReportedEvidence[] {
  const [asset, referrer] = [assets.at(-1)!, assets.at(-2)];
  if (root.kind === 'edited' && referrer === undefined) return [];
  const names = assets.slice(0, -1).map(stemOf);
  const mention = referrer === undefined ? undefined : mentionOf(model, asset, referrer);
  if (mention?.script && mention.holder !== '' && mention.holder !== names.at(-1)) names.push(mention.holder);
  const note = `${origins[root.kind]}: ${[...names, basename(asset)].map(code).join(' → ')}`;
  return [mention ? { path: referrer!, line: mention.line, note } : { path: root.path, line: root.line, note }];
}

function mentionOf(model: Model, asset: string, referrer: string): Mention | undefined {
  const guid = metaOf(model, asset)?.guid;
  const isSmall = sizeOfAsset(model, referrer) <= largestReread;
  const [[, bytes] = []] = guid && isSmall ? model.snapshot.readMany([referrer]) : [];
  return bytes && mentionsIn(asBuffer(bytes), new Set([guid!]))[0];
}

export function unusedEvidence(paths: readonly string[]): ReportedEvidence {
  const others = paths.length > 1 ? ', nor the other assets' : '';
  return { path: paths[0]!, line: 1, note: `Nothing in the build loads ${code(basename(paths[0]!))}${others}` };
}
