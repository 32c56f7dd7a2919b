// Tells what a change does to assets: by itself, or beside a review, whose outcome it never touches.
import type { AssetDiff, DiffOptions } from '../analysis/asset-diff/index.js';
import { toldSuffixes } from '../assets/links.js';
import type { ChangeContext } from '../diagnostics/context.js';
import { createModel } from '../semantics/create-model.js';
import { SourceCache } from '../semantics/source-cache.js';
import { changesBetween } from '../source/changes.js';
import { endsWithAny, isWithin } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import { initParser } from '../syntax/parse.js';
import type { Analysis } from './finding.js';
import type { AnalysisOptions } from './options.js';

export interface AssetDiffOptions extends DiffOptions, Pick<AnalysisOptions, 'paths' | 'cache'> {
  /** The merge base. */
  readonly base: Snapshot;
  readonly head: Snapshot;
}

/** What the change from `base` to `head` does to scenes, prefabs, materials and data files. */
export async function diff(options: AssetDiffOptions): Promise<AssetDiff> {
  const { base, head, paths, cache = new SourceCache() } = options;
  const isWanted = (path: string | undefined): boolean =>
    path !== undefined && (paths?.some((named) => isWithin(path, named)) ?? true);
  const changes = changesBetween(base, head).filter(
    ({ basePath, headPath }) => isWanted(basePath) || isWanted(headPath),
  );
  const [{ diffAssets }] = await Promise.all([import('../analysis/asset-diff/index.js'), initParser()]);
  return diffAssets({ base: createModel(base, {}, cache), model: createModel(head, {}, cache), changes }, options);
}

/** The name of its step in a review. */
const assetChangesStep = '<asset-changes>';

/** A summary shows no more. */
const mostChangesOfAnAsset = 20;

/** When no such asset changes, nothing is loaded or read. */
export async function withAssetChanges(
  analysis: Analysis,
  sides: Omit<ChangeContext, 'report'>,
  options: AnalysisOptions,
): Promise<Analysis> {
  if (!sides.changes.some(({ basePath, headPath }) => endsWithAny(headPath ?? basePath!, toldSuffixes)))
    return analysis;
  const { diffAssets } = await import('../analysis/asset-diff/index.js');
  const givenUp = options.skip?.find(({ path }) => path === assetChangesStep)?.reason;
  const stop = (): string | undefined => {
    const reason = givenUp ?? options.stop?.('search');
    if (reason === undefined) options.onFile?.(assetChangesStep, 0, 0);
    return reason;
  };
  return {
    ...analysis,
    // The review is whole even where this step was given up.
    skipped: analysis.skipped.filter(({ path }) => path !== assetChangesStep),
    unfinished: (analysis.unfinished ?? []).filter(({ path }) => path !== assetChangesStep),
    assetChanges: diffAssets(sides, { limit: mostChangesOfAnAsset, stop }),
  };
}
