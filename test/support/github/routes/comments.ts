import { found, Refusal } from '../http.js';
import { nextId, type Review, type ReviewComment } from '../records.js';
import type { Call, Routes } from './route.js';

function invalid(field: string, message: string): Refusal {
  return new Refusal(422, 'Validation Failed', [
    { resource: 'PullRequestReviewComment', code: 'custom', field, message },
  ]);
}

/** A comment outside a review gets an empty review of its own. */
async function commentOnFile({ github, repository, pull, grant: { user }, body }: Call): Promise<ReviewComment> {
  const { path, commit_id } = body;
  if (body.subject_type !== 'file') throw new Error('The stand-in takes comments on lines only in reviews.');
  if (!(await pull.commits()).includes(commit_id)) throw invalid('commit_id', 'is not part of the pull request');
  const files = await repository.diff(pull.baseTip, commit_id);
  if (github.refusedPaths.has(path) || !files.some(({ filename }) => filename === path)) {
    throw invalid('path', 'could not be resolved');
  }
  if (pull.reviews.some((review) => review.state === 'PENDING' && review.user.login === user.login)) {
    throw invalid('user_id', 'can only have one pending review per pull request');
  }
  if (body.body.length > 65_536) throw invalid('body', 'is too long (maximum is 65536 characters)');

  const review: Review = { id: nextId(), user, body: '', commit_id, state: 'COMMENTED' };
  const place = { path, commit_id, start_line: undefined, line: undefined };
  const comment = {
    id: nextId(),
    pull_request_review_id: review.id,
    user,
    body: body.body,
    resolvedBy: undefined,
    ...place,
  };
  pull.reviews.push(review);
  pull.comments.push(comment);
  return comment;
}

export const commentRoutes: Routes = {
  'POST /repos/{owner}/{repo}/pulls/{pull_number}/comments': {
    needs: 'pull_requests:write',
    handle: async (call) => ({ status: 201, body: await commentOnFile(call) }),
  },

  'POST /repos/{owner}/{repo}/pulls/{pull_number}/comments/{comment_id}/replies': {
    needs: 'pull_requests:write',
    handle(call) {
      const thread = found(call.pull.comments.find(({ id }) => id === Number(call.parameter('comment_id'))));
      return { status: 201, body: call.pull.discussion.add(thread, call.body.body, call.grant.user).reply };
    },
  },

  'POST /repos/{owner}/{repo}/issues/{issue_number}/comments': {
    needs: 'pull_requests:write',
    handle(call) {
      const pull = found(call.repository.pulls.find(({ number }) => number === Number(call.parameter('issue_number'))));
      return { status: 201, body: pull.discussion.add(undefined, call.body.body, call.grant.user).reply };
    },
  },
};
