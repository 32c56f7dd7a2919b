// Posts one review exactly once, with as many of its comments as GitHub will take.
import type { Finding } from '../../review/finding.js';
import type { Client } from '../api/client.js';
import { HeadMoved, statusOf } from '../api/errors.js';
import type { Draft, DraftComment, InlineComment } from '../comments/draft.js';
import type { History } from '../history/history.js';
import { marker } from '../marks/marker.js';
import { postFileComments } from './file-comments.js';

export interface Destination {
  readonly client: Client;
  readonly number: number;
  readonly headSha: string;
  readHistory(): Promise<History>;
}

/** Trials are writes, which GitHub rations. Once they are used up, untried comments become annotations. */
const mostTrials = 12;

export class ReviewPoster {
  private trialsLeft = mostTrials;
  private onFiles: readonly DraftComment[] = [];

  constructor(
    private readonly to: Destination,
    private readonly draft: Draft,
  ) {}

  /** Returns the comments that were posted. */
  async post(history: History): Promise<readonly DraftComment[]> {
    await this.discardPending(history.pendingReviewId);
    // These go first: once the review's marker names a finding, no later run would comment on it.
    this.onFiles = await postFileComments(this.to, this.draft.fileComments);
    return [...this.onFiles, ...(await this.postReview())];
  }

  private async postReview(): Promise<readonly InlineComment[]> {
    const { comments } = this.draft;
    try {
      return await this.submit(comments);
    } catch (error) {
      if (statusOf(error) !== 422 || comments.length === 0) throw error;
    }
    // One bad comment fails them all, and the error does not say which. The body may have been kept.
    const kept = await this.findPosted();
    if (kept) return kept;
    const accepted = await this.acceptedOf(comments);
    return this.submit(accepted).catch(async (error: unknown) => {
      if (statusOf(error) !== 422) throw error;
      await this.discardPending((await this.to.readHistory()).pendingReviewId);
      return (await this.findPosted()) ?? this.submit([]);
    });
  }

  private submit(comments: readonly InlineComment[]): Promise<readonly InlineComment[]> {
    const review = {
      ...this.request(comments),
      body: this.draft.body([...this.onFiles, ...comments]),
      event: 'COMMENT' as const,
    };
    return this.to.client.write(
      async (rest, target) => {
        await rest.pulls.createReview({ ...target, ...review });
        return { data: comments };
      },
      () => this.findPosted(),
    );
  }

  /** The comments of our review if GitHub has it, whatever it answered. */
  private async findPosted(): Promise<readonly InlineComment[] | undefined> {
    const { headSha, reviews, threads } = await this.to.readHistory();
    const names = (finding: Finding) => (statement: { fingerprints: readonly string[] }) =>
      statement.fingerprints.includes(finding.fingerprint);
    if (reviews.some(names(this.draft.findings[0]!))) {
      return this.draft.comments.filter((comment) => threads.some(names(comment.findings[0]!)));
    }
    if (headSha !== this.to.headSha) throw new HeadMoved();
    return undefined;
  }

  /** Halves a refused list until the bad comments are found. */
  private async acceptedOf(refused: readonly InlineComment[]): Promise<InlineComment[]> {
    if (refused.length === 1) return [];
    const middle = refused.length >> 1;
    const accepted: InlineComment[] = [];
    for (const half of [refused.slice(0, middle), refused.slice(middle)]) {
      if (this.trialsLeft-- <= 0) break;
      accepted.push(...((await this.wouldAccept(half)) ? half : await this.acceptedOf(half)));
    }
    return accepted;
  }

  /** Tries comments in a pending review, which nobody else sees, and deletes it. */
  private async wouldAccept(comments: readonly InlineComment[]): Promise<boolean> {
    const trial = { ...this.request(comments), body: marker('review', []) };
    const findPending = async (): Promise<{ id: number } | undefined> => {
      const id = (await this.to.readHistory()).pendingReviewId;
      return id === undefined ? undefined : { id };
    };
    try {
      const { id } = await this.to.client.write<{ id: number }>(
        (rest, target) => rest.pulls.createReview({ ...target, ...trial }),
        findPending,
      );
      await this.discardPending(id);
      return true;
    } catch (error) {
      if (statusOf(error) !== 422) throw error;
      return false;
    }
  }

  private async discardPending(id: number | undefined): Promise<void> {
    if (id === undefined) return;
    await this.to.client
      .rest((rest, target) => rest.pulls.deletePendingReview({ ...target, pull_number: this.to.number, review_id: id }))
      .catch((error: unknown) => (statusOf(error) === 404 ? undefined : Promise.reject(error)));
  }

  private request(comments: readonly InlineComment[]) {
    return {
      pull_number: this.to.number,
      commit_id: this.to.headSha,
      comments: comments.map(({ path, body, startLine, line }) => ({
        path,
        body,
        line,
        side: 'RIGHT',
        ...(startLine < line && { start_line: startLine, start_side: 'RIGHT' }),
      })),
    };
  }
}
