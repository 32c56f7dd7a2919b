// Animator controllers: their parameters, their clips, and the objects that they run on.
import { asBuffer } from '../../assets/documents.js';
import { refuseContent } from '../../assets/formats.js';
import { canSee } from '../../assets/roots.js';
import { metaOf, metasOf } from '../../assets/meta.js';
import { unquote } from '../../assets/scalars.js';
import {
  allSceneGraphs,
  componentsOfClass,
  preloadValues,
  type SceneComponent,
  type SceneGraph,
} from '../../assets/scene-graph/index.js';
import { type Model, perModel } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';

export interface Controller {
  readonly path: string;
  readonly guid: string | undefined;
  /** Undefined when it cannot be read. An override controller has none of its own. */
  readonly parameters: readonly string[] | undefined;
  readonly referencedGuids: ReadonlySet<string>;
}

const allControllers = perModel(({ snapshot }): Controller[] => {
  const paths = snapshot.list('.controller', '.overrideController').map(({ path }) => path);
  const metas = metasOf(snapshot, paths);
  return Array.from(snapshot.readMany(paths), ([path, bytes]) => {
    const text = bytes && !refuseContent(asBuffer(bytes)) ? asBuffer(bytes).toString('utf8') : undefined;
    return {
      path,
      guid: metas.get(path)?.guid,
      parameters: text === undefined ? undefined : parametersIn(text),
      referencedGuids: new Set(text?.match(/(?<=guid: )[0-9a-f]{32}/g)),
    };
  });
});

export function parametersIn(controller: string): string[] {
  return Array.from(controller.matchAll(/^ {2}- m_Name: (.*)/gm), ([, name]) => unquote(name!.trim()));
}

/** Those of the project that holds the file. */
export function controllersOf(model: Model, path: string): Controller[] {
  return allControllers(model).filter((controller) => canSee(model, controller.path, path));
}

/** Whether some asset holds the script, and each `Animator` in those assets has one of the repository's controllers. */
export function runsOnKnownControllers(model: Model, script: TypeSymbol): boolean {
  const known = new Set(allControllers(model).map(({ guid }) => guid));
  const holders = new Set(componentsOfClass(model, script).map(({ original }) => original.graph));
  const guids = animatorsIn(model, [...holders]).flatMap((animator) => controllerGuidOf(animator) ?? []);
  return holders.size > 0 && guids.every((guid) => known.has(guid));
}

function animatorsIn(model: Model, graphs: readonly SceneGraph[]): SceneComponent[] {
  const animators = graphs.flatMap((graph) => graph.componentsOfClass('Animator'));
  preloadValues(model, animators);
  return animators;
}

function controllerGuidOf(animator: SceneComponent): string | undefined {
  const controller = animator.field('m_Controller');
  return controller?.kind === 'reference' ? controller.guid : undefined;
}

export function controllersPlaying(model: Model, clip: string): Controller[] {
  const guid = metaOf(model, clip.replace(/\.meta$/, ''))?.guid;
  return guid ? controllersOf(model, clip).filter(({ referencedGuids }) => referencedGuids.has(guid)) : [];
}

/** The `Animator`s that can play the clip. It reads every scene and prefab. */
export function animatorsPlaying(model: Model, clip: string): SceneComponent[] {
  const guids = new Set(controllersPlaying(model, clip).map(({ guid }) => guid));
  const animators = animatorsIn(model, guids.size > 0 ? allSceneGraphs(model) : []);
  return animators.filter((animator) => animator.object && guids.has(controllerGuidOf(animator)));
}
