// A command that has no effect gets one short answer, in the place where it was given.
import { codeSpan } from '../../report/markdown.js';
import { isRefusal } from '../api/errors.js';
import { clip } from '../comments/wording.js';
import type { Assessment, Past } from '../history/assessment.js';
import { idsOf } from '../history/dismissals.js';
import { type CommandComment, readHistory } from '../history/history.js';
import type { HistoryRequest } from '../history/read-past.js';
import { ignoreCommand } from '../marks/command.js';
import { list } from '../marks/marker.js';

/** Anyone can comment on a public repository, and each answer spends the installation's limit on new content. */
const mostAnswers = 30;

const usage =
  "Start a reply to one of ghostref's comments with `/ghostref ignore REASON`. " +
  `Anywhere else, start with \`${ignoreCommand('ID')}\`, and take the id from the check's summary.`;

/** Without an assessment, it does not judge whether ids exist. */
export async function answerCommands(
  to: HistoryRequest,
  past: Pick<Past, 'history' | 'allowed' | 'ledger'>,
  assessment?: Assessment,
): Promise<void> {
  const { commands, answered } = past.history;
  const answers = commands
    .filter(({ id }) => !answered.has(id))
    .flatMap((comment) => {
      const text = answerTo(comment, past, assessment);
      return text === undefined ? [] : { comment, text };
    });
  for (const { comment, text } of answers.slice(0, Math.max(0, mostAnswers - answered.size))) {
    // The token may be read-only, or the conversation locked.
    await post(to, comment, text).catch((error: unknown) => (isRefusal(error) ? undefined : Promise.reject(error)));
  }
}

function answerTo(
  { id, author, command, thread }: CommandComment,
  { allowed, ledger }: Pick<Past, 'allowed' | 'ledger'>,
  assessment: Assessment | undefined,
): string | undefined {
  if (!allowed.has(author)) {
    return `Nothing was dismissed: ${codeSpan(author)} may not push to this repository. Ask someone who may.`;
  }
  if (command.kind === 'mistyped')
    return `ghostref did not understand that command, so nothing was dismissed. ${usage}`;
  if (command.ids.length === 0) return thread ? undefined : `Nothing was dismissed: no finding is named. ${usage}`;
  // The findings of a command that an earlier review accepted may have been fixed since.
  if (!assessment || ledger.commands.includes(id)) return undefined;
  const known = new Set([assessment.waiver.id, ...[...assessment.tracked, ...ledger.entries].flatMap(idsOf)]);
  const unknown = command.ids.filter((named) => !known.has(named));
  if (unknown.length === 0) return undefined;
  const listed = unknown.slice(0, 10).map((named) => codeSpan(clip(named, 20)));
  return (
    `No finding of this pull request's last review has the id ${listed.join(' or ')}. The check's summary lists the ids. ` +
    "An id from the merge queue's check will count there."
  );
}

async function post(
  { client, app, number }: HistoryRequest,
  { id, replyTo }: CommandComment,
  text: string,
): Promise<void> {
  const body = `${list('answer', [id])}\n${text}`;
  await client.write<object>(
    (rest, target) =>
      replyTo === undefined
        ? rest.issues.createComment({ ...target, issue_number: number, body })
        : rest.pulls.createReplyForReviewComment({ ...target, pull_number: number, comment_id: replyTo, body }),
    async () => ((await readHistory(client, number, app)).answered.has(id) ? {} : undefined),
  );
}
