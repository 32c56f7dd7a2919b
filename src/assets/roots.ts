// Which Unity project or package a file belongs to.
import { memoized, type Model, perModel } from '../semantics/model.js';
import { foldersAbove } from '../source/paths.js';

/** Folders are `''` or end in a slash. */
export interface Home {
  /** The folder that holds `Assets` and `ProjectSettings`. Undefined in a package that lies outside any project. */
  readonly project: string | undefined;
  /** The folder of the package's `package.json`. */
  readonly package: string | undefined;
  /** The folder below which Unity imports files: `Assets`, or the package. */
  readonly imported: string | undefined;
}

const settingsFiles = ['ProjectVersion.txt', 'ProjectSettings.asset', 'EditorBuildSettings.asset'];

const homeOfFolder = memoized(({ snapshot }, folder: string): Home => {
  const above = foldersAbove(folder);
  const project = above.findLast(
    (root) =>
      /^(?:Assets|Packages|ProjectSettings)\//.test(folder.slice(root.length)) &&
      settingsFiles.some((name) => snapshot.entry(`${root}ProjectSettings/${name}`)),
  );
  const isPackage = (root: string): boolean =>
    snapshot.entry(`${root}package.json`) !== undefined &&
    (snapshot.entry(`${root}package.json.meta`) !== undefined || /(?:^|\/)Packages\/[^/]+\/$/.test(root));
  const found = above.findLast((root) => root.length >= (project?.length ?? 0) && isPackage(root));
  const assets = project === undefined ? above.find((root) => /(?:^|\/)Assets\/$/.test(root)) : `${project}Assets/`;
  const isInAssets = assets !== undefined && folder.startsWith(assets) && assets.length <= (found ?? assets).length;
  return {
    project: project ?? (isInAssets ? assets.slice(0, -'Assets/'.length) : undefined),
    package: found,
    imported: isInAssets ? assets : found,
  };
});

export function homeOf(model: Model, path: string): Home {
  return homeOfFolder(model, path.slice(0, path.lastIndexOf('/') + 1));
}

/** Whether a guid in one file can mean the other. Any project may use a package that lies outside it. */
export function canSee(model: Model, one: string, other: string): boolean {
  const [first, second] = [homeOf(model, one).project, homeOf(model, other).project];
  return first === undefined || second === undefined || first === second;
}

const hiddenPart =
  /(?:^|\/)(?:\.|cvs(?:\/|$))|~(?:\/|$)|\.tmp$|\.(?:bundle|framework|xcframework|androidlib|plugin|app)\//i;

/** Whether Unity passes over the file: it gives it no `.meta` and no guid. */
export function isHidden(model: Model, path: string): boolean {
  const { imported, project } = homeOf(model, path);
  return hiddenPart.test(path.slice((imported ?? project ?? '').length));
}

const foldersOf = perModel(({ snapshot }) => {
  const parents = new Set(snapshot.list('').map(({ path }) => path.slice(0, path.lastIndexOf('/') + 1)));
  return new Set([...parents].flatMap(foldersAbove));
});

/** Git knows a folder only by the files in it. */
export function hasFolder(model: Model, path: string): boolean {
  return foldersOf(model).has(`${path}/`);
}
