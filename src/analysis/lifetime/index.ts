// Is this Unity object alive here, and what ends its life?
export { claimsOf } from './claims.js';
export { dereferenceOf } from './dereference.js';
export { destroyCallOf, destroySitesOf, sceneChangeOf, sceneUnloadOf, unloadsScenes } from './destroy.js';
export { callsIn, destroyedPathsIn, mayDestroyAtOnce, nameOfPath } from './destroyed-paths.js';
export { isSceneObject, throwsWhenDestroyed } from './engine-members.js';
export { doomedSlotsOf, isInLastScene, isUnderKeptRoot } from './kept-roots.js';
export { engineUseBehind, engineUseThrough, lateUsesIn, useWhenGone, type LateUse } from './late-uses.js';
export { leftOversIn, type LeftOver } from './left-overs.js';
export { carriesToken } from './lifetime-guards.js';
export {
  capturedObjects,
  describeUse,
  destructionOf,
  endOfLife,
  isInTests,
  isKeptWithRoot,
  isScript,
  livesForEver,
  scriptAround,
  throwSite,
} from './mortality.js';
export { nullSuspectsIn } from './null-suspects.js';
export { holdingOf, type Holding } from './ownership.js';
export { isNeverDestroyed, isPersistent, persistenceOf, sceneSearchesFilling } from './persistence.js';
export {
  isEverTested,
  isGuarded,
  isGuardedByCallers,
  isTested,
  stateAt,
  stateOfPath,
  unguardedUses,
} from './queries.js';
export { secondLookupsIn, type SecondLookup } from './second-lookups.js';
export { clearingOf, isEngineSingleton, isManager, singletonOf } from './singletons.js';
export { type State } from './state.js';
export { singletonHazard, startOnlyHazard, startOnlyWrite, type TeardownHazard } from './teardown-hazards.js';
export { lengthOfWait, longestWaitUpTo } from './waits.js';
