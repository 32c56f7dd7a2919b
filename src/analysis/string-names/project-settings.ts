// The tags, layers and scenes that a project's settings define. Undefined where they cannot be told.
import { asBuffer } from '../../assets/documents.js';
import { refuseContent } from '../../assets/formats.js';
import { metasOf } from '../../assets/meta.js';
import { unquote } from '../../assets/scalars.js';
import { fieldAt, parseValues, type StoredValue } from '../../assets/values.js';
import { memoized, type Model } from '../../semantics/model.js';
import { buildListPath, fileOfScene, scenesListedIn } from '../asset-graph/index.js';
import { scenesInBuilds, reachabilityOf } from '../reachability/index.js';

const builtInTags = ['Untagged', 'Respawn', 'Finish', 'EditorOnly', 'MainCamera', 'Player', 'GameController'];
const builtInLayers = ['Default', 'TransparentFX', 'Ignore Raycast', 'Water', 'UI'];

export function tagManagerPath(project: string): string {
  return `${project}ProjectSettings/TagManager.asset`;
}

export const tagsAndLayersOf = memoized(({ snapshot }, project: string) => {
  const bytes = snapshot.read(tagManagerPath(project));
  if (!bytes || refuseContent(asBuffer(bytes))) return undefined;
  const manager = fieldAt(parseValues(asBuffer(bytes).toString('utf8')), 'TagManager');
  if (!manager?.fields) return undefined;
  const namesOf = (values: readonly StoredValue[] = []): string[] =>
    values.map(({ text }) => unquote(text)).filter((name) => name !== '');
  // Before Unity 5, each layer had a key of its own.
  const keyed = [...manager.fields].flatMap(([key, value]) => (/ Layer \d+$/.test(key) ? value : []));
  return {
    tag: [...builtInTags, ...namesOf(fieldAt(manager, 'tags')?.items)],
    layer: [...builtInLayers, ...namesOf(fieldAt(manager, 'layers')?.items ?? keyed)],
  };
});

/** The paths, from the project's folder, of the scenes that the build list enables. */
export const builtScenesOf = memoized((model, project: string): string[] | undefined => {
  const enabled = scenesListedIn(model, buildListPath(project)).filter(({ isEnabled }) => isEnabled);
  const scenes = enabled.map((scene) => fileOfScene(model, project, scene)?.slice(project.length) ?? scene.path);
  return scenes.length === 0 ? undefined : scenes;
});

/** A scene is loaded by its name or by the end of its path, with or without the extension, in any case. */
export function isSceneNamed(path: string, name: string): boolean {
  const plain = (text: string): string => `/${text.toLowerCase().replace(/\.unity$/, '')}`;
  return plain(path).endsWith(plain(name));
}

export function sceneFilesNamed({ snapshot }: Model, project: string, name: string): string[] {
  return snapshot
    .list('.unity')
    .flatMap(({ path }) => (path.startsWith(project) && isSceneNamed(path, name) ? path : []));
}

/** Whether something other than the build list may supply the scene: a bundle, Addressables, a profile or a script. */
export function mayBeBuiltOtherwise(model: Model, project: string, name: string): boolean {
  const files = sceneFilesNamed(model, project, name);
  const metas = [...metasOf(model.snapshot, files).values()];
  if (metas.some(({ isInBundle }) => isInBundle)) return true;
  if (scenesInBuilds(model, project).some(({ path }) => files.includes(path))) return true;
  if (files.some((file) => reachabilityOf(model).ofAsset(file).way?.root.kind === 'addressables')) return true;
  const builders = ['BuildPipeline', 'EditorBuildSettings'].flatMap((word) => model.pathsMentioning(word));
  if (builders.some((path) => model.textOf(path).includes(name))) return true;
  return files.length === 0 && model.pathsMentioning('AssetBundle').length > 0;
}
