// Which assets hold a script. It searches for guids, and so loads only the scenes and prefabs that matter.
import { guidsIn } from '../../../assets/guids.js';
import { linksOf } from '../../../assets/links.js';
import { metasOf } from '../../../assets/meta.js';
import { type SceneComponent, sceneGraphOf } from '../../../assets/scene-graph/index.js';
import { scriptFamilyOf } from '../../../assets/scripts.js';
import { addTo } from '../../../semantics/collections.js';
import { type Model, perModel } from '../../../semantics/model.js';
import type { TypeSymbol } from '../../../semantics/symbols.js';

/** A larger `.asset` file is a font, a mesh or baked data, and holds no prefab. */
const maxDataBytes = 2 ** 19;

const linksByAsset = perModel(({ snapshot }) => {
  const paths = snapshot.list('.unity', '.prefab', '.asset').map(({ path }) => path);
  return linksOf(
    snapshot,
    paths.filter((path) => !path.endsWith('.asset') || (snapshot.sizeOf(path) ?? 0) < maxDataBytes),
  );
});

const referrersByGuid = perModel((model) => {
  const referrers = new Map<string, string[]>();
  for (const [path, { guids }] of linksByAsset(model)) for (const guid of guidsIn(guids)) addTo(referrers, guid, path);
  return referrers;
});

/** The files, and the assets that refer to them at any distance, the nearest first. */
export function withReferrers(model: Model, paths: readonly string[]): string[] {
  const reached = new Set(paths);
  for (let fresh = paths; fresh.length > 0;) {
    const metas = metasOf(
      model.snapshot,
      fresh.filter((path) => !path.endsWith('.unity')),
    );
    const referrers = [...metas.values()].flatMap(({ guid }) => referrersByGuid(model).get(guid ?? '') ?? []);
    fresh = [...new Set(referrers)].filter((path) => !reached.has(path));
    for (const path of fresh) reached.add(path);
  }
  return [...reached];
}

/** The components of the class and its subclasses in all scenes and prefabs. Files are loaded as the result is read. */
export function* componentsOf(model: Model, type: TypeSymbol): Generator<SceneComponent> {
  const scripts = scriptFamilyOf(model, type);
  for (const path of withReferrers(
    model,
    scripts.map((script) => script.path),
  )) {
    const graph = /\.(unity|prefab)$/.test(path) ? sceneGraphOf(model, path) : undefined;
    for (const { guid } of graph ? scripts : []) yield* graph!.componentsWithScript(guid);
  }
}

export const hasUnreadableObjects = perModel((model) =>
  [...linksByAsset(model)].some(([path, { unreadable }]) => unreadable && /\.(unity|prefab)$/.test(path)),
);
