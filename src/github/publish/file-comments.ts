// A review takes only comments on lines. One on a whole file has a route of its own.
import { statusOf } from '../api/errors.js';
import type { DraftComment } from '../comments/draft.js';
import type { Destination } from './post-review.js';

/** Posts each exactly once, and returns those that GitHub took. */
export async function postFileComments(to: Destination, comments: readonly DraftComment[]): Promise<DraftComment[]> {
  const posted: DraftComment[] = [];
  const earlier = new Set(to.before.threads.map(({ id }) => id));
  for (const comment of comments) {
    const { path, body, findings } = comment;
    const request = { pull_number: to.number, commit_id: to.headSha, path, body, subject_type: 'file' as const };
    const findPosted = async (): Promise<object | undefined> =>
      (await to.readHistory()).threads.find(
        ({ id, explained }) => !earlier.has(id) && explained.includes(findings[0]!.fingerprint),
      );
    try {
      await to.client.write<object>(
        (rest, target) => rest.pulls.createReviewComment({ ...target, ...request }),
        findPosted,
      );
      posted.push(comment);
    } catch (error) {
      if (statusOf(error) !== 422) throw error;
    }
  }
  return posted;
}
