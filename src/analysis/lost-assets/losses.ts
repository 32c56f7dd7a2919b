// The guids that a change takes away.
import { metasOf } from '../../assets/meta.js';
import { isIgnored } from '../../assets/ignored.js';
import { canSee, hasFolder, isHidden } from '../../assets/roots.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Cause } from '../../diagnostics/report.js';
import { memoized, type Model } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';
import { foldersAbove } from '../../source/paths.js';
import type { FileChange } from '../../source/snapshot.js';
import { decode } from '../../syntax/decode.js';
import { allMetas, ownersOf } from '../asset-graph/index.js';

export interface Loss {
  readonly guid: string;
  /** The file or folder that had it. */
  readonly path: string;
  readonly fate: 'deleted' | 'newGuid' | 'lostMeta';
  /** Where that file is now, unless it is deleted. */
  readonly headPath: string | undefined;
}

/** All that a change does by leaving out `.meta` files is mended at once. */
export const metasLeftOut: Cause = { key: 'metas-left-out' };

const exists = (model: Model, path: string): boolean => !!model.snapshot.entry(path) || hasFolder(model, path);

/** `isWanted` is asked about paths before anything is read. */
export function lossesIn({ base, model, changes }: ChangeContext, isWanted: (path: string) => boolean): Loss[] {
  const described = (side: keyof FileChange): string[] => [
    ...new Set(changes.flatMap((change) => change[side]?.replace(/\.meta$/, '') ?? [])),
  ];
  const keepsMeta = (path: string): boolean =>
    exists(model, path) && base.snapshot.entry(`${path}.meta`)?.id === model.snapshot.entry(`${path}.meta`)?.id;
  const suspects = described('basePath').filter(
    (path) => isWanted(path) && !keepsMeta(path) && exists(base, path) && !isHidden(base, path),
  );
  if (suspects.length === 0) return [];

  // Most guids turn up among the changed files, which spares reading the others.
  const changed = metasOf(
    model.snapshot,
    described('headPath').filter((path) => exists(model, path)),
  );
  const changedOwners = groupBy(changed.keys(), (path) => changed.get(path)!.guid);
  const headPaths = new Map(changes.map(({ basePath, headPath }) => [basePath, headPath]));
  const keptOut = newlyIgnored({ base, model, changes });
  return [...metasOf(base.snapshot, suspects)].flatMap(([path, { guid, hasConflict }]): Loss | [] => {
    if (!guid || hasConflict || changedOwners.get(guid)?.some((owner) => canSee(model, owner, path))) return [];
    if (ownersOf(model, guid, path).some((owner) => exists(model, owner))) return [];
    const headPath = exists(model, path) ? path : headPaths.get(path);
    if (isIgnored(model, path) && (headPath === undefined || !model.snapshot.entry(`${headPath}.meta`))) return [];
    if (headPath === undefined) {
      const isKeptOut = keptOut.some((pattern) => path.endsWith(pattern));
      return isKeptOut ? [] : { guid, path, fate: 'deleted', headPath };
    }
    // Ignoring only the `.meta` of a committed file does not keep its guid in other clones.
    if (!model.snapshot.entry(`${headPath}.meta`)) return { guid, path, fate: 'lostMeta', headPath };
    const now = allMetas(model).get(headPath);
    return now?.guid && !now.hasConflict ? { guid, path, fate: 'newGuid', headPath } : [];
  });
}

/** The paths that the change adds to a `.gitignore`. They show the intent even when written from the wrong folder. */
function newlyIgnored({ base, model, changes }: Omit<ChangeContext, 'report'>): string[] {
  const linesIn = ({ snapshot }: Model, path: string): string[] =>
    decode(snapshot.read(path) ?? new Uint8Array()).text.split(/[\r\n]+/);
  return changes.flatMap(({ headPath }) => {
    if (!headPath?.endsWith('.gitignore')) return [];
    const known = new Set(linesIn(base, headPath));
    return linesIn(model, headPath).flatMap((line) => (known.has(line) ? [] : line.trim().replace(/^\/?/, '/')));
  });
}

/** More files than this, deleted from one folder or given new guids, are taken for one act. */
const mostSingleActs = 5;
/** A change that deletes more files than this is one sweep, over however many folders. */
const mostBeforeSweep = 50;

const metaChangesIn = memoized((_model, changes: readonly FileChange[]) => {
  const metas = changes.filter(({ basePath }) => basePath?.endsWith('.meta'));
  const [deleted, edited] = [metas.filter(({ headPath }) => !headPath), metas.filter(({ headPath }) => headPath)];
  return {
    deletedByFolder: groupBy(deleted, ({ basePath }) => foldersAbove(basePath!).at(-1)),
    deleted: deleted.length,
    edited: edited.length,
  };
});

/** The act behind a loss. `own` names it where it concerns this file alone. */
export function causeOf({ base, model, changes }: ChangeContext, { path, fate, headPath }: Loss, own: string): Cause {
  const { deletedByFolder, deleted, edited } = metaChangesIn(model, changes);
  if (fate === 'lostMeta') return { ...metasLeftOut, at: { path: headPath === path ? `${path}.meta` : headPath! } };
  if (fate === 'newGuid') return { key: edited > mostSingleActs ? 'new-guids' : own };
  const at = { path: base.snapshot.entry(path) ? path : `${path}.meta` };
  if (deleted > mostBeforeSweep) return { key: 'deleted', at };
  const above = foldersAbove(path).slice(1);
  const isCleared = (deletedByFolder.get(above.at(-1))?.length ?? 0) > mostSingleActs;
  const folder = above.find((one) => !hasFolder(model, one.slice(0, -1))) ?? (isCleared ? above.at(-1) : undefined);
  return { key: folder === undefined ? own : `deleted:${folder}`, at };
}
