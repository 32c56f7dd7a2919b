// Which assets refer to which, and what can the build load?
export { buildListPath, fileOfScene, type ListedScene, scenesListedIn } from './build-list.js';
export { areLeftBehind } from './left-behind.js';
export { allMetas, ownersOf, referrersOf, sizeOfAsset } from './references.js';
export { isUnbuiltScene, type Root, ships, type Way, wayTo } from './shipping.js';
