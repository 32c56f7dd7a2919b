// The package's API. docs/api.md describes it.
export type { AssetChange, AssetDiff, ChangedAsset } from './analysis/asset-diff/index.js';
export { render, type Format, type RenderOptions } from './report/formats.js';
export { diff, type AssetDiffOptions } from './review/asset-changes.js';
export { check, type CheckOptions } from './review/check.js';
export type { Analysis, Edit, Evidence, Finding, Fix, Range, SuppressionNote } from './review/finding.js';
export { applyEdits, fixInRounds, type FixedFile, type FixOptions, type FixResult } from './review/fixes.js';
export { reaches, type FailOn } from './review/levels.js';
export type { AnalysisOptions } from './review/options.js';
export { review, type ReviewOptions } from './review/review.js';
export { loadSettings } from './review/settings/load.js';
export { defaultSettings, type Settings, type SettingsProblem } from './review/settings/settings.js';
export { loadRules, ruleIds } from './rules/registry.js';
export type { Family, Level, Rule } from './rules/rule.js';
export { SourceCache } from './semantics/source-cache.js';
export { folderSnapshot } from './source/folder-snapshot.js';
export { gitSnapshot } from './source/git-snapshot.js';
export { memorySnapshot } from './source/memory-snapshot.js';
export type { Skipped, Snapshot } from './source/snapshot.js';
