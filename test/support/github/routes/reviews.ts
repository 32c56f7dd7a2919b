import { type ChangedFile, hunkIndex } from '../diff.js';
import { found, Refusal } from '../http.js';
import { nextId, type Review } from '../records.js';
import type { Call, Routes } from './route.js';

const longestBody = 65_536;

function unprocessable(reason: string): Refusal {
  return new Refusal(422, 'Unprocessable Entity', [reason]);
}

function faultOf(comment: any, files: readonly ChangedFile[]): string | undefined {
  const file = files.find(({ filename }) => filename === comment.path);
  if (!file) return 'Path could not be resolved';
  if (comment.body.length > longestBody) return 'Body is too long (maximum is 65536 characters)';
  const hunk = comment.side === 'RIGHT' ? hunkIndex(file.patch ?? '', comment.line) : -1;
  if (hunk < 0) return 'Pull request review thread line must be part of the diff';
  if (comment.start_line === undefined) return undefined;
  if (comment.start_line >= comment.line) return 'Pull request review thread start line must precede the end line.';
  if (comment.start_side !== 'RIGHT' || hunkIndex(file.patch!, comment.start_line) !== hunk) {
    return 'Pull request review thread start line must be part of the same hunk as the line.';
  }
  return undefined;
}

async function createReview({ github, repository, pull, grant, body }: Call): Promise<Review> {
  const { user } = grant;
  const { commit_id = pull.headSha, comments = [], body: text = '' } = body;
  if (!(await pull.commits()).includes(commit_id)) {
    throw unprocessable(`The commitOID ${commit_id} is not part of the pull request`);
  }
  const files = await repository.diff(pull.baseTip, commit_id);
  if (pull.reviews.some((review) => review.state === 'PENDING' && review.user.login === user.login)) {
    throw unprocessable('User can only have one pending review per pull request');
  }
  if (text.length > longestBody) throw unprocessable('Body is too long (maximum is 65536 characters)');
  if (body.event && !text) throw unprocessable('Body is required');

  const review: Review = { id: nextId(), user, body: text, commit_id, state: body.event ? 'COMMENTED' : 'PENDING' };
  const fault = comments
    .map((comment: any) =>
      github.refusedPaths.has(comment.path) ? 'Line could not be resolved' : faultOf(comment, files),
    )
    .find(Boolean);
  if (!fault || github.keepsRefusedReviews) pull.reviews.push(review);
  if (fault) throw unprocessable(fault);
  for (const { path, body, start_line, line } of comments) {
    const place = { path, start_line, line, commit_id };
    pull.comments.push({
      id: nextId(),
      pull_request_review_id: review.id,
      user,
      body,
      resolvedBy: undefined,
      ...place,
    });
  }
  return review;
}

export const reviewRoutes: Routes = {
  'POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews': {
    needs: 'pull_requests:write',
    handle: async (call) => ({ status: 200, body: await createReview(call) }),
  },

  'PUT /repos/{owner}/{repo}/pulls/{pull_number}/reviews/{review_id}': {
    needs: 'pull_requests:write',
    handle(call) {
      const id = Number(call.parameter('review_id'));
      const review = found(
        call.pull.reviews.find((each) => each.id === id && each.user.login === call.grant.user.login),
      );
      if (call.body.body.length > longestBody) throw unprocessable('Body is too long (maximum is 65536 characters)');
      review.body = call.body.body;
      return { status: 200, body: review };
    },
  },

  'DELETE /repos/{owner}/{repo}/pulls/{pull_number}/reviews/{review_id}': {
    needs: 'pull_requests:write',
    handle(call) {
      const { reviews, comments } = call.pull;
      const id = Number(call.parameter('review_id'));
      const review = found(reviews.find((each) => each.id === id && each.user.login === call.grant.user.login));
      if (review.state !== 'PENDING') throw unprocessable('Can not delete a non-pending pull request review');
      reviews.splice(reviews.indexOf(review), 1);
      comments.splice(0, comments.length, ...comments.filter((comment) => comment.pull_request_review_id !== id));
      return { status: 200, body: review };
    },
  },
};
