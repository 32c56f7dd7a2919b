import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { PooledAnalyser } from '../../../src/server/workers/analyser.js';
import { readConfig } from '../../../src/server/config.js';
import { Metrics } from '../../../src/server/telemetry/metrics.js';
import type { AnalysisRequest, AnalysisResult } from '../../../src/github/service.js';
import type { Files, Repository, StandIn } from '../../support/github/index.js';
import { scratchFolder } from './fixtures.js';

export const troubledWorker = new URL('./troubled-worker.js', import.meta.url);
export const silentLog = pino({ level: 'silent' });

export interface TestAnalyser {
  readonly analyser: PooledAnalyser;
  readonly metrics: Metrics;
  readonly cacheDir: string;
  /** Commits the files on a new branch, and gives the request that reviews them. */
  requestFor(repository: Repository, files: Files): Promise<AnalysisRequest>;
  review(repository: Repository, files: Files): Promise<AnalysisResult>;
}

let branches = 0;

/** The real analyser, fetching from the stand-in, for the length of one test. */
export function startAnalyser(github: StandIn, env: Record<string, string> = {}, program?: URL): TestAnalyser {
  const cacheDir = scratchFolder();
  const config = readConfig({ ...github.appEnv, CACHE_DIR: cacheDir, RETRY_DELAY_MS: '1', WORKERS: '1', ...env });
  const metrics = new Metrics();
  const analyser = new PooledAnalyser(config, metrics, silentLog, program);
  onTestFinished(() => analyser.close());

  async function requestFor(repository: Repository, files: Files): Promise<AnalysisRequest> {
    let token = github.issueToken(repository);
    return {
      repository: { id: repository.id, owner: repository.owner, name: repository.name },
      installationId: repository.installationId,
      token: async (options) => (options?.refresh ? (token = github.issueToken(repository)) : token),
      baseSha: repository.branches.get('main')!,
      headSha: await repository.commit(`branch-${++branches}`, files),
      settingsText: undefined,
      applyFixes: [],
      signal: new AbortController().signal,
    };
  }
  const review = async (repository: Repository, files: Files): Promise<AnalysisResult> =>
    analyser.analyse(await requestFor(repository, files));
  return { analyser, metrics, cacheDir, requestFor, review };
}

/** The files with the hazard that the fixtures plant. */
export function flagged({ findings }: AnalysisResult): string[] {
  return findings.filter(({ rule }) => rule === 'unity-null-conditional').map(({ path }) => path);
}
