// What does a change do to scenes, prefabs, materials and data, as the Inspector would show it?
export type { AssetChange, AssetDiff, ChangedAsset, Fold, Reach } from './changes.js';
export { diffAssets, type DiffOptions } from './diff.js';
