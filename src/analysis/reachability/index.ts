// What might a player load or run, and by which way? It errs towards "reachable".
export { workedOn } from './change.js';
export type { Fact, Root, Way } from './facts.js';
export { areLeftBehind } from './left-behind.js';
export { mayBeInteractable } from './objects.js';
export { isLive, type Reach, type Reachability, reachabilityOf } from './reachability.js';
export { mentionsOfAsset } from './references.js';
export { buildOrderOf, type BuiltScene, hasBuildList, scenesInBuilds } from './roots.js';
