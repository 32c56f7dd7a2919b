// The App from its webhooks to its checks, with the real engine, in this process and without a queue or a worker.
import type { Analyser, Job } from '../../../src/github/service.js';
import { registerWebhooks } from '../../../src/github/webhooks.js';
import type { AnalysisOptions } from '../../../src/review/options.js';
import { review } from '../../../src/review/review.js';
import { loadSettings } from '../../../src/review/settings/load.js';
import { throughLfs } from '../../../src/review/through-lfs.js';
import { gitSnapshot } from '../../../src/source/git-snapshot.js';
import type { Snapshot } from '../../../src/source/snapshot.js';
import type { CheckRun, Delivery, Pull } from '../../support/github/index.js';
import { runFor } from './jobs.js';

/** What goes wrong for the analysis. */
export interface Trouble extends Pick<AnalysisOptions, 'stop' | 'skip'> {
  readonly isGitDown?: boolean;
  readonly isQuotaGone?: boolean;
  readonly snapshotAt?: (sha: string) => Snapshot;
}

export const gitDown: Trouble = { isGitDown: true };
export const quotaGone: Trouble = { isQuotaGone: true };
export const outOfTime: Trouble = { stop: () => "the review's time limit of 300 s was reached" };
export const hangOn = (path: string): Trouble => ({ skip: [{ path, reason: 'its analysis took more than 60 s' }] });

const rules = [
  'new-unity-object',
  'unity-null-conditional',
  'serialized-field-renamed',
  'missing-script',
  'missing-reference',
];
const attempts = 2;
const handled = new WeakSet<Delivery>();

function analyserWith({ repository }: Pull, trouble: Trouble): Analyser {
  const { isGitDown, isQuotaGone, snapshotAt = (sha) => gitSnapshot(repository.gitDir, sha), ...limits } = trouble;
  const stored = (oid: string) => repository.github.lfs.objects.get(`${repository.fullName} ${oid}`);
  const lfs = { read: ({ oid }) => (isQuotaGone ? 'GitHub refused its download with HTTP 403' : stored(oid)) };
  return {
    async analyse({ baseSha, headSha, settingsText }) {
      if (isGitDown) throw new Error('The source could not be fetched (The requested URL returned error: 503).');
      const { settings } = await loadSettings(settingsText);
      const analysis = await throughLfs(lfs, (open) =>
        review({ base: open(snapshotAt(baseSha)), head: open(snapshotAt(headSha)), settings, rules, ...limits }),
      );
      return { ...analysis, fixedFiles: [] };
    },
  };
}

/** Handles the repository's deliveries that are waiting, and gives its newest check. */
export async function settle(pull: Pull, trouble: Trouble = {}): Promise<CheckRun> {
  const { github, id, checkRuns } = pull.repository;
  const jobs: Job[] = [];
  const queue = { add: async (job: Job) => void jobs.push(job) };
  const handlers = new Map<string, (delivery: Delivery) => unknown>();
  registerWebhooks({ on: (names, handler) => [names].flat().forEach((name) => handlers.set(name, handler)) }, queue);

  for (const delivery of github.deliveries) {
    const { event, payload } = delivery;
    if (handled.has(delivery) || payload.repository.id !== id) continue;
    handled.add(delivery);
    await (handlers.get(`${event}.${payload.action}`) ?? handlers.get(event))?.(delivery);
    for (let job = jobs.shift(); job; job = jobs.shift()) {
      for (let attempt = 1; attempt <= attempts; attempt++) {
        const isLastAttempt = attempt === attempts;
        const running = runFor(pull, job, { queue, isLastAttempt, analyser: analyserWith(pull, trouble) });
        if (await running.catch((error) => (isLastAttempt ? Promise.reject(error) : undefined))) break;
      }
    }
  }
  return checkRuns.at(-1);
}

/** Sends the pull request's last push again. */
export function redeliver({ repository: { github, id } }: Pull): void {
  const last = github.deliveries.findLast(
    ({ event, payload }) => event === 'pull_request' && payload.repository.id === id,
  );
  github.deliveries.push({ ...last });
}

/** The ids that a text offers to `/ghostref ignore`. */
export function idsIn(text: string): string[] {
  return [...new Set(text.match(/gr-[0-9a-f]{8}/g))];
}

/** What the App has written in threads and in the conversation. */
export function answersOn(pull: Pull): string[] {
  return pull.discussion.all.filter(({ user }) => user.type === 'Bot').map(({ body }) => body);
}
