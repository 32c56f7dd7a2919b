// Can a test that is blind to destruction meet a destroyed object?
export {
  evidenceFor,
  isPairedWithUnityCheck,
  labelOf,
  messageFor,
  suspectOf,
  titleFor,
  withArticle,
} from './blind-tests.js';
export { exposureOf, isHazard } from './destroyed-values.js';
export { inflowTo, unityArgumentFor, unityImplementerOf, type Inflow } from './erased-flows.js';
export { callTestOf, castTestOf, type ReferenceTest } from './reference-tests.js';
