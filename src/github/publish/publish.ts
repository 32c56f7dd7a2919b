// The publisher that the App and token mode share: one review, and the upkeep of earlier threads.
import type { Analysis, Finding } from '../../review/finding.js';
import type { Settings } from '../../review/settings/settings.js';
import type { Client } from '../api/client.js';
import { HeadMoved, isRefusal, messageOf } from '../api/errors.js';
import { filesOf, getPull, type PullFile, type PullRequest } from '../api/pulls.js';
import { draftReview } from '../comments/draft.js';
import type { Links } from '../comments/links.js';
import { citedPaths } from '../comments/plan.js';
import { type Dismissal, dismissalsIn, withoutDismissed } from '../history/dismissals.js';
import { type History, type Identity, readHistory } from '../history/history.js';
import { type Counts, hazardsOf, trackProgress } from '../history/progress.js';
import { followingRenames } from '../history/renames.js';
import { ReviewPoster } from './post-review.js';
import { toggleThreads } from './threads.js';

export interface Publication {
  readonly client: Client;
  readonly app: Identity;
  readonly pull: PullRequest;
  readonly analysis: Analysis;
  readonly links: Links;
  /** At 0, no review is posted. */
  readonly maxComments: number;
}

export interface Published {
  /** Both are unknown when nothing could be published. */
  readonly history: History | undefined;
  readonly counts: Counts | undefined;
  readonly dismissals: readonly Dismissal[];
  /** Hazards that have no thread of their own, and so need an annotation. */
  readonly unthreaded: readonly Finding[];
  /** What could not be done, as plain text. */
  readonly notes: readonly string[];
}

export function commentCap(pull: PullRequest, settings: Settings): number {
  return pull.draft && settings.drafts !== 'review' ? 0 : settings.maxComments;
}

/** A finished analysis is never thrown away: unless the job is to be run again, its findings become annotations. */
export async function publishOrAnnotate(
  publication: Publication,
  isRetried: (error: unknown) => boolean,
): Promise<Published> {
  try {
    return await publish(publication);
  } catch (error) {
    if (isRetried(error)) throw error;
    const note = `The review could not be posted (${messageOf(error)}), so the findings are shown as annotations.`;
    return {
      history: undefined,
      counts: undefined,
      dismissals: [],
      unthreaded: hazardsOf(publication.analysis.findings),
      notes: [note],
    };
  }
}

/** It is safe to run again after a crash at any point. It throws `HeadMoved` rather than review an old head. */
async function publish(publication: Publication): Promise<Published> {
  const { client, app, pull, analysis, maxComments } = publication;
  const hazards = hazardsOf(analysis.findings);
  const skippedPaths = analysis.skipped.map(({ path }) => path);
  const commentedPaths = maxComments > 0 ? citedPaths(hazards) : [];
  const files = await filesOf(client, pull.number, [...commentedPaths, ...skippedPaths]);
  // Read last, since it also proves that the files were this head's.
  const history = followingRenames(await currentHistory(publication), analysis.findings);
  if (history.headSha !== pull.head.sha) throw new HeadMoved();

  const dismissals = await dismissalsIn(history.threads, analysis.findings, client);
  const open = withoutDismissed(analysis, dismissals).findings;
  const progress = trackProgress(analysis, history, withFormerNames(skippedPaths, files), open);
  const threaded = new Set(history.threads.flatMap((thread) => thread.explained));
  const notes: string[] = [];
  if (maxComments > 0 && progress.unsaid.length > 0) {
    const draft = await draftReview({ ...publication, findings: progress.unsaid, counts: progress.counts, files });
    const destination = { client, number: pull.number, headSha: pull.head.sha };
    const poster = new ReviewPoster(
      { ...destination, readHistory: () => readHistory(client, pull.number, app) },
      draft,
    );
    try {
      const posted = await poster.post(history);
      for (const { fingerprint } of posted.flatMap((comment) => comment.findings)) threaded.add(fingerprint);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      notes.push(`GitHub refused the review (${messageOf(error)}), so the findings are shown as annotations.`);
    }
  }
  const refusal = await toggleThreads(client, [...progress.toResolve, ...progress.toReopen]);
  if (refusal) notes.push(`Threads were not resolved or reopened, since ${refusal}. Do it by hand.`);
  const unthreaded = hazardsOf(open).filter((finding) => !threaded.has(finding.fingerprint));
  return { history, counts: progress.counts, dismissals, unthreaded, notes };
}

/** GraphQL can lag behind REST. Another head is believed only once both show one. */
function currentHistory({ client, app, pull }: Publication): Promise<History> {
  const isOurs = (sha: string): boolean => sha === pull.head.sha;
  return client.untilCurrent(
    () => readHistory(client, pull.number, app),
    async ({ headSha }) => !isOurs(headSha) && isOurs((await getPull(client, pull.number)).head.sha),
  );
}

/** A thread keeps the path that its file had when it was posted. */
function withFormerNames(paths: readonly string[], files: readonly PullFile[]): Set<string> {
  const names = new Set(paths);
  const renamed = files.filter((file) => names.has(file.filename));
  return new Set([...names, ...renamed.flatMap((file) => file.previous_filename ?? [])]);
}
