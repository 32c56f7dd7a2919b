// Who refers to whom. The first question searches every asset and `.meta` file that is not cached.
import { guidsAmong, guidsIn } from '../../assets/guids.js';
import { linksOf, referrerSuffixes } from '../../assets/links.js';
import { type Meta, metasIn } from '../../assets/meta.js';
import { canSee, isHidden } from '../../assets/roots.js';
import { storeOf } from '../../assets/store.js';
import { addTo } from '../../semantics/collections.js';
import { type Model, perModel } from '../../semantics/model.js';

/** By the path of the file or folder that each describes, which need not exist. It reads no asset. */
export const allMetas = perModel(({ snapshot }): ReadonlyMap<string, Meta> =>
  metasIn(snapshot, snapshot.list('.meta')),
);

const ownersByGuid = perModel((model) => {
  const owners = new Map<string, string[]>();
  for (const [path, { guid }] of allMetas(model)) if (guid) addTo(owners, guid, path);
  return owners;
});

/** The files and folders whose `.meta` has the guid, as seen from the file at `from`. It reads no asset. */
export function ownersOf(model: Model, guid: string, from: string): string[] {
  return (ownersByGuid(model).get(guid) ?? []).filter((path) => canSee(model, path, from));
}

export const allLinks = perModel(({ snapshot }) =>
  linksOf(
    snapshot,
    snapshot.list(...referrerSuffixes).map(({ path }) => path),
  ),
);

/** The size of an asset that has been searched; 0 for any other file. */
export function sizeOfAsset(model: Model, path: string): number {
  return allLinks(model).get(path)?.size ?? 0;
}

/** The guids that an asset, or its `.meta`, mentions. */
export function guidsOutOf(model: Model, path: string): Iterable<string> {
  return guidsIn((allLinks(model).get(path)?.guids ?? '') + (allMetas(model).get(path)?.references ?? ''));
}

/**
 * The assets and `.meta` files that mention some of the guids, each with those. Ask for many guids at once.
 * Assets that cannot be searched are listed as skipped.
 */
export function referrersOf(model: Model, guids: ReadonlySet<string>): Map<string, string[]> {
  const referrers = new Map<string, string[]>();
  if (guids.size === 0) return referrers;
  const search = (path: string, list: string): void => {
    const found = list === '' ? [] : guidsAmong(list, guids);
    if (found.length > 0 && !isHidden(model, path)) referrers.set(path, found);
  };
  for (const [path, { guids: list, unreadable }] of allLinks(model)) {
    search(path, list);
    if (unreadable) storeOf(model).unreadable.set(path, unreadable);
  }
  for (const [path, { references }] of allMetas(model)) if (references !== '') search(`${path}.meta`, references);
  return referrers;
}
