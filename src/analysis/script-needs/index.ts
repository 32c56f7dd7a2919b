// What does a script need from its object, and which objects lack it?
export { waitsForCaller } from './branches.js';
export { componentNeedsOf, type ComponentNeed } from './components.js';
export { emptyUseAt, emptyUses, isFilledElsewhere, isSavedFromScene } from './empty-use.js';
export { isConditionallyCompiled, memberNameAround } from './exposure.js';
export { type Demand, demandOf, newShortfalls, shortfallsIn, type Shortfall } from './needs.js';
export { isInUnbuiltScene, type Obstacle, type Outlook, outlookOf, startsSwitchedOff } from './obstacles.js';
export {
  hasUnknownAttribute,
  isMarkedRequired,
  isOverwrittenAtStart,
  isSetByCode,
  referenceNeedsOf,
  type ReferenceNeed,
} from './references.js';
