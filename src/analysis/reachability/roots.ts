// The assets that a build holds though no other asset refers to them.
import { guidsIn } from '../../assets/guids.js';
import { homeOf, isHidden } from '../../assets/roots.js';
import { memoized, type Model } from '../../semantics/model.js';
import { allLinks, allMetas, buildListPath, fileOfScene, ownersOf, scenesListedIn } from '../asset-graph/index.js';
import type { Root } from './facts.js';

export interface BuiltScene {
  readonly path: string;
  /** Its place among the enabled scenes of its list. */
  readonly index: number;
  readonly root: Root;
}

export function scenesOf(model: Model, project: string): string[] {
  const paths = model.snapshot.list('.unity').map(({ path }) => path);
  return paths.filter((path) => (homeOf(model, path).project ?? '') === project && !isHidden(model, path));
}

/** The editor saves the open scenes there when it crashes. */
export function isCrashBackup(path: string): boolean {
  return /(?:^|\/)Assets\/_Recovery\//.test(path);
}

/** Whether the file is in a game, and not in a package or a library. It reads nothing. */
export function hasBuildList(model: Model, path: string): boolean {
  const { project, package: inPackage } = homeOf(model, path);
  return project !== undefined && inPackage === undefined && !!model.snapshot.entry(buildListPath(project));
}

function enabledIn(model: Model, project: string, list: string): BuiltScene[] {
  return scenesListedIn(model, list)
    .filter(({ isEnabled }) => isEnabled)
    .flatMap((scene) => {
      const path = fileOfScene(model, project, scene);
      return path ? { path, root: { kind: 'scene', path: list, line: scene.line } as const } : [];
    })
    .map((scene, index) => ({ ...scene, index }));
}

/** The scenes of the build list, in its order. It reads no other asset. */
export function buildOrderOf(model: Model, project: string): BuiltScene[] {
  return enabledIn(model, project, buildListPath(project));
}

/** Those, and the scenes of the build profiles. */
export const scenesInBuilds = memoized((model, project: string): readonly BuiltScene[] => {
  const profiles = [...allLinks(model)].flatMap(([path, { role }]) =>
    role === 'buildProfile' && homeOf(model, path).project === project ? path : [],
  );
  return [buildListPath(project), ...profiles].flatMap((list) => enabledIn(model, project, list));
});

export function* otherRootsOf(model: Model, project: string): Generator<[string, Root]> {
  const isOwn = (path: string): boolean =>
    (homeOf(model, path).project ?? project) === project && !isHidden(model, path);
  for (const [path, { role, guids }] of allLinks(model)) {
    const kind = path.startsWith(`${project}ProjectSettings/`) ? 'settings' : role;
    if (!kind || !isOwn(path)) continue;
    const root: Root = { kind: kind === 'addressables' ? kind : 'settings', path, line: 1 };
    // A list also names the scenes that are switched off.
    const isList = path === buildListPath(project) || role === 'buildProfile';
    const scenes = new Set(isList ? scenesListedIn(model, path).map(({ guid }) => guid) : []);
    for (const guid of guidsIn(guids)) {
      for (const owner of scenes.has(guid) ? [] : ownersOf(model, guid, path)) yield [owner, root];
    }
  }
  for (const { path } of model.snapshot.list('')) {
    const isResource = `/${path}`.includes('/Resources/') && !path.endsWith('.meta') && !path.endsWith('.cs');
    if (isResource && isOwn(path)) yield [path, { kind: 'resources', path, line: 1 }];
  }
  for (const [path, { isInBundle }] of allMetas(model)) {
    if (isInBundle && isOwn(path)) yield [path, { kind: 'bundle', path: `${path}.meta`, line: 1 }];
  }
}
