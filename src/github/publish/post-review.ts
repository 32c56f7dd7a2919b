// Posts one review exactly once, with as many of its comments as GitHub will take.
import type { Client } from '../api/client.js';
import { HeadMoved, statusOf } from '../api/errors.js';
import type { Draft, DraftComment, InlineComment } from '../comments/draft.js';
import type { History, Review } from '../history/history.js';
import { marker } from '../marks/marker.js';
import { postFileComments } from './file-comments.js';

export interface Destination {
  readonly client: Client;
  readonly number: number;
  readonly headSha: string;
  /** What was there before we began to post. */
  readonly before: History;
  readHistory(): Promise<History>;
}

export interface PostedReview {
  /** Undefined if there was nothing to say but in comments that GitHub refused. */
  readonly review: Pick<Review, 'id' | 'body'> | undefined;
  readonly comments: readonly DraftComment[];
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

  async post(): Promise<PostedReview> {
    await this.discardPending(this.to.before.pendingReviewId);
    // These go first: once the review's marker names a finding, no later run would comment on it.
    this.onFiles = await postFileComments(this.to, this.draft.fileComments);
    const { review, comments } = await this.postReview();
    return { review, comments: [...this.onFiles, ...comments] };
  }

  private async postReview(): Promise<PostedReview> {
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

  private async submit(comments: readonly InlineComment[]): Promise<PostedReview> {
    const body = this.draft.body([...this.onFiles, ...comments]);
    if (body === undefined) return { review: undefined, comments: [] };
    const review = { ...this.request(comments), body, event: 'COMMENT' as const };
    return this.to.client.write<PostedReview>(
      async (rest, target) => {
        const { data } = await rest.pulls.createReview({ ...target, ...review });
        return { data: { review: { id: data.id, body }, comments } };
      },
      () => this.findPosted(),
    );
  }

  /** Our review if GitHub has it, whatever it answered. */
  private async findPosted(): Promise<PostedReview | undefined> {
    const { headSha, reviews, threads } = await this.to.readHistory();
    const { before } = this.to;
    const earlier = new Set([...before.reviews, ...before.threads].map(({ id }) => id));
    const review = reviews.find(({ id }) => !earlier.has(id));
    if (review) {
      const explained = new Set(threads.flatMap((thread) => (earlier.has(thread.id) ? [] : thread.explained)));
      return {
        review,
        comments: this.draft.comments.filter(({ findings }) => explained.has(findings[0]!.fingerprint)),
      };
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
      .update((rest, target) =>
        rest.pulls.deletePendingReview({ ...target, pull_number: this.to.number, review_id: id }),
      )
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
