import { describedAmong, metasOf } from '../assets/meta.js';
import { faultOfJson } from '../semantics/projects/asmdef.js';
import { foldersAbove } from '../source/paths.js';
import type { Skipped, Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';

const misspeltScripts = ['.CS', '.Cs', '.cS'];

/** Files that bear on a result, and that no rule would name. In a review, `touched` says which results there are. */
export function unreadFiles(snapshot: Snapshot, touched: ReadonlySet<string> | undefined): Skipped[] {
  const unread = snapshot
    .list(...misspeltScripts)
    .filter(({ path }) => touched?.has(path) ?? true)
    .map(({ path }) => ({ path, reason: 'only files that end in a lower-case `.cs` are read as C#' }));

  const metas = snapshot.list('.cs.meta').flatMap(({ path }) => (touched?.has(path) === false ? [] : path));
  for (const [path, { guid, hasConflict }] of metasOf(snapshot, describedAmong(metas))) {
    const reason = 'it holds no guid, so the assets that use its script cannot be found';
    if (guid === undefined && !hasConflict) unread.push({ path: `${path}.meta`, reason });
  }

  const folders = touched && new Set([...touched].flatMap(foldersAbove));
  const definitions = snapshot
    .list('.asmdef', '.asmref')
    .flatMap(({ path }) => (folders?.has(foldersAbove(path).at(-1)!) === false ? [] : path));
  for (const [path, bytes] of definitions.length > 0 ? snapshot.readMany(definitions) : []) {
    const fault = bytes ? faultOfJson(decode(bytes).text) : 'the file could not be read';
    if (fault) unread.push({ path, reason: `${fault}, so what its scripts can see, and where they run, is not known` });
  }
  return unread;
}
