// Files without a `.meta`, and `.meta` files without a file.
import { extname } from 'node:path/posix';
import { isIgnored } from '../../assets/ignored.js';
import { metasOf } from '../../assets/meta.js';
import { hasFolder, homeOf, isHidden } from '../../assets/roots.js';
import { scriptClassIn } from '../../assets/scripts.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { selfType } from '../../semantics/generics.js';
import { groupBy } from '../../source/group.js';
import { foldersAbove } from '../../source/paths.js';

/** Fewer files than this say nothing about a team's habit. */
const fewFiles = 20;

/** Some teams commit no `.meta` files, or make them only when they publish. A stray one does not change that. */
export const commitsMetas = memoized(({ snapshot }, root: string): boolean => {
  const paths = snapshot.list('').filter(({ path }) => path.startsWith(root));
  const metas = paths.filter(({ path }) => path.endsWith('.meta')).length;
  return metas > 0 && metas * fewFiles >= paths.length - metas;
});

/** From this many files without a `.meta`, if they are a tenth of all, the team knows of it and lives with it. */
const fewestForHabit = 10;

export const leavesMetasOut = memoized((model: Model, root: string): boolean => {
  const files = model.snapshot.list('').filter(({ path }) => path.startsWith(root) && !path.endsWith('.meta'));
  const lacking = files.filter(({ path }) => lacksMeta(model, path)).length;
  return lacking >= Math.max(fewestForHabit, files.length / 10);
});

/** Files that Unity or a build finds by name or folder, and those that are only for people. */
const foundWithoutGuid =
  /\/StreamingAssets\/|\/(?:link|AndroidManifest)\.xml$|\/(?:readme|licen[cs]e|changelog)(?:\.txt)?$|\.(?:rsp|md|pdf|docx?|gradle|cginc|hlsl|pdb|mdb|orig|bak|zip)$/i;

/** Whether an asset could come to refer to the file. Of scripts, only one with a Unity object's class can be meant. */
export function mayBeReferredTo(model: Model, path: string): boolean {
  if (!path.endsWith('.cs')) return !foundWithoutGuid.test(path);
  if (!model.file(path)) return true;
  const type = scriptClassIn(model, path);
  return !!type && !type.modifiers.includes('abstract') && model.isUnityObject(selfType(type)) !== false;
}

/** The folder below which Unity imports the path. A repository that is checked out into `Assets` shows it by its `.meta` files. */
export function importRootOf(model: Model, path: string): string | undefined {
  if (isHidden(model, path)) return undefined;
  const { imported, project } = homeOf(model, path);
  if (imported !== undefined) return path.startsWith(imported) ? imported : undefined;
  if (project !== undefined) return undefined;
  return foldersAbove(path).find((folder) => model.snapshot.entry(`${folder.slice(0, -1)}.meta`));
}

/** Whether a file or folder should have a `.meta` and has none. It reads only `.gitignore` files. */
export function lacksMeta(model: Model, path: string): boolean {
  const meta = `${path}.meta`;
  if (path.endsWith('.meta') || model.snapshot.entry(meta)) return false;
  return importRootOf(model, path) !== undefined && !isIgnored(model, meta) && !isIgnored(model, path);
}

const pathsByLowerCase = perModel(
  ({ snapshot }) => new Map(snapshot.list('').map(({ path }) => [path.toLowerCase(), path])),
);

/** The file that Windows and macOS take for the one at `path`. */
export function inAnyCase(model: Model, path: string): string | undefined {
  return pathsByLowerCase(model).get(path.toLowerCase());
}

/** Those of the described paths that have a `.meta` and no file. Git keeps no empty folder, so folders do not count. */
export function orphansAmong(model: Model, paths: readonly string[]): string[] {
  const { snapshot } = model;
  const suspects = paths.filter(
    (path) =>
      !snapshot.entry(path) &&
      snapshot.entry(`${path}.meta`) &&
      extname(path) !== '' &&
      !hasFolder(model, path) &&
      !isHidden(model, path) &&
      (homeOf(model, path).project === undefined || importRootOf(model, path) !== undefined) &&
      !inAnyCase(model, path) &&
      !isIgnored(model, path),
  );
  return [...metasOf(snapshot, suspects)].flatMap(([path, { guid, isFolder }]) => (guid && !isFolder ? path : []));
}

/** The extensions of which the repository has many `.meta` files and no file: a team that shares its art outside git. */
export const typesKeptOutsideGit = perModel(({ snapshot }): ReadonlySet<string> => {
  const paths = snapshot.list('').map(({ path }) => path.toLowerCase());
  const present = new Set(paths.map((path) => extname(path)));
  const described = paths
    .filter((path) => path.endsWith('.meta'))
    .map((path) => extname(path.slice(0, -'.meta'.length)));
  const absent = groupBy(
    described.filter((type) => type !== '' && !present.has(type)),
    (type) => type,
  );
  return new Set([...absent].flatMap(([type, metas]) => (metas.length >= fewestForHabit ? type : [])));
});
