// Can this lookup find nothing, and is its result used untested?
export { nonComponentSoughtBy } from './non-components.js';
export { isKnownToBeThere, isSurelyThere, unknownReceiverReason } from './receivers.js';
export { doubtedComponentsIn, storeOf, uncheckedLookupOf as uncheckedUseOf, type UncheckedUse } from './results.js';
export { hasHierarchies, isLikelyFound } from './search-targets.js';
