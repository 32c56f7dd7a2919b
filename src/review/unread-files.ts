import { describedAmong, metasOf } from '../assets/meta.js';
import { assetProblems } from '../assets/problems.js';
import { storeOf } from '../assets/store.js';
import type { Model } from '../semantics/model.js';
import { faultOfJson } from '../semantics/projects/asmdef.js';
import { foldersAbove } from '../source/paths.js';
import type { Skipped, Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';

export interface Unread extends Skipped {
  /** Whether the file's own form is the cause, and not a fault or a limit. */
  readonly isMalformed: boolean;
}

const misspeltScripts = ['.CS', '.Cs', '.cS'];

/** The assets that a rule needed and could not read. */
export function unreadAssets(model: Model, touched?: ReadonlySet<string>): Unread[] {
  return assetProblems(model, touched).map((problem) => {
    const cause = storeOf(model).unreadable.get(problem.path)?.cause;
    return { ...problem, isMalformed: cause === 'binary' || cause === 'conflict' };
  });
}

/** Files that bear on a result, and that no rule would name. In a review, `touched` says which results there are. */
export function unreadFiles(snapshot: Snapshot, touched: ReadonlySet<string> | undefined): Unread[] {
  const unread = snapshot
    .list(...misspeltScripts)
    .filter(({ path }) => touched?.has(path) ?? true)
    .map(({ path }) => ({
      path,
      reason: 'only files that end in a lower-case `.cs` are read as C#',
      isMalformed: true,
    }));

  const metas = snapshot.list('.cs.meta').flatMap(({ path }) => (touched?.has(path) === false ? [] : path));
  for (const [path, { guid, hasConflict }] of metasOf(snapshot, describedAmong(metas))) {
    const reason = 'it holds no guid, so the assets that use its script cannot be found';
    if (guid === undefined && !hasConflict) unread.push({ path: `${path}.meta`, reason, isMalformed: true });
  }

  const folders = touched && new Set([...touched].flatMap(foldersAbove));
  const definitions = snapshot
    .list('.asmdef', '.asmref')
    .flatMap(({ path }) => (folders?.has(foldersAbove(path).at(-1)!) === false ? [] : path));
  for (const [path, bytes] of definitions.length > 0 ? snapshot.readMany(definitions) : []) {
    const fault = bytes ? faultOfJson(decode(bytes).text) : 'the file could not be read';
    if (!fault) continue;
    const reason = `${fault}, so what its scripts can see, and where they run, is not known`;
    unread.push({ path, reason, isMalformed: bytes !== undefined });
  }
  return unread;
}
