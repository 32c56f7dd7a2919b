// Which objects does a scene, prefab or `.asset` file have once Unity has loaded it, and what values do they hold?
export { bytesOf } from './fields.js';
export { argumentKeys, type PersistentCall, persistentCallsOf } from './events.js';
export { excerptGraphOf, type SceneGraph, sceneGraphOf } from './graph.js';
export type { PrefabInstance } from './instance.js';
export { SceneComponent, type SceneNode, SceneObject } from './nodes.js';
export {
  allSceneGraphs,
  alwaysHasComponent,
  componentsOfClass,
  componentsOfScript,
  copiesOf,
  loadedTargetOf,
  preloadValues,
  sceneGraphsOf,
} from './project.js';
export { classOf, hasComponent, isInstanceOf } from './types.js';
export {
  type ListValue,
  type MapValue,
  type Place,
  type ReferenceValue,
  type ScalarValue,
  type SceneValue,
  stepsOf,
  type Target,
  targetOf,
  textAt,
  topKeyOf,
  unpack,
  valueAt,
} from './values.js';
