// The publisher that the App and token mode share: one review, the upkeep of earlier threads, and answers to commands.
import type { Analysis, Finding } from '../../review/finding.js';
import type { Settings } from '../../review/settings/settings.js';
import { HeadMoved, isRefusal, messageOf } from '../api/errors.js';
import { filesOf, type PullFile, type PullRequest } from '../api/pulls.js';
import { draftReview } from '../comments/draft.js';
import type { Links } from '../comments/links.js';
import { citedPaths } from '../comments/plan.js';
import { assess, type Assessment, type Past } from '../history/assessment.js';
import { readHistory } from '../history/history.js';
import { hazardsOf, type Progress, progressOf } from '../history/progress.js';
import { type HistoryRequest, readPast } from '../history/read-past.js';
import { answerCommands } from './answers.js';
import { type PostedReview, ReviewPoster } from './post-review.js';
import { saveLedgerIn } from './review-ledger.js';
import { toggleThreads } from './threads.js';

export interface Publication extends Omit<HistoryRequest, 'number' | 'headSha'> {
  readonly pull: PullRequest;
  readonly analysis: Analysis;
  readonly links: Links;
  readonly failOn: Settings['failOn'];
  /** At 0, no review is posted. */
  readonly maxComments: number;
  /** Whether an error is to end this run, since the job will be run again. */
  isRetried(error: unknown): boolean;
}

interface Request extends Publication, HistoryRequest {
  readonly headSha: string;
  /** It rejects if they could not be listed. */
  readonly files: Promise<PullFile[]>;
}

export interface Published {
  /** Undefined when it could not be read. */
  readonly past: Past | undefined;
  readonly assessment: Assessment;
  /** Hazards that have no thread of their own, and so need an annotation. */
  readonly unthreaded: readonly Finding[];
  /** What could not be done, as plain text. */
  readonly notes: readonly string[];
  /** Whether another run may do more. */
  readonly isUnfinished: boolean;
}

export function commentCap(pull: PullRequest, settings: Settings): number {
  return pull.draft && settings.drafts !== 'review' ? 0 : settings.maxComments;
}

/** Does one part of the publishing. A part that fails costs only itself, and leaves a note. */
class Parts {
  readonly notes: string[] = [];
  isUnfinished = false;

  constructor(private readonly isRetried: Publication['isRetried']) {}

  async attempt<T>(part: () => Promise<T>, note: (why: string, isRefused: boolean) => string): Promise<T | undefined> {
    try {
      return await part();
    } catch (error) {
      if (error instanceof HeadMoved || this.isRetried(error)) throw error;
      this.notes.push(note(messageOf(error), isRefusal(error)));
      this.isUnfinished ||= !isRefusal(error);
      return undefined;
    }
  }
}

/** Weighs the analysis against the pull request's past, and writes nothing. */
export async function assessOnly(
  publication: Pick<Publication, 'analysis' | 'failOn' | 'isRetried'> & { readonly headSha: string },
  read: () => Promise<Past>,
): Promise<Published> {
  const { analysis, headSha, failOn, isRetried } = publication;
  const parts = new Parts(isRetried);
  const past = await parts.attempt(read, (why) => `Earlier reviews and dismissals could not be read (${why}).`);
  const assessment = assess(analysis, headSha, failOn, past);
  const unthreaded = hazardsOf(assessment.analysis.findings);
  return { past, assessment, unthreaded, notes: parts.notes, isUnfinished: parts.isUnfinished };
}

/**
 * It is safe to run again after a crash at any point, and does not post on an old head. Unless the job is to be run
 * again, a finished analysis is never thrown away: what cannot be posted is left for annotations.
 */
export async function publish(publication: Publication): Promise<Published> {
  const { client, pull, analysis, maxComments, isRetried } = publication;
  // The history is read after the files, and so proves that they were this head's. Only a comment needs them.
  const files = filesOf(client, pull.number, maxComments > 0 ? citedPaths(hazardsOf(analysis.findings)) : []);
  await Promise.allSettled([files]);
  const request = { ...publication, number: pull.number, headSha: pull.head.sha, files };
  const assessed = await assessOnly(request, () => readPast(request, analysis.skipped));
  if (!assessed.past) return assessed;
  return write(request, assessed, assessed.past).catch((error: unknown) => {
    if (!(error instanceof HeadMoved) || isRetried(error)) throw error;
    return { ...assessed, notes: [error.message] };
  });
}

async function write(request: Request, assessed: Published, past: Past): Promise<Published> {
  const { client, app, number, headSha, failOn, isRetried } = request;
  const { assessment } = assessed;
  if (past.history.headSha !== headSha) throw new HeadMoved();

  const parts = new Parts(isRetried);
  const progress = progressOf(assessment, past, failOn);
  const posted = await parts.attempt(
    () => postReview(request, assessment, progress, past),
    (why, isRefused) =>
      `${isRefused ? 'GitHub refused the review' : 'The review could not be posted'} (${why}), so the findings are shown as annotations.`,
  );
  const holder = app ? undefined : (past.history.reviews[0] ?? posted?.review);
  await parts.attempt(
    async () => holder && saveLedgerIn(holder, assessment.ledger, client, number),
    (why) => `The list of open findings could not be saved for the next run (${why}).`,
  );
  const refusal = await parts.attempt(
    () => toggleThreads(client, [...progress.toResolve, ...progress.toReopen]),
    (why) => `Threads could not be resolved or reopened (${why}).`,
  );
  if (refusal) parts.notes.push(`Threads were not resolved or reopened, since ${refusal}. Do it by hand.`);
  await parts.attempt(
    () => answerCommands(request, past, assessment),
    (why) => `A command could not be answered (${why}).`,
  );

  const explained = new Set([...progress.explained, ...(posted?.comments.flatMap(({ findings }) => findings) ?? [])]);
  const unthreaded = assessed.unthreaded.filter((finding) => !explained.has(finding));
  return { past, assessment, unthreaded, notes: parts.notes, isUnfinished: parts.isUnfinished };
}

async function postReview(
  request: Request,
  { analysis, counts }: Assessment,
  { unsaid, waiting }: Progress,
  { history }: Past,
): Promise<PostedReview | undefined> {
  const { client, app, number, headSha, links, maxComments } = request;
  const candidates = hazardsOf([...unsaid, ...waiting]);
  if (maxComments === 0 || candidates.length === 0) return undefined;
  const files = await request.files;
  const input = {
    findings: candidates,
    listed: new Set(waiting),
    analysis,
    files,
    maxComments,
    counts: counts!,
    links,
  };
  const to = { client, number, headSha, before: history, readHistory: () => readHistory(client, number, app) };
  return new ReviewPoster(to, await draftReview(input)).post();
}
