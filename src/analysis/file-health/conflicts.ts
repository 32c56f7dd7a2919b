// Which files hold conflict markers.
import { asBuffer } from '../../assets/documents.js';
import { assetSuffixes } from '../../assets/formats.js';
import { linksOf } from '../../assets/links.js';
import { describedAmong, metasOf } from '../../assets/meta.js';
import { storeOf } from '../../assets/store.js';
import type { AssetPlace } from '../../diagnostics/report.js';
import type { Model } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';
import { endsWithAny } from '../../source/paths.js';

/** Each kind of file is asked of the reader that other rules use for it, so that it is read once. */
export function conflictedAmong(model: Model, paths: readonly string[]): string[] {
  const kinds = groupBy(paths, (path) =>
    path.endsWith('.meta') ? 'meta' : endsWithAny(path, assetSuffixes) ? 'scanned' : 'other',
  );
  const [metas = [], scanned = [], others = []] = [kinds.get('meta'), kinds.get('scanned'), kinds.get('other')];
  const described = metasOf(model.snapshot, describedAmong(metas));
  storeOf(model).load(scanned);
  return [
    ...[...described].flatMap(([path, { hasConflict }]) => (hasConflict ? `${path}.meta` : [])),
    ...scanned.filter((path) => storeOf(model).unreadable.get(path)?.cause === 'conflict'),
    ...[...linksOf(model.snapshot, others)].flatMap(([path, { hasConflict }]) => (hasConflict ? path : [])),
  ];
}

/** The first marker of each file. */
export function* markersIn({ snapshot }: Model, paths: readonly string[]): Generator<AssetPlace> {
  for (const [path, bytes] of paths.length > 0 ? snapshot.readMany(paths) : []) {
    const lines = bytes ? asBuffer(bytes).toString('utf8').split('\n') : [];
    const index = lines.findIndex((line) => /^<{7,} /.test(line));
    if (index >= 0) yield { path, line: index + 1, text: lines[index]!, key: 'conflict' };
  }
}
