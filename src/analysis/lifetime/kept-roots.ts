// What the scenes show to survive, or not, with an object that is kept across them. Each question reads all assets.
import {
  classOf,
  componentsOfClass,
  type Place,
  type SceneComponent,
  type SceneGraph,
  SceneObject,
  targetOf,
} from '../../assets/scene-graph/index.js';
import { constantTextOf } from '../../semantics/constant-text.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { FieldSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { isPersistent, keepingCallOf, onlySceneChangeOf } from '../null-flow/index.js';

const componentsInScenes = memoized((model, type: TypeSymbol): readonly SceneComponent[] =>
  componentsOfClass(model, type).filter(({ graph }) => graph.path.endsWith('.unity')),
);

/** The GameObject of the same scene or prefab that a field refers to, itself or through a component. */
export function objectIn(component: SceneComponent, ...names: string[]): SceneObject | undefined {
  const value = component.field(...names);
  const target = value && targetOf(value);
  if (target?.kind !== 'node') return undefined;
  return target.node instanceof SceneObject ? target.node : target.node.object;
}

/** The roots under which a script is kept, or that a script keeps through one of its fields. */
const keptRootsIn = memoized((model, scene: SceneGraph): ReadonlySet<SceneObject | undefined> => {
  const kept = [...scene.scriptGuids].flatMap((guid) => {
    const components = scene.componentsWithScript(guid);
    const type = components[0] && classOf(components[0]);
    const keepsOthers = type?.declarations.some(({ file }) => file.text.includes('DontDestroyOnLoad'));
    const fields = (keepsOthers ? type!.members : []).filter(
      (one) => one.kind === 'field' && keepingCallOf(model, one),
    );
    return components.flatMap((component) => [
      type && isPersistent(model, type) ? component.object : undefined,
      ...fields.map(({ name }) => objectIn(component, name)),
    ]);
  });
  return new Set(kept.flatMap((object) => object?.root ?? []));
});

/** Whether scenes hold the script, and each of them under a root that is kept. */
export const isUnderKeptRoot = memoized((model, type: TypeSymbol): boolean => {
  const placed = model.pathsMentioning('DontDestroyOnLoad').length > 0 ? componentsInScenes(model, type) : [];
  return placed.length > 0 && placed.every(({ graph, object }) => keptRootsIn(model, graph).has(object?.root));
});

/** Whether the script is only in the scene that the game's one load enters from elsewhere, so that nothing leaves it. */
export function isInLastScene(model: Model, type: TypeSymbol): boolean {
  const load = onlySceneChangeOf(model);
  const name = load?.args[0] && constantTextOf(model, load.args[0].expression);
  const loader = load && model.enclosingType(load);
  if (!name || !loader || isPersistent(model, loader)) return false;
  const isEntered = ({ graph }: SceneComponent): boolean => graph.path.endsWith(`/${name}.unity`);
  const [own, loaders] = [componentsInScenes(model, type), componentsInScenes(model, loader)];
  return own.length > 0 && own.every(isEntered) && loaders.length > 0 && !loaders.some(isEntered);
}

/** Where a scene gives the field of a kept script an object under a root that is not kept. */
export function unkeptReferencesOf(model: Model, script: TypeSymbol, field: FieldSymbol): Place[] {
  return componentsInScenes(model, script).flatMap((component) => {
    // `DontDestroyOnLoad` does nothing to a child.
    const root = component.object?.parent ? undefined : objectIn(component, field.name)?.root;
    if (!root || keptRootsIn(model, component.graph).has(root)) return [];
    const { path, line } = component.field(field.name)!;
    return { path, line };
  });
}
