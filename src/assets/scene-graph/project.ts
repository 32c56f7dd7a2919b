// Questions about the graphs of the whole project.
import { remember } from '../../semantics/collections.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import type { Type, TypeSymbol } from '../../semantics/symbols.js';
import { allAssets, assetsHolding, assetsPlacing } from '../catalogue.js';
import { scriptFamilyOf, type ScriptFile } from '../scripts.js';
import { storeOf } from '../store.js';
import { type SceneGraph, sceneGraphOf } from './graph.js';
import type { SceneComponent, SceneNode } from './nodes.js';
import { hasComponent } from './types.js';
import type { Target } from './values.js';

/** The graphs of the readable files among the paths, read in one batch. */
export function sceneGraphsOf(model: Model, paths: readonly string[]): SceneGraph[] {
  return storeOf(model)
    .load(paths)
    .map(({ path }) => sceneGraphOf(model, path)!);
}

/** It reads every scene, prefab and `.asset` file. */
export const allSceneGraphs = perModel((model) => allAssets(model).map(({ path }) => sceneGraphOf(model, path)!));

/** A script's components in every graph, so one in a prefab comes again for each instance. It reads all assets. */
export function componentsOfScript(model: Model, script: Omit<ScriptFile, 'type'>): SceneComponent[] {
  return assetsHolding(model, script).flatMap(({ path }) =>
    sceneGraphOf(model, path)!.componentsWithScript(script.guid),
  );
}

/** The same for a class and all that derive from it. */
export function componentsOfClass(model: Model, type: TypeSymbol): SceneComponent[] {
  return scriptFamilyOf(model, type).flatMap((script) => componentsOfScript(model, script));
}

const answersOf = memoized((_model, _script: TypeSymbol) => new Map<TypeSymbol, boolean>());

/** Whether assets have the script or a subclass, and each of its GameObjects is known to have the component too. It reads all assets. */
export function alwaysHasComponent(model: Model, script: TypeSymbol, wanted: Type): boolean {
  if (wanted.kind !== 'named') return false;
  return remember(answersOf(model, script), wanted.symbol, () => {
    const components = componentsOfClass(model, script);
    const isComplete = components.length > 0 && !allSceneGraphs(model).some(({ isCut }) => isCut);
    return isComplete && components.every(({ object }) => object && hasComponent(object, wanted.symbol));
  });
}

/** Prefabs nested in each other multiply. */
const maxCopies = 200_000;

/** The node, and its copies wherever its prefab is placed, at any depth. For a prefab it reads all assets. */
export function copiesOf<Node extends SceneNode>(node: Node): Node[] {
  const copies = [node];
  for (const copy of copies) {
    const { model, path, kind } = copy.graph;
    if (kind !== 'prefab' || copies.length > maxCopies) continue;
    for (const holder of assetsPlacing(model, path)) {
      for (const instance of sceneGraphOf(model, holder.path)!.instancesOf(path))
        copies.push(...instance.inheritAll([copy]));
    }
  }
  return copies;
}

/** The object that a reference means, in its own graph or in that of another prefab or `.asset` file. */
export function loadedTargetOf(model: Model, target: Target): SceneNode | undefined {
  if (target.kind === 'node') return target.node;
  const isGraph = target.kind === 'asset' && /\.(?:prefab|asset)$/.test(target.path);
  return isGraph ? sceneGraphOf(model, target.path)?.find(target.id) : undefined;
}

/** Reads in one batch the files that hold the values of the nodes. It only saves time. */
export function preloadValues(model: Model, nodes: readonly SceneNode[]): void {
  storeOf(model).preload(nodes.map(({ original }) => original.graph.path));
}
