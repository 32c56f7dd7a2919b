export { claimsOf, isNullValue, patternClaims, type Claim } from './claims.js';
export { dereferenceOf, engineMemberOf } from './dereference.js';
export { destroyCallOf, destroySitesOf, ownersOf, sceneChangeOf, unloadsScenes, type DestroyCall } from './destroy.js';
export { isSceneObject, throwsWhenDestroyed } from './engine-members.js';
export { engineUseBehind, engineUseThrough, lateUsesIn, useWhenGone, type LateUse } from './late-uses.js';
export { carriesToken } from './lifetime-guards.js';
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
export { clearingOf, isEngineSingleton, isManager, singletonOf, type Singleton } from './singletons.js';
export type { Guard, State, Status } from './state.js';
