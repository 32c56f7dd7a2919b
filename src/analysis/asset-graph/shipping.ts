// What the build can load, and by which way.
import { guidsIn } from '../../assets/guids.js';
import { homeOf, isHidden } from '../../assets/roots.js';
import { addTo } from '../../semantics/collections.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { foldersAbove } from '../../source/paths.js';
import { buildListPath, fileOfScene, type ListedScene, scenesListedIn } from './build-list.js';
import { allLinks, allMetas, ownersOf, guidsOutOf } from './references.js';

/** Why an asset is loaded though no other refers to it, and the line that says so. */
export interface Root {
  readonly kind: 'scene' | 'resources' | 'addressables' | 'bundle' | 'settings' | 'edited';
  readonly path: string;
  readonly line: number;
}

/** A shortest chain of references from a root. `assets` ends with the one that was asked about. */
export interface Way {
  readonly root: Root;
  readonly assets: readonly string[];
}

/** These are compiled, copied or found by name, whether or not an asset refers to them. */
const needsNoReference =
  /\.(?:cs|asmdef|asmref|rsp|dll|so|a|aar|jar|jslib|dylib|shader|cginc|hlsl|spriteatlas|spriteatlasv2)$|\/(?:StreamingAssets|ProjectSettings)\//;

/** The `mainObjectFileID` of meshes, textures, navigation data and lighting data, which lead to no other asset. */
const leafObjects = new Set([4300000, 2800000, 8900000, 23800000, 112000000, 25800000]);

const filesByFolder = perModel(({ snapshot }) => {
  const files = new Map<string, string[]>();
  for (const { path } of snapshot.list('')) {
    if (!path.endsWith('.meta')) for (const folder of foldersAbove(path)) addTo(files, folder, path);
  }
  return files;
});

/** Goes breadth first from some roots, and only as far as a question needs. */
class Reach {
  /** For each asset that is reached, the asset before it, or its root. */
  private readonly steps = new Map<string, string | Root>();
  /** It also gives what is added to the map later. */
  private readonly pending = this.steps.keys();
  private readonly followed = new Set<string>();
  /** An asset that is reached cannot be read, and may refer to anything. */
  private isOpen = false;

  constructor(
    private readonly model: Model,
    /** Any file of the project, or `''` for all projects. */
    private readonly within: string,
    roots: Iterable<readonly [string, Root]>,
  ) {
    for (const [path, root] of roots) if (!this.steps.has(path)) this.steps.set(path, root);
  }

  mayHold(path: string): boolean {
    return this.isOpen || this.reaches(path) || this.isOpen;
  }

  wayTo(path: string): Way | undefined {
    if (!this.reaches(path)) return undefined;
    const assets = [path];
    let step = this.steps.get(path)!;
    for (; typeof step === 'string'; step = this.steps.get(step)!) assets.unshift(step);
    return { root: step, assets };
  }

  private reaches(path: string): boolean {
    while (!this.steps.has(path)) {
      const { done, value } = this.pending.next();
      if (done) return false;
      for (const next of this.leadsOf(value)) if (!this.steps.has(next)) this.steps.set(next, value);
    }
    return true;
  }

  private leadsOf(path: string): readonly string[] {
    const { model, followed } = this;
    if (!model.snapshot.entry(path)) return filesByFolder(model).get(`${path}/`) ?? [];
    this.isOpen ||=
      !!allLinks(model).get(path)?.unreadable && !leafObjects.has(allMetas(model).get(path)?.mainObject ?? 0);
    const leads: string[] = [];
    for (const guid of guidsOutOf(model, path)) {
      if (!followed.has(guid)) leads.push(...ownersOf(model, guid, this.within));
      followed.add(guid);
    }
    return leads;
  }
}

function* sceneRoots(model: Model, project: string, scenes: readonly ListedScene[]): Generator<[string, Root]> {
  for (const scene of scenes) {
    const file = scene.isEnabled ? fileOfScene(model, project, scene) : undefined;
    if (file) yield [file, { kind: 'scene', path: scene.list, line: scene.line }];
  }
}

