// Can a test that is blind to destruction meet a destroyed object?
export {
  causeAt,
  describeBlindTest,
  isPairedWithUnityCheck,
  labelOf,
  suspectOf,
  withArticle,
  type Suspect,
} from './blind-tests.js';
export { needsReferenceTest } from './deliberate-tests.js';
export { risksOf } from './destroyed-values.js';
export { inflowTo, unityArgumentFor, unityImplementerOf, type Inflow } from './erased-flows.js';
export { isNeverDestroyedFirst } from './lifespans.js';
export { callTestOf, castTestOf, type ReferenceTest } from './reference-tests.js';
export { nullTestOf, testedPartsOf, type PatternTest } from './pattern-tests.js';
export { sequelOfReads, sequelOfTest, sequelOfUse } from './sequels.js';
