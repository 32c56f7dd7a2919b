import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Analysis, Compared } from '../../review/finding.js';
import { changedSettings } from '../../review/settings/changed.js';
import type { Settings } from '../../review/settings/settings.js';
import type { LfsStore } from '../../source/lfs/store.js';
import { RemoteClone } from '../../source/remote/remote-clone.js';
import type { Snapshot } from '../../source/snapshot.js';
import { mergeBaseOf, type PullRequest } from '../api/pulls.js';
import type { AnalysisResult } from '../service.js';
import { explainFailure, type TokenConnection } from './connect.js';
import type { WorkflowEvent } from './workflow-event.js';

export type Analyse = (change: {
  base: Snapshot;
  head: Snapshot;
  settings: Settings;
  lfs: LfsStore;
}) => Promise<Analysis>;

export interface Change {
  readonly pull: PullRequest;
  readonly group: WorkflowEvent['group'];
  readonly settings: Settings;
}

/** It fetches into a folder of its own, so a checkout may be shallow, a test merge, or absent. */
export async function analyseChange(
  connection: TokenConnection,
  change: Change,
  analyse: Analyse,
  lfsFolder: string | undefined,
): Promise<Omit<AnalysisResult, 'fixedFiles'>> {
  const { settings } = change;
  const compared = await sidesOf(connection, change);
  const folder = await mkdtemp(join(tmpdir(), 'ghostref-'));
  try {
    const clone = await RemoteClone.open(join(folder, 'clone'), connection.remote);
    const { base, head } = await clone.snapshots({ base: compared.base.commit!, head: compared.head.commit! });
    const changed = changedSettings(base, head);
    const analysis = await analyse({ base, head, settings, lfs: await clone.lfsStore(settings.maxLfsMb, lfsFolder) });
    if (clone.trouble) throw clone.trouble;
    return { ...analysis, compared, changedSettings: changed };
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function sidesOf({ client }: TokenConnection, { pull, group }: Change): Promise<Compared> {
  if (group) {
    return {
      base: { name: pull.base.ref, commit: group.baseSha },
      head: { name: 'the merge queue', commit: group.headSha },
    };
  }
  const baseSha = await mergeBaseOf(client, pull).catch((error: unknown) => {
    throw new Error(`Cannot read the repository's contents: ${explainFailure(error)}`);
  });
  if (baseSha === pull.head.sha && pull.state !== 'open') {
    throw new Error(
      'The pull request is merged, and GitHub no longer tells what it changed. Use --base and --head in a clone.',
    );
  }
  return { base: { name: pull.base.ref, commit: baseSha }, head: { name: pull.head.ref, commit: pull.head.sha } };
}
