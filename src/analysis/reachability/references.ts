// What the roots of a project refer to, directly or not. Nothing else can be loaded, unless an unreadable asset holds it.
import { asBuffer } from '../../assets/documents.js';
import { kindOf } from '../../assets/formats.js';
import { type Mention, mentionsIn } from '../../assets/mentions.js';
import { homeOf } from '../../assets/roots.js';
import { addTo, remember } from '../../semantics/collections.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { foldersAbove } from '../../source/paths.js';
import { allLinks, allMetas, buildListPath, guidsOutOf, ownersOf, sizeOfAsset } from '../asset-graph/index.js';
import type { Root } from './facts.js';
import { scenesInBuilds, isCrashBackup, otherRootsOf, scenesOf } from './roots.js';

/** The `mainObjectFileID` of meshes, textures, navigation data and lighting data, which lead to no other asset. */
const leafObjects = new Set([4300000, 2800000, 8900000, 23800000, 112000000, 25800000]);
const terrainObject = 15600000;
/** Where TextMesh Pro and materials hold a font or a sprite sheet. */
const fontKey = /^(?:m_)?(?:(?:default|fallback)?(?:Font|Sprite)Asset(?:s|Table)?|Texture)$/i;
/** A larger asset is not read again to learn how it holds another. */
const maxRereadBytes = 4 * 2 ** 20;

const filesByFolder = perModel(({ snapshot }) => {
  const files = new Map<string, string[]>();
  for (const { path } of snapshot.list('')) {
    if (!/\.(?:meta|cs)$/.test(path)) for (const folder of foldersAbove(path)) addTo(files, folder, path);
  }
  return files;
});

const mentionsByReferrer = memoized((_model, _referrer: string) => new Map<string, Mention[]>());

/** Where the referrer holds the asset. None if that is not known. */
export function mentionsOfAsset(model: Model, asset: string, referrer: string): readonly Mention[] {
  return remember(mentionsByReferrer(model, referrer), asset, () => {
    const [guid, size] = [allMetas(model).get(asset)?.guid, sizeOfAsset(model, referrer)];
    const [[, bytes] = []] = guid && size > 0 && size <= maxRereadBytes ? model.snapshot.readMany([referrer]) : [];
    return bytes ? mentionsIn(asBuffer(bytes), new Set([guid!])) : [];
  });
}

export class References {
  /** Without the scenes of the build list, which need a load. */
  readonly roots = new Map<string, Root>();
  /** Those nearest to the build come first. */
  readonly referrers = new Map<string, string[]>();
  readonly unreadable: string[] = [];
  private readonly reached = new Set<string>();
  private readonly followed = new Set<string>();

  constructor(
    private readonly model: Model,
    readonly project: string,
    edited: ReadonlySet<string>,
  ) {
    const built = scenesInBuilds(model, project);
    for (const { path } of built) this.reached.add(path);
    // Without a list, any scene may be the game.
    const unlisted = built.length === 0 ? scenesOf(model, project).filter((path) => !isCrashBackup(path)) : [];
    this.follow([...unlisted.map((path) => rootAt(path, 'assumed')), ...otherRootsOf(model, project)]);
    // Settings and profiles are roots already, as far as they are switched on.
    const isUsed = (path: string): boolean =>
      (homeOf(model, path).project ?? '') === project &&
      !/\.(?:meta|cs)$|ProjectSettings\//.test(path) &&
      !allLinks(model).get(path)?.role &&
      !isCrashBackup(path);
    this.follow([...edited].filter(isUsed).map((path) => rootAt(path, 'edited')));
  }

  /** Whether an unreadable asset can refer to this one, as far as its type tells. */
  mayHold(holder: string, path: string): boolean {
    if (path.endsWith('.unity')) return false;
    if (kindOf(holder) !== 'data' || holder.endsWith('.playable')) return true;
    const canHoldScripts = /\.(?:cs|prefab)$/.test(path);
    if (!holder.endsWith('.asset')) return !canHoldScripts;
    const mainObject = allMetas(this.model).get(holder)?.mainObject ?? 0;
    if (leafObjects.has(mainObject)) return false;
    // A terrain draws its trees, and runs none of their scripts.
    if (mainObject === terrainObject) return !/\.(?:cs|asset)$/.test(path);
    return !this.isFont(holder) || !(canHoldScripts || /\.(?:asset|anim|controller)$/.test(path));
  }

  private isFont(path: string): boolean {
    return (this.referrers.get(path) ?? []).some((referrer) =>
      mentionsOfAsset(this.model, path, referrer).some(({ keys }) => fontKey.test(keys.at(-1) ?? '')),
    );
  }

  private follow(roots: Iterable<[string, Root]>): void {
    for (const [path, root] of roots) {
      if (!this.roots.has(path)) this.roots.set(path, root);
      this.reached.add(path);
    }
    const { model, reached } = this;
    for (const path of reached) {
      if (this.followed.has(path)) continue;
      this.followed.add(path);
      if (allLinks(model).get(path)?.unreadable) this.unreadable.push(path);
      const held = model.snapshot.entry(path)
        ? [...guidsOutOf(model, path)].flatMap((guid) => ownersOf(model, guid, buildListPath(this.project)))
        : (filesByFolder(model).get(`${path}/`) ?? []);
      for (const next of held) {
        addTo(this.referrers, next, path);
        reached.add(next);
      }
    }
  }
}

function rootAt(path: string, kind: Root['kind']): [string, Root] {
  return [path, { kind, path, line: 1 }];
}
