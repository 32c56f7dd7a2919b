// The folders that hold other people's code by their name alone.
import { fileNameOf } from '../../semantics/projects/paths.js';
import type { Snapshot } from '../../source/snapshot.js';

const vendored =
  /^(plugins|(third|3rd)[-_ ]?part(y|ies)([-_ ]?(assets|libs|packages|plugins|tools))?|standard assets|textmesh pro|asset ?store ?(tools|assets|packages)?|(imported|downloaded|external)[-_ ]?(assets|packages)|packagecache|node_modules)$/i;
/** Deeper down these are ordinary words too, so they count there only with a folder for each library. */
const collection = /^(vendors?|externals?)$/i;
const collectionInAssets = /^(libs?|imported|dependencies|packages)$/i;
/** Where widely used SDKs from the Asset Store install themselves. */
const sdks = new Set([
  'AstarPathfindingProject',
  'Demigiant',
  'DOTween',
  'ExternalDependencyManager',
  'FacebookSDK',
  'Firebase',
  'GoogleMobileAds',
  'GooglePlayGames',
  'Oculus',
  'Photon',
  'PlayFabSDK',
  'PlayMaker',
  'Rewired',
  'Sirenix',
  'Spine',
  'SteamVR',
  'Wwise',
]);

/** Why the name of `folder`, which ends in a slash, says that it is imported. */
export function importedByName(snapshot: Snapshot, folder: string): string | undefined {
  const [name = '', parent, grandparent] = folder.slice(0, -1).split('/').reverse();
  // Teams put `_` or `~` before a name to sort it.
  const bare = (text: string): string => text.replace(/^[_~!]+/, '');
  const isOnTop = parent === undefined || parent === 'Assets';
  if (vendored.test(bare(name)) || (isOnTop && collection.test(bare(name)))) return 'a vendor folder';
  if (parent === 'Assets' && sdks.has(name)) return 'a known SDK';
  // The package manager imports a sample to `Samples/PACKAGE/VERSION`.
  if (grandparent === 'Samples' && /(^|\/)Assets\/Samples\/[^/]+\/\d+\.\d[^/]*\/$/.test(folder)) return 'a sample';
  if (parent === undefined) return undefined;

  const parentFolder = folder.slice(0, -name.length - 1);
  const isInAssets = /(^|\/)Assets\/./.test(parentFolder);
  const isCollection = collection.test(bare(parent)) || (isInAssets && collectionInAssets.test(bare(parent)));
  return isCollection && !namesItsSubject(snapshot, parentFolder, bare(parent)) ? 'in a vendor folder' : undefined;
}

/** `Vendors/` with a `VendorStall.cs` in it is about the game's merchants. */
function namesItsSubject(snapshot: Snapshot, folder: string, name: string): boolean {
  const subject = name.toLowerCase().replace(/(ies|s)$/, '');
  const startsWord = new RegExp(`(^|[a-z])${subject[0]!.toUpperCase()}${subject.slice(1)}(y|ies|s)?(?![a-z])`);
  const isNear = (path: string): boolean => path.startsWith(folder) && path.slice(folder.length).split('/').length <= 2;
  return snapshot.list('.cs').some(({ path }) => isNear(path) && startsWord.test(fileNameOf(path)));
}
