// Can this lookup find nothing, and is its result used untested?
export { nonComponentSoughtBy } from './non-components.js';
export { isKnownToBeThere, strangerIn } from './receivers.js';
export { resultOf, storeOf, uncheckedUseOf, type UncheckedUse } from './results.js';
export { isLikelyFound } from './search-targets.js';
