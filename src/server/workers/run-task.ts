import { LRUCache } from 'lru-cache';
import type { AnalysisResult } from '../../github/service.js';
import type { Analysis } from '../../review/finding.js';
import { fixInRounds } from '../../review/fixes.js';
import { review } from '../../review/review.js';
import { changedSettings } from '../../review/settings/changed.js';
import { loadSettings } from '../../review/settings/load.js';
import { fetchStep } from '../../review/steps.js';
import { throughLfs } from '../../review/through-lfs.js';
import { SourceCache } from '../../semantics/source-cache.js';
import { SourceError } from '../../source/remote/errors.js';
import { type Listings, RemoteClone, type Sides } from '../../source/remote/remote-clone.js';
import type { Snapshot } from '../../source/snapshot.js';
import { type Progress, type SourceTrouble, type Task, type TaskOutcome, WARM_REPOSITORIES } from './protocol.js';

type Report = (progress: Progress) => void;

/** Pull requests that are open together mostly share a few merge bases. */
const KEPT_LISTINGS = 4;

const caches = new LRUCache<number, { sources: SourceCache; listings: Listings }>({
  max: WARM_REPOSITORIES,
  memoMethod: () => ({ sources: new SourceCache(), listings: new LRUCache({ max: KEPT_LISTINGS }) }),
});

/** Fetches a change and reviews it. It runs in a worker process. */
export async function runTask(task: Task, report: Report): Promise<TaskOutcome> {
  const outcome = await attempt(task, report);
  // What was learned from a damaged clone must not outlive it.
  if (outcome.trouble?.fault === 'damaged') caches.delete(task.repositoryId);
  return outcome;
}

async function attempt(task: Task, report: Report): Promise<Exclude<TaskOutcome, { kind: 'threw' }>> {
  try {
    const { url, token, retryDelayMs } = task;
    const clone = await RemoteClone.open(task.cloneDir, { url, token: async () => token, retryDelayMs });
    clone.onFetch = (isFetching) => report({ kind: isFetching ? 'fetching' : 'fetched' });
    const { sources, listings } = caches.memo(task.repositoryId);
    const sides = await clone.snapshots({ base: task.baseSha, head: task.headSha }, listings);
    const result = await analyse(task, clone, sides, sources, report);
    const trouble = clone.trouble ?? clone.lfsTrouble;
    return { kind: 'done', result: withFetchFailure(result, clone.trouble), trouble: trouble && describe(trouble) };
  } catch (error) {
    if (error instanceof SourceError) return { kind: 'no-source', trouble: describe(error) };
    throw error;
  }
}

async function analyse(
  task: Task,
  clone: RemoteClone,
  sides: Sides<Snapshot>,
  cache: SourceCache,
  report: Report,
): Promise<AnalysisResult> {
  const { settings } = await loadSettings(task.settingsText);
  const { deadline } = task;
  const lfs = await clone.lfsStore(settings.maxLfsMb);
  const reviewOf = (head: Snapshot, paths?: readonly string[]): Promise<Analysis> =>
    throughLfs(lfs, (open) =>
      review({
        base: open(sides.base),
        head: open(head),
        paths,
        settings,
        cache,
        tellsAssets: !task.applyFixes?.length,
        skip: task.skip,
        onFile: (path) => report({ kind: 'file', path }),
        stop: (phase) =>
          Date.now() > (phase === 'search' ? deadline.at : deadline.confirmBy) ? deadline.reason : undefined,
      }),
    );

  const analysis = await reviewOf(sides.head);
  const only = new Set(task.applyFixes);
  const fixed =
    only.size > 0 ? await fixInRounds({ snapshot: sides.head, analysis, analyse: reviewOf, only }) : undefined;
  const fixedFiles = (fixed?.files ?? []).map(({ path, bytes, fixes }) => {
    return { path, base64: Buffer.from(bytes).toString('base64'), fixes };
  });
  return { ...analysis, changedSettings: changedSettings(sides.base, sides.head), fixedFiles };
}

/** The analysis takes a file that git could not fetch for absent, and may not know that it needed it. */
function withFetchFailure(result: AnalysisResult, trouble: SourceError | undefined): AnalysisResult {
  if (!trouble) return result;
  const failure = { path: fetchStep, reason: trouble.message };
  return { ...result, skipped: [failure, ...result.skipped], unfinished: [failure, ...(result.unfinished ?? [])] };
}

/** An error loses its own fields on the way to the pool. */
function describe({ fault, message }: SourceError): SourceTrouble {
  return { fault, message };
}