function* otherRoots(model: Model, project: string): Generator<[string, Root]> {
  const isOwn = (path: string): boolean =>
    (homeOf(model, path).project ?? project) === project && !isHidden(model, path);
  const buildList = buildListPath(project);
  const listed = new Set(scenesListedIn(model, buildList).map(({ guid }) => guid));
  for (const [path, { role, guids }] of allLinks(model)) {
    const kind = path.startsWith(`${project}ProjectSettings/`) ? 'settings' : role;
    if (!kind || !isOwn(path)) continue;
    const root: Root = { kind: kind === 'addressables' ? kind : 'settings', path, line: 1 };
    const scenes =
      path === buildList
        ? listed
        : new Set(role === 'buildProfile' ? scenesListedIn(model, path).map(({ guid }) => guid) : []);
    for (const guid of guidsIn(guids)) {
      // A list also names the scenes that are switched off.
      for (const owner of scenes.has(guid) ? [] : ownersOf(model, guid, path)) yield [owner, root];
    }
  }
  for (const { path } of model.snapshot.list('')) {
    const isResource = path.includes('/Resources/') && !path.endsWith('.meta');
    if (isResource && isOwn(path)) yield [path, { kind: 'resources', path, line: 1 }];
  }
  for (const [path, { isInBundle }] of allMetas(model)) {
    if (isInBundle && isOwn(path)) yield [path, { kind: 'bundle', path: `${path}.meta`, line: 1 }];
  }
}

/** Undefined where no scene is listed, so that nothing tells what is built. */
const builtIn = memoized((model, project: string): Reach | undefined => {
  if (!model.snapshot.entry(buildListPath(project))) return undefined;
  const profiles = [...allLinks(model)].flatMap(([path, { role }]) =>
    role === 'buildProfile' && homeOf(model, path).project === project ? path : [],
  );
  const listed = [buildListPath(project), ...profiles].flatMap((list) => scenesListedIn(model, list));
  const scenes = [...sceneRoots(model, project, listed)];
  return scenes.length === 0
    ? undefined
    : new Reach(model, buildListPath(project), [...scenes, ...otherRoots(model, project)]);
});

const reachedFrom = memoized(
  (model, edited: ReadonlySet<string>) =>
    new Reach(
      model,
      '',
      // Settings and profiles are roots already, as far as they are switched on.
      [...edited]
        .filter(
          (path) => !path.endsWith('.meta') && !path.includes('ProjectSettings/') && !allLinks(model).get(path)?.role,
        )
        .map((path) => [path, { kind: 'edited', path, line: 1 }] as const),
    ),
);

/** Undefined for a file that counts as shipping whatever refers to it. */
function buildAround(model: Model, path: string): Reach | undefined {
  const home = homeOf(model, path);
  if (home.project === undefined || home.package !== undefined) return undefined;
  if (needsNoReference.test(`/${path}`) || !model.snapshot.entry(path)) return undefined;
  return builtIn(model, home.project);
}

/**
 * False only where it is proven that the build cannot load the asset. The files that a change adds or edits are in use, and
 * so is what they refer to. In a project with a build list, the first question searches every asset.
 */
export function ships(model: Model, path: string, edited?: ReadonlySet<string>): boolean {
  if (edited?.has(path) || edited?.has(`${path}.meta`)) return true;
  const built = buildAround(model, path);
  return !built || built.mayHold(path) || (edited !== undefined && reachedFrom(model, edited).mayHold(path));
}

/** Undefined where none is known, which does not mean that the asset is unused. */
export function wayTo(model: Model, path: string, edited?: ReadonlySet<string>): Way | undefined {
  const built = buildAround(model, path);
  return built && (built.wayTo(path) ?? (edited && reachedFrom(model, edited).wayTo(path)));
}

/** Whether the project has a build list, and no known way leads to this scene. Unreadable assets hardly ever lead to one. */
export function isUnbuiltScene(model: Model, path: string): boolean {
  const { project } = homeOf(model, path);
  if (project === undefined || !path.endsWith('.unity')) return false;
  // Most scenes are listed, and need no search.
  const listed = sceneRoots(model, project, scenesListedIn(model, buildListPath(project)));
  if ([...listed].some(([file]) => file === path)) return false;
  const built = buildAround(model, path);
  return !!built && !built.wayTo(path);
}
