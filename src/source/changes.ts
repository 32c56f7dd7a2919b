import { basename, extname } from 'node:path/posix';
import { groupBy } from './group.js';
import { similarFiles } from './similarity.js';
import type { FileChange, Snapshot } from './snapshot.js';

/**
 * The files that differ, sorted by path. A renamed file has both paths, whether or not it was also edited.
 * The only files read are C# files that are left over as deleted and added once ids and names have had their say.
 */
export function changesBetween(base: Snapshot, head: Snapshot): FileChange[] {
  const deleted = new Set<string>();
  for (const { path } of base.list('')) if (!head.entry(path)) deleted.add(path);
  const added = new Set<string>();
  const changes: FileChange[] = [];
  for (const entry of head.list('')) {
    const { path } = entry;
    const old = base.entry(path);
    if (!old) added.add(path);
    else if (old.id !== entry.id) changes.push({ basePath: path, headPath: path });
  }

  const rename = (basePath: string, headPath: string): void => {
    if (!deleted.has(basePath) || !added.has(headPath)) return;
    deleted.delete(basePath);
    added.delete(headPath);
    changes.push({ basePath, headPath });
  };
  const renameBy = (keyOf: (snapshot: Snapshot, path: string) => string | undefined): void => {
    const extensions = new Set([...added].map((path) => extname(path)));
    const candidates = [...deleted].filter((path) => extensions.has(extname(path)));
    if (candidates.length === 0) return;
    const sources = groupBy(candidates, (path) => keyOf(base, path));
    for (const headPath of added) {
      const key = keyOf(head, headPath);
      const basePath = key === undefined ? undefined : sources.get(key)?.shift();
      if (basePath !== undefined) rename(basePath, headPath);
    }
  };
  const scripts = (paths: Set<string>): string[] => [...paths].filter((path) => path.endsWith('.cs'));

  // Unity moves an asset together with its `.meta`, whose guid makes the content unique.
  renameBy((snapshot, path) => {
    const meta = snapshot.entry(`${path}.meta`);
    return meta && meta.id + extname(path);
  });
  renameBy((snapshot, path) => snapshot.entry(path)!.id + basename(path));
  renameBy((snapshot, path) => snapshot.entry(path)!.id + extname(path));
  for (const pair of similarFiles(base, scripts(deleted), head, scripts(added))) rename(pair.basePath, pair.headPath);
  renameBy((_, path) => basename(path));

  for (const basePath of deleted) changes.push({ basePath, headPath: undefined });
  for (const headPath of added) changes.push({ basePath: undefined, headPath });
  const pathOf = ({ basePath, headPath }: FileChange): string => headPath ?? basePath!;
  return changes.sort((a, b) => (pathOf(a) < pathOf(b) ? -1 : 1));
}
