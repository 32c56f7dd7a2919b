import { LfsAssets } from '../assets/lfs-assets.js';
import type { LfsStore } from '../source/lfs/store.js';
import { byPath } from '../source/paths.js';
import type { Skipped, Snapshot } from '../source/snapshot.js';
import type { Analysis } from './finding.js';

/** Runs an analysis on snapshots that `open` shows with their LFS assets, and names those that it needed in vain. */
export async function throughLfs(
  store: LfsStore,
  analyse: (open: (snapshot: Snapshot) => Snapshot) => Promise<Analysis>,
): Promise<Analysis> {
  const assets = new LfsAssets(store);
  const analysis = await analyse((snapshot) => assets.over(snapshot));
  const unread = Array.from(assets.unread, ([path, reason]) => ({ path, reason }));
  const withUnread = (skipped: readonly Skipped[] = []): Skipped[] =>
    [...skipped.filter(({ path }) => !assets.unread.has(path)), ...unread].sort(byPath);
  return {
    ...analysis,
    // The edits would land in the pointer.
    findings: analysis.findings.map((finding) => (assets.met.has(finding.path) ? { ...finding, fix: null } : finding)),
    skipped: withUnread(analysis.skipped),
    unfinished: withUnread(analysis.unfinished),
  };
}
