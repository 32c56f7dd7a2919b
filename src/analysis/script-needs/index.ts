// What does a script need from its object, and which objects lack it?
export { isConditionallyCompiled, memberNameAround, waitsForCaller, throwsWhenEmpty } from './certainty.js';
export { componentNeedsOf, type ComponentNeed } from './components.js';
export { type Dormancy, dormancyOf } from './dormancy.js';
export { emptyUseAt, isSavedFromScene, isUnbuiltScene, emptyUses } from './empty-use.js';
export { newShortfalls, shortfallsIn, type Shortfall } from './needs.js';
export {
  hasUnknownAttribute,
  isMarkedRequired,
  isOverwrittenAtStart,
  isSetByCode,
  referenceNeedsOf,
  type ReferenceNeed,
} from './references.js';
