// The check run's button. The answer is a note on that check, which notifies nobody.
import { codeSpan, escapeAll } from '../../report/markdown.js';
import type { Client } from '../api/client.js';
import { commitFiles, mayPush } from '../api/commits.js';
import { hasType, isRefusal, isTemporary, messageOf } from '../api/errors.js';
import { getPull, isFromFork, mergeBaseOf, type PullRequest } from '../api/pulls.js';
import { readSettingsText } from '../api/settings.js';
import { noteOnCheck } from '../checks/check-run.js';
import { clip, plural } from '../comments/wording.js';
import { readList } from '../marks/marker.js';
import type { Job } from '../service.js';
import { analyse } from './analyse.js';
import { type JobContext, type JobOutcome, outcome } from './context.js';

type FixJob = Extract<Job, { kind: 'fix' }>;

interface Answer {
  readonly status: 'fixed' | 'refused';
  /** Markdown. */
  readonly note: string;
}

const headline = 'Apply safe fixes from ghostref';
const byHand = 'Apply the suggested changes, or run `ghostref review --fix` on the branch and push.';

export async function commitFixes(job: FixJob, client: Client, context: JobContext): Promise<JobOutcome> {
  const { status, note } = await tryToFix(job, client, context).catch((error: unknown) => {
    if (isTemporary(error) || context.signal.aborted) throw error;
    return refused(`${escapeAll(clip(messageOf(error), 300).replace(/\.$/, ''))}. ${byHand}`);
  });
  await noteOnCheck(client, job.checkRunId, note, status === 'refused');
  return outcome(status);
}

async function tryToFix(job: FixJob, client: Client, context: JobContext): Promise<Answer> {
  if (!(await mayPush(client, job.sender))) {
    return refused(`${codeSpan(job.sender)} may not push to this repository. Ask someone who may to press the button.`);
  }
  const pull = await getPull(client, job.pull);
  if (pull.head.sha !== job.headSha) return afterMove(job, pull, client);
  if (pull.state !== 'open') return refused('The pull request is closed. Reopen it first.');
  if (isFromFork(pull)) return refused(`The App cannot push to a fork. ${byHand}`);

  const { output } = await client.rest((rest, target) => rest.checks.get({ ...target, check_run_id: job.checkRunId }));
  const applyFixes = readList('fixes', output.text);
  if (applyFixes.length === 0)
    return refused('This check does not show its fixes. Re-run it, and press the button there.');

  const change = { baseSha: await mergeBaseOf(client, pull), headSha: job.headSha, applyFixes };
  const { fixedFiles: files } = await analyse(job, context, {
    ...change,
    settingsText: await readSettingsText(client),
  });
  if (files.length === 0) return refused('No safe fix is left to apply.');

  const count = files.reduce((sum, file) => sum + file.fixes, 0);
  const body = `${plural(count, 'fix', 'fixes')} in ${plural(files.length, 'file')}, asked for by ${job.sender}.`;
  try {
    return committed(
      await commitFiles(client, { branch: pull.head.ref, parentSha: job.headSha, headline, body, files }),
    );
  } catch (error) {
    if (hasType(error, 'STALE_DATA')) return afterMove(job, await getPull(client, job.pull), client);
    if (!isRefusal(error)) throw error;
    return refused(`${explainRefusal(error)} ${byHand}`);
  }
}

/** The new head can be our own commit: after a lost reply, a redelivery or a second click. */
async function afterMove(job: FixJob, { head }: PullRequest, client: Client): Promise<Answer> {
  const commit = await client.rest((rest, target) => rest.git.getCommit({ ...target, commit_sha: head.sha }));
  if (commit.message.startsWith(headline) && commit.parents[0]?.sha === job.headSha) return committed(head.sha);
  return refused("The branch has moved since this review. Press the button on the newest commit's check.");
}

function explainRefusal(error: unknown): string {
  const message = messageOf(error);
  if (/not accessible by integration/i.test(message)) {
    return 'The App may not write contents here; an owner can grant that in its installation settings.';
  }
  const isProtected = hasType(error, 'BRANCH_PROTECTION_RULE_VIOLATION') || /protected|rule violation/i.test(message);
  return isProtected ? 'The branch is protected.' : `GitHub refused the commit: ${escapeAll(clip(message, 300))}`;
}

function committed(sha: string): Answer {
  return { status: 'fixed', note: `**The safe fixes were committed** as ${sha}.` };
}

function refused(why: string): Answer {
  return { status: 'refused', note: `**No fixes were committed.** ${why}` };
}
