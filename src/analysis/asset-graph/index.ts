// Which assets refer to which, and which scenes does a project list?
export { buildListPath, fileOfScene, type ListedScene, scenesListedIn } from './build-list.js';
export { allLinks, allMetas, guidsOutOf, ownersOf, referrersOf, sizeOfAsset } from './references.js';
