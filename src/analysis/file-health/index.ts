// Does each file have its `.meta`, and did a merge leave it whole?
export { awaitedAmong, type Awaiting } from './awaited.js';
export { conflictedAmong, markersIn } from './conflicts.js';
export { type Before, damageAmong, type NamedDamage } from './damaged.js';
export {
  commitsMetas,
  importRootOf,
  inAnyCase,
  lacksMeta,
  leavesMetasOut,
  mayBeReferredTo,
  orphansAmong,
  typesKeptOutsideGit,
} from './pairs.js';
