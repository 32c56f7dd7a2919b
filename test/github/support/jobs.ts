// Runs jobs directly against the stand-in, with the real engine but no server, queue or worker in between.
import { Octokit } from '@octokit/rest';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import type { JobContext, JobOutcome } from '../../../src/github/jobs/context.js';
import { runJob } from '../../../src/github/jobs/run-job.js';
import type { AnalysisRequest, AnalysisResult, Analyser, Job } from '../../../src/github/service.js';
import { review } from '../../../src/review/review.js';
import { loadSettings } from '../../../src/review/settings/load.js';
import { gitSnapshot } from '../../../src/source/git-snapshot.js';
import {
  appPermissions,
  type Files,
  type Pull,
  type PullOptions,
  type StandIn,
  startGitHub,
} from '../../support/github/index.js';
import { project } from './project.js';

export const routes = {
  pull: 'GET /repos/{owner}/{repo}/pulls/{pull_number}',
  files: 'GET /repos/{owner}/{repo}/pulls/{pull_number}/files',
  review: 'POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews',
  fileComment: 'POST /repos/{owner}/{repo}/pulls/{pull_number}/comments',
  reply: 'POST /repos/{owner}/{repo}/pulls/{pull_number}/comments/{comment_id}/replies',
  compare: 'GET /repos/{owner}/{repo}/compare/{basehead}',
  createCheck: 'POST /repos/{owner}/{repo}/check-runs',
  updateCheck: 'PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}',
  settings: 'GET /repos/{owner}/{repo}/contents/{path}',
  graphql: 'POST /graphql',
};

const silent = { debug() {}, info() {}, warn() {}, error() {} };
const rules = ['unity-null-conditional', 'unity-null-coalescing', 'new-unity-object'];

export interface RunOptions extends Partial<JobContext> {
  readonly force?: boolean;
  readonly fetch?: typeof fetch;
}

/** Gives a test file one stand-in, and fails any test that sent it an invalid request. */
export function useStandIn(): { github: StandIn; open: ReturnType<typeof opener> } {
  const world = { github: undefined as unknown as StandIn, open: opener(() => world.github) };
  beforeAll(async () => void (world.github = await startGitHub()));
  afterEach(() => resetAfterTest(world.github));
  afterAll(() => world.github.close());
  return world;
}

/** Each pull request gets a repository of its own. */
export function opener(github: () => StandIn) {
  return async (files: Files, { onMain = {}, ...options }: PullOptions & { onMain?: Files } = {}): Promise<Pull> => {
    const name = `acme/game${github().repositories.length}`;
    return (await github().createRepository(name, { ...project, ...onMain })).openPull({ files, ...options });
  };
}

export function resetAfterTest(github: StandIn): void {
  github.faults.clear();
  github.faults.limitSeconds = 1;
  github.lfs.lifetimes.length = 0;
  github.refusedPaths.clear();
  github.keepsRefusedReviews = false;
  github.permissions = appPermissions;
  github.requests.length = 0;
  expect(github.violations.splice(0)).toEqual([]);
}

const analyses = new Map<string, Promise<AnalysisResult>>();

export function analyserOf({ repository }: Pull): Analyser {
  async function analyse({ baseSha, headSha, settingsText }: AnalysisRequest): Promise<AnalysisResult> {
    const [base, head] = [gitSnapshot(repository.gitDir, baseSha), gitSnapshot(repository.gitDir, headSha)];
    const { settings } = await loadSettings(settingsText);
    return { ...(await review({ base, head, settings, rules, tellsAssets: true })), fixedFiles: [] };
  }
  return {
    analyse(request) {
      const key = [request.baseSha, request.headSha, request.settingsText].join();
      if (!analyses.has(key)) analyses.set(key, analyse(request));
      return analyses.get(key)!;
    },
  };
}

export function run(pull: Pull, { force = false, ...options }: RunOptions = {}): Promise<JobOutcome> {
  const { id, owner, name, installationId } = pull.repository;
  const origin = { installationId, repository: { id, owner, name }, deliveryId: 'test' };
  return runFor(pull, { ...origin, kind: 'review', pull: pull.number, headSha: pull.headSha, force }, options);
}

export function runFor(pull: Pull, job: Job, { fetch, ...overrides }: RunOptions): Promise<JobOutcome> {
  const { github } = pull.repository;
  let token = github.issueToken(pull.repository);
  const octokit = new Octokit({ baseUrl: github.apiUrl, log: silent, request: { fetch } });
  octokit.hook.before('request', (options) => void (options.headers.authorization = `token ${token}`));
  return runJob(job, {
    octokit,
    analyser: analyserOf(pull),
    queue: { add: () => Promise.reject(new Error('A review adds no job.')) },
    token: async (options) => (options?.refresh ? (token = github.issueToken(pull.repository)) : token),
    app: github.app,
    log: silent,
    signal: new AbortController().signal,
    publicUrl: undefined,
    gitUrl: `${github.url}/${pull.repository.fullName}.git`,
    retryDelayMs: 1,
    ...overrides,
  });
}

/** Runs a review and gives the head's newest check. */
export async function reviewed(pull: Pull, options?: RunOptions) {
  await run(pull, options);
  return pull.checks.at(-1)!;
}
