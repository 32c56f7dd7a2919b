// What ends the life of a Unity object, and when does its code run?
export { isInLastScene, isUnderKeptRoot, objectIn, unkeptReferencesOf } from './kept-roots.js';
export { leftOversIn, type LeftOver } from './left-overs.js';
export {
  capturedObjects,
  describeUse,
  destructionOf,
  destructionsOf,
  endOfLife,
  isKeptWithRoot,
  isScript,
  livesForEver,
  scriptAround,
  throwSite,
} from './mortality.js';
export { holdingOf, type Holding, makesObject } from './ownership.js';
export { secondLookupsIn, type SecondLookup } from './second-lookups.js';
export { clearingOf, isEngineSingleton, isManager, singletonOf } from './singletons.js';
export { stopIn } from './stopping.js';
export { singletonHazard, startOnlyHazard, type TeardownHazard } from './teardown-hazards.js';
export { canRunAt, occasionsOf, runsAtTheEnd, runsOnlyAt, startOnlyWrite } from './timing.js';
export { isTimed, lengthOfWait, longestWaitUpTo } from './waits.js';
