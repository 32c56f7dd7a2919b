// Which assets and objects does a change take away, and what still refers to them?
export { gainsPackage, submoduleInProject } from './elsewhere.js';
export { type Hole, type Holes, holesLeftBy, isOverriddenEverywhere } from './holes.js';
export { causeOf, type Loss, lossesIn, metasLeftOut } from './losses.js';
export { type Removal, removalsIn } from './removed-objects.js';
export { leftoversAmong } from './unread.js';
